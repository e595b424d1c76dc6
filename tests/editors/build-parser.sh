#!/usr/bin/env bash
# Checks what editors/build-parser.sh makes on each system, and where, with stand-ins for uname and the compiler.
set -euo pipefail
cd "$(dirname "$0")/../.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/bin"
cat >"$scratch/bin/uname" <<'END'
#!/bin/sh
echo "$SYSTEM"
END
cat >"$scratch/bin/cc" <<'END'
#!/usr/bin/env bash
echo "$1" >"${!#}"
END
chmod +x "$scratch"/bin/*

while read -r system editor flag parser; do
  home=$scratch/$system
  env -i PATH="$scratch/bin:$PATH" SYSTEM="$system" CC=cc HOME="$home" APPDATA="$home/Roaming" \
    LOCALAPPDATA="$home/Local" editors/build-parser.sh "$editor" >/dev/null
  if [[ $(cat "$home/$parser") != "$flag" ]]; then
    echo "$editor on $system should get $parser, built with $flag" >&2
    exit 1
  fi
done <<'END'
Linux neovim -shared .local/share/nvim/site/parser/pnet.so
Linux helix -shared .config/helix/runtime/grammars/pnet.so
Darwin neovim -dynamiclib .local/share/nvim/site/parser/pnet.dylib
Darwin helix -dynamiclib .config/helix/runtime/grammars/pnet.dylib
Darwin helix -dynamiclib .config/helix/runtime/grammars/pnet.so
MINGW64_NT-10.0 neovim -shared Local/nvim-data/site/parser/pnet.dll
MSYS_NT-10.0 helix -shared Roaming/helix/runtime/grammars/pnet.dll
END
echo "The parser has the right name and folder on each system."
