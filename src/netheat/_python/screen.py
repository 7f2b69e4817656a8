"""Screening from Python."""

import io
import os
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Literal

import polars as pl

from netheat._jobs import screen as job
from netheat._jobs.delivery import Destination
from netheat._jobs.frames import screen_frame
from netheat._jobs.inputs import open_sources
from netheat._methods.precision import UncertaintyChoice
from netheat._notices import folded
from netheat._python.door import StrPath, options_of, warn
from netheat._screening.limits import Spec


def screen(
    frame: Any,
    *,
    method: Literal["auto", "d3338", "d4529", "d4529-b"] = "auto",
    spec: Spec | None = None,
    spec_column: str | None = None,
    cross_check: bool = False,
    with_inputs: bool = False,
    with_sources: bool = False,
    uncertainty: UncertaintyChoice | None = None,
    decision_rule: Literal["simple", "guarded"] | None = None,
    energy: bool = False,
    quantity: str | None = None,
    cost: str | None = None,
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
    lang: str = "en",
) -> Any:
    """Add the columns of `netheat screen` to a pandas, polars or Dask frame, or to a file's rows.

    A frame keeps its kind and every row, in order, and a lazy one stays lazy. A path gives a polars
    DataFrame. The arguments are the command's options; `columns` maps glossary names to headers,
    and `unit` maps them to units. Notices are issued as `UserWarning`, and a table that cannot be
    read raises `NetheatError`.

    >>> import polars as pl
    >>> screen(pl.DataFrame({"aniline_point": [58.5], "density": [795.5]}))["net_heat"].to_list()
    [43.312]
    """
    options = options_of(locals())
    if not isinstance(frame, str | os.PathLike):
        return screen_frame(frame, options, partial(warn, options))
    results = io.BytesIO()
    with open_sources([os.fspath(frame)], options.reading.sheet) as sources:
        request = job.ScreenRequest(sources, options, Destination("parquet", stream=results))
        warn(options, *folded(job.screen(request).notices))
    return pl.read_parquet(results.getvalue())


def findings(
    frame: Any, *, group_by: str | Sequence[str] | None = None, **choices: Any
) -> list[dict[str, Any]]:
    """Name the causes of what is odd in a fleet, the worst first, as a summary in JSON does.

    The arguments are those of `summary`. Each finding has `code`, `group`, `rows`, `since`, `size`
    and a `message` in `lang`.

    >>> import polars as pl
    >>> rows = pl.DataFrame({"aniline_point": range(50, 70), "density": 800, "sulfur": 0.1})
    >>> rows = rows.with_columns(reported=screen(rows)["sulfur_free"])
    >>> [(each["code"], each["rows"]) for each in findings(rows)]
    [('sulfur-not-corrected', 20)]
    """
    from netheat._python.summary import FleetSummary, surveyed

    found = surveyed(frame, group_by, choices)
    warn(found.options, *found.notices)
    return FleetSummary(found).findings
