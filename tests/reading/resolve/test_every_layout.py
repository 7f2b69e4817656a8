"""Each situation is set in every layout, and has one outcome."""

from typing import NamedTuple

import oracle
import pytest
from lab_samples import at_15

FUEL = {"aniline_point": "58.5", "density": "796.4", "sulfur": "0.11"}
LABELS = {
    "aniline_point": "Aniline point, °C",
    "density": "Density at 15 °C, kg/m3",
    "sulfur": "Sulfur, % m/m",
}
ASPECTS = {"sign": "Qualifier", "status": "Status", "remark": "Remarks"}


class Case(NamedTuple):
    """One input's values by their marks, and what stands beside them."""

    name: str
    values: dict[str, str]
    beside: dict[str, str] = {}  # noqa: RUF012
    label: str = ""
    note: str = ""

    def properties(self):
        for name, label in sorted(LABELS.items(), key=lambda each: each[0] == self.name):
            if name == self.name:
                yield self.label or label, self.values, list(self.beside.values())
            else:
                yield label, {self.lab_s_own: FUEL[name]}, [""] * len(self.beside)

    @property
    def lab_s_own(self):
        return next(mark for mark in ("Mean", "Actual", *self.values) if mark in self.values)

    @property
    def titles(self):
        return [ASPECTS[each] for each in self.beside]


def journal(case):
    header, row = ["Sample"], ["K-1"]
    for label, values, beside in case.properties():
        header += [f"{label} {mark}" if len(values) > 1 else label for mark in values]
        row += values.values()
        if any(beside):
            header, row = header + case.titles, row + beside
    return [header, row]


def journal_of_rows(case):
    """A row for each determination."""
    rows = [["Sample", "Determination", *(label for label, _, _ in case.properties())]]
    for mark in case.values:
        rows.append(["K-1", mark, *(values.get(mark, "") for _, values, _ in case.properties())])
    return rows


def certificate(case):
    rows = [["Property", *case.values, *case.titles]]
    for label, values, beside in case.properties():
        rows.append([label, *(values.get(mark, "") for mark in case.values), *beside])
    return rows


def long_table(case):
    marked = len(case.values) > 1 and "Retest" not in case.values
    rows = [["Sample", "Parameter", "Result", *["Determination"] * marked, *case.titles]]
    for label, values, beside in case.properties():
        rows += [["K-1", label, text, *[mark] * marked, *beside] for mark, text in values.items()]
    return rows


def heat(**changed):
    given = {name: value for name, value in (FUEL | changed).items() if value is not None}
    return f"{float(oracle.results('d4529', given)['net_heat']):.3f}"


def one(name, text=None, label="", note="", **beside):
    return Case(name, {"Result": text or FUEL[name]}, beside, label, note)


def runs(*texts, **others):
    return Case("density", {f"Run {at}": text for at, text in enumerate(texts, 1)} | others)


