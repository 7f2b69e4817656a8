import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import wine
from paths import RUNTIME, STARTER

from netheat._kernel.core import PATHS

CALC = ["calc", "--aniline-point", "58,5", "--density", "795,5", "--lang", "ru"]
# Runs a command on one path of the kernel, then hashes results for fuels both usual and wild.
ON_PATH = """
import hashlib, sys, numpy as np
from netheat._cli.main import run
from netheat._kernel.core import PATHS
from netheat._methods import evaluate as kernel
from netheat._methods.constants import FORMULAS

kernel.PATH = PATHS[sys.argv[1]]
for command in ("screen -o out.csv", "report -o out.pdf --number 118 --date 2026-03-02"):
    assert run([*command.split(), sys.argv[2], "--lang", "ru"]) == 0
for key, formula in FORMULAS.items():
    random, columns = np.random.default_rng(0), []
    for slot, name in enumerate(formula.inputs):
        low, high = (0, 0.3) if name == "sulfur" else map(float, formula.fitted[min(slot, 2)])
        steps = random.integers(-20, 1020, 300_000)
        columns.append((low + (high - low) * steps / 1000).round(2 if name == "sulfur" else 1))
    if len(columns) > 3:
        columns[3:] = np.sort(columns[3:], axis=0)
    for rounding in kernel.ROUNDINGS:
        result = kernel.evaluate(key, tuple(columns), rounding, None, False)
        values = np.nan_to_num([result.net_heat, result.sulfur_free, result.flags])
        print(key, rounding, hashlib.sha256(values).hexdigest())
"""


def test_conformance(netheat):
    here = subprocess.check_output([sys.executable, "-m", "netheat", "conformance", "run"])
    assert netheat("conformance", "run").stdout.split()[-8:] == here.split()[-8:]


@pytest.mark.parametrize("path", PATHS)
def test_results_and_pdf_have_the_bytes_of_linux(folder, journal, path):
    def made(printed):
        files = [Path(name) for name in ("out.csv", "out.pdf")]
        content = [each.read_bytes() for each in files]
        for each in files:
            each.unlink()
        return printed.splitlines(), content

    arguments = ["-B", "-c", ON_PATH, path, journal.name]
    here = made(subprocess.check_output([sys.executable, *arguments]))
    there = wine.run(folder / RUNTIME / "python.exe", *arguments)
    assert there.returncode == 0, there.stderr.decode(errors="replace")
    assert made(there.stdout) == here


def test_every_kind_of_output(netheat, journal):
    netheat("screen", journal.name, "-o", "итог.xlsx", "--summary", "сводка.html")
    netheat("screen", "итог.xlsx", "-o", "итог.parquet")
    netheat("report", wine.windows_path(journal), "-o", "протокол.docx")
    assert len(list(Path().iterdir())) == 5


def test_the_licences_reach_the_fonts_and_crates(folder):
    def text(name):
        return (folder / f"licences/{name}.txt").read_text(encoding="utf-8")

    for words in ("Libertinus Serif", "SIL OPEN FONT LICENSE", "Bitstream Vera", "typst-pdf"):
        assert words in text("typst")
    for name in ("polars-runtime-compat", "arro3-io"):
        assert "Rust crates" in text(name)
        assert "Permission is hereby granted" in text(name)


def test_another_python_is_ignored(netheat):
    Path("numpy.py").write_text("raise SystemExit(9)")
    here = wine.windows_path(Path())
    assert b"43,312" in netheat(*CALC, env={"PYTHONHOME": here, "PYTHONPATH": here}).stdout


def test_russian_through_a_pipe(netheat):
    assert "43,312 МДж/кг" in netheat(*CALC, "--explain").stdout.decode()


def test_russian_redirected_by_cmd(folder):
    line = f"netheat {' '.join(CALC).replace(',', '.')} > out.txt"
    wine.run("cmd", "/c", line, env={"WINEPATH": wine.windows_path(folder)}).check_returncode()
    assert "43,312 МДж/кг" in Path("out.txt").read_text(encoding="utf-8")


def test_a_refusal_keeps_its_status(folder):
    done = wine.run(folder / "netheat.exe", "screen", "нет такого.csv")
    assert (done.returncode, "нет такого.csv: no such file" in done.stderr.decode()) == (2, True)


def test_a_start_from_inside_the_zip_says_what_to_do(folder):
    done = wine.run(shutil.copy(folder / STARTER, Path.cwd()))
    assert done.returncode == 2
    assert all(words in done.stderr.decode() for words in ("Извлечь все", "Extract All"))
