"""Pins the dependencies in pyproject.toml for Windows, and installs what is pinned."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from paths import HERE, PYTHON, ROOT

FOR_USERS, FOR_TESTS = HERE / "packages.lock", HERE / "test-packages.lock"
_PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
_WINDOWS = {"sys_platform": "win32", "platform_system": "Windows", "platform_machine": "AMD64"}
# The folder has room for one build of polars, and takes the one that needs no AVX2.
# The browser and PostgreSQL run on Linux.
_LEFT_OUT = {"polars-runtime-32", "playwright", "psycopg", "psycopg-binary"}


def resolve(requirements: list[str], constraints: Path) -> dict[str, str]:
    """For each package, its line in a lock file."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "-q", "-", "-c", str(constraints)]
    command += ["--python-platform=windows", f"--python-version={PYTHON}", "--only-binary=:all:"]
    text = subprocess.check_output(
        [*command, "--format=pylock.toml"], input="\n".join(requirements), text=True
    )
    return {
        each["name"]: f"{each['name']}=={each['version']}"
        + "".join(f" --hash=sha256:{wheel['hashes']['sha256']}" for wheel in each["wheels"])
        for each in tomllib.loads(text)["packages"]
        if each["name"] not in _LEFT_OUT
    }


def write(lock: Path, lines: dict[str, str]) -> None:
    lock.write_text("\n".join(["# Made by `make windows-lock`.", *lines.values(), ""]))


def refuse_if_stale() -> None:
    pinned = dict(re.findall(r"^(\S+)==(\S+)", FOR_USERS.read_text(), re.M))
    for each in map(Requirement, _PROJECT["dependencies"]):
        version = pinned.get(canonicalize_name(each.name))
        needed = each.marker is None or each.marker.evaluate(_WINDOWS)
        if needed and not (version and version in each.specifier):
            sys.exit(f"{FOR_USERS.name} does not satisfy {each}: run `make windows-lock`")


def install(lock: Path, target: Path) -> None:
    command = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-compile"]
    command += ["--require-hashes", "--only-binary=:all:", "--platform=win_amd64"]
    subprocess.run([*command, "-r", lock, "--target", target], check=True)


def main() -> None:
    users = resolve(_PROJECT["dependencies"], HERE / "tools.txt")
    write(FOR_USERS, users)
    tests = resolve(_PROJECT["optional-dependencies"]["test"], FOR_USERS)
    write(FOR_TESTS, {name: line for name, line in tests.items() if name not in users})


if __name__ == "__main__":
    main()
