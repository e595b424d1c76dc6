#!/bin/sh
# Compiles the tree-sitter grammar for an editor, and puts its highlight query beside it.
# Usage: editors/build-parser.sh neovim|helix [FOLDER], where FOLDER is that editor's runtime folder.
set -eu
grammar=$(dirname "$0")/../grammar/tree-sitter

case ${1:-} in
neovim) runtime=${2:-${XDG_DATA_HOME:-$HOME/.local/share}/nvim/site} parsers=parser ;;
helix) runtime=${2:-${XDG_CONFIG_HOME:-$HOME/.config}/helix/runtime} parsers=grammars ;;
*)
  echo "usage: $0 neovim|helix [FOLDER]" >&2
  exit 2
  ;;
esac

mkdir -p "$runtime/$parsers" "$runtime/queries/pnet"
"${CC:-cc}" -shared -fPIC -O2 -I "$grammar/src" "$grammar/src/parser.c" "$grammar/src/scanner.c" \
  -o "$runtime/$parsers/pnet.so"
cp "$grammar/queries/highlights.scm" "$runtime/queries/pnet/"
echo "Installed in $runtime"
