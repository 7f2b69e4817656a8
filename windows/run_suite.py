"""Runs netheat's own tests on the folder's interpreter, under Wine. Arguments go to pytest."""

import subprocess
import sys
import tempfile
from pathlib import Path

import wine
from paths import ROOT, RUNTIME, SEARCH_PATH, TEST_PACKAGES, WORK


def main() -> int:
    with tempfile.TemporaryDirectory(dir=WORK) as place, wine.session():
        folder = wine.unzip(Path(place, "папка с пробелом"))
        with (folder / SEARCH_PATH).open("a", encoding="utf-8") as search_path:
            print(wine.windows_path(TEST_PACKAGES), file=search_path)
        command = [folder / RUNTIME / "python.exe", "-u", "-m", "pytest", "-p", "no:cacheprovider"]
        with wine.start(*command, *sys.argv[1:], cwd=ROOT, stderr=subprocess.STDOUT) as tests:
            while printed := tests.stdout.read1():
                sys.stdout.buffer.write(printed)
                sys.stdout.flush()
        return int(tests.returncode)


if __name__ == "__main__":
    sys.exit(main())
