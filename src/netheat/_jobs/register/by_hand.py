"""An amendment that is typed into the fields of the report that it replaces."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

import polars as pl

from netheat._i18n import Translator
from netheat._jobs.inputs import Source
from netheat._jobs.report import ReportRequest
from netheat._reading.words.details import DETAIL_LABELS
from netheat._reports.protocol.journal_columns import PEOPLE
from netheat._reports.protocol.paperwork import Paperwork
from netheat._reports.register.dossier import read_detail
from netheat._screening.options import choose_options
from netheat._store.register.book import Protocol


@dataclass(frozen=True)
class Correction:
    inputs: Mapping[str, str]  # by form
    details: Mapping[str, str]  # by role; an empty one is taken out of the report
    people: Mapping[str, str]


def as_typed(protocol: Protocol, translate: Translator) -> Correction:
    """A report's fields as they stand. One of several determinations has no inputs to type
    into: only its file has them."""
    kept, inputs = protocol.dossier, {}
    for form, entry in kept["record"]["measured"].items():
        figure = "<" * entry.get("less_than", False) + translate(Decimal(entry["value"]))
        in_words = kept["typed"][form] and not any(map(str.isdigit, kept["typed"][form]))
        inputs[form] = kept["typed"][form] if in_words else figure
        if "temperature" in entry:
            inputs["density_temperature"] = translate(Decimal(entry["temperature"]))
    return Correction(
        {} if "determinations" in kept["record"] else inputs | {"sulfur": inputs.get("sulfur", "")},
        {
            role: translate(read_detail(role, kept["details"].get(role, "")))
            for role in DETAIL_LABELS
        },
        {role: kept["profile"].get(role, "") for role in PEOPLE},
    )


def corrected(
    protocol: Protocol,
    typed: Correction,
    translate: Translator,
    output: Path,
    source: Source | None = None,
) -> ReportRequest:
    """The request for `amend`. A corrected file, as `source`, takes the place of the inputs."""
    before = as_typed(protocol, translate)
    details = {role: text for role, text in typed.details.items() if text != before.details[role]}
    people = {role: text for role, text in typed.people.items() if text != before.people[role]}
    paperwork = Paperwork(
        output, protocol.dossier["choices"]["lang"], "pdf", details=details, signatories=people
    )
    if source is None:
        cells = {form: [text.replace(",", ".")] for form, text in typed.inputs.items() if text}
        source = Source("", Path(), frame=pl.DataFrame(cells))
    return ReportRequest(choose_options(translate), paperwork, [source])
