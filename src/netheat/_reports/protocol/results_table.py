"""The tables of inputs and results in a test report, for one sample and for many."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from netheat._i18n import Message, Worded, joined
from netheat._methods.catalog import INPUT_OF, LABELS, TEST_LABELS, TEST_OF, UNIT_NAMES, UNITS
from netheat._methods.editions import Edition
from netheat._methods.flags import Flag
from netheat._methods.reference import to_decimal
from netheat._reports.document import BLANK, DASH, Block, Grid, Paragraph
from netheat._reports.letterhead import Letterhead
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
_MOST_PLACES = {"sulfur": 6, "relative_density": 5}
_SYMBOLS = {
    **{form: form.removesuffix("_f") for form in INPUT_OF},
    **dict.fromkeys(("aromatics", "aniline_point", "aniline_point_f"), "A"),
    "aromatics_hplc": "A′",
    "density": "ρ15",
    "density_20": "ρ20",
    "density_60f": "ρ60",
    "relative_density": "d",
    "api_gravity": "G",
    "volatility": "T",
    "volatility_f": "V",
    "sulfur": "S",
}


class Entry(NamedTuple):
    value: Decimal
    censored: bool
    method: object  # empty if it was not given
    shortened: bool = False


def entries(sample: Sample) -> dict[str, Entry]:
    """By form: each input as measured, followed by what a density or HPLC value is converted to."""
    found = {}
    for measured in sample.measured:
        places = _MOST_PLACES.get(measured.form, 3)
        long = int(measured.value.normalize().as_tuple().exponent) < -places
        value = to_decimal(Fraction(measured.value), places) if long else measured.value
        found[measured.form] = Entry(
            value, measured.censored, measured.method and method_names([measured.method]), long
        )
        target = sample.target_form(measured)
        if target != measured.form and measured.input in ("density", "aromatics"):
            value = to_decimal(sample.converted(measured), 1 if measured.input == "density" else 3)
            found[target] = Entry(value, False, Message("converted"))
    return found


def _value(entry: Entry | None) -> object:
    if entry is None:
        return DASH
    return Message("less than {value}", value=entry.value) if entry.censored else entry.value


def _property(form: str, supplied: Collection[str]) -> Message:
    name = INPUT_OF[form]
    mark = "*" if name in supplied or TEST_OF[name] in supplied else ""
    return joined([LABELS[form], mark, ", ", UNITS[form]], "")


def _method(letterhead: Letterhead, name: str, stated: object) -> object:
    return letterhead.given(
        Message("Test method: {test}", test=TEST_LABELS[TEST_OF[INPUT_OF[name]]]), stated, BLANK
    )


def citation(edition: Edition, method: str) -> Message | Worded:
    if method == "d3338":
        return edition.designation
    if method == "d4529-b":
        return Message("{edition}, procedure B", edition=edition.designation)
    return Message("{edition}, procedure A", edition=edition.designation)


def norm(sample: Sample) -> object:
    return (
        Message("not less than {value}", value=sample.limit.least(sample.formula.unit))
        if sample.limit
        else DASH
    )


def one_sample(
    sample: Sample, edition: Edition, letterhead: Letterhead, supplied: Collection[str]
) -> list[Block]:
    inputs = [
        [number, _property(name, supplied), _method(letterhead, name, entry.method), _value(entry)]
        for number, (name, entry) in enumerate(entries(sample).items(), 1)
    ]
    cited, unit = citation(edition, sample.formula.method), UNIT_NAMES[sample.formula.unit]
    label = Message(
        "Net heat of combustion (calculated), {unit}; result {basis}",
        unit=unit,
        basis=sulfur_basis(sample.flags),
    )
    results = [[label, cited, norm(sample), sample.net_heat]]
    if sample.volumetric is not None:
        label = Message("Volumetric net heat (calculated), MJ/dm³; result sulfur-free")
        results.append([label, cited, DASH, sample.volumetric])
    header: list[object] = [PROPERTY, METHOD, Message("Norm"), RESULT]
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
            [76, 44, 30, 28] if sample.limit else [104, 46, 28],
            "lccc"[: len(header)],
            len(header) - 1,
        ),
    ]


def many_samples(
    group: Numbered, edition: Edition, letterhead: Letterhead, supplied: Collection[str]
) -> list[Block]:
    """The samples of one formula: a key to the inputs, then a row for each sample."""
    formula, rows = group[0][1].formula, [entries(sample) for _, sample in group]
    names = [name for name in INPUT_OF if any(name in row for row in rows)]
    key = []
    for number, name in enumerate(names, 1):
        methods = dict.fromkeys(
            _method(letterhead, name, row[name].method) for row in rows if name in row
        )
        key.append([number, _property(name, supplied), _SYMBOLS[name], joined(methods, "; ")])
    places = {
        name: max(-int(row[name].value.as_tuple().exponent) for row in rows if name in row)
        for name in names
    }

    unit = UNIT_NAMES[formula.unit]
    columns: list[tuple[object, float, str, list[object]]] = [
        (NUMBER, 4 + 2 * len(str(group[-1][0] * 10)), "c", [number for number, _ in group]),
        (Message("Sample"), 28, "l", [sample.details.get("sample", DASH) for _, sample in group]),
        *(
            (
                _SYMBOLS[name],
                12 + 1.5 * places[name],
                "c",
                [_value(row.get(name)) for row in rows],
            )
            for name in names
        ),
        (joined(["Q", unit]), 18, "c", [sample.net_heat for _, sample in group]),
    ]
    legend: list[object] = [
        Message(
            "Q is the net heat of combustion, calculated by {edition}.",
            edition=citation(edition, formula.method),
        )
    ]
    if formula.method != "d3338":
        columns.append(
            (
                joined(["qp", UNIT_NAMES["MJ/dm3"]]),
                19,
                "c",
                [sample.volumetric for _, sample in group],
            )
        )
        legend.append(Message("qp is the volumetric net heat, sulfur-free."))
    bases = {sample.flags & Flag.SULFUR_UNKNOWN for _, sample in group}
    if bases == {Flag.SULFUR_UNKNOWN}:
        legend.append(Message("Each result Q is sulfur-free."))
    elif len(bases) == 1:
        legend.append(Message("Each result Q is corrected for sulfur."))
    else:
        legend.append(
            Message(
                "Where S is given, the result Q is corrected for sulfur; where there is "
                "a dash, it is sulfur-free."
            )
        )
    if any(sample.limit for _, sample in group):
        verdicts = {True: Message("conforms"), False: Message("does not conform"), None: DASH}
        norms = [sample.limit.least(formula.unit) if sample.limit else DASH for _, sample in group]
        columns.append((Message("Norm, not less than"), 18, "c", [*norms]))
        columns.append(
            (Message("Conclusion"), 28, "c", [verdicts[sample.passes] for _, sample in group])
        )
    header, widths, align, cells = zip(*columns, strict=True)
    return [
        Paragraph(Message("Input data"), "heading"),
        Grid([NUMBER, PROPERTY, Message("Symbol"), METHOD], key, [9, 93, 28, 48], "clcc"),
        Paragraph(Message("Results of the calculation"), "heading"),
        Grid(header, list(zip(*cells, strict=True)), widths, "".join(align), 2 + len(names)),
        Paragraph(joined(legend, " ")),
    ]
