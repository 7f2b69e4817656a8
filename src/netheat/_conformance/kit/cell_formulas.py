"""The steps of a calculation as spreadsheet formulas, in functions that Excel 2010 has."""

import re
from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from netheat._conformance.kit import formulas
from netheat._i18n import Message, Translator
from netheat._methods import table
from netheat._methods.catalog import FORMS, LABELS, POINTS
from netheat._methods.constants import FORMULAS, POSSIBLE, Range
from netheat._methods.flags import Flag
from netheat._screening.columns import FLAG_WORDS

METHODS = {"si": "D3338", "A": "D4529 A", "B": "D4529 B"}  # as a journal's column names them
_DENSITIES = ("density", "density_20")
INPUTS = {
    "si": (*FORMS["aromatics"], *_DENSITIES, *POINTS, "volatility", "sulfur"),
    "A": ("aniline_point", *_DENSITIES, "sulfur"),
    "B": ("aniline_point", *_DENSITIES, "sulfur"),
}
# From 20 °C each pass shrinks the error twentyfold or more.
PASSES = tuple(f"pass_{number}" for number in range(1, 7))
RESULTS = ("net_heat", "sulfur_free", "volumetric", "warnings")
_NO_RESULT = Message("no result")

Cells = Mapping[str, str]  # the address of each input and step


class Spreadsheet:
    def cases(self, *pairs: tuple[str, str], otherwise: str) -> str:
        return (
            "".join(f"if({test}, {value}, " for test, value in pairs) + otherwise + ")" * len(pairs)
        )

    def all_of(self, *conditions: str) -> str:
        return f"and({', '.join(conditions)})"

    def any_of(self, *conditions: str) -> str:
        return f"or({', '.join(conditions)})"

    def outside(self, value: str, limits: Range) -> str:
        return f"or({value} < {limits.low}, {value} > {limits.high})"

    def half_up(self, value: str, places: int) -> str:
        return f"round(({value}) * {10**places} + {formulas.NUDGE}, 0) / {10**places}"


_SHEET = Spreadsheet()


def as_stored(expression: str) -> str:
    """Outside its texts, a formula is stored in capitals and with no spaces."""
    parts = re.split(r'("[^"]*")', expression)
    parts[::2] = (
        re.sub(r"\b[a-z]+(?=\()|(?<=\d)e(?=-)", lambda name: name[0].upper(), part.replace(" ", ""))
        for part in parts[::2]
    )
    return "=" + "".join(parts)


def text(words: str) -> str:
    return '"' + words.replace('"', '""') + '"'


def filled(cell: str) -> str:
    return f'iferror({cell} <> "", TRUE)'


