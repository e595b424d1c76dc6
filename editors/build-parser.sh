#!/bin/sh
# Compiles the tree-sitter grammar for an editor, and puts its highlight query beside it.
# Usage: editors/build-parser.sh neovim|helix [FOLDER], where FOLDER is that editor's runtime folder.
# On Windows, run it in Git Bash or MSYS2.
set -eu
grammar=$(dirname "$0")/../grammar/tree-sitter

neovim=${XDG_DATA_HOME:-$HOME/.local/share}/nvim/site
helix=${XDG_CONFIG_HOME:-$HOME/.config}/helix/runtime
extension=so flags="-shared -fPIC" compiler=cc
case $(uname -s) in
Darwin) extension=dylib flags=-dynamiclib ;;
MINGW* | MSYS* | CYGWIN*)
  neovim=${XDG_DATA_HOME:-$LOCALAPPDATA}/nvim-data/site
  helix=$APPDATA/helix/runtime
  extension=dll flags=-shared compiler=gcc
  ;;
esac

case ${1:-} in
neovim) runtime=${2:-$neovim} parsers=parser ;;
helix) runtime=${2:-$helix} parsers=grammars ;;
*)
  echo "usage: $0 neovim|helix [FOLDER]" >&2
  exit 2
  ;;
esac

mkdir -p "$runtime/$parsers" "$runtime/queries/pnet"
# shellcheck disable=SC2086 # The flags are several words.
"${CC:-$compiler}" $flags -O2 -I "$grammar/src" "$grammar/src/parser.c" "$grammar/src/scanner.c" \
  -o "$runtime/$parsers/pnet.$extension"
# On macOS, Helix looks for one name or the other, by its version.
if [ "$1 $extension" = "helix dylib" ]; then
  rm -f "$runtime/$parsers/pnet.so"
  cp "$runtime/$parsers/pnet.dylib" "$runtime/$parsers/pnet.so"
fi
cp "$grammar/queries/highlights.scm" "$runtime/queries/pnet/"
echo "Installed in $runtime"
