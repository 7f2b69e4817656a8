#!/usr/bin/env bash
# Installs the sdist, a wheel built from it, and the last commit, and uses each outside the checkout.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"${PYTHON:-python3}" -m venv "$scratch/venv"
export PATH="$scratch/venv/bin:$PATH"
pip install -q build
python -m build -q -o "$scratch/dist" "$checkout"

mkdir "$scratch/папка с пробелом"
cd "$scratch/папка с пробелом"
cp "$checkout/examples/journal.xlsx" журнал.xlsx
for package in "$scratch"/dist/*.whl "$scratch"/dist/*.tar.gz "git+file://$checkout"; do
    pip install -q --no-cache-dir "$package"
    python -m netheat --version
    netheat screen журнал.xlsx -o результаты.csv --summary сводка.html 2>/dev/null
    grep -q d3338 результаты.csv
    netheat report журнал.xlsx -o протокол.pdf --lang ru 2>/dev/null
    netheat conformance run | tail -n 1
    ls "$scratch"/venv/lib/*/site-packages/netheat/{py.typed,_kernel/core.pyi} >/dev/null
    rm результаты.csv сводка.html протокол.pdf
    pip uninstall -q -y netheat
done
