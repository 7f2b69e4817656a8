"""How often screening names a planted fault, and how often it accuses an honest supplier.

python tools/finding_rates.py [FLEETS [FIRST_SEED]] prints the tables of docs/reference/findings.md.
"""

import datetime
import sys
import warnings
from collections import Counter

import numpy as np
import polars as pl
from fleets import CHANGES, FAULTS, HABITS, LIMIT, METHODS, START, Supplier, fleet

import netheat

SIZES = (40, 200, 1000, 8000)
CODES = {kind: kind for kind in FAULTS} | CHANGES


def supplier(kind, days, start, random):
    partial = kind not in ("drift-to-limit", "new crude") and random.random() < 0.3
    begins = random.choice([0, random.uniform(0.2, 0.7)])
    restless = kind in (*CHANGES, "winter grade")
    return Supplier(
        kind,
        kind,
        rows=int(random.choice(SIZES)),
        days=days,
        places=int(random.choice([1, 2, 3, 3])),
        begins=random.uniform(0.15, 0.85) if kind == "new crude" else begins,
        share=random.uniform(0.2, 0.7) if partial else 1,
        spread=random.uniform(1, 5),
        cycle=random.choice([0, 0, random.uniform(0.01, 0.06)]),
        noise=random.choice([0, 0, 0, 0, 0.002, 0.012]),
        step=random.choice([-1, 1]) * random.uniform(0.05, 0.3),
        grade=restless * random.choice([0, 0, random.uniform(0.03, 0.15)]),
        wander=restless * random.choice([0, 0, 0.01]),
        start=start,
    )


def is_plain(each):
    """A fault in plain view: enough rows and time, and certificates that can show it."""
    affected, lasts = each.rows * (1 - each.begins) * each.share, each.days * (1 - each.begins)
    if each.kind == "drift-to-limit":
        return affected >= 200 and lasts >= 365
    if each.kind == "new crude":
        long = each.days >= 540 and 120 <= lasts <= each.days - 120
        return long and each.rows >= 200 and abs(each.step) >= 0.1
    if each.kind == "quarterly copies":
        return lasts >= 270 and affected / lasts >= 20 / 91
    exact = each.kind not in ("sulfur-not-corrected", "density-at-20", "offset") or (
        each.places > 1 and each.noise < 0.012
    )
    return exact and affected >= 50 and lasts >= 90


def measure(seed, counts):
    random = np.random.default_rng(seed)
    days = int(random.choice([90, 180, 365, 540, 730, 1095, 1460]))
    start = START.replace(month=random.integers(1, 13))
    suppliers = [supplier(kind, days, start, random) for kind in (*CODES, *HABITS)]
    method = METHODS[seed % len(METHODS)]
    rows = fleet(suppliers, method, seed)
    found = netheat.findings(rows.drop("planted"), group_by="supplier", spec=LIMIT)
    for each in suppliers:
        own = {one["code"]: one for one in found if one["group"] == each.name}
        counts[each.kind, "suppliers"] += 1
        # To call a known mistake a steady difference is true, and only a miss.
        true = {each.kind, "offset"} if each.kind in FAULTS[:2] else {CODES.get(each.kind)}
        counts[each.kind, "accused"] += bool(own.keys() - true)
        for code in own.keys() - true:
            counts[code, "false"] += each.kind in HABITS
            print(f"seed {seed}, {method}, {each}: {own[code]['message']}", file=sys.stderr)
        if each.kind not in CODES:
            continue
        named = own.get(CODES[each.kind])
        counts[each.kind, "named"] += bool(named)
        if is_plain(each):
            counts[each.kind, "plain"] += 1
            counts[each.kind, "plain named"] += bool(named)
            if not named:
                print(f"seed {seed}, {method}, {each}: missed", file=sys.stderr)
                continue
            dates = rows.filter("planted", pl.col("supplier") == each.name)["date"]
            since = datetime.date.fromisoformat(named["since"])
            counts[each.kind, "dated"] += abs((since - dates.min()).days) <= 45
            is_step = each.kind == "new crude"
            size = named["size"] * (0.002326 if named["unit"] == "Btu/lb" else 1) if is_step else 0
            share = size / each.step if is_step else named["rows"] / len(dates)
            counts[each.kind, "measured"] += abs(share - 1) <= 0.1


def measure_whole(seed, counts):
    """One supplier of five has a fault, in nine fleets of ten, and no column tells which."""
    random = np.random.default_rng(seed)
    kind, rows = (*CODES, "plain")[seed % 10], int(random.choice(SIZES[1:]))
    begins = 0.5 if kind == "new crude" else random.choice([0, 0.5])
    suppliers = [
        Supplier("", kind, rows, begins=begins, step=-0.28),
        Supplier("", rows=rows, places=1),
        *(Supplier("", habit, rows) for habit in ("plain", "second lab", "yearly cycle")),
    ]
    found = netheat.findings(fleet(suppliers, METHODS[seed % 3], seed).drop("planted"), spec=LIMIT)
    codes = {each["code"] for each in found}
    counts[kind, "whole"] += 1
    counts[kind, "whole named"] += CODES.get(kind) in codes
    counts["whole", "accused"] += bool(codes - {CODES.get(kind)})
    for each in found:
        if each["code"] != CODES.get(kind):
            print(f"seed {seed}, no groups, {kind}: {each['message']}", file=sys.stderr)


def main(fleets=200, first_seed=20_000):
    warnings.simplefilter("ignore", UserWarning)
    counts = Counter()
    for seed in range(first_seed, first_seed + fleets):
        measure(seed, counts)
        measure_whole(seed, counts)
    for kind, code in CODES.items():
        cells = (
            f"{counts[kind, part]} of {counts[kind, whole]}"
            for part, whole in (
                ("named", "suppliers"),
                ("plain named", "plain"),
                ("dated", "plain named"),
                ("measured", "plain named"),
                ("whole named", "whole"),
            )
        )
        wrong = f"another cause: {counts[kind, 'accused']}; in the honest: {counts[code, 'false']}"
        print(f"| {kind} | {' | '.join(cells)} | {wrong} |")
    for kind in HABITS:
        print(f"| {kind} | {counts[kind, 'accused']} of {counts[kind, 'suppliers']} |")
    print(f"| fleets with no groups | {counts['whole', 'accused']} of {fleets} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
