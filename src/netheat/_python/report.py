"""Test reports from Python."""

import datetime
import inspect
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Any, Literal

import polars as pl

from netheat._jobs.inputs import Source, open_sources
from netheat._jobs.report import ReportRequest, report
from netheat._methods.precision import UncertaintyChoice
from netheat._python.door import StrPath, options_of, texts, warn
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
    edition: str | Sequence[str] | None = None,
    spec: Spec | None = None,
    sample: str | Sequence[str] | None = None,
    explain: bool = False,
    details: Mapping[str, str | Sequence[str]] | None = None,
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
    uncertainty: UncertaintyChoice | None = None,
    decision_rule: Literal["simple", "guarded"] | None = None,
) -> None:
    """Write a test report, as PDF/A or DOCX by the extension of `output`.

    `source` is a file that `netheat screen` reads, a pandas or polars frame, or a mapping of
    glossary names to one sample's values. `details` may give customer, fuel, batch, tank, the
    dates and the like; any other key is the label of a line of the lab's own, or of a list of
    them, and may be empty. `signatories` replaces keys of the profile, such as tested_by.
    `uncertainty` is "R", a number in MJ/kg, or a mapping of "d3338" and "d4529" to those. The
    other arguments are the options of `netheat report`.
    Notices are issued as `UserWarning`; a report that cannot be made raises `NetheatError`.
    """
    with requested(**locals()) as request:
        warn(request.options, *report(request).notices)


@contextmanager
def requested(
    source: Any, output: StrPath, folder_format: str | None = None, **choices: Any
) -> Iterator[ReportRequest]:
    """The request that these arguments of `write_report` make, with its source open."""
    arguments = inspect.signature(write_report).bind(source, output, **choices)
    arguments.apply_defaults()
    given = arguments.arguments
    options = options_of(given)
    number, replaces = (next(iter(texts(given[name])), None) for name in ("number", "replaces"))
    details, date = given["details"] or {}, given["date"]
    paperwork = Paperwork(
        Path(output),
        given["lang"],
        folder_format,
        lab=load_lab(given["lab"]),
        number=number,
        date=date.date() if isinstance(date, datetime.datetime) else date,
        editions=texts(given["edition"] or None),
        explain=given["explain"],
        test_methods=given["test_methods"] or {},
        replaces=replaces,
        heat_unit=given["heat_unit"],
        sample_name=given["sample_name"],
        template=Path(given["template"]) if given["template"] else None,
        signatories=given["signatories"] or {},
        lines=[(label, text) for label in details for text in texts(details[label])],
    )
    with _sources(source, options.reading.sheet) as sources:
        yield ReportRequest(options, paperwork, sources, texts(given["sample"]))


def _sources(source: Any, sheets: Sequence[str]) -> AbstractContextManager[list[Source]]:
    if isinstance(source, str | os.PathLike):
        return open_sources([os.fspath(source)], sheets)
    if isinstance(source, Mapping):
        source = pl.DataFrame(
            {name: [str(value)] for name, value in source.items() if value is not None}
        )
    frame = source.collect() if isinstance(source, pl.LazyFrame) else source
    return nullcontext([Source("source", Path(), frame=frame)])
