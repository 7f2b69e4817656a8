"""Runs netheat's own tests on the folder's interpreter, under Wine.

Each argument is one part, as pytest's arguments; by default each folder of tests is one. A part
has a process of its own and a time limit, so one that hangs or dies does not take the rest along.
"""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import wine
from paths import ROOT, RUNTIME, SEARCH_PATH, TEST_PACKAGES, WORK

_LONGEST_PART = 900  # seconds


def folders() -> list[str]:
    """The largest first, so that the cores finish together. Each is taken without those below."""
    found: dict[Path, list[Path]] = {}
    for path in sorted(ROOT.glob("tests/**/test_*.py")):
        found.setdefault(path.parent, []).append(path.relative_to(ROOT))
    parts = sorted(found.values(), key=len, reverse=True)
    return [" ".join(path.as_posix() for path in paths) for paths in parts]


def passes(python: Path, numbered: tuple[int, str]) -> bool:
    number, part = numbered
    # Each part has a folder of its own, since pytest clears those of earlier runs.
    scratch = f"--basetemp=C:/tests-{number}"
    command = [python, "-m", "pytest", "-q", "-p", "no:cacheprovider", scratch, *part.split()]
    start = time.monotonic()
    try:
        done = wine.run(*command, cwd=ROOT, stderr=subprocess.STDOUT, timeout=_LONGEST_PART)
        printed, passed = done.stdout, done.returncode == 0
    except subprocess.TimeoutExpired as late:
        printed, passed = (late.stdout or b"") + b"\nstopped: it took too long", False
    title = f"== {os.path.commonpath(part.split())}, {time.monotonic() - start:.0f} s"
    print(title, printed.decode(errors="replace"), sep="\n", flush=True)
    return passed


def main() -> int:
    with tempfile.TemporaryDirectory(dir=WORK) as place, wine.session():
        folder = wine.unzip(Path(place, "папка с пробелом"))
        with (folder / SEARCH_PATH).open("a", encoding="utf-8") as search_path:
            print(wine.windows_path(TEST_PACKAGES), file=search_path)
        run = partial(passes, folder / RUNTIME / "python.exe")
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(run, enumerate(sys.argv[1:] or folders()))).count(False)


if __name__ == "__main__":
    sys.exit(main())
