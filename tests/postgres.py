"""A PostgreSQL server of a test's own, in a temporary folder, reached by a socket there."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest


def _programs():
    """Debian keeps the server's programs off the PATH."""
    found = [*Path("/usr/lib/postgresql").glob("*/bin/initdb"), shutil.which("initdb")]
    if os.name != "posix" or not found[0]:
        pytest.skip("needs PostgreSQL")
    return Path(found[0]).resolve().parent


@dataclass(frozen=True)
class Server:
    programs: Path
    url: str  # for psql and for drivers

    def psql(self, script):
        """Runs SQL, stopping at an error, and returns what it selects as CSV."""
        command = [self.programs / "psql", "-Xq", "--csv", "-v", "ON_ERROR_STOP=1", self.url]
        done = subprocess.run(
            command, input=script, capture_output=True, encoding="utf-8", check=False
        )
        assert done.returncode == 0, done.stderr
        return done.stdout


@contextmanager
def postgres():
    programs = _programs()
    # Not under pytest's folder: a socket's path must be short, and its owner must reach it.
    with tempfile.TemporaryDirectory(prefix="netheat-pg-") as folder:
        user = "nobody" if os.geteuid() == 0 else None  # the server refuses to run as root
        if user:
            shutil.chown(folder, user)

        def run(name, *arguments):
            command = [programs / name, "-D", f"{folder}/data", *arguments]
            subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "--no-sync", "--auth=trust", "--username=lab", "--no-locale", "-E", "UTF8")
        settings = f"-k {folder} -p 5432 -c listen_addresses= -c fsync=off"
        run("pg_ctl", "-w", "-l", f"{folder}/log", "-o", settings, "start")
        try:
            yield Server(programs, f"postgresql://lab@/postgres?host={folder}&port=5432")
        finally:
            run("pg_ctl", "-w", "-m", "immediate", "stop")
