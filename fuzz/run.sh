#!/usr/bin/env bash
# Fuzzes one reader, starting from the examples. It needs `cargo install cargo-fuzz`.
# Usage: fuzz/run.sh pnet|pnml|tina|lola|apt|properties [SECONDS]
set -euo pipefail
cd "$(dirname "$0")/.."
format=${1:?give a format: pnet, pnml, tina, lola, apt or properties}

mkdir -p "fuzz/corpus/$format"
for example in examples/*.pnet examples/lib/*.pnet; do
  seed=fuzz/corpus/$format/$(basename "$example")
  if [[ $format == pnet ]]; then
    cp "$example" "$seed"
  elif [[ $format == properties ]]; then
    cp fuzz/properties.xml "fuzz/corpus/$format"
  else
    cargo run --quiet --bin pnet -- convert "$example" "$seed" --to "$format"
  fi
done
# The readers are safe Rust, so no sanitizer is needed, and with it no nightly compiler.
cargo fuzz run --sanitizer none "$format" -- -max_total_time="${2:-600}" -timeout=60 -rss_limit_mb=6000
