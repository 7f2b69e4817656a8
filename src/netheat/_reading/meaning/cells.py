"""Reads one cell as an exact decimal. Columns are read in bulk by numbers.py, to the same rules."""

import enum
import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from netheat._i18n import Message
from netheat._methods import constants
from netheat._methods.catalog import FORMS, INPUT_OF, OWN_UNIT, TEMPERATURES
from netheat._methods.constants import MJ_KG, POSSIBLE
from netheat._questions import Question, Setting
from netheat._reading.meaning.vocabulary import fold, pattern, split_units

MEGAJOULES_IN = constants.MEGAJOULES_IN
# 1,000 or 1.000: a thousand, or one?
TWO_READINGS = r"[1-9][0-9]{0,2}[.,][0-9]{3}"
GRAMS_PER_CM3 = POSSIBLE["relative_density"]
# Every fuel lies here, and the ranges that this gives in the four units do not overlap.
_ANY_NET_HEAT = (32, 55)

# For each form, the units that it may be written in, as powers of ten of its own.
SHIFTS: dict[str, dict[str, int]] = {
    **{form: {unit: 0} for form, unit in OWN_UNIT.items()},
    **{form: {"% by volume": 0, "%": 0} for form in FORMS["aromatics"]},
    **{form: {"kg/m3": 0, "g/cm3": 3} for form, unit in OWN_UNIT.items() if unit == "kg/m3"},
    "sulfur": {"% by mass": 0, "%": 0, "mg/kg": -4, "g/kg": -1},
}


_MARKS = (
    Setting("decimal", "comma", meaning=Message("1,000 is one")),
    Setting("decimal", "point", meaning=Message("1,000 is a thousand")),
)


class Fault(enum.IntEnum):
    NONE = 0
    TEXT = 1
    DATE = 2
    ERROR = 3
    UNIT = 4
    TWO_READINGS = 5
    BOUND = 6
    TECHNIQUE = 7
    RETESTED = 8


CAUSES = {
    Fault.TEXT: Message("not a number; retype it, or leave the cell empty"),
    Fault.DATE: Message("a date, perhaps made of a number by a spreadsheet; retype the number"),
    Fault.ERROR: Message(
        "a spreadsheet error, or a formula with no stored value; correct it and save"
    ),
    Fault.UNIT: Message("a unit that this input cannot have; give it in the standard's unit"),
    Fault.TWO_READINGS: Question(
        "decimal-mark",
        Message("the mark may be decimal or separate thousands"),
        *_MARKS,
        by_hand=Message("retype the number as 1000 or 1.0"),
    ),
    Fault.BOUND: Message(
        "a bound, not a measured value; only sulfur and aromatics may be given so"
    ),
    Fault.TECHNIQUE: Message(
        "the method beside it names both FIA and HPLC; keep the one that was used"
    ),
    Fault.RETESTED: Question(
        "retest",
        Message("live results differ"),
        Setting("retest", "first", meaning=Message("the first counts")),
        Setting("retest", "last", meaning=Message("the last counts")),
        Setting("retest", "mean", meaning=Message("their mean counts")),
        by_hand=Message("cancel the wrong one"),
    ),
}


@dataclass(frozen=True)
class Notation:
    """What a file shows of how it writes numbers."""

    decimal_mark: str | None = None  # None where the file leaves it open
    literal: frozenset[str] = frozenset()  # texts that were real numbers in a workbook


class Cell(NamedTuple):
    """A value in its form's own unit. Empty if it has neither a value nor a fault."""

    form: str
    value: Decimal | None = None
    censored: bool = False
    fault: Fault = Fault.NONE
    remark: Message | None = None
    written_in: str = ""  # the unit that the value was scaled from, if any


class Number(NamedTuple):
    """The ways to read a text: as a decimal first, then with a thousands separator."""

    readings: tuple[Decimal, ...]
    mark: str
    units: frozenset[str]
    censored: bool


READ_AS_GRAMS = Message("a density from 0.5 to 1.2 can only be in g/cm³, and is read so")
READ_AS_DECIMAL, READ_AS_THOUSANDS = (
    Question("decimal-mark", cause, *_MARKS)
    for cause in (
        Message("a mark before three digits is read as decimal"),
        Message("a mark before three digits is read as a thousands separator"),
    )
)

