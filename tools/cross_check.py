"""Compiles the C core for Windows, and checks that on aarch64 it gives this machine's bits."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np

from netheat._kernel import core
from netheat._methods.constants import FORMULAS, POSSIBLE
from netheat._methods.evaluate import MODELS, PATH, ROUNDINGS
from netheat._methods.models import model_fields

TOOLS = Path(__file__).parent
KERNEL = TOOLS.parent / "src/netheat/_kernel"
ROWS = 200_000


def initialiser(value):
    if isinstance(value, dict):
        return (
            "{" + ", ".join(f".{name} = {initialiser(each)}" for name, each in value.items()) + "}"
        )
    return (
        "{" + ", ".join(map(initialiser, value)) + "}" if isinstance(value, list) else repr(value)
    )


def compile_with(compiler, folder):
    flags = ["-std=c99", "-O3", "-ffp-contract=off", "-Wall", "-Wextra", "-Werror", "-static"]
    sources = [TOOLS / "cross_driver.c", *KERNEL.glob("*.c")]
    subprocess.run(
        [compiler, *flags, f"-I{KERNEL}", f"-I{folder}", *sources, "-o", folder / compiler],
        check=True,
    )
    print(f"{compiler}: compiled without a warning")
    return folder / compiler


def inputs_for(formula):
    """Half ordinary fuels on half-unit steps, where ties are common; half anything at all."""
    random, columns = np.random.default_rng(0), np.zeros((6, ROWS))
    for slot, name in enumerate(formula.inputs):
        usual = (0, 0.3) if name == "sulfur" else map(float, formula.fitted[min(slot, 2)])
        steps = 100 if name == "sulfur" else 2
        ordinary = (random.triangular(*np.linspace(*usual, 3), ROWS // 2) * steps).round() / steps
        wild = random.uniform(
            float(POSSIBLE[name].low) - 1, float(POSSIBLE[name].high) + 1, ROWS // 2
        )
        columns[slot] = np.concatenate(
            [ordinary, np.where(random.random(ROWS // 2) < 0.02, np.nan, wild)]
        )
    columns[3:].sort(axis=0)
    return columns


def main():
    with tempfile.TemporaryDirectory() as name:
        folder, models = Path(name), [model_fields(formula) for formula in FORMULAS.values()]
        (folder / "models.h").write_text(
            f"static const nh_model models[] = {initialiser(models)};\n"
        )
        compile_with("x86_64-w64-mingw32-gcc", folder)
        program = compile_with("aarch64-linux-gnu-gcc", folder)
        for number, (key, formula) in enumerate(FORMULAS.items()):
            columns = inputs_for(formula)
            for rounding in ROUNDINGS.values():
                command = ["qemu-aarch64", program, *map(str, (number, rounding, ROWS))]
                there = subprocess.check_output(command, input=columns.tobytes())
                here = core.Evaluation(
                    MODELS[key],
                    [(each, None) for each in columns[: len(formula.inputs)]],
                    rounding,
                    PATH,
                )
                here.run(0, ROWS)
                volumetric = np.zeros(ROWS) if here.volumetric is None else here.volumetric
                values = np.concatenate([here.net_heat, here.sulfur_free, volumetric])
                np.testing.assert_array_equal(np.frombuffer(there, float, 3 * ROWS), values)
                np.testing.assert_array_equal(
                    np.frombuffer(there, np.uint16, offset=24 * ROWS), here.flags
                )
            print(f"aarch64: {key} gives the same bits on {ROWS} rows, under each rounding")


if __name__ == "__main__":
    main()
