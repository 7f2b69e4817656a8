"""Writes the cases as a sheet for a lab to fill from its own calculator."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import polars as pl

from netheat._conformance.cases import answerable
from netheat._files.output import whole_file
from netheat._i18n import Translator
from netheat._methods.catalog import INPUT_OF
from netheat._methods.editions import Edition
from netheat._reading.table import text_frame
from netheat._writing.formats import format_of, make_writer
from netheat._writing.writers import Field, Rows


def export_cases(editions: Iterable[Edition], path: Path, lang: str) -> int:
    cases = list(answerable(editions).values())
    names = [name for name in INPUT_OF if any(name in case.inputs for case in cases)]
    fields = [
        Field("id"),
        Field("method"),
        *(Field(name, "input") for name in names),
        Field("unit"),
        Field("answer", "input"),
    ]
    mark = Translator(lang).decimal_mark
    rows = [
        [
            case.id,
            case.method,
            *(case.inputs.get(name, "").replace(".", mark) for name in names),
            case.formula.unit,
        ]
        for case in cases
    ]
    frame: pl.DataFrame = text_frame(rows, range(len(fields)))
    writer, nowhere = (
        make_writer(format_of(path, ("xlsx", "csv")), fields, lang),
        np.zeros(len(cases), bool),
    )
    with whole_file(path) as file, writer.into(file):
        writer.write(writer.encode(Rows(frame, nowhere, nowhere)))
    return len(cases)
