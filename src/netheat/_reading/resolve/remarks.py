"""What a remark in free words does to an input: nothing, a plain change, or a doubt."""

import enum
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from netheat._methods.catalog import FORMS, INPUT_OF, OWN_UNIT, POINTS, TEMPERATURES
from netheat._reading.resolve.texts import with_words_of
from netheat._reading.words.density_forms import density_at
from netheat._reading.words.designations import split_designations
from netheat._reading.words.figures import AT_60F
from netheat._reading.words.headers import Heading, describe, read_heading
from netheat._reading.words.mentions import mentions
from netheat._reading.words.phrases import says, says_only, without
from netheat._reading.words.tokens import fold, folded_pattern
from netheat._reading.words.units import SHIFTS, split_units

_LONGEST = 1000
_SENTENCE = re.compile(r"[;\n|]|(?<=[^\W\d]{3})\. |(?<=[\d%)CСF])\. (?=[A-ZА-Я])")
# Figures that are no result: dates, times, numbers of things, and the shares of a distillation.
_OTHER_FIGURES = folded_pattern(
    r"\d{1,4}([./-])\d\d?\1\d{1,4}|\d\d?:\d\d|(?:\bno|#|\bпп?|\bnotes?|примечание)[ .]*\d[\d., /-]*"
    r"|(?<=[^\W\d])-?\d+|(?<![\d.,])[159]0 ?%|^\W*\d\d?[.)] "
)
_FIGURE = re.compile(r"\d+(?:[.,]\d+)?")
_SYMBOL = folded_pattern(r"\b(?:ρ|rho) ?(15|20)\b")
_WORTH_READING = " ".join(
    [
        "remark.wrong remark.correction",
        "degrees",
        *(f"quantity.{name}" for name in ("distillation", "relative_density")),
    ]
    + [f"quantity.{name}" for name in FORMS if name not in POINTS]
)
_SIGNS: tuple[str, ...] = (
    "°",
    "º",
    "ρ",
    "api",
    "ppm",
    "/kg",
    "/кг",
    "s=",
    "s =",
    "at 1",
    "at 2",
    "при 1",
    "при 2",
)
_SIGNS += tuple(f"{letter}{share}" for letter in "tт" for share in (10, 50, 90))
_STANDARD = {"density": 15, "density_20": 20}
_BARE = "remark.plain remark.onward filler reduced observed"
# A unit that tells by itself which inputs a remark is about.
_OF_UNIT = {"mg/kg": ("sulfur",), "g/kg": ("sulfur",), "F": TEMPERATURES}


class Tie(enum.Enum):
    """Where a remark stands."""

    VALUE = enum.auto()  # beside the value, or at its footnote mark
    ROW = enum.auto()  # in its sample's row
    TABLE = enum.auto()  # above or below the table


class Effect(NamedTuple):
    heading: Heading | None = None  # by which the value is to be read, where that is plain
    doubtful: bool = False
    figures: tuple[float, ...] = ()  # that may be meant in its place, in its form's own unit
    retested: bool = False  # so that they may lie far from it
    quoted: tuple[float, ...] = ()  # in a correction that names no input: it is about one of these


def worth_reading(remarks: pl.Series) -> pl.Series:
    """Null in place of those that name no input, unit or temperature, as most do not."""
    return with_words_of(_WORTH_READING, remarks, *_SIGNS)


@lru_cache(maxsize=8192)
def effect_of(remark: str, heading: Heading, tie: Tie) -> Effect:
    """On a value under this heading."""
    effects = [_of_clause(clause, heading, tie) for clause in _clauses(remark[:_LONGEST])]
    plain = {each.heading for each in effects if each.heading}
    figures = tuple(figure for each in effects for figure in each.figures)
    if len(plain) > 1 or any(each.doubtful for each in effects):
        return Effect(doubtful=True)
    retested = any(each.retested for each in effects)
    quoted = tuple(figure for each in effects for figure in each.quoted)
    return Effect(plain.pop() if plain else None, False, figures, retested, quoted)


