"""Home-made calculators, right and wrong, and the lab's work with them. No code is netheat's."""

import csv
import json
import math
from dataclasses import dataclass, field
from fractions import Fraction as F
from pathlib import Path

import oracle

STORED = oracle.ROOT / "tests/stored"
ANSWERS = ("answer", "answer_sulfur_free", "answer_volumetric")
SI, IP, A, B = "d3338 MJ/kg", "d3338 Btu/lb", "d4529 MJ/kg", "d4529-b MJ/kg"
CONSTANTS = {
    SI: "5528.73 92.6499 10.1601 0.314169 0.0791707 0.00944893 0.000292178 35.9936 0.10166",
    IP: "16.24 3.007 0.01714 0.2983 0.00053 17685 43.7",
    A: "22.9596 0.0126587 26640.9 32.622 0.0000669030 9217760 0.1163",
    B: "0.1163",
}
CORRECTED = {(720, 60): "43.8978", (860, 80): "43.0680", (890, 40): "42.1088"}
VARIANTS = {
    "hplc-rounded": (SI, IP),
    "mean-rounded-tenths": (SI, IP),
    "inputs-rounded": (SI, IP, A, B),
    "misprints-corrected": (B,),
    "half-even": (SI, IP, B),
    "float-ties": (SI, IP, B),
}


def formula(row):
    return f"{row['method']} {row['unit']}"


def inputs(row):
    others = ("id", "method", "unit", "suite", *ANSWERS)
    return {name: F(text) for name, text in row.items() if text and name not in others}


