"""The tables of inputs and results in a test report, for one sample and for many."""

from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from netheat._i18n import Message, Worded, joined
from netheat._methods.catalog import (
    FORMS,
    INPUT_OF,
    LABELS,
    TEST_LABELS,
    TEST_OF,
    UNIT_NAMES,
    UNITS,
)
from netheat._methods.editions import Edition
from netheat._methods.flags import Flag
from netheat._methods.reference import to_decimal
from netheat._reports.document import BLANK, DASH, Block, Grid, Paragraph
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.accuracy import figure, result_figure
from netheat._reports.protocol.conformity import verdict_word
from netheat._screening.input_methods import method_names
from netheat._screening.sample import Sample, sulfur_basis

# A number in the report, and its sample.
Numbered = Sequence[tuple[int, Sample]]

NUMBER, PROPERTY, METHOD, RESULT = (
    Message("No."),
    Message("Property"),
    Message("Test method"),
    Message("Result"),
)
_TEMPERATURE = "density_temperature"
_INPUT_OF = INPUT_OF | {_TEMPERATURE: "density"}
_MOST_PLACES = {"sulfur": 6, "relative_density": 5}
_SYMBOLS = {
    **{form: form.removesuffix("_f") for form in INPUT_OF},
    **dict.fromkeys(("aromatics", "aniline_point", "aniline_point_f"), "A"),
    "aromatics_hplc": "A′",
    "density": "ρ15",
    "density_20": "ρ20",
    "density_60f": "ρ60",
    "density_observed": "ρt",
    "density_temperature": "t",
    "relative_density": "d",
    "api_gravity": "G",
    "volatility": "T",
    "volatility_f": "V",
    "sulfur": "S",
}


class Entry(NamedTuple):
    label: Message
    value: object  # a number, or the words that stand for one
    method: object  # empty if it was not given
    shortened: bool = False


def entries(sample: Sample) -> dict[str, Entry]:
    """By form: each input as measured, followed by what a density or HPLC value is converted to."""
    found = {}
    for measured in sample.measured:
        number, places = (
            measured.value if measured.shown is None else measured.shown,
            _MOST_PLACES.get(measured.form, 3),
        )
        if int(number.normalize().as_tuple().exponent) < -places:
            number = to_decimal(Fraction(number), places)
        value = Message("less than {value}", value=number) if measured.censored else number
        method = measured.method and method_names([measured.method])
        found[measured.form] = Entry(
            measured.label, measured.words or value, method, number != measured.value
        )
        if measured.temperature is not None:
            found[_TEMPERATURE] = Entry(LABELS[_TEMPERATURE], measured.temperature, method)
        target = sample.target_form(measured)
        if target != measured.form and measured.input in ("density", "aromatics"):
            number = to_decimal(sample.converted(measured), 1 if measured.input == "density" else 3)
            found[target] = Entry(LABELS[target], number, Message("converted"))
    return found


def _property(form: str, label: Message, supplied: Collection[str]) -> Message:
    name = _INPUT_OF[form]
    mark = "*" if name in supplied or TEST_OF[name] in supplied else ""
    marked = joined([label, mark], "")
    # A Russian label says itself whether a share is by volume or by mass.
    if name == "aromatics":
        return Message("{label}, % by volume", label=marked)
    if name == "sulfur":
        return Message("{label}, % by mass", label=marked)
    return joined([marked, UNITS[form]])


def _method(letterhead: Letterhead, name: str, stated: object) -> object:
    return letterhead.given(
        Message("Test method: {test}", test=TEST_LABELS[TEST_OF[_INPUT_OF[name]]]), stated, BLANK
    )


def citation(edition: Edition, method: str) -> Message | Worded:
    if method == "d3338":
        return edition.designation
    if method == "d4529-b":
        return Message("{edition}, procedure B", edition=edition.designation)
    return Message("{edition}, procedure A", edition=edition.designation)


def norm(sample: Sample) -> object:
    if sample.limit is None:
        return DASH
    return Message("not less than {value}", value=_norm_figure(sample))


def _norm_figure(sample: Sample) -> object:
    if sample.limit and sample.limit.is_converted(sample.formula.unit):
        return Message("{name} ({label})", name=sample.norm, label=Message("converted"))
    return sample.norm or DASH


