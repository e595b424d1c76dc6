#!/usr/bin/env bash
# Compiles the TikZ of every example, and of awkward names, with pdfLaTeX.
# Usage: tests/latex/run.sh [FOLDER], where the folder keeps figures.pdf.
set -euo pipefail
cd "$(dirname "$0")/../.."
folder=${1:-}
if [[ -z $folder ]]; then
  folder=$(mktemp -d)
  trap 'rm -rf "$folder"' EXIT
fi
cargo build --quiet --locked --bin pnet

page() {
  printf '%s\n' '\setbox0\hbox{'
  cargo run --quiet --bin pnet -- "$@"
  printf '%s\n' '}\pdfpagewidth\dimexpr\wd0+2in\pdfpageheight\dimexpr\ht0+2in\shipout\box0'
}

{
  printf '%s\n' '\documentclass{article}\usepackage{tikz}\usetikzlibrary{petri}\begin{document}'
  page convert tests/latex/names.pnet - --to tikz
  page states tests/latex/names.pnet --format tikz
  page process examples/ochmanski.pnet a b d c --format tikz
  page states examples/stop-and-wait.pnet --format tikz --limit 12
  for example in examples/*.pnet examples/lib/*.pnet; do
    page convert "$example" - --to tikz
  done
  printf '%s\n' '\end{document}'
} >"$folder/figures.tex"

cd "$folder"
if ! pdflatex -no-shell-escape -halt-on-error -interaction=nonstopmode figures.tex >output.txt; then
  tail -n 30 output.txt
  exit 1
fi
grep 'Output written' output.txt
