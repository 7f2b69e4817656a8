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
from netheat._methods.constants import ANY_NET_HEAT, MJ_KG, POSSIBLE
from netheat._questions import Question, Setting
from netheat._reading.cells.temperatures import read_temperature
from netheat._reading.formats.grid import STROKE, STRUCK_ROW
from netheat._reading.words.phrases import as_pattern, is_one_of, says, starts_with, without
from netheat._reading.words.tokens import fold, folded_pattern, one_script
from netheat._reading.words.units import SHIFTS as SHIFTS
from netheat._reading.words.units import split_units

MEGAJOULES_IN = constants.MEGAJOULES_IN
# 1,000 or 1.000: a thousand, or one?
TWO_READINGS = r"[1-9][0-9]{0,2}[.,][0-9]{3}"
MAY_BE_BOUNDS = ("sulfur", "aromatics")
GRAMS_PER_CM3 = POSSIBLE["relative_density"]

# The one unit that is no power of ten leaves this factor: 0.45359237 kg in 3.785411784 litres.
_POUNDS_A_GALLON = Decimal("4.5359237") / Decimal("3.785411784")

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
    NO_TEMPERATURE = 9
    FAR_TEMPERATURE = 10
    APART = 11
    NEVER_CALCULATED = 12
    STRUCK = 13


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
        "a bound, not a measured value; only sulfur and aromatics may be given as “less than”"
    ),
    Fault.TECHNIQUE: Message(
        "the method beside it names both FIA and HPLC; keep the one that was used"
    ),
    Fault.NO_TEMPERATURE: Message(
        "the temperature of this density is missing or unreadable; fill it in"
    ),
    Fault.FAR_TEMPERATURE: Message(
        "a density is converted only from −20 to 50 °C; check the temperature and its unit"
    ),
    Fault.NEVER_CALCULATED: Message(
        "a formula that was never calculated, so it has no stored value; "
        "open the file in a spreadsheet, recalculate it (Ctrl+Shift+F9) and save it"
    ),
    Fault.STRUCK: STRUCK_ROW,
    Fault.APART: Message("too far apart to be determinations of one value; correct the wrong one"),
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
    is_chosen: bool = False  # by the user


class Cell(NamedTuple):
    """A value in its form's own unit. Empty if it has neither a value nor a fault."""

    form: str
    value: Decimal | None = None
    censored: bool = False
    fault: Fault = Fault.NONE
    remark: Message | None = None
    written_in: str = ""  # the unit that the value was scaled from, if any
    has_unit: bool = False  # of its own, whatever its column says
    temperature: float | None = None  # of an observed density, in °C


class Number(NamedTuple):
    """The ways to read a text: as a decimal first, then with a thousands separator."""

    readings: tuple[Decimal, ...]
    mark: str
    units: frozenset[str]
    censored: bool
    footnote: bool = False
    temperature: float | None = None  # in °C, as in "791,5 при 29 °С"


READ_AS_GRAMS = Message("a density from 0.5 to 1.2 can only be in g/cm³, and is read so")
_FOOTNOTE_DROPPED = Message("a footnote mark after the number is left out")
_READ_AS_ZERO = Message("“not detected” and the like count as 0")
READ_AS_DECIMAL, READ_AS_THOUSANDS = (
    Question("decimal-mark", cause, *_MARKS)
    for cause in (
        Message("a mark before three digits is read as decimal"),
        Message("a mark before three digits is read as a thousands separator"),
    )
)

_WRAPPED = re.compile(r"""'(.*)|="(.*)\"""")
_FOOTNOTE = re.compile(r"[\d.,][⁰¹²³⁴-⁹₀-₉①-⑳](?![CСF])|^\s*[¹²³⁴-⁹₀-₉①-⑳]")
# After 10, a raised digit may as well be a power.
_CLOSING_MARK = re.compile(r"(?:\*{1,3}|[†‡]|(?<=[\d%\s])(?<!\b10)⁽?[¹²³⁴-⁹①-⑳]⁾?)\)?\s*$")
_BEFORE_TEMPERATURE = folded_pattern(
    r" ?[(\[]|[,;]? ?(?=при|\bat\b|@|\bt ?=)|(?: ?[/;] ?|,? )(?=-?[\d.,]+ ?°)"
)
_BEFORE_BOUND = folded_pattern(r"(?<=.)(?=[<≤(]|менее|less)|$")
_GROUPED = re.compile(r"([1-9]\d{0,2}(?:([ '’.,])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")
_DECIMAL = re.compile(r"(?<![\d.,])\d+([.,])\d+(?![\d.,])")
_DATE = re.compile(r"\d{1,4}[./-]\d{1,2}[./-]\d{1,4}|\d{1,2}:\d\d|^\s*\d{1,2}/\d{1,2}\s*$")
_PLAIN = re.compile(r"\d+[.,]?\d*|[.,]\d+")


@cache
def _shape() -> re.Pattern[str]:
    below, minus = (one_script(as_pattern(f"cells.{word}")) for word in ("below", "minus"))
    digits = r"[.,]?[0-9](?:[0-9.,]|[ '’](?=[0-9]))*"
    uncertainty = r"(?:(?:±|\+/-) ?[0-9.,]+ ?)?"
    return re.compile(
        rf"(&lt;|{below}\.?)? ?(?:\+|(-|{minus}) ?)?({digits})(e[-+]?0*[0-9]{{1,3}})? ?"
        rf"{uncertainty}(.*)"
    )


def is_empty(text: str) -> bool:
    folded = fold(text).rstrip("*")
    return not folded.strip("-") or folded == "\\n" or is_one_of("cells.empty", folded)


