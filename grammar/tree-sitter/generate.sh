#!/usr/bin/env bash
# Makes the parser in src/ from grammar.js. With --check, it changes nothing and fails if src/ is stale.
# It needs Node. The generator is installed in the user's cache: with micromamba if there is one, or else with cargo.
set -euo pipefail
cd "$(dirname "$0")"

case ${1:-} in
"" | --check) ;;
*)
  echo "usage: $0 [--check]" >&2
  exit 2
  ;;
esac

# The output differs from one version to the next.
version=0.26.7
tool=${XDG_CACHE_HOME:-$HOME/.cache}/pnet/tree-sitter-$version
if [[ ! -x $tool/bin/tree-sitter ]]; then
  if ! { command -v micromamba >/dev/null &&
    micromamba create --quiet --yes --prefix "$tool" --channel conda-forge "tree-sitter-cli=$version"; }; then
    CARGO_PROFILE_DEV_DEBUG=0 cargo install tree-sitter-cli --locked --version "$version" --debug \
      --no-default-features --root "$tool"
  fi
fi

generate() { "$tool/bin/tree-sitter" generate --abi 14; }

if [[ ${1:-} != --check ]]; then
  generate
  exit
fi

fresh=$(mktemp -d)
trap 'rm -rf "$fresh"' EXIT
cp grammar.js tree-sitter.json "$fresh"
(cd "$fresh" && generate)
if ! diff --recursive --brief --exclude scanner.c src "$fresh/src"; then
  echo "The tree-sitter parser does not match its grammar. Run grammar/tree-sitter/generate.sh." >&2
  exit 1
fi
