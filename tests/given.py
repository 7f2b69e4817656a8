"""Inputs that many tests share. The first is the worked example of D3338 §7.1."""

import sys

EXAMPLE = {"aromatics": 12.5, "density": 805.0, "t10": 203, "t50": 233, "t90": 245, "sulfur": 0.1}
HEADER = "sample,aromatics,density,t10,t50,t90,sulfur\n"
ROW = "A,12.5,805.0,203,233,245,0.10\n"  # 43.378
TIE_ROW = "B,19.0,837.3,175,213,258,0.20\n"  # 42.8505 exactly
CLEAN = HEADER + ROW + TIE_ROW
CLEAN_RESULTS = ["43.378", "42.851"]
NETHEAT = [sys.executable, "-m", "netheat"]


def options(inputs):
    return [f"--{name.replace('_', '-')}={value}" for name, value in inputs.items()]
