"""Makes what the checks need beside the zip: the tests' packages, and a DLL that Wine lacks."""

import compileall
import re
import shutil
import subprocess

import lock
from compile import CC
from paths import HERE, TEST_PACKAGES, WORK

if __name__ == "__main__":
    shutil.rmtree(TEST_PACKAGES, ignore_errors=True)
    lock.install(lock.FOR_TESTS, TEST_PACKAGES)
    compileall.compile_dir(TEST_PACKAGES, quiet=2, workers=0, rx=re.compile("/tests/"))
    library = ["-shared", "-ladvapi32", "-o", WORK / "bcryptprimitives.dll"]
    subprocess.run([*CC, HERE / "bcryptprimitives.c", *library], check=True)
