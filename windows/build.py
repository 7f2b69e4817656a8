"""Builds the folder for Windows and zips it. Run it through `make windows`."""

import argparse
import compileall
import hashlib
import shutil
import sys
import tempfile
import zipfile
from pathlib import Path
from py_compile import PycInvalidationMode

import interpreter
import lock
import papers
from compile import add_launchers, add_netheat
from imports import missing_libraries, python_version
from paths import PACKAGES, PYTHON, RUNTIME, SEARCH_PATH, WORK, archive

LARGEST = 150_000_000
# Explorer cannot unzip beyond 260 characters; this leaves 120 for the place that a user chooses.
LONGEST_NAME = 140
_UNUSED = (
    *("bin", "*/**/tests", "**/*.pyi", "**/*.[ch]", "**/*.pyx", "**/*.px[di]", "**/*.lib"),
    *("numpy/_core/include", "numpy/_core/_simd.*", "numpy/f2py", "lxml/objectify.*"),
    *("PIL/_avif.*", "PIL/_webp.*"),
)
_LOCALES = ("root", "en", "ru", "kk")


def add_runtime(folder: Path, python: interpreter.Interpreter) -> None:
    python.unpack(folder / RUNTIME)
    if not python_version(folder).startswith(f"{PYTHON}."):
        sys.exit(f"the interpreter must be Python {PYTHON}, not {python_version(folder)}")
    # With this file Python ignores the registry, PYTHONPATH and every other Python.
    search_path = folder / SEARCH_PATH
    search_path.write_text(f"{search_path.stem}.zip\n.\n{Path(PACKAGES).name}\n")
    lock.install(lock.FOR_USERS, folder / PACKAGES)


def trim(packages: Path) -> None:
    unused = [path for pattern in _UNUSED for path in packages.glob(pattern)]
    locales = packages.glob("babel/locale-data/*.dat")
    unused += [path for path in locales if path.stem.split("_")[0] not in _LOCALES]
    for path in unused:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def precompile(packages: Path) -> None:
    """The folder may be read-only, and unzipping changes the times that a .pyc would check."""
    mode = PycInvalidationMode.UNCHECKED_HASH
    compileall.compile_dir(
        packages, quiet=1, workers=0, stripdir=str(packages), invalidation_mode=mode
    )


def write_zip(folder: Path, target: Path) -> None:
    with zipfile.ZipFile(target, "w") as file:
        for path in sorted(filter(Path.is_file, folder.rglob("*"))):
            member = zipfile.ZipInfo(path.relative_to(folder.parent).as_posix())
            if len(member.filename) > LONGEST_NAME:
                sys.exit(f"{member.filename} has more than {LONGEST_NAME} characters")
            file.writestr(member, path.read_bytes(), zipfile.ZIP_DEFLATED)
    if target.stat().st_size > LARGEST:
        sys.exit(f"the zip has {target.stat().st_size:,} bytes, more than {LARGEST:,}")


def build(python: interpreter.Interpreter, for_tests: bool, scratch: Path) -> None:
    target = archive(for_tests)
    folder = scratch / target.stem.replace("-windows", "")
    add_runtime(folder, python)
    add_netheat(folder, scratch)
    add_launchers(folder, scratch)
    papers.add_manual(folder)
    papers.add_licences(folder)
    contents = papers.contents(folder, python.origin)
    if for_tests:
        papers.write_for_notepad(folder / "NOT FOR USERS.txt", papers.NOT_FOR_USERS)
        contents = f"{papers.NOT_FOR_USERS}\n{contents}"
    papers.write_for_notepad(folder / "CONTENTS.txt", contents)
    trim(folder / PACKAGES)
    if missing := missing_libraries(folder):
        sys.exit("\n".join(["a clean Windows lacks these:", *missing]))
    precompile(folder / PACKAGES)
    write_zip(folder, scratch / target.name)

    target.parent.mkdir(exist_ok=True)
    shutil.move(scratch / target.name, target)
    shutil.copy(folder / "CONTENTS.txt", target.with_suffix(".contents.txt"))
    sha256 = hashlib.sha256(target.read_bytes()).hexdigest()
    target.with_suffix(".zip.sha256").write_text(f"{sha256}  {target.name}\n")
    print(f"{target}: {target.stat().st_size / 1e6:.0f} MB, SHA-256 {sha256}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python-zip", type=Path, help="instead of downloading from python.org")
    parser.add_argument("--sha256", help="of that zip, if it is not the pinned release")
    parser.add_argument("--for-tests", action="store_true", help="use conda-forge's interpreter")
    given = parser.parse_args()
    if not sys.version.startswith(f"{PYTHON}."):
        sys.exit(f"the build needs the headers and the bytecode of Python {PYTHON}")
    lock.refuse_if_stale()
    WORK.mkdir(parents=True, exist_ok=True)
    if given.for_tests:
        python = interpreter.for_tests()
    else:
        python = interpreter.for_users(given.python_zip, given.sha256)
    with tempfile.TemporaryDirectory(dir=WORK) as scratch:
        build(python, given.for_tests, Path(scratch))


if __name__ == "__main__":
    main()
