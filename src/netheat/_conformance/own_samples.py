"""Makes cases of a lab's own samples, so that they are graded as ours are."""

from collections.abc import Mapping
from fractions import Fraction

from netheat._conformance.answers import AnswerSheet, value_of
from netheat._conformance.cases import OWN, Case
from netheat._conformance.fit import Answer
from netheat._errors import NetheatError
from netheat._i18n import Message, joined, located, quoted
from netheat._methods.flags import Flag
from netheat._methods.reference import to_decimal
from netheat._reading.cells.cell import is_empty
from netheat._screening.sample import Sample

_MOST_SAMPLES = 100_000
_MOST_PLACES = 15


def add_sample(sheet: AnswerSheet, sample: Sample, texts: Mapping[str, str], mark: str) -> None:
    """`texts` are its answers, by output, and `mark` the decimal mark of the others in its file."""
    assert sheet.own is not None
    if sample.place > _MOST_SAMPLES:
        cause = Message("at most {most} samples are graded; split the file", most=_MOST_SAMPLES)
        raise NetheatError(cause)
    given = {output: text for output, text in texts.items() if not is_empty(text)}
    name = str(sample.details.get("sample", ""))
    name = f"#{sample.place} {name}".strip()
    if sample.net_heat is None or sample.flags & Flag.SUSPECT_INPUT:
        if any(character.isdigit() for character in given.get("net_heat", "")):
            why = sample.problem or joined(sample.doubts, ". ")
            sheet.ungraded.append(located(quoted(name), why))
        return
    case = _case(name, sample)
    sheet.own.append(case)
    if case.method == "d3338":
        given.pop("volumetric", None)
    if given:
        values = {output: value_of(text, case, output, {mark}) for output, text in given.items()}
        sheet.answers[name], sheet.texts[name] = Answer(case, values), given


def _case(name: str, sample: Sample) -> Case:
    inputs = {
        key: _exactly(value)
        for key, value in zip(sample.formula.inputs, sample.inputs, strict=True)
        if value is not None
    }
    for each in sample.measured:
        if each.form == "density_20" and "density" in inputs:
            inputs["density_20"] = str(each.value)
    return Case(name, "", OWN, sample.formula.method, inputs, {}, {})


def _exactly(value: Fraction) -> str:
    """A mean, or °F in °C, may be no finite decimal."""
    places = next((n for n in range(_MOST_PLACES) if (value * 10**n).denominator == 1), None)
    return str(value) if places is None else f"{to_decimal(value, places):f}"