RETESTED = Case("density", {"Result": "795.8", "Retest": "796.4"})
AT_20 = heat(density=f"{at_15(796.4, 20):.1f}")
# The case, any options, the net heat, and what its flags or the words about it must hold.
SITUATIONS = {
    "plain": (one("density"), "", heat(), ""),
    "parallels": (runs("796.2", "796.6"), "", heat(), "exact mean"),
    "three parallels": (runs("796.3", "796.4", "796.5"), "", heat(), "exact mean"),
    "one parallel is missing": (runs("796.4", "n/a"), "", heat(), ""),
    "a stated mean": (runs("796.0", "796.2", Mean="796.4"), "", heat(), "stated mean"),
    "parallels beyond r": (runs("794.4", "798.4"), "", heat(), "beyond_repeatability"),
    "parallels far apart": (runs("801.0", "781.0"), "", "", "too far apart"),
    "a faulty parallel": (runs("796.4", "79x"), "", "", "not a number"),
    "the supplier's": (
        Case("density", {"Supplier": "790.0", "Actual": "796.4"}), "", heat(), "own results",
    ),
    "a retest": (RETESTED, "", "", "--retest last"),
    "the last counts": (RETESTED, "--retest last", heat(), "the last is used"),
    "the first counts": (RETESTED, "--retest first", heat(density="795.8"), "the first is used"),
    "their mean counts": (RETESTED, "--retest mean", heat(density="796.1"), "the mean is used"),
    "an equal retest": (Case("density", {"Result": "796.4", "Retest": "796.40"}), "", heat(), ""),
    "less than": (one("sulfur", sign="<"), "", heat(), "censored_input"),
    "at most": (one("sulfur", sign="≤"), "", heat(), "censored_input"),
    "more than": (one("sulfur", sign=">"), "", "", "a bound"),
    "equal to": (one("sulfur", sign="="), "", heat(), ""),
    "a bound of a density": (one("density", sign="<"), "", "", "a bound"),
    "approved": (one("density", status="Approved"), "", heat(), ""),
    "failed": (one("density", status="Fail"), "", heat(), ""),
    "cancelled": (one("density", status="Cancelled"), "", "", "ancelled"),
    "аннулирован": (one("density", status="Аннулирован"), "", "", ""),
    "cancelled, and kept": (
        one("density", status="Cancelled"), "--status cancelled=keep", heat(), "",
    ),
    "on hold": (one("density", status="Hold"), "", "", "--status Hold=keep"),
    "on hold, and kept": (one("density", status="Hold"), "--status hold=keep", heat(), ""),
    "dropped by the user": (one("density", status="Done"), "--status done=drop", "", ""),
    "void by a remark": (one("density", remark="Cancelled"), "", "", "ancelled"),
    "a unit in the cell": (one("sulfur", "1100 ppm"), "", heat(), ""),
    "a unit in a remark": (one("sulfur", "1100", remark="sulfur in ppm"), "", heat(), "read as"),
    "a temperature in the cell": (one("density", "796.4 at 20 °C"), "", AT_20, ""),
    "a temperature in a remark": (one("density", remark="density at 20 °C"), "", AT_20, "read as"),
    "another figure in a remark": (
        one("density", remark="density retested, 799.1"), "", heat(), "suspect_input",
    ),
    "a remark that is settled": (
        one("density", remark="density retested, 799.1"), "--status density=keep", heat(), "",
    ),
    "a harmless remark": (one("density", remark="sampled from the top"), "", heat(), ""),
    "a note completes a label": (
        one("density", label="Density, kg/m3", note="Density is given at 20 °C"), "", AT_20, "",
    ),
    "a note contradicts a label": (
        one("density", note="Density is given at 20 °C"), "", heat(), "suspect_input",
    ),
    "a note on a limit": (one("density", note="Density shall not exceed 800"), "", heat(), ""),
    "words left over": (
        one("density", label="Density of check liquid at 15 °C"), "", heat(), "suspect_input",
    ),
    "words accounted for": (
        one("density", label="Rinse density at 15 °C"), "--column density=rinse", heat(), "",
    ),
}  # fmt: skip
FLAGS = ("beyond_repeatability", "censored_input", "suspect_input")


@pytest.mark.parametrize(
    ("name", "layout"),
    [
        (name, layout)
        for name, (case, *_) in SITUATIONS.items()
        for layout in (journal, journal_of_rows, certificate, long_table)
        # Without a mark, a journal's second row is another sample.
        if layout is not journal_of_rows or "Result" not in case.values
    ],
)
def test_one_outcome(screen, name, layout):
    case, options, net_heat, words = SITUATIONS[name]
    lines = [";".join(row) for row in layout(case)]
    outcome = screen("\n".join([*lines, "", case.note]), *options.split())
    (row,) = outcome.rows or [{"net_heat": "", "flags": ""}]
    assert row["net_heat"] == net_heat, outcome.err
    assert words in outcome.out + outcome.err
    assert [flag for flag in FLAGS if flag in row["flags"]] == [words] * (words in FLAGS)
