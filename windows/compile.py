"""Compiles netheat's wheel and its launchers for Windows, with the Clang in ziglang."""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

from paths import HERE, PACKAGES, PYTHON, ROOT, RUNTIME, STARTER

CC = [sys.executable, "-m", "ziglang", "cc", "-target", "x86_64-windows-gnu", "-mcpu=baseline"]
CC += ["-O2", "-s"]  # the same for every link: zig takes a minute to build each kind of C runtime
_SOURCES = ("pyproject.toml", "setup.py", "README.md", "LICENSE")
_SOURCES += ("src", "locale", "conformance", "docs", "tools")


def add_launchers(folder: Path, scratch: Path) -> None:
    for name, options in {"netheat.exe": [], STARTER: ["-DSTARTER"]}.items():
        # Not straight into the folder, where the linker would leave other files too.
        options += ["-Wall", "-Werror", "-o", str(scratch / name)]
        subprocess.run([*CC, *options, HERE / "launcher.c"], check=True)
        shutil.copy(scratch / name, folder)


def add_netheat(folder: Path, scratch: Path) -> None:
    """setup.py does the work, on a copy of the sources and with another compiler."""
    headers = shutil.copytree(sysconfig.get_path("include"), scratch / "include")
    shutil.copy(HERE / "pyconfig.h", headers)
    includes = [f"-I{headers}", f"-I{folder / PACKAGES / 'numpy/_core/include'}"]
    library = folder / RUNTIME / f"python{PYTHON.replace('.', '')}.dll"
    environment = os.environ | {
        "CC": shlex.join([*CC, *includes]),
        "CFLAGS": "-DNDEBUG",
        "LDSHARED": shlex.join([*CC, "-shared", str(library)]),
        "SETUPTOOLS_EXT_SUFFIX": ".pyd",
        "_PYTHON_HOST_PLATFORM": "win-amd64",
    }
    command = [sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "--no-build-isolation"]
    subprocess.run([*command, "-w", scratch, _copy_sources(scratch)], env=environment, check=True)
    [wheel] = scratch.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / PACKAGES)


def _copy_sources(scratch: Path) -> Path:
    copy = scratch / "sources"
    copy.mkdir()
    built = shutil.ignore_patterns(
        "*.so", "*.egg-info", "__pycache__", "_locale", "_editions", "_manual"
    )
    for name in _SOURCES:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, copy / name, ignore=built)
        else:
            shutil.copy(ROOT / name, copy)
    return copy
