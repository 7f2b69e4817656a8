import os
import subprocess
import sys

import pytest
import wine
from paths import RUNTIME

from netheat._kernel.core import PATHS

PROBE = """
import sys, netheat, polars
from netheat._kernel.core import PATHS
frame = netheat.screen(polars.DataFrame([{"aniline_point": 58.5, "density": 795.5}] * 200))
print(*frame["net_heat"].unique(), *PATHS, "_polars_runtime_compat" in sys.modules)
"""

OLD = ["qemu-x86_64", "-cpu", "Nehalem"]
WITHOUT_AVX2 = ["43.312", "portable", "True"]


def probe(*emulator):
    choosing = ("POLARS_", "OPENBLAS_")  # these may name a build for the real processor
    environment = {name: text for name, text in os.environ.items() if not name.startswith(choosing)}
    command = [*emulator, sys.executable, "-c", PROBE]
    return subprocess.check_output(command, env=environment, text=True).split()


def test_an_ordinary_install_without_avx2():
    assert probe(*OLD) == WITHOUT_AVX2


def test_the_folder_without_avx2(folder):
    done = wine.run(folder / RUNTIME / "python.exe", "-B", "-c", PROBE, emulator=OLD)
    assert done.stdout.decode().split() == WITHOUT_AVX2, done.stderr.decode(errors="replace")


@pytest.mark.skipif("avx2" not in PATHS, reason="needs a processor with AVX2")
def test_a_newer_processor_keeps_the_fast_polars():
    assert probe()[-1] == "False"
