"""What a report on one sample will conclude, for a door to show before the report is made."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from netheat._i18n import Message
from netheat._reports.protocol.accuracy import stated_result
from netheat._reports.protocol.completion import complete
from netheat._reports.protocol.conformity import VERDICT_WORDS
from netheat._reports.protocol.paperwork import Paperwork
from netheat._screening.options import Options
from netheat._screening.sample import Sample
from netheat._store.lab import Lab


class Forecast(NamedTuple):
    result: Message | None  # with its U and unit, as the report prints it
    code: str | None  # of VERDICTS; None if the report draws no conclusion
    words: Message | None  # the conclusion, or that there is none; None if no limit was chosen
    reason: Message | None  # why there is none, as a sentence
    norm: Decimal | None  # in the result's unit


def forecast(
    sample: Sample,
    options: Options,
    lab: Lab,
    heat_unit: str | None = None,
    details: Mapping[str, str] | None = None,
) -> Forecast:
    """`details` are those typed for the report, of which the fuel bears on the conclusion."""
    if sample.net_heat is None:
        return Forecast(None, None, None, None, None)
    sample, lab = replace(sample, measured=[]), replace(lab, methods={})
    paperwork = Paperwork(Path("any.pdf"), "en", None, lab, details=details or {})
    complete(sample, replace(paperwork, heat_unit=heat_unit or None), options)
    code = sample.verdict.code if sample.verdict else None
    words = VERDICT_WORDS[code] if code else sample.withheld and Message("no conclusion")
    return Forecast(stated_result(sample), code, words, sample.withheld, sample.norm)
