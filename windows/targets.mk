# Included by the Makefile. docs/reference/windows.md describes these targets.
# PYENV_VERSION lets pyenv's shim find a Python 3.12 that is installed but not selected.
WINDOWS_PYTHON ?= PYENV_VERSION=3.12 python3.12
WINDOWS_TOOLS = build/windows/tools
WINDOWS_BIN = $(WINDOWS_TOOLS)/bin

.PHONY: windows windows-lock windows-for-tests windows-test windows-test-quick windows-checks

windows: $(WINDOWS_TOOLS)/installed
	$(WINDOWS_BIN)/python windows/build.py \
		$(if $(PYTHON_ZIP),--python-zip "$(PYTHON_ZIP)") $(if $(PYTHON_SHA256),--sha256 $(PYTHON_SHA256))

windows-lock: $(WINDOWS_TOOLS)/installed
	$(WINDOWS_BIN)/python windows/lock.py

windows-test: windows-checks
	$(BIN)/python windows/run_suite.py

windows-test-quick: windows-checks
	$(BIN)/python windows/run_suite.py \
		"tests/windows tests/kernel/test_flags.py" "tests/register/test_stored.py tests/reading/test_sqlite.py"

windows-checks: windows-for-tests $(VENV)/with-test
	bash windows/install_programs.sh
	$(BIN)/pytest windows/checks

windows-for-tests: build/windows/built

build/windows/built: $(WINDOWS_TOOLS)/installed $(shell git ls-files src docs locale conformance windows)
	$(WINDOWS_BIN)/python windows/build.py --for-tests
	$(WINDOWS_BIN)/python windows/prepare_wine.py
	touch $@

$(WINDOWS_TOOLS)/installed: windows/tools.txt
	$(WINDOWS_PYTHON) -m venv $(WINDOWS_TOOLS)
	$(WINDOWS_BIN)/pip install -q -r windows/tools.txt
	touch $@
