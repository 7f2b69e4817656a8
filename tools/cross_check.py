"""Checks that the kernel gives this machine's bits on paths that this machine may lack.

NEON runs under qemu. AVX-512, which qemu lacks, runs on SIMDe's plain C for its intrinsics.
"""

import subprocess
import tempfile
from itertools import product
from pathlib import Path

import numpy as np

from netheat._kernel import core
from netheat._methods.constants import FORMULAS, POSSIBLE
from netheat._methods.evaluate import MODELS, PATH, ROUNDINGS
from netheat._methods.models import model_fields

TOOLS = Path(__file__).parent
KERNEL = TOOLS.parent / "src/netheat/_kernel"
ROWS = 50_003


def initialiser(value):
    if isinstance(value, dict):
        return (
            "{" + ", ".join(f".{name} = {initialiser(each)}" for name, each in value.items()) + "}"
        )
    return (
        "{" + ", ".join(map(initialiser, value)) + "}" if isinstance(value, list) else repr(value)
    )


def compiled(folder, name, compiler, *options):
    flags = ["-std=c99", "-O3", "-ffp-contract=off", "-Wall", "-Wextra", "-Werror", "-static"]
    sources = [TOOLS / "cross_driver.c", *KERNEL.glob("*.c")]
    includes = [f"-I{KERNEL}", f"-I{TOOLS}", f"-I{folder}"]
    subprocess.run(
        [compiler, *flags, *options, *includes, *sources, "-lm", "-o", folder / name], check=True
    )
    return folder / name


def drivers(folder):
    """For each path to check, the command that runs it."""
    models = [model_fields(formula) for formula in FORMULAS.values()]
    (folder / "models.h").write_text(f"static const nh_model models[] = {initialiser(models)};\n")
    arm = compiled(folder, "arm", "aarch64-linux-gnu-gcc")
    (folder / "immintrin.h").write_text('#include "cross_intrinsics.h"\n')
    emulated = compiled(folder, "emulated", "gcc", "-O1", "-Wno-psabi")
    return {
        "aarch64, portable": ["qemu-aarch64", arm, "0"],
        "aarch64, NEON": ["qemu-aarch64", arm, "3"],
        "AVX-512, emulated": [emulated, "2"],
    }


def inputs_for(formula):
    """Half ordinary fuels on half-unit steps, where ties are common; half anything at all."""
    random, columns = np.random.default_rng(0), np.zeros((6, ROWS))
    for slot, name in enumerate(formula.inputs):
        usual = (0, 0.3) if name == "sulfur" else map(float, formula.fitted[min(slot, 2)])
        steps = 100 if name == "sulfur" else 2
        ordinary = (
            random.triangular(*np.linspace(*usual, 3), ROWS - ROWS // 2) * steps
        ).round() / steps
        wild = random.uniform(
            float(POSSIBLE[name].low) - 1, float(POSSIBLE[name].high) + 1, ROWS // 2
        )
        if name == "sulfur":
            ordinary[::7] = np.nan
        columns[slot] = np.concatenate(
            [ordinary, np.where(random.random(ROWS // 2) < 0.02, np.nan, wild)]
        )
    columns[3:].sort(axis=0)
    return columns


def check(command, number, key, rounding):
    formula = FORMULAS[key]
    columns = inputs_for(formula)
    arguments = map(str, (number, rounding, ROWS))
    there = subprocess.check_output([*command, *arguments], input=columns.tobytes())
    pairs = [(each, None) for each in columns[: len(formula.inputs)]]
    here = core.Evaluation(MODELS[key], pairs, rounding, PATH)
    here.run(0, ROWS)
    volumetric = np.zeros(ROWS) if here.volumetric is None else here.volumetric
    values = np.concatenate([here.net_heat, here.sulfur_free, volumetric])
    np.testing.assert_array_equal(np.frombuffer(there, float, 3 * ROWS), values)
    np.testing.assert_array_equal(np.frombuffer(there, np.uint16, offset=24 * ROWS), here.flags)


def main():
    with tempfile.TemporaryDirectory() as folder:
        for name, command in drivers(Path(folder)).items():
            for (number, key), rounding in product(enumerate(FORMULAS), ROUNDINGS.values()):
                check(command, number, key, rounding)
            print(f"{name}: the same bits on {ROWS} rows, for each formula and rounding")


if __name__ == "__main__":
    main()