@lru_cache(maxsize=8192)
def _clauses(remark: str) -> tuple[str, ...]:
    def parted(sentence: str) -> Iterator[str]:
        """At a comma, where a new subject follows."""
        clause = ""
        for piece in re.split(r", (?=[^\W\d])", sentence):
            if clause and _has_subject(piece) and _has_subject(clause):
                yield clause
                clause = ""
            clause += f", {piece}" if clause else piece
        yield clause

    return tuple(clause for each in _SENTENCE.split(remark) for clause in parted(each) if clause)


def _has_subject(text: str) -> bool:
    words = re.sub(r"\b[^\W\d]\b", " ", text)  # K-2 is a sample, and not potassium
    return bool(mentions(text).inputs) or says("other_property remark.other_subject", words)


def _of_clause(clause: str, heading: Heading, tie: Tie) -> Effect:
    name, said = heading.input or "", mentions(clause)
    wrong = says("remark.wrong", clause) and not says("status.replaces", clause)
    alarms = wrong or says("remark.doubt", clause)
    if says("limit bound remark.rule", clause) and not says("remark.again", clause):
        return Effect()
    rest = split_units(split_designations(fold(clause))[1])[1]
    named = name in said.inputs
    if not named:
        if tie != Tie.TABLE and _calls_it_another(rest, name, tie):
            return Effect(doubtful=True)
        if _has_subject(clause):
            return Effect()
        if tie != Tie.VALUE and not (_implies(clause, name, tie) and says_only(_BARE, rest)):
            return _of_unnamed(clause, heading, tie, wrong)
    meant = _as_said(clause, heading)
    figures = _FIGURE.findall(_OTHER_FIGURES.sub(" ", rest))
    if meant != heading:
        further = meant.role == "density_observed" != heading.role and len(figures) > 1
        if further and tie == Tie.TABLE and not (alarms or heading.timeless):
            return Effect()  # another measurement, with a value of its own
        stated = len(figures) <= (name == "density") and len(said.inputs) < 2 + 2 * (name in POINTS)
        words = without(_BARE, rest)
        plain = stated and (_is_only_its_name(words, name) if named else says_only(_BARE, rest))
        fits = plain and not meant.obstacle and _may_overrule(clause, heading, meant, tie)
        return Effect(meant) if fits else Effect(doubtful=True)
    shifts = SHIFTS[heading.role or ""]
    scales = {shifts.get(unit or "", 0) for unit in (heading.unit, *said.units)}
    scales |= {3} if name == "density" else set()
    values = (float(f"{each.replace(',', '.')}e{scale}") for each in figures for scale in scales)
    # In its own row, a word on an input that we cannot follow is a doubt by itself.
    unclear = tie == Tie.ROW and named and not figures
    unclear = unclear and not _is_only_its_name(without(f"{_BARE} remark.harmless", rest), name)
    if named and heading.role in _STANDARD and not (figures or heading.timeless):
        unclear = unclear or says("at_its_temperature", clause)
    return Effect(
        None, alarms or unclear, tuple(values), bool(figures) and says("remark.again", clause)
    )


def _of_unnamed(clause: str, heading: Heading, tie: Tie, wrong: bool) -> Effect:
    """A clause that names nothing may still give an input away, by its value or its temperature."""
    corrects = says("remark.correction remark.wrong remark.again", clause)
    standard = set(mentions(clause).temperatures) & {*_STANDARD.values()}
    elsewhere = (
        (standard or corrects)
        and _implies(clause, heading.input or "", tie)
        and not heading.timeless
    )
    wrong = wrong and (tie == Tie.ROW or says("remark.unsound", clause))
    if wrong or (elsewhere and _as_said(clause, heading) != heading):
        return Effect(doubtful=True)
    if not corrects:
        return Effect()
    return Effect(quoted=tuple(float(each.replace(",", ".")) for each in _FIGURE.findall(clause)))


