"""Where the build finds things, and where it puts them."""

import runpy
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK = ROOT / "build/windows"
TEST_PACKAGES = WORK / "test-packages"
VERSION: str = runpy.run_path(str(ROOT / "src/netheat/_version.py"))["__version__"]
PYTHON = "3.12"

# Inside the folder.
RUNTIME = "runtime"
PACKAGES = "runtime/packages"
STARTER = "Start netheat.exe"
SEARCH_PATH = f"{RUNTIME}/python{PYTHON.replace('.', '')}._pth"


def archive(for_tests: bool) -> Path:
    if for_tests:
        return WORK / f"netheat-{VERSION}-windows-NOT-FOR-USERS.zip"
    return ROOT / f"dist/netheat-{VERSION}-windows.zip"
