"""The record that a document carries to the customer: what it prints, and what recomputing needs.

Its format is stored in documents and registers, and is described in docs/reference/register.md.
Numbers are texts, so that each keeps its digits.
"""

import datetime
from collections.abc import Collection, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from netheat._methods.constants import Formula
from netheat._methods.flags import Flag
from netheat._methods.reference import to_decimal
from netheat._reports.protocol.statements import PROGRAM, Choices
from netheat._screening.sample import Measured, Sample

RECORD_FORMAT = 1
RESULTS = ("net_heat", "sulfur_free", "volumetric")
# A lab's own form that has none of these fields keeps the matter from the customer.
_FIELDS_OF_VERDICT = {"verdict", "conclusion"}
_FIELDS_OF_UNCERTAINTY = {"uncertainty", "net_heat_with_uncertainty", "remarks"}

Record = dict[str, Any]


def calculation(sample: Sample, choices: Choices, form_fields: Collection[str] = ()) -> Record:
    """All of a record but its number and date. `form_fields` are those of the lab's own form."""

    def is_printed(fields: set[str]) -> bool:
        return not form_fields or not fields.isdisjoint(form_fields)

    formula, verdict, stated = sample.formula, sample.verdict, sample.uncertainty
    record: Record = {
        "format": RECORD_FORMAT,
        "program": PROGRAM,
        "edition": choices.edition(sample).id,
        "method": formula.method,
        "unit": formula.unit,
        "rounding": sample.rounding,
        "measured": measured_values(sample),
        **_worked(formula, sample),
    }
    if is_printed({"sample"}) and "sample" in sample.details:
        record["sample"] = str(sample.details["sample"])
    if choices.replaces:
        record["replaces"] = choices.replaces
    if sample.determinations:
        record["determinations"] = [_worked(formula, each) for each in sample.determinations]
    if sample.flags & Flag.BEYOND_REPEATABILITY:
        record["beyond_r"] = True  # so its result, the mean, is not accepted
    if stated and is_printed(_FIELDS_OF_UNCERTAINTY):
        record["uncertainty"] = {"value": text_of(stated.value), "from_r": stated.from_r}
    if verdict and is_printed(_FIELDS_OF_VERDICT):
        record["conformity"] = {
            "minimum": text_of(verdict.limit.least(formula.unit)),
            "guard_band": text_of(verdict.band.value) if verdict.band else None,
            "verdict": verdict.code,
        }
    return record


def numbered(record: Record, number: str, date: datetime.date) -> Record:
    return {"number": number, "date": date.isoformat()} | record


def measured_values(sample: Sample) -> dict[str, Record]:
    return {each.form: _measured(each) for each in sample.measured}


def _measured(measured: Measured) -> Record:
    entry: Record = {"value": text_of(measured.value)}
    if measured.censored:
        entry["less_than"] = True
    if measured.temperature is not None:
        entry["temperature"] = text_of(measured.temperature)
    return entry


def _worked(formula: Formula, worked: Any) -> Record:
    """Of a sample, or of one of its determinations."""
    results = {name: getattr(worked, name) for name in RESULTS}
    return {
        "inputs": exact_inputs(formula, worked.inputs),
        "result": {name: text_of(value) for name, value in results.items() if value is not None},
    }


def exact_inputs(formula: Formula, inputs: Sequence[Fraction | None]) -> dict[str, str]:
    pairs = zip(formula.inputs, inputs, strict=True)
    return {name: _exact(value) for name, value in pairs if value is not None}


def _exact(value: Fraction) -> str:
    """A decimal where one is exact, and else as 2386/3."""
    places = next((at for at in range(25) if 10**at % value.denominator == 0), None)
    return str(value) if places is None else text_of(to_decimal(value, places))


def text_of(value: Decimal) -> str:
    return f"{value:f}"
