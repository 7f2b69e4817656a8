"""Runs the test build under Wine 8. Nothing that Wine needs goes into the zip."""

import os
import shutil
import subprocess
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from paths import RUNTIME, WORK, archive

PREFIX = WORK / "wine"
# Debian's `wine` script complains of a missing 32-bit Wine on every call.
_WINE = shutil.which("wine64", path=f"/usr/lib/wine:{os.environ['PATH']}") or "wine"
_ENVIRONMENT = {
    "PATH": os.environ["PATH"],
    "HOME": str(WORK),
    "LC_CTYPE": "C.UTF-8",
    "WINEPREFIX": str(PREFIX),
    "WINEDEBUG": "-all",
    "WINEDLLOVERRIDES": "mscoree=;mshtml=;winedbg.exe=d;winemenubuilder.exe=d",
}


def start(
    *command: object,
    env: dict[str, str] | None = None,
    emulator: Sequence[str] = (),
    **options: Any,
) -> Any:
    """Python under Wine accepts only pipes for its output."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    return subprocess.Popen(
        [*emulator, _WINE, *map(str, command)],
        # If Wine executed itself anew, it would leave the emulator.
        env=_ENVIRONMENT | (env or {}) | ({"WINELOADERNOEXEC": "1"} if emulator else {}),
        stdin=subprocess.DEVNULL,
        **options,
    )


def run(
    *command: object, timeout: float = 600, **options: Any
) -> subprocess.CompletedProcess[bytes]:
    with start(*command, **options) as process:
        try:
            out, err = process.communicate(timeout=timeout)
        finally:
            process.kill()
    return subprocess.CompletedProcess(process.args, process.returncode, out, err)


def windows_path(path: Path) -> str:
    return "Z:" + str(path.resolve()).replace("/", "\\")


@contextmanager
def session() -> Iterator[None]:
    """One server for many calls. Its services start first, or they would inherit a call's pipes."""
    quiet: dict[str, Any] = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    PREFIX.mkdir(exist_ok=True)
    subprocess.run(["wineserver", "--persistent"], env=_ENVIRONMENT, **quiet)
    try:
        run("winecfg", "-v", "win10", **quiet).check_returncode()
        shutil.copy(WORK / "bcryptprimitives.dll", PREFIX / "drive_c/windows/system32")
        yield
    finally:
        subprocess.run(["wineserver", "--kill"], env=_ENVIRONMENT)


def unzip(place: Path) -> Path:
    with zipfile.ZipFile(archive(for_tests=True)) as file:
        file.extractall(place)
    [folder] = place.iterdir()
    (folder / RUNTIME / "_wmi.pyd").unlink()  # Wine 8 lacks what it calls
    return folder