class Steps(NamedTuple):
    """Each step of one method, by name. A step after a fault is empty, and the warnings say why."""

    kind: str
    at: Cells
    translate: Translator

    def all(self) -> dict[str, str]:
        at, formula = self.at, FORMULAS[self.kind]
        a, d, t, s, qp = (at.get(name, "") for name in ("a", "d", "t", "s", "qp"))
        by_d3338, rounded = self.kind == "si", partial(_SHEET.half_up, places=formula.places)
        steps = {
            "a": self._composition(),
            "s": f"sum({at['sulfur']})",
            "qp": _interpolated(a, d) if formula.cells else formulas.sulfur_free(formula, a, d, t),
            "sulfur_free": rounded(qp),
        }
        if by_d3338:
            mean = formulas.mean([at[name] for name in POINTS])
            steps["t"] = f"if(isnumber({at['volatility']}), {at['volatility']}, {mean})"
        else:
            steps["volumetric"] = rounded(formulas.volumetric(qp, d))
        net_heat = rounded(formulas.corrected(formula, at["sulfur_free"] if by_d3338 else qp, s))
        fault, none = at["fault"], self._say(_NO_RESULT)
        return {
            "unreadable": self._unreadable(),
            **self._density(),
            "fault": self._fault(),
            **{name: f'if({fault} = "", {each}, "")' for name, each in steps.items()},
            "net_heat": f'if({fault} = "", {net_heat}, {none})',
            "warnings": f'if({fault} = "", {self._warnings()}, {fault})',
        }

    def _say(self, message: Message) -> str:
        return text(self.translate(message))

    def _out_of_range(self, name: str) -> str:
        low, high = POSSIBLE[name]
        words = Message(
            "{name}: enter a number from {low} to {high}", name=LABELS[name], low=low, high=high
        )
        return self._say(words)

    def _unreadable(self) -> str:
        at = self.at

        def count(*names: str) -> str:
            return f"count({', '.join(at[name] for name in names)})"

        faults = [
            (
                f"if(isnumber({at[name]}), {_SHEET.outside(at[name], POSSIBLE[name])}, "
                f"{filled(at[name])})",
                self._out_of_range(name),
            )
            for name in INPUTS[self.kind]
        ]
        if self.kind == "si":
            ta, tb, tc = (at[name] for name in POINTS)
            given = f"{count(*POINTS)} + 3 * {count('volatility')}"
            checks = {
                f"{count(*FORMS['aromatics'])} <> 1": Message(
                    "Enter aromatics in one of their two cells"
                ),
                f"{given} <> 3": Message("Enter the three temperatures, or else a boiling point"),
                f"or(n({ta}) > n({tb}), n({tb}) > n({tc}))": Message(
                    "The temperatures must not fall from 10 to 90 %"
                ),
            }
        else:
            checks = {f"{count('aniline_point')} = 0": Message("Enter the aniline point")}
        checks[f"{count(*_DENSITIES)} <> 1"] = Message("Enter one density, at 15 or at 20 °C")
        faults += [(test, self._say(words)) for test, words in checks.items()]
        return _SHEET.cases(*faults, otherwise='""')

    def _density(self) -> dict[str, str]:
        at, steps = self.at, {}
        converts = f'and({at["unreadable"]} = "", isnumber({at["density_20"]}))'
        for name, before in zip(PASSES, ("density_20", *PASSES), strict=False):
            x = f"(20 - 15) * {formulas.expansion(_SHEET, at[before])}"
            steps[name] = f'if({converts}, {formulas.nearer_15(at["density_20"], x)}, "")'
        converted = _SHEET.half_up(at[PASSES[-1]], 1)
        either = f"if(isnumber({at['density']}), {at['density']}, {converted})"
        return steps | {"d": f'if({at["unreadable"]} = "", {either}, "")'}

    def _fault(self) -> str:
        at, formula = self.at, FORMULAS[self.kind]
        faults = [
            (f'{at["unreadable"]} <> ""', at["unreadable"]),
            (_SHEET.outside(at["d"], POSSIBLE["density"]), self._out_of_range("density")),
        ]
        if formula.cells:
            point = at["aniline_point"], at["d"]
            outside = formulas.warnings(_SHEET, formula, point, "")[Flag.OUTSIDE_TABLE]
            faults.append((outside, self._say(Message("Outside table 1; use procedure A"))))
        return _SHEET.cases(*faults, otherwise='""')

    def _composition(self) -> str:
        if self.kind != "si":
            return self.at["aniline_point"]
        plain, hplc = (self.at[name] for name in FORMS["aromatics"])
        return f"if(isnumber({plain}), {plain}, {formulas.by_hplc(hplc)})"

    def _warnings(self) -> str:
        at, formula = self.at, FORMULAS[self.kind]
        point = [at[name] for name in ("a", "d", "t")[: len(formula.fitted)]]
        found = formulas.warnings(_SHEET, formula, point, at["s"])
        found[Flag.SULFUR_UNKNOWN] = f"count({at['sulfur']}) = 0"
        if formula.precision_range:
            found[Flag.PRECISION_UNDEFINED] = _SHEET.outside(
                at["net_heat"], formula.precision_range
            )
        words = (
            f'if({found[flag]}, {text("; " + self.translate(FLAG_WORDS[flag]))}, "")'
            for flag in sorted(found.keys() - {Flag.OUTSIDE_TABLE})
        )
        return f"mid({' & '.join(words)}, 3, 500)"


def _interpolated(a: str, d: str) -> str:
    """A cell of table 1 weighs by its nearness each way, and nothing from one step off."""
    weights = (
        f"(abs({nodes} - {value}) < {table.STEP}) * (1 - abs({nodes} - {value}) / {table.STEP})"
        for nodes, value in (("table_1_density", d), ("table_1_aniline_point", a))
    )
    return f"sumproduct(table_1 * {' * '.join(weights)})"


def journal_steps(at: Cells, typed: str, translate: Translator) -> dict[str, str]:
    """The steps of whichever method a row calls for. `typed` is the range of its input cells."""
    by_kind = {kind: Steps(kind, at, translate).all() for kind in METHODS}
    names = {kind: text(title) for kind, title in METHODS.items()}
    aromatics = ", ".join(at[each] for each in FORMS["aromatics"])
    points = ", ".join(at[each] for each in POINTS)
    complete = f"and(count({aromatics}) > 0, count({points}) + 3 * count({at['volatility']}) >= 3)"
    steps = {
        "kind": _SHEET.cases(
            (f"counta({typed}) = 0", '""'),
            (filled(at["method"]), f'iferror({at["method"]}, "?")'),
            (f"and({filled(at['aniline_point'])}, not({complete}))", names["A"]),
            otherwise=names["si"],
        )
    }
    unknown = Message(
        "Method: choose {names}, or leave it empty", names=", ".join(METHODS.values())
    )
    instead = {"net_heat": _NO_RESULT, "warnings": unknown}
    for step in {**by_kind["si"], **by_kind["A"]}:
        kinds: dict[str, list[str]] = {}
        for kind, each in by_kind.items():
            if step in each:
                kinds.setdefault(each[step], []).append(f"{at['kind']} = {names[kind]}")
        pairs = [(_SHEET.any_of(*tests), value) for value, tests in kinds.items()]
        words = text(translate(instead[step]) if step in instead else "")
        steps[step] = _SHEET.cases(*pairs, (f'{at["kind"]} = ""', '""'), otherwise=words)
    return steps
