from pathlib import Path

import pandas as pd
import polars as pl
import pytest
from given import HEADER, ROW

import netheat

# Every row's result is 43.378 MJ/kg.
COLUMNS = {
    "three places": {
        "43.378": False,
        "43.000": True,
        "43.300": True,
        "43.330": True,
        "43.4": False,
    },
    "two places": {"43.38": False, "43.33": False, "43.32": True, "43.30": True},
    "one place": {"43.3": False, "43.2": True, "43.0": True},
    "whole": {"43": False, "44": True},
    "lone zeros": {"43.000": True},
    "Btu/lb": {"18649": False, "18630": False, "18620": True},
}


@pytest.mark.filterwarnings("ignore:.*by its size")
@pytest.mark.parametrize("column", COLUMNS.values(), ids=COLUMNS)
def test_places_are_judged_by_column_in_a_file_and_its_frames(column):
    rows = "".join(f"{cell},{ROW}" for cell in column)
    Path("in.csv").write_text(f"reported,{HEADER}{rows}", encoding="utf-8")
    results = [
        netheat.screen("in.csv"),
        netheat.screen(pl.read_csv("in.csv")),
        netheat.screen(pl.scan_csv("in.csv")).collect(),
    ]
    if list(column) != ["43", "44"]:  # pandas' integers reach the audit as floats
        results.append(netheat.screen(pd.read_csv("in.csv")))
    for result in results:
        assert ["disagrees" in str(flags) for flags in result["flags"]] == list(column.values())


def test_a_result_rounded_to_one_place_agrees_among_finer_values(screen):
    # 43.348 is 0.048 from 43.3, which is more than R.
    row = ROW.replace("0.10", "0.19")
    outcome = screen(f"reported,{HEADER}43.3,{row}43.301,{row}")
    assert outcome.column("difference") == ["0.048", "0.047"]
    assert ["disagrees" in flags for flags in outcome.column("flags")] == [False, True]
