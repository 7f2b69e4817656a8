"""Test reports from Python."""

import datetime
import os
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

import polars as pl

from netheat._files.os_errors import blamed_on
from netheat._files.output import refuse_to_replace
from netheat._i18n import Translator
from netheat._questions import as_argument
from netheat._reading.formats.data_frame import frame_table
from netheat._reading.options import ColumnMap
from netheat._reading.sources import open_table
from netheat._reading.table import ReadOptions
from netheat._reports.lab import load_lab
from netheat._reports.protocol.publish import Request, publish
from netheat._screening.collect import collect_samples
from netheat._screening.limits import choose_limits
from netheat._screening.options import Options
from netheat._screening.screener import Screener

StrPath = str | os.PathLike[str]


def write_report(
    source: Any,
    output: StrPath,
    *,
    lab: StrPath | None = None,
    number: str | int | None = None,
    date: datetime.date | None = None,
    lang: Literal["en", "ru", "ru+en"] = "en",
    edition: str | None = None,
    spec: StrPath | None = None,
    sample: str | None = None,
    explain: bool = False,
    details: Mapping[str, str] | None = None,
    test_methods: Mapping[str, str] | None = None,
    method: Literal["auto", "d3338", "d4529", "d4529-b"] = "auto",
    columns: Mapping[str, str] | None = None,
    density_at: Literal[15, 20] | None = None,
    rounding: Literal["half-up", "half-even"] = "half-up",
) -> None:
    """Write a test report, as PDF/A or DOCX by the extension of `output`.

    `source` is a file that `netheat screen` reads, a pandas or polars frame, or a mapping of
    glossary names to one sample's values. `details` may give customer, sample, fuel, batch,
    sampled, received and tested. The other arguments are the options of `netheat report`.
    Notices are issued as `UserWarning`; a report that cannot be made raises `NetheatError`.
    """
    path = Path(source) if isinstance(source, str | os.PathLike) else None
    refuse_to_replace(Path(output), [path, *(Path(each) for each in (lab, spec) if each)])
    request = Request(
        Path(output),
        lang,
        lab=load_lab(lab),
        number=None if number is None else str(number),
        date=date,
        editions=[edition] if edition else [],
        explain=explain,
        details={role: str(text) for role, text in (details or {}).items()},
        test_methods=test_methods or {},
    )
    column_map = ColumnMap(dict(columns or {}), density_at=density_at)
    limits = choose_limits(None if spec is None else os.fspath(spec), False)
    options = Options(
        method,
        "auto",
        rounding,
        column_map,
        limits,
        translate=Translator(lang.split("+")[0], spell=as_argument),
    )
    if isinstance(source, Mapping):
        source = pl.DataFrame(
            {name: [str(value)] for name, value in source.items() if value is not None}
        )
    with blamed_on(str(path) if path else "source"):
        read = ReadOptions(expected_headers=tuple(column_map.columns.values()))
        table = (
            open_table(path, read)
            if path
            else frame_table(source.collect() if isinstance(source, pl.LazyFrame) else source)
        )
        screener = Screener(table, options)
        notices = screener.opening_notices()
        samples = collect_samples(screener, sample, notices)
    publish(samples, request, limits is not None, notices)
    for message in notices.messages():
        warnings.warn(options.translate(message), stacklevel=2)
