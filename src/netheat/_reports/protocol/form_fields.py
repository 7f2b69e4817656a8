"""The fields that a lab's own form may hold, and their values."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from netheat._i18n import Message, joined, located
from netheat._methods.catalog import (
    GLOSSARY,
    LABELS,
    TEST_LABELS,
    UNIT_NAMES,
    UNITS,
)
from netheat._methods.flags import Flag, flag_names
from netheat._reading.words.details import DETAIL_LABELS
from netheat._reports.document import BLANK
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.accuracy import (
    figure,
    passed_check,
    result_figure,
    uncertainty_sentence,
)
from netheat._reports.protocol.conformity import (
    SIMPLE_RULE,
    caveats,
    conclusion,
    decision_rule,
    requirement,
    verdict_word,
)
from netheat._reports.protocol.results_table import citation, entries, norm
from netheat._reports.protocol.statements import (
    PROGRAM,
    Choices,
    decision_rules,
    deviations,
    equipment_text,
    equipment_used,
)
from netheat._screening.input_methods import method_names
from netheat._screening.sample import Sample, result_decimal, sulfur_basis
from netheat._store.lab import LAB_KEYS

# In a form, `number` and `date` are the report's own.
_DETAIL_FIELDS = {
    {"number": "source_number", "date": "source_date"}.get(role, role): role
    for role in DETAIL_LABELS
}
_LAB_FIELDS = {"lab_name" if key == "name" else key: key for key in LAB_KEYS}

REPORT_FIELDS = {
    "number": Message("Number"),
    "date": Message("Date of issue"),
    "replaces": Message("The number of the report that this one replaces."),
    **{field: LAB_KEYS[key] for field, key in _LAB_FIELDS.items()},
    "equipment": Message("Equipment"),
    "notes": Message("Standing notes"),
    "own_lines": Message("All the lines of the lab's own"),
    "decision_rule": Message("Decision rule"),
    "program": Message("The program's name and version"),
}
SAMPLE_FIELDS = {
    "row": Message("The sample's number in the report"),
    **{field: DETAIL_LABELS[role] for field, role in _DETAIL_FIELDS.items()},
    "source_date": Message("Date in the source"),
    **{form: joined([LABELS[form], UNITS[form]]) for form in GLOSSARY},
    **{
        f"{test}_method": Message("Test method: {test}", test=label)
        for test, label in TEST_LABELS.items()
    },
    "net_heat": Message("Net heat of combustion"),
    "uncertainty": Message("Expanded uncertainty U, k = 2"),
    "net_heat_with_uncertainty": Message("The net heat with ± U, where U is stated"),
    "unit": Message("Unit of net heat"),
    "basis": Message("Whether the result is corrected for sulfur"),
    "sulfur_free": Message("Net heat, sulfur-free"),
    "volumetric": Message("Volumetric net heat, MJ/dm³"),
    "method": Message("Method"),
    "repeatability": Message("Repeatability r"),
    "reproducibility": Message("Reproducibility R"),
    "flags": Message("The flags, as in a table of results"),
    "difference": Message("Result minus reported"),
    "norm": Message("The norm, with the words “not less than”"),
    "limit": Message("The norm, as a number"),
    "limit_document": Message("The document that sets the norm"),
    "margin": Message("Result minus limit"),
    "verdict": Message("Verdict"),
    "conclusion": Message("The conclusion, as a sentence"),
}
# Outside a repeated row, each of these gathers the sentences of all the samples.
SENTENCE_FIELDS = {
    "remarks": Message("All that should be said of a result: deviations, warnings and caveats"),
    "caveats": Message("Only the caveats on a verdict"),
    "problem": Message("Why a sample has no result"),
}

# Forms that are older than these fields may use their names for a header or a line of their own.
LATER_FIELDS = ("uncertainty",)


def report_value(
    field: str, samples: Sequence[Sample], letterhead: Letterhead, choices: Choices
) -> object:
    lab = letterhead.lab
    if field in _LAB_FIELDS:
        return letterhead.of_lab(_LAB_FIELDS[field], BLANK)
    if field in ("number", "date"):
        return letterhead.given(REPORT_FIELDS[field], getattr(letterhead, field), BLANK)
    equipment = equipment_used(lab, samples)
    return {
        "replaces": choices.replaces,
        "equipment": equipment_text(equipment) if equipment else None,
        "notes": joined(lab.notes, "\n") if lab.notes else None,
        "own_lines": joined(map(line_text, choices.lines), "\n") if choices.lines else None,
        "decision_rule": _rules(samples),
        "program": PROGRAM,
    }[field]


def _rules(samples: Sequence[Sample]) -> Message | None:
    if not any(sample.verdict or sample.withheld for sample in samples):
        return SIMPLE_RULE
    rules = decision_rules(list(enumerate(samples, 1)))
    return joined(rules, "\n") if rules else None


def line_text(line: tuple[str, str]) -> object:
    label, text = line
    return located(DETAIL_LABELS.get(label, label), text) if label else text


def sample_values(number: int, sample: Sample, choices: Choices) -> dict[str, object]:
    """Those of SAMPLE_FIELDS that the sample has."""
    values = {field: sample.details.get(role) for field, role in _DETAIL_FIELDS.items()}
    values |= {"row": number, "flags": flag_names(sample.flags)}
    if sample.net_heat is None:
        return values
    formula, limit = sample.formula, sample.limit
    values |= {form: entry.value for form, entry in entries(sample).items()}
    values |= {
        f"{each.test}_method": method_names([each.method])
        for each in sample.measured
        if each.method
    }
    numbers = {
        "uncertainty": sample.uncertainty.value if sample.uncertainty else None,
        "difference": sample.difference,
        "margin": result_decimal(sample.verdict.margin, formula.places) if sample.verdict else None,
    }
    if not sample.flags & Flag.PRECISION_UNDEFINED:
        numbers["repeatability"] = formula.repeatability
        numbers["reproducibility"] = formula.reproducibility
    return values | {
        **{field: sample.in_unit(value) for field, value in numbers.items()},
        "unit": UNIT_NAMES[sample.unit],
        "basis": sulfur_basis(sample.flags),
        **{name: figure(sample, name) for name in ("net_heat", "sulfur_free", "volumetric")},
        "net_heat_with_uncertainty": result_figure(sample),
        "method": citation(choices.edition(sample), formula.method),
        "norm": norm(sample),
        "limit": sample.norm,
        "limit_document": limit and limit.document,
        "verdict": verdict_word(sample),
        "conclusion": conclusion(sample),
    }


def sentences(
    field: str, letterhead: Letterhead, choices: Choices
) -> Callable[[Sample], Iterable[Message | None]]:
    return partial(_sentences, field, letterhead, choices)


def _sentences(
    field: str, letterhead: Letterhead, choices: Choices, sample: Sample
) -> Iterator[Message | None]:
    if sample.net_heat is None:
        if field != "caveats":
            yield Message("There is no result: {text}", text=sample.cause)
    elif field != "problem":
        if field == "remarks":
            yield from deviations(sample, choices, letterhead.lab)
            yield from (passed_check(sample, with_results=False), uncertainty_sentence(sample))
        if sample.verdict and sample.verdict.band and not choices.rule_placed:
            yield decision_rule(sample)
        if sample.limit and sample.limit.is_converted(sample.formula.unit):
            yield requirement(sample)
        yield from caveats(sample)