@dataclass
class Calculator:
    habits: str = ""  # variants and mistakes, by their words
    typed: dict = field(default_factory=dict)  # for a printed constant or a cell, what it has

    def has(self, habit):
        return habit in self.habits.split()

    def number(self, printed):
        return F(self.typed.get(printed, printed))

    def cell(self, node):
        fixed = self.has("misprints-corrected") and CORRECTED.get(node)
        return F(self.typed.get(node) or fixed or oracle.printed_table()[node])

    def round(self, value, places):
        if self.has("truncated"):
            return F(math.floor(value * 10**places), 10**places)
        if self.has("float-ties") and value * 10**places % 1 == F(1, 2) and value.numerator % 3:
            return F(math.floor(value * 10**places), 10**places)
        return oracle.rounded(value, places, "half-even" if self.has("half-even") else "half-up")

    def at_15(self, density):
        right = oracle.rounded(oracle.unrounded_at_15(density), 1)
        ways = {
            "not-converted": density,
            "converted-backwards": 2 * density - right,
            "density-not-rounded": oracle.unrounded_at_15(density),
            "other-density-table": density + 5 * (F("1.825") - F("0.001315") * density),
            "one-correction": density + F("3.7"),
        }
        return next((value for habit, value in ways.items() if self.has(habit)), right)

    def entered(self, row):
        x = inputs(row)
        if "density_20" in x:
            x["density"] = self.at_15(x.pop("density_20"))
        if self.has("inputs-rounded"):
            density = "0.1" if row["method"] == "d3338" else "0.5"
            steps = {"sul": "0.02", "ani": "0.05", "den": density, "aro": "0.1", "api": "0.1"}
            ties = "half-even" if self.has("float-ties") else "half-up"
            for name, value in x.items():
                step = F(steps.get(name[:3], 1))
                x[name] = oracle.rounded(value / step, 0, ties) * step
        if "density" in x:
            x["density"] /= 1000 if self.has("density-in-g-cm3") else 1
            x["density"] += F("3.7") if self.has("density-at-20") else 0
            x["density"] -= (F("9.125") - x["density"] / F("152")) * self.has("density-to-20")
        x["sulfur"] = 0 if self.has("sulfur-ignored") else x.get("sulfur", F(0))
        x["sulfur"] *= F(1, 100) if self.has("sulfur-as-fraction") else 1
        x["sulfur"] *= 100 if self.has("sulfur-times-100") else 1
        return x

    def d3338(self, x):
        a = x.get("aromatics")
        if a is None:
            factor = self.number("25") / self.number("26.5")
            factor = self.number("0.9434") if self.has("hplc-rounded") else factor
            a = x["aromatics_hplc"] * (1 if self.has("hplc-missing") else factor)
            a = oracle.rounded(a, 1) if self.has("hplc-product-rounded") else a
        points = [x[name] for name in sorted(x) if name[0] in "tv"]
        t = points[len(points) // 2] if self.has("t50-for-mean") else sum(points) / len(points)
        t = oracle.rounded(t, 0) if self.has("mean-rounded") else t
        t = oracle.rounded(t, 1) if self.has("mean-rounded-tenths") else t
        if "api_gravity" in x:
            k, g = list(map(self.number, CONSTANTS[IP].split())), x["api_gravity"]
            return k[0] * g - k[1] * a + k[2] * g * t - k[3] * a * g + k[4] * a * g * t + k[5]
        k = list(map(self.number, CONSTANTS[SI].split()))
        upper = k[0] - k[1] * a + k[2] * t + k[3] * a * t
        return upper / x["density"] + k[4] * a - k[5] * t - k[6] * a * t + k[7]

    def d4529(self, x, by_table):
        a, d = x["aniline_point"], x["density"]
        if by_table == self.has("other-procedure"):
            k = list(map(self.number, CONSTANTS[A].split()))
            return k[0] - k[1] * a + k[2] / d + k[3] * a / d - k[4] * a * a - k[5] / d / d
        if self.has("no-interpolation"):
            return self.cell((d // 10 * 10, a // 10 * 10))
        row, column = max(min(d // 10 * 10, 880), 650), min(a // 10 * 10, 70)
        left, right = (
            self.cell((row, each))
            + (self.cell((row + 10, each)) - self.cell((row, each))) * (d - row) / 10
            for each in (column, column + 10)
        )
        return left + (right - left) * (a - column) / 10

    def __call__(self, row):
        """The answers to a row, by column."""
        x, places = self.entered(row), 0 if row["unit"] == "Btu/lb" else 3
        s, by_d3338 = x["sulfur"], row["method"] == "d3338"
        qp = self.d3338(x) if by_d3338 else self.d4529(x, formula(row) == B)
        if not self.has("first-rounding-skipped") if by_d3338 else self.has("early-rounding"):
            qp = self.round(qp, places)
        if by_d3338 != self.has("other-sulfur"):
            q = (
                qp * (1 - s * self.number("0.01"))
                + self.number("0.10166" if places else "43.7") * s
            )
        else:
            q = qp - self.number("0.1163" if places else "50") * s
        values = [q, qp]
        if not by_d3338:
            values.append((q if self.has("volumetric-corrected") else qp) * x["density"] / 1000)
        places += self.has("more-places") - self.has("fewer-places")
        if not self.has("not-rounded"):
            values = [
                self.round(each, places) if places >= 0 else round(each, -1) for each in values
            ]
        return dict(zip(ANSWERS, values, strict=False))


def cases(*formulas, stored="format-2"):
    with (STORED / stored / "cases.csv").open(encoding="utf-8-sig", newline="") as file:
        return [row for row in csv.DictReader(file) if not formulas or formula(row) in formulas]


def answered(calculator, *formulas, columns=ANSWERS[:1], stored="format-2"):
    return [
        row | {name: float(value) for name, value in calculator(row).items() if name in columns}
        for row in cases(*formulas, stored=stored)
    ]


def save(rows):
    with Path("cases.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[-1])
        writer.writeheader()
        writer.writerows(rows)
    return "cases.csv"


def graded(cli, rows, *options):
    outcome = cli("conformance", "grade", save(rows), "--json", *options)
    assert outcome.status < 2, outcome.err
    grade = json.loads(outcome.out)
    assert (outcome.status == 0) == (grade["conclusion"] == "pass")
    return grade


def codes(grade, key="causes"):
    return {each["code"] for each in grade[key]}
