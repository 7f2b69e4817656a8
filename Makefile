PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
CYTHON = $(shell find src -name '*.pyx' -o -name '*.pxd')
COMPILED = pyproject.toml setup.py tools/manual.py $(CYTHON) $(shell find src -name '*.[ch]') \
	$(shell find locale conformance docs -type f)
# The requirements of one extra, so that adding them does not build netheat again.
EXTRA = import sys, tomllib; project = tomllib.load(open("pyproject.toml", "rb"))["project"]; \
	print(*project["optional-dependencies"][sys.argv[1]], sep="\n")

.PHONY: run app test lint bench catalogs accuracy pictures packages oldest sanitize cross

run: $(VENV)/built
	$(BIN)/netheat screen examples/fleet.csv --format table

app: $(VENV)/built
	$(BIN)/netheat app

test: $(VENV)/with-test
	$(BIN)/pytest -n auto --dist loadfile

lint: $(VENV)/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	PATH="$(abspath $(BIN)):$$PATH" cython-lint $(CYTHON)
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/with-bench
	$(BIN)/python -m compileall -q src
	$(BIN)/pytest benchmarks --benchmark-json=build/benchmarks.json --benchmark-quiet
	$(BIN)/python benchmarks/ratios.py build/benchmarks.json docs/images/performance.png

catalogs: $(VENV)/built
	$(BIN)/pybabel -q extract --ignore-dirs=__pycache__ --no-default-keywords -k Message \
		-F tools/babel.cfg --no-location --omit-header --sort-output -o locale/netheat.pot src
	$(BIN)/pybabel -q update -D netheat -i locale/netheat.pot -d locale -w 100 --ignore-obsolete

accuracy: $(VENV)/with-bench
	$(BIN)/python tools/accuracy.py docs/images/accuracy.png

pictures: $(VENV)/with-test
	$(BIN)/python tools/screenshots.py

packages:
	PYTHON=$(PYTHON) bash tools/check_packages.sh

# The tests, with every dependency at the lower bound that pyproject.toml declares.
oldest:
	$(PYTHON) -m venv --clear build/oldest
	sed -n '/^dependencies/,/^cluster/s/.*"\([^"[]*\).*>=\([0-9.]*\).*/\1==\2/p' pyproject.toml > build/oldest.txt
	build/oldest/bin/pip install -q -c build/oldest.txt '.[test]'
	build/oldest/bin/pytest

# Needs GCC on Linux. Built from an sdist, so that no instrumented object stays in the checkout.
sanitize: $(VENV)/with-test
	rm -rf build/sanitize
	$(BIN)/python -m build -q --sdist -o build/sanitize
	CFLAGS='-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all' \
		$(BIN)/pip install -q --no-cache-dir --no-deps -t build/sanitize build/sanitize/*.tar.gz
	PYTHONPATH=$(CURDIR)/build/sanitize LD_PRELOAD="$$(gcc -print-file-name=libasan.so) $$(gcc -print-file-name=libstdc++.so)" \
		ASAN_OPTIONS=detect_leaks=0 PYTHONMALLOC=malloc \
		$(BIN)/pytest tests/kernel tests/reading/test_cells.py tests/reading/test_text_*.py \
		tests/reading/test_json.py tests/reading/workbook

# Needs gcc-aarch64-linux-gnu, qemu-user and libsimde-dev.
cross: $(VENV)/built
	$(BIN)/python tools/cross_check.py

$(VENV)/built: $(COMPILED)
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q -e .
	touch $@

$(VENV)/with-%: $(VENV)/built
	$(BIN)/python -c '$(EXTRA)' $* > $@.txt
	$(BIN)/pip install -q -r $@.txt
	touch $@

$(VENV)/with-lint: $(VENV)/with-test

# Checks PDF/A. The tests use it if it is on the PATH.
build/verapdf:
	micromamba create -qy --override-channels -c conda-forge -p $(CURDIR)/$@ verapdf

include windows/targets.mk