def not_detected(text: str) -> bool:
    if starts_with("cells.below", text):
        return is_one_of("cells.detection", without("cells.below", text).replace(fold("the "), ""))
    return is_one_of("cells.not_detected", text)


@cache
def missing_numbers(missing: tuple[str, ...]) -> list[float]:
    numbers = filter(None, map(parse_number, missing))
    return [float(each.readings[0]) for each in numbers if not each.censored]


def is_missing(text: str, missing: tuple[str, ...]) -> bool:
    """Whether the user said that this text, or this number however written, is "not tested"."""
    number = parse_number(text) if missing else None
    if number and not number.censored and float(number.readings[0]) in missing_numbers(missing):
        return True
    return any(fold(text) == fold(each) for each in missing)


def parse_number(text: str) -> Number | None:
    if wrapped := _WRAPPED.fullmatch(text.strip()):
        text = wrapped[1] or wrapped[2] or ""
    if len(text) > 100:
        return None
    text, footnotes = _CLOSING_MARK.subn("", text)
    if _FOOTNOTE.search(text):
        return None
    number = _parse(fold(text)) or _with_remark(fold(text))
    return number._replace(footnote=True) if number and footnotes else number


def _with_remark(folded: str) -> Number | None:
    """A density with its temperature, or "not detected" with its bound."""
    if len(parts := _BEFORE_TEMPERATURE.split(folded, maxsplit=1)) == 2:
        number, degrees = _parse(parts[0]), read_temperature(parts[1].rstrip(")]"), worded=True)
        if number and degrees is not None and number.units <= SHIFTS["density"].keys():
            return number._replace(temperature=degrees)
    words, bound = _BEFORE_BOUND.split(folded, maxsplit=1)
    number = _parse(bound.strip(" ,()")) if not_detected(words) else None
    return number if number and number.censored else None


def _parse(folded: str) -> Number | None:
    match = _shape().fullmatch(folded)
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
    if STROKE in text:
        return Fault.STRUCK
    if text.endswith(" at ?"):
        return Fault.NO_TEMPERATURE
    if text == "=?":  # how a workbook hands on such a formula
        return Fault.NEVER_CALCULATED
    if text.lstrip().startswith(("#", "=")):
        return Fault.ERROR
    if not_detected(text) or re.match(r"\s*[<>≥]", text):
        return Fault.BOUND
    return Fault.DATE if _DATE.search(text) or says("cells.date", text) else Fault.TEXT


def _shifted(value: Decimal, places: int) -> Decimal:
    """Exact at any length, unlike scaleb()."""
    sign, digits, exponent = value.as_tuple()
    return Decimal((sign, digits, int(exponent) + places))


def read_cell(text: str, form: str, unit: str, notation: Notation) -> Cell:
    """`form` and `unit` are the column's. What the cell says wins, and may change the form."""
    name, number = INPUT_OF[form], parse_number(text)
    if number is None:
        if name in MAY_BE_BOUNDS and not_detected(text):
            return Cell(form, Decimal(0), censored=True, remark=_READ_AS_ZERO, has_unit=True)
        return Cell(form, fault=Fault.NONE if is_empty(text) else _fault_of(text))
    if number.censored and name not in MAY_BE_BOUNDS:
        return Cell(form, fault=Fault.BOUND)
    if number.temperature is not None:
        if OWN_UNIT[form] != "kg/m3":
            return Cell(form, fault=Fault.TEXT)
        form = "density_observed"
    if number.units:
        if name in TEMPERATURES:
            form = FORMS[name]["F" in number.units]
        shifts = {SHIFTS[form].get(each) for each in number.units}
        if len(shifts) > 1 or None in shifts:
            return Cell(form, fault=Fault.UNIT)
        unit = min(number.units)
    cell = _in_own_unit(number, form, unit, None if text in notation.literal else notation)
    return cell._replace(
        remark=cell.remark or (_FOOTNOTE_DROPPED if number.footnote else None),
        has_unit=bool(number.units),
        temperature=number.temperature,
    )


def _in_own_unit(number: Number, form: str, unit: str, notation: Notation | None) -> Cell:
    """With no notation, the number is known to have no thousands separator."""
    values = [_shifted(reading, SHIFTS[form][unit]) for reading in number.readings]
    value, remark = values[0], None
    if unit == "kg/m3" and not number.units and GRAMS_PER_CM3.holds(value):
        value, unit, remark = _shifted(value, 3), "g/cm3", READ_AS_GRAMS
    elif unit == "lb/gal":
        # A density that needs no further conversion is rounded as the converted ones are.
        value = Decimal(f"{value * _POUNDS_A_GALLON:.{1 if form == 'density' else 4}f}")
    elif unit == "mg/kg" and notation and len(values) > 1 and POSSIBLE[form].holds(values[1]):
        # In every other unit a thousand is impossible, which leaves the decimal reading.
        if notation.decimal_mark is None:
            return Cell(form, fault=Fault.TWO_READINGS)
        is_decimal = notation.decimal_mark == number.mark
        value, remark = (value, READ_AS_DECIMAL) if is_decimal else (values[1], READ_AS_THOUSANDS)
    written_in = unit if SHIFTS[form][unit] else ""
    return Cell(form, value, number.censored, remark=remark, written_in=written_in)


def read_net_heat(text: str, unit: str | None) -> tuple[Decimal, str] | None:
    """A certificate's net heat as printed, and its unit. With no unit, its size tells which."""
    number = parse_number(text)
    if number is None or number.censored or not number.units <= MEGAJOULES_IN.keys():
        return None
    unit = min(number.units, default=unit)
    for candidate in [unit] if unit else MEGAJOULES_IN:
        for reading in number.readings:
            if ANY_NET_HEAT.holds(reading * MEGAJOULES_IN[candidate]):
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
