"""Test reports from Python."""

import datetime
import os
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any, Literal

import polars as pl

from netheat._jobs.inputs import Source, open_sources
from netheat._jobs.report import ReportRequest, report
from netheat._python.door import StrPath, options_of, warn
from netheat._reports.protocol.paperwork import Paperwork
from netheat._screening.limits import Spec
from netheat._store.lab import load_lab


def write_report(
    source: Any,
    output: StrPath,
    *,
    lab: StrPath | None = None,
    number: str | int | None = None,
    date: datetime.date | None = None,
    lang: Literal["en", "ru", "ru+en"] = "en",
    edition: str | None = None,
    spec: Spec | None = None,
    sample: str | None = None,
    explain: bool = False,
    details: Mapping[str, str] | None = None,
    test_methods: Mapping[str, str] | None = None,
    heat_unit: Literal["MJ/kg", "kJ/kg"] | None = None,
    template: StrPath | None = None,
    sample_name: str | None = None,
    signatories: Mapping[str, str] | None = None,
    replaces: str | int | None = None,
    method: Literal["auto", "d3338", "d4529", "d4529-b"] = "auto",
    spec_column: str | None = None,
    columns: Mapping[str, str] | None = None,
    unit: Mapping[str, str] | None = None,
    column_map: StrPath | None = None,
    density_at: float | None = None,
    decimal: Literal["comma", "point"] | None = None,
    date_order: Literal["dmy", "mdy"] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    retest: Literal["first", "last", "mean"] | None = None,
    status: Mapping[str, str] | None = None,
    encoding: str | None = None,
    sheet: str | int | Sequence[str | int] | None = None,
    units: Literal["auto", "si", "inch-pound"] = "auto",
    rounding: Literal["half-up", "half-even"] = "half-up",
) -> None:
    """Write a test report, as PDF/A or DOCX by the extension of `output`.

    `source` is a file that `netheat screen` reads, a pandas or polars frame, or a mapping of
    glossary names to one sample's values. `details` may give customer, fuel, batch, tank, the
    dates and the like; any other key is the label of a line of the lab's own. `signatories`
    replaces keys of the profile, such as tested_by. The other arguments are the options of
    `netheat report`.
    Notices are issued as `UserWarning`; a report that cannot be made raises `NetheatError`.
    """
    options = options_of(locals())
    paperwork = Paperwork(
        Path(output),
        lang,
        lab=load_lab(lab),
        number=None if number is None else str(number),
        date=date,
        editions=[edition] if edition else [],
        explain=explain,
        details={role: str(text) for role, text in (details or {}).items()},
        test_methods=test_methods or {},
        replaces=None if replaces is None else str(replaces),
        heat_unit=heat_unit,
        sample_name=sample_name,
        template=Path(template) if template else None,
        signatories=signatories or {},
    )
    with _sources(source, options.reading.sheet) as sources:
        wanted = [] if sample is None else [sample]
        warn(options, *report(ReportRequest(options, paperwork, sources, wanted)).notices)


def _sources(source: Any, sheets: Sequence[str]) -> AbstractContextManager[list[Source]]:
    if isinstance(source, str | os.PathLike):
        return open_sources([os.fspath(source)], sheets)
    if isinstance(source, Mapping):
        source = pl.DataFrame(
            {name: [str(value)] for name, value in source.items() if value is not None}
        )
    frame = source.collect() if isinstance(source, pl.LazyFrame) else source
    return nullcontext([Source("source", Path(), frame=frame)])
