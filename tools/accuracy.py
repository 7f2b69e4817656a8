"""Prints the table of docs/reference/accuracy.md, and draws its plot into the file named."""

import sys
from pathlib import Path

import numpy as np
import polars as pl

import netheat

FIELD = Path(__file__).parent.parent / "docs/field"


def screened(name, **options):
    return netheat.screen(pl.read_csv(FIELD / name, infer_schema_length=None), **options)


def comparisons():
    """By title: the reference values, and the estimates minus them."""
    certificates = screened("certificates.csv")
    pure, cuts = screened("pure-hydrocarbons.csv"), screened("kerosene-cuts.csv", cross_check=True)
    fused = pl.col("family").str.contains("naphthalene|tetralin")
    sets = {
        "D3338, certificates by D3338": (certificates.filter(reported_method="D3338"), "reported"),
        "D4529, certificates by D4529": (certificates.filter(method="d4529"), "reported"),
        "D3338, calorimeter": (screened("calorimeter.csv"), "measured"),
        "D3338, pure hydrocarbons": (pure.filter(~fused), "thermochemical"),
        "D3338, fused aromatics": (pure.filter(fused), "thermochemical"),
        "D3338 against D4529, kerosene cuts": (cuts, "net_heat_d4529"),
    }
    pairs = {
        title: frame.select(column, "net_heat").drop_nulls().to_numpy().T
        for title, (frame, column) in sets.items()
    }
    return {
        title: (reference, estimate - reference) for title, (reference, estimate) in pairs.items()
    }


def table(found):
    return "\n".join(
        f"| {title} | {len(gap)} | {gap.mean():+.3f} | {np.median(gap):+.3f} "
        f"| {np.sqrt((gap**2).mean()):.3f} | {gap.min():+.3f} to {gap.max():+.3f} |"
        for title, (_, gap) in found.items()
    )


def draw(found, path):
    from matplotlib.figure import Figure  # only `make accuracy` installs it

    figure = Figure((11, 6), layout="constrained")
    for axes, (title, (reference, gap)) in zip(
        figure.subplots(2, 3).flat, found.items(), strict=True
    ):
        limit = netheat.precision(method=title[:5].lower()).reproducibility
        axes.axhspan(-limit, limit, color="#dcebdc")
        axes.axhline(0, color="grey", linewidth=0.8)
        axes.plot(reference, gap, ".", color="#35689a")
        axes.set_title(title, fontsize=10)
    figure.supxlabel(
        "Reference, MJ/kg. The green band is the reproducibility R; scales differ.", fontsize=10
    )
    figure.supylabel("Estimate minus reference, MJ/kg", fontsize=10)
    figure.savefig(path, dpi=90)


if __name__ == "__main__":
    print(table(found := comparisons()))
    draw(found, sys.argv[1])