def one_sample(
    sample: Sample, edition: Edition, letterhead: Letterhead, supplied: Collection[str]
) -> list[Block]:
    # The label of an observed density gives its temperature.
    listed = [each for each in entries(sample).items() if each[0] != _TEMPERATURE]
    inputs = [
        [
            number,
            _property(name, entry.label, supplied),
            _method(letterhead, name, entry.method),
            entry.value,
        ]
        for number, (name, entry) in enumerate(listed, 1)
    ]
    cited, unit = citation(edition, sample.formula.method), UNIT_NAMES[sample.unit]
    label = Message(
        "Net heat of combustion (calculated), {unit}; result {basis}",
        unit=unit,
        basis=sulfur_basis(sample.flags),
    )
    results = [[label, cited, norm(sample), result_figure(sample)]]
    if sample.volumetric is not None:
        label = Message("Volumetric net heat (calculated), MJ/dm³; result sulfur-free")
        results.append([label, cited, DASH, figure(sample, "volumetric")])
    header: list[object] = [PROPERTY, METHOD, Message("Norm"), RESULT]
    wider = 10 if sample.uncertainty or sample.flags & Flag.BEYOND_REPEATABILITY else 0
    if sample.limit is None:
        for row in (header, *results):
            del row[2]
    return [
        Paragraph(Message("Input data"), "heading"),
        Grid([NUMBER, PROPERTY, METHOD, RESULT], inputs, [9, 95, 46, 28], "clcc"),
        Paragraph(Message("Result of the calculation"), "heading"),
        Grid(
            header,
            results,
            [72 - wider, 46, 35, 25 + wider] if sample.limit else [104 - wider, 46, 28 + wider],
            "lccc"[: len(header)],
            len(header) - 1,
        ),
    ]


class _Column(NamedTuple):
    header: object
    width: float
    cells: list[object]
    align: str = "c"


def many_samples(
    group: Numbered, edition: Edition, letterhead: Letterhead, supplied: Collection[str]
) -> list[Block]:
    """The samples of one formula: a key to the inputs, then a row for each sample."""
    samples = [sample for _, sample in group]
    rows = [entries(sample) for sample in samples]
    present = {name: None for row in rows for name in row}
    names = sorted(present, key=lambda name: list(FORMS).index(_INPUT_OF[name]))
    key: list[list[object]] = []
    columns = [
        _Column(NUMBER, 4 + 2 * len(str(group[-1][0] * 10)), [number for number, _ in group]),
        _Column(Message("Sample"), 28, [each.details.get("sample", DASH) for each in samples], "l"),
    ]
    for number, name in enumerate(names, 1):
        given = [row[name] for row in rows if name in row]
        methods = dict.fromkeys(_method(letterhead, name, entry.method) for entry in given)
        labels = {entry.label for entry in given}
        label = _property(name, labels.pop() if len(labels) == 1 else LABELS[name], supplied)
        key.append([number, label, _SYMBOLS[name], joined(methods, "; ")])
        cells = [row[name].value if name in row else DASH for row in rows]
        letters = max(6 if isinstance(cell, Message) else len(str(cell)) for cell in cells)
        columns.append(_Column(_SYMBOLS[name], 4 + 2 * min(max(letters, 4), 11), cells))
    strong = len(columns)
    header, widths, by_column, align = zip(*columns, *_result_columns(samples), strict=True)
    return [
        Paragraph(Message("Input data"), "heading"),
        Grid([NUMBER, PROPERTY, Message("Symbol"), METHOD], key, [8, 102, 27, 41], "clcc"),
        Paragraph(Message("Results of the calculation"), "heading"),
        Grid(header, list(zip(*by_column, strict=True)), widths, "".join(align), strong),
        Paragraph(joined(_legend(samples, edition), " ")),
    ]


def _result_columns(samples: Sequence[Sample]) -> Iterator[_Column]:
    uncertain = any(each.uncertainty for each in samples)
    header = joined(["Q ± U" if uncertain else "Q", UNIT_NAMES[samples[0].unit]])
    yield _Column(header, 28 if uncertain else 19, [*map(result_figure, samples)])
    if samples[0].volumetric is not None:
        header = joined(["qp", UNIT_NAMES["MJ/dm3"]])
        yield _Column(header, 20, [figure(each, "volumetric") for each in samples])
    if any(each.limit for each in samples):
        yield _Column(Message("Norm, not less than"), 21, [*map(_norm_figure, samples)])
        yield _Column(Message("Conclusion"), 29, [*map(verdict_word, samples)])


def _legend(samples: Sequence[Sample], edition: Edition) -> Iterator[Message]:
    cited = citation(edition, samples[0].formula.method)
    yield Message("Q is the net heat of combustion, calculated by {edition}.", edition=cited)
    if samples[0].volumetric is not None:
        yield Message("qp is the volumetric net heat, sulfur-free.")
    sulfur_free = {bool(sample.flags & Flag.SULFUR_UNKNOWN) for sample in samples}
    if len(sulfur_free) > 1:
        yield Message(
            "Where S is given, the result Q is corrected for sulfur; where there is "
            "a dash, it is sulfur-free."
        )
    elif True in sulfur_free:
        yield Message("Each result Q is sulfur-free.")
    else:
        yield Message("Each result Q is corrected for sulfur.")
