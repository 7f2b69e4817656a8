"""Where each value that went into a result stands in its file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._i18n import Message, Translator, joined
from netheat._methods.arrays import Mask
from netheat._methods.catalog import FORMS, INPUT_OF, LABELS, UNITS
from netheat._reading.fields import Field
from netheat._reading.resolve.resolver import Origin, Resolved
from netheat._reading.resolve.texts import column_text, columns_of, lines_of
from netheat._screening.estimate import Estimates
from netheat._tables.batch import Batch
from netheat._tables.places import Place, Places

_GAP = "\0"


@dataclass(frozen=True)
class Used:
    """One value of one sample."""

    form: str  # of an input, or `density_temperature`
    column: int  # of the screened table
    label: str  # as the file words it
    texts: tuple[str, ...]  # its cell, or those of the determinations that it is the mean of
    places: tuple[Place, ...]  # of each
    value: float  # in the form's own unit; NaN if its cell cannot be read
    remarks: tuple[Message, ...] = ()  # those applied to it, and those that put it in doubt

    @property
    def unit(self) -> Message:
        return UNITS[self.form]


def _origins(resolved: Resolved, estimates: Estimates) -> Iterator[tuple[int, list[Origin]]]:
    """For each reading, its fields with the rows in which they were used."""
    for at, (reading, used) in enumerate(zip(estimates.readings, estimates.used, strict=True)):
        origins = resolved.origins[reading.column]
        yield at, [Origin(field, rows & used) for field, rows in origins]


def used_at(
    resolved: Resolved, estimates: Estimates, places: Places, rows: Sequence[int]
) -> list[list[Used]]:
    """For each of these rows of a batch."""
    chosen = np.array(rows, np.intp)
    part, found = resolved.whole.take(chosen), [list[Used]() for _ in rows]

    def cells(origins: Sequence[Origin]) -> Iterator[list[tuple[Field, str, Place]]]:
        columns = [
            (field, own[chosen], column_text(part, field.cells), *_positions(part, field))
            for field, own in origins
        ]
        for at in range(len(rows)):
            yield [
                (field, texts[at] or "", places.at(int(lines[at]), int(indexes[at])))
                for field, own, texts, lines, indexes in columns
                if own[at]
            ]

    for index, origins in _origins(resolved, estimates):
        reading = estimates.readings[index]
        said = [
            each for each in (*resolved.applied, *resolved.doubts) if reading.column in each.columns
        ]
        parts = [(reading.form, reading.values, origins, said)]
        if reading.temperature is not None and (
            beside := resolved.temperatures.get(reading.column)
        ):
            rows_used = estimates.used[index]
            parts.append(
                ("density_temperature", reading.temperature, [Origin(beside, rows_used)], [])
            )
        for form, values, own, remarks in parts:
            for row, used, given in zip(rows, found, cells(own), strict=True):
                if given:
                    fields, texts, at = zip(*given, strict=True)
                    told = tuple(each.cause for each in remarks if each.rows[row])
                    label, value = " ".join(fields[0].label), float(values[row])
                    used.append(Used(form, fields[0].shown, label, texts, at, value, told))
    return found


def _positions(batch: Batch, field: Field) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    return lines_of(batch, field), columns_of(batch, field)


def source_rows(used: Sequence[Used]) -> list[list[object]]:
    """For a table, the header first."""
    return [
        [Message("Input"), Message("In the file"), Message("As written"), Message("Place")],
        *(
            [
                LABELS[each.form],
                each.label,
                "; ".join(each.texts),
                joined([*(place.name for place in each.places), *each.remarks], "; "),
            ]
            for each in used
        ),
    ]


def source_columns(
    resolved: Resolved, estimates: Estimates, places: Places, translate: Translator
) -> dict[str, pl.Series]:
    """`from_density` and so on: null where a row has no such input."""
    whole = resolved.whole
    parts = {name: [pl.repeat(None, whole.height, dtype=pl.String, eager=True)] for name in FORMS}
    for index, origins in _origins(resolved, estimates):
        parts[INPUT_OF[estimates.readings[index].form]] += [
            _names(whole, field, rows, places, translate) for field, rows in origins if rows.any()
        ]
    return {
        f"from_{name}": pl.select(pl.concat_str(each, separator="; ", ignore_nulls=True))
        .to_series()
        .replace("", None)
        for name, each in parts.items()
    }


def _names(
    whole: Batch, field: Field, rows: Mask, places: Places, translate: Translator
) -> pl.Series:
    lines, columns = (each[rows] for each in _positions(whole, field))
    pattern = places.pattern(_GAP, int(columns[0])) if (columns == columns[0]).all() else None
    if pattern is None:
        pairs = zip(lines.tolist(), columns.tolist(), strict=True)
        names = pl.Series([translate(places.at(*each).name) for each in pairs])
    else:
        before, _, after = translate(pattern).rpartition(_GAP)
        names = before + pl.Series(lines).cast(pl.String) + after
    return pl.concat([pl.Series([None], dtype=pl.String), names]).gather(rows.cumsum() * rows)
