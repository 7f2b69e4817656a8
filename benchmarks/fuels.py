"""Seeded made-up jet fuels, at lab precision."""

import numpy as np

SPANS = {
    "aromatics": (8, 25, 1),
    "density": (775, 840, 1),
    "api_gravity": (37, 51, 1),
    "aniline_point": (50, 72, 1),
    "t10": (150, 190, 0),
    "t50": (190, 225, 0),
    "t90": (225, 275, 0),
    "t10_f": (302, 374, 0),
    "t50_f": (374, 437, 0),
    "t90_f": (437, 527, 0),
    "sulfur": (0, 0.3, 2),
}
INPUTS = {
    "si": ("aromatics", "density", "t10", "t50", "t90", "sulfur"),
    "inch-pound": ("aromatics", "api_gravity", "t10_f", "t50_f", "t90_f", "sulfur"),
    "A": ("aniline_point", "density", "sulfur"),
    "B": ("aniline_point", "density", "sulfur"),
}
# Exact ties. Procedure A has none at lab precision that we found, so it gets a doubtful near-tie.
TIES = {
    "si": (19.0, 837.3, 175, 213, 258, 0.20),
    "inch-pound": (0, 50.0, 460, 500, 540, 0),
    "A": (59.683, 788.519, 0.3286),
    "B": (70, 800, 0),
}


def fuels(kernel, rows, seed=0):
    random = np.random.default_rng(seed)
    return {
        name: random.uniform(*SPANS[name][:2], rows).round(SPANS[name][2])
        for name in INPUTS[kernel]
    }


def ties(kernel, rows):
    return {
        name: np.full(rows, float(value))
        for name, value in zip(INPUTS[kernel], TIES[kernel], strict=True)
    }


RUSSIAN_HEADER = (
    "№ пробы;Объемная доля ароматических углеводородов, %;Плотность при 15 °С, кг/м3;"
    "10 % отгоняется, °С;50 % отгоняется, °С;90 % отгоняется, °С;Массовая доля общей серы, %\r\n"
)


def write_fleet(path, rows, russian=False, usable=True):
    """A CSV file with the glossary's names, or as a Russian Excel saves the same data.

    Unless `usable`, each row has three faults to report.
    """
    import polars as pl

    with path.open("wb") as file:
        header = ",".join(["sample", *INPUTS["si"]]) + "\n"
        file.write(RUSSIAN_HEADER.encode("cp1251") if russian else header.encode())
        for start in range(0, rows, 1_000_000):
            count = min(rows - start, 1_000_000)
            names = pl.format(("П" if russian else "B") + "-{}", pl.int_range(start, start + count))
            frame = pl.DataFrame(fuels("si", count, seed=start)).select(names, pl.all())
            if not usable:
                frame = frame.with_columns(
                    pl.col("density") * 10, aromatics=pl.lit("broken vial"), t90=100
                )
            text = frame.with_columns(pl.col("t10", "t50", "t90").cast(pl.Int64)).write_csv(
                include_header=False,
                separator=";" if russian else ",",
                decimal_comma=russian,
                line_terminator="\r\n" if russian else "\n",
            )
            file.write(text.encode("cp1251"))
    return path
