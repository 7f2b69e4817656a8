"""Works a record out again with this version. It needs no file, and nothing of the reader."""

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

import numpy as np

from netheat._i18n import Message
from netheat._methods import reference
from netheat._methods.catalog import FORMS, INPUT_OF, LABELS, POINTS, TEMPERATURES
from netheat._methods.constants import BTU_LB, FORMULAS, Formula
from netheat._methods.density import to_api_gravity, to_density
from netheat._methods.evaluate import evaluate
from netheat._methods.precision import FROM_R, uncertainty_of
from netheat._reports.protocol.conformity import VERDICT_WORDS
from netheat._reports.register.record import RECORD_FORMAT, RESULTS, Record
from netheat._screening.verdict import verdict_code

_LABELS = {
    "net_heat": Message("Net heat of combustion"),
    "sulfur_free": Message("Net heat, sulfur-free"),
    "volumetric": Message("Volumetric net heat, MJ/dm³"),
}
_NUMBER = re.compile(r"-?[0-9]{1,40}([./][0-9]{1,40})?")
_MEAN_ERROR = Fraction(1, 10**9)  # a mean is recorded as a double, and used as a fraction


def differences(record: Record) -> list[Message]:
    """Empty if this version gets every figure and the verdict of the record."""
    if isinstance(later := record.get("format"), int) and later > RECORD_FORMAT:
        return [Message("its record was made by a later netheat; upgrade to recompute it")]
    try:
        return list(_differences(record))
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError):
        return [Message("its record is incomplete, and cannot be recomputed")]


def _differences(record: Record) -> Iterator[Message]:
    (key,) = (
        key
        for key, each in FORMULAS.items()
        if (each.method, each.unit) == (record["method"], record["unit"])
        and each.inputs[0] in record["inputs"]
    )
    formula = FORMULAS[key]
    yield from _conversions(formula, record)
    for worked in (record, *(each for each in record.get("determinations", ()) if each["result"])):
        yield from _results(key, worked, record["rounding"])
    stated = record.get("uncertainty")
    if stated and stated["from_r"]:
        found = uncertainty_of(formula, FROM_R).value
        yield from _unless_equal("U", Decimal(stated["value"]), found)
    if judged := record.get("conformity"):
        margin = Decimal(record["result"]["net_heat"]) - Decimal(judged["minimum"])
        code = verdict_code(margin, judged["guard_band"] and Decimal(judged["guard_band"]))
        yield from _unless_equal(
            Message("Conclusion"), VERDICT_WORDS[judged["verdict"]], VERDICT_WORDS[code]
        )


def _unless_equal(label: object, recorded: object, found: object) -> Iterator[Message]:
    if recorded != found:
        yield Message(
            "{label}: the record has {recorded}, and this version gives {found}",
            label=label,
            recorded=recorded,
            found=found,
        )


def _fraction(text: str) -> Fraction:
    if not _NUMBER.fullmatch(text):
        raise ValueError(text)
    return Fraction(text)


def _results(key: str, worked: Record, rounding: str) -> Iterator[Message]:
    """By the exact reference, and by the kernel too where doubles can stand for the inputs."""
    formula, given = FORMULAS[key], worked["inputs"]
    inputs = [_fraction(given[name]) if name in given else None for name in formula.inputs]
    if reference.unusable_flags(formula, inputs) or "net_heat" not in worked["result"]:
        raise ValueError(given)
    found: list[object] = [reference.compute(formula, inputs, rounding)]
    doubles = tuple(np.nan if value is None else float(value) for value in inputs)
    if list(map(reference.as_typed, doubles)) == inputs:
        found.append(evaluate(key, doubles, rounding, 1, False))
    for name in (name for name in RESULTS if name in worked["result"]):
        for value in {Fraction(str(getattr(each, name))) for each in found}:
            figure = reference.to_decimal(value, formula.places)
            yield from _unless_equal(_LABELS[name], Decimal(worked["result"][name]), figure)


def _conversions(formula: Formula, record: Record) -> Iterator[Message]:
    """From each value as it is printed to the input that the formula took."""
    found = {}
    for form, entry in record["measured"].items():
        for name in POINTS if INPUT_OF[form] == "volatility" else [INPUT_OF[form]]:
            (taken,) = set(FORMS[name]) & set(formula.inputs)
            found[taken] = _converted(form, entry, in_btu=formula.unit == BTU_LB)
    for name in found.keys() | record["inputs"].keys():
        recorded = _fraction(record["inputs"][name])
        if abs(recorded - found[name]) > _MEAN_ERROR:
            figures = (reference.to_decimal(each, 4) for each in (recorded, found[name]))
            yield from _unless_equal(LABELS[name], *figures)


def _converted(form: str, entry: Record, in_btu: bool) -> Fraction:
    value = _fraction(entry["value"])
    if INPUT_OF[form] == "density":
        degrees = np.array([float(entry.get("temperature", "nan"))])
        convert = to_api_gravity if in_btu else to_density
        return Fraction(str(convert(form, np.array([float(value)]), degrees)[0]))
    if INPUT_OF[form] in TEMPERATURES and form.endswith("_f") != in_btu:
        return value * 9 / 5 + 32 if in_btu else (value - 32) * 5 / 9
    return value
