"""CPython for Windows: python.org's embeddable zip for users, and a stand-in for tests."""

import hashlib
import io
import shutil
import subprocess
import sys
import urllib.request
import zipfile
from dataclasses import dataclass
from pathlib import Path

from paths import PYTHON, SEARCH_PATH, WORK

_OFFICIAL = "https://www.python.org/ftp/python/3.12.10/python-3.12.10-embed-amd64.zip"
_OFFICIAL_SHA256 = "4acbed6dd1c744b0376e3b1cf57ce906f9dc9e95e68824584c8099a63025a3c3"
# Only what python.org's zip has too, so that the check of imports finds the same gaps.
_BINARIES = (
    *("python.exe", "python3*.dll", "vcruntime140.dll", "vcruntime140_1.dll", "DLLs/*.pyd"),
    *(f"Library/bin/{name}.dll" for name in ("ffi-*", "lib*", "sqlite3", "zlib")),
)
_NOT_EMBEDDED = {
    *("__pycache__", "ensurepip", "idlelib", "lib2to3", "site-packages", "test", "tkinter"),
    *("turtledemo", "venv"),
}


@dataclass
class Interpreter:
    zipped: bytes
    origin: str

    def unpack(self, target: Path) -> None:
        target.mkdir(parents=True)
        with zipfile.ZipFile(io.BytesIO(self.zipped)) as archive:
            for member in archive.infolist():
                if not member.is_dir():
                    (target / Path(member.filename).name).write_bytes(archive.read(member))


def _checked(content: bytes, name: str, sha256: str) -> Interpreter:
    found = hashlib.sha256(content).hexdigest()
    if found != sha256.lower():
        sys.exit(f"{name}: its SHA-256 is {found}, not {sha256}")
    return Interpreter(content, f"{name}, SHA-256 {found}")


def for_users(path: Path | None, sha256: str | None) -> Interpreter:
    try:
        if path:
            return _checked(path.read_bytes(), path.name, sha256 or _OFFICIAL_SHA256)
        with urllib.request.urlopen(_OFFICIAL, timeout=60) as response:
            return _checked(response.read(), _OFFICIAL, _OFFICIAL_SHA256)
    except OSError as error:
        sys.exit(
            f"cannot read {path or _OFFICIAL}: {error}\n"
            f"Download {_OFFICIAL} elsewhere, and run `make windows PYTHON_ZIP=that-file`."
        )


def for_tests() -> Interpreter:
    """conda-forge's build in the embeddable layout, for machines that cannot reach python.org."""
    prefix = WORK / "conda-forge"
    if not (prefix / "python.exe").exists():
        if not shutil.which("micromamba"):
            sys.exit("the test build takes its Python from conda-forge: install micromamba")
        command = ["micromamba", "create", "-qy", "--override-channels", "-c", "conda-forge"]
        subprocess.run(
            [*command, "--platform=win-64", "-p", prefix, f"python={PYTHON}"], check=True
        )
    library, whole = io.BytesIO(), io.BytesIO()
    with zipfile.PyZipFile(library, "w") as archive:
        for path in sorted((prefix / "Lib").iterdir()):
            if path.name not in _NOT_EMBEDDED:
                archive.writepy(path)
    with zipfile.ZipFile(whole, "w") as archive:
        archive.writestr(f"{Path(SEARCH_PATH).stem}.zip", library.getvalue())
        archive.write(prefix / "LICENSE_PYTHON.txt", "LICENSE.txt")
        for path in sorted(path for pattern in _BINARIES for path in prefix.glob(pattern)):
            if "test" not in path.name and "tkinter" not in path.name:
                archive.write(path, path.name)
    [package] = prefix.glob("conda-meta/python-3*.json")
    return Interpreter(whole.getvalue(), f"conda-forge, {package.stem}")
