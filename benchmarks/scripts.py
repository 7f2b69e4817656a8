"""What a user would write instead of `netheat screen`. Run as: scripts.py pandas|polars IN OUT."""

import sys


def net_heat(column):
    a, d, s = column("aromatics"), column("density"), column("sulfur")
    t = (column("t10") + column("t50") + column("t90")) / 3
    qp = (5528.73 - 92.6499 * a + 10.1601 * t + 0.314169 * a * t) / d
    qp = (qp + 0.0791707 * a - 0.00944893 * t - 0.000292178 * a * t + 35.9936).round(3)
    return (qp * (1 - 0.01 * s) + 0.10166 * s).round(3)


def with_pandas(source, target):
    import pandas as pd

    frame = pd.read_csv(source)
    frame["net_heat"] = net_heat(frame.get)
    frame.to_csv(target, index=False)


def with_polars(source, target):
    import polars as pl

    pl.scan_csv(source).with_columns(net_heat=net_heat(pl.col)).sink_csv(target)


if __name__ == "__main__":
    {"pandas": with_pandas, "polars": with_polars}[sys.argv[1]](*sys.argv[2:])
