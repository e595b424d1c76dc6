#!/usr/bin/env bash
# Installs VS Code's browser build (code-server, about 800 MB) for the editor test, unless it is
# there already, and prints its folder. PNET_CODE_SERVER chooses another folder. Linux only.
set -euo pipefail

code_server=4.139.1
node=24.24.0
folder=${PNET_CODE_SERVER:-${XDG_CACHE_HOME:-$HOME/.cache}/pnet/code-server}

install() {
  rm -f installed
  echo '{"private":true}' >package.json
  # code-server needs a newer Node than the extension's tools do, so it gets its own.
  npm install --save-exact --ignore-scripts "code-server@$code_server" \
    "node-runtime@npm:node-linux-$(node --print process.arch)@$node"
  (cd node_modules/code-server/lib/vscode && npm ci --omit=dev --ignore-scripts --legacy-peer-deps)
  (cd node_modules/code-server/lib/vscode/extensions && npm ci --omit=dev --ignore-scripts)
  echo "$code_server $node" >installed
}

mkdir -p "$folder"
cd "$folder"
# Several checkouts may share the folder.
exec 9>install.lock
flock 9
if [[ "$(cat installed 2>/dev/null)" != "$code_server $node" ]]; then
  export npm_config_audit=false npm_config_fund=false npm_config_loglevel=error
  install >&2
fi
pwd