_WRAPPED = re.compile(r"""'(.*)|="(.*)\"""")
_FOOTNOTE = re.compile(r"[\d.,][⁰¹²³⁴-⁹₀-₉①-⑳](?![CСF])|^\s*[¹²³⁴-⁹₀-₉①-⑳]")
_GROUPED = re.compile(r"([1-9]\d{0,2}(?:([ '’.,])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_DECIMAL = re.compile(r"(?<![\d.,])\d+([.,])\d+(?![\d.,])")
_PLAIN = re.compile(r"\d+[.,]?\d*|[.,]\d+")


@cache
def _shape() -> re.Pattern[str]:
    below, minus = (pattern("cells", word).pattern for word in ("below", "minus"))
    digits = r"[.,]?\d(?:[\d.,]|[ '’](?=\d))*"
    uncertainty = r"(?:(?:±|\+/-) ?[\d.,]+ ?)?"
    return re.compile(
        rf"({below})? ?(?:\+|({minus}) ?)?({digits})(e[-+]?0*\d{{1,3}})? ?{uncertainty}(.*)",
        re.ASCII,
    )


def is_empty(text: str) -> bool:
    return pattern("cells", "empty").fullmatch(fold(text)) is not None


def parse_number(text: str) -> Number | None:
    if wrapped := _WRAPPED.fullmatch(text.strip()):
        text = wrapped[1] or wrapped[2] or ""
    match = None if len(text) > 100 or _FOOTNOTE.search(text) else _shape().fullmatch(fold(text))
    if not match:
        return None
    below, minus, digits, exponent, tail = match.groups("")
    units, rest = split_units(tail) if tail else (set(), "")
    if rest.strip(" °()[]") not in ("", "by", fold("по")):
        return None
    spellings = [digits.replace(",", ".")] if _PLAIN.fullmatch(digits) else []
    if not exponent and (grouped := _GROUPED.fullmatch(digits)):
        spellings.append(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or ''}")
    readings = tuple(Decimal(f"{'-' * bool(minus)}{each}{exponent}") for each in spellings)
    mark = "," if "," in digits else "."
    return Number(readings, mark, frozenset(units), bool(below)) if readings else None


def _fault_of(text: str) -> Fault:
    if text.lstrip().startswith(("#", "=")):
        return Fault.ERROR
    if " ≠ " in text:  # how a long table hands on results that differ
        return Fault.RETESTED
    return Fault.DATE if pattern("cells", "date").search(fold(text)) else Fault.TEXT


def _shifted(value: Decimal, places: int) -> Decimal:
    """Exact at any length, unlike scaleb()."""
    sign, digits, exponent = value.as_tuple()
    return Decimal((sign, digits, int(exponent) + places))


def read_cell(text: str, form: str, unit: str, notation: Notation) -> Cell:
    """`form` and `unit` are the column's. A unit in the cell wins, and may change the form."""
    number = parse_number(text)
    if number is None:
        return Cell(form, fault=Fault.NONE if is_empty(text) else _fault_of(text))
    name = INPUT_OF[form]
    if number.censored and name not in ("sulfur", "aromatics"):
        return Cell(form, fault=Fault.BOUND)
    if number.units:
        if name in TEMPERATURES:
            form = FORMS[name]["F" in number.units]
        shifts = {SHIFTS[form].get(each) for each in number.units}
        if len(shifts) > 1 or None in shifts:
            return Cell(form, fault=Fault.UNIT)
        unit = min(number.units)

    values = [_shifted(reading, SHIFTS[form][unit]) for reading in number.readings]
    value, remark = values[0], None
    if unit == "kg/m3" and not number.units and GRAMS_PER_CM3.holds(value):
        value, unit, remark = _shifted(value, 3), "g/cm3", READ_AS_GRAMS
    elif unit == "mg/kg" and len(values) > 1 and text not in notation.literal:
        # In every other unit a thousand is impossible, which leaves the decimal reading.
        if POSSIBLE[form].holds(values[1]) and notation.decimal_mark is None:
            return Cell(form, fault=Fault.TWO_READINGS)
        if POSSIBLE[form].holds(values[1]) and notation.decimal_mark != number.mark:
            value, remark = values[1], READ_AS_THOUSANDS
        elif POSSIBLE[form].holds(values[1]):
            remark = READ_AS_DECIMAL
    return Cell(
        form, value, number.censored, Fault.NONE, remark, unit if SHIFTS[form][unit] else ""
    )


def read_net_heat(text: str, unit: str | None) -> tuple[Decimal, str] | None:
    """A certificate's net heat as printed, and its unit. With no unit, its size tells which."""
    number = parse_number(text)
    if number is None or number.censored or not number.units <= MEGAJOULES_IN.keys():
        return None
    unit = min(number.units, default=unit)
    for candidate in [unit] if unit else MEGAJOULES_IN:
        for reading in number.readings:
            if _ANY_NET_HEAT[0] <= reading * MEGAJOULES_IN[candidate] <= _ANY_NET_HEAT[1]:
                return reading, candidate
    return number.readings[0], unit or MJ_KG


def decimal_marks(texts: set[str]) -> set[str]:
    """The marks that these cells use, beyond doubt, before decimals."""
    matches = (
        _DECIMAL.search(text)
        for text in texts
        if not re.search(rf"(?<![\d.,]){TWO_READINGS}(?![\d.,])", text)
    )
    return {match[1] for match in matches if match}