def _implies(clause: str, name: str, tie: Tie) -> bool:
    """Whether a unit or a temperature tells by itself which input it is about."""
    said = mentions(clause)
    if not said.temperatures:
        return any(name in _OF_UNIT.get(unit, ()) for unit in said.units)
    # "Temperature 21 °C" is the room's.
    alone = tie == Tie.ROW and said.temperatures in ((15,), (20,))
    return name == "density" and (
        says("remark.at", clause) or (alone and says_only("remark.at", split_units(clause)[1]))
    )


def _calls_it_another(words: str, name: str, tie: Tie) -> bool:
    """Such as "mixed aniline point", with no value of its own."""
    if name not in ("sulfur", "aniline_point") or not says(f"other.{name}", words):
        return False
    about_it = tie == Tie.VALUE or says(f"quantity.{name}", words)
    return (
        about_it
        and says_only(f"other.{name} quantity.{name} {_BARE}", words)
        and not _FIGURE.search(words)
    )


def _is_only_its_name(words: str, name: str) -> bool:
    words = re.sub(r"[^\w\s]|(?<!\w)(?![159]0\b)\d[\d.,]*", " ", words)
    if name in POINTS:
        return says_only("quantity.distillation beside.distillation point", words)
    heading = read_heading(words)
    return heading.input == name and not heading.leftover


def _as_said(clause: str, heading: Heading) -> Heading:
    """The heading, with the temperature, the unit or the technique that a clause states."""
    name, form, said = heading.input or "", heading.role or "", mentions(clause)
    if name == "density" and (symbol := _SYMBOL.search(fold(clause))) and not said.temperatures:
        said = said._replace(temperatures=(float(symbol[1]),))
    if name == "density" and said.temperatures:
        own = None if heading.timeless else _temperature(heading)
        derived = len(said.temperatures) > 1 and says("reduced remark.derived", clause)
        if said.temperatures == (own,) or (derived and own in said.temperatures):
            return heading
        new = density_at(said.temperatures[-1])
        if OWN_UNIT[form] != "kg/m3" and said.temperatures[-1] == AT_60F:
            return heading
        # A gravity at another temperature is nothing that can be converted.
        obstacle = new.obstacle or (
            density_at(1000).obstacle if OWN_UNIT[form] != "kg/m3" else None
        )
        return replace(
            heading, role=new.form, obstacle=obstacle, temperature=new.temperature, timeless=False
        )
    if name in TEMPERATURES:
        scales = said.units & {"C", "F"}
        if len(scales) != 1 or scales == {OWN_UNIT[form]}:
            return heading
        return replace(heading, role=name + "_f" * ("F" in scales), unit=min(scales))
    if name == "density":
        return heading  # its size tells its unit
    other = describe(name, fold(clause))
    if name == "aromatics" and (says("hplc fia", clause) or other.methods):
        heading = replace(heading, role=other.role)
    if other.obstacle:
        return replace(heading, obstacle=other.obstacle)
    shifts = SHIFTS[form]
    differs = other.unit and shifts[other.unit] != shifts[heading.unit or OWN_UNIT[form]]
    return replace(heading, unit=other.unit) if differs else heading


def _temperature(heading: Heading) -> float | None:
    if heading.role == "density_observed":
        return heading.temperature
    return _STANDARD.get(heading.role or "", AT_60F)


def _may_overrule(clause: str, heading: Heading, meant: Heading, tie: Tie) -> bool:
    """A heading's own word yields only to a remark on that very value or row."""
    if INPUT_OF[meant.role or ""] != "density":
        return tie != Tie.TABLE or not (heading.unit and meant.unit != heading.unit)
    if heading.timeless:
        return True
    # "Measured at 23 °C" under "at 20 °C" does not say which of the two was written down.
    measured = meant.role == "density_observed" or says("observed remark.measured", clause)
    return tie != Tie.TABLE and not measured
