#!/usr/bin/env bash
# Makes the sdist of the last commit and a wheel of that sdist, and uses it outside the checkout.
# Installing from git or from the sdist is a part of this same chain.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

git clone -q "$checkout" "$scratch/commit"
"${PYTHON:-python3}" -m venv "$scratch/venv"
export PATH="$scratch/venv/bin:$PATH"
pip install -q build
python -m build -q -o "$scratch/dist" "$scratch/commit"
pip install -q --no-compile "$scratch"/dist/*.whl

mkdir "$scratch/папка с пробелом"
cd "$scratch/папка с пробелом"
export NETHEAT_SETTINGS=$PWD/настройки
cp "$checkout/examples/journal.xlsx" журнал.xlsx
python -m netheat --version
netheat screen журнал.xlsx -o результаты.csv --summary сводка.html 2>/dev/null
grep -q d3338 результаты.csv
netheat report журнал.xlsx -o протокол.pdf --lang ru 2>/dev/null
netheat register issue журнал.xlsx -o выдано/ --lang ru >/dev/null 2>&1
netheat verify --all >/dev/null
netheat conformance kit -o набор/ 2>/dev/null
netheat conformance run | tail -n 1
ls "$scratch"/venv/lib/*/site-packages/netheat/{py.typed,_kernel/core.pyi,_manual/lab.ru.html} >/dev/null
