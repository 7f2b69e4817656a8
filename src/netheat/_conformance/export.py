"""Writes the cases as a sheet for a lab to fill from its own calculator."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from netheat._conformance.cases import LATEST_SUITE, OUTPUTS, suite
from netheat._conformance.instructions import instructions
from netheat._files.output import whole_file
from netheat._i18n import Message, Translator
from netheat._methods.catalog import INPUT_OF
from netheat._methods.editions import Edition
from netheat._reading.table import text_frame
from netheat._writing.formats import format_of, make_writer
from netheat._writing.writers import Field, Rows
from netheat._writing.xlsx import XlsxWriter


def export_cases(editions: Iterable[Edition], path: Path, lang: str) -> int:
    methods = {each.method for each in editions}
    cases = [case for case in suite().values() if case.formula.standard in methods]
    names = [name for name in INPUT_OF if any(name in x.inputs and not x.converted for x in cases)]
    # New columns go last, so that formulas written for an earlier suite still point rightly.
    fields = [
        Field("id"),
        Field("method"),
        *(Field(name, "input") for name in names),
        Field("unit"),
        *(Field(name, "input") for name in (*OUTPUTS, "suite", "density_20")),
    ]
    mark = Translator(lang).decimal_mark
    rows = [
        [
            case.id,
            case.method,
            *(case.inputs.get(name, "").replace(".", mark) for name in names),
            case.formula.unit,
            *[""] * len(OUTPUTS),
            str(LATEST_SUITE),
            case.inputs.get("density_20", "").replace(".", mark),
        ]
        for case in cases
    ]
    writer = make_writer(format_of(path, ("xlsx", "csv")), fields, lang)
    if isinstance(writer, XlsxWriter):
        writer.title = Message("Cases")
    nowhere = np.zeros(len(cases), bool)
    with whole_file(path) as file, writer.into(file):
        writer.write(writer.encode(Rows(text_frame(rows, range(len(fields))), nowhere, nowhere)))
        if isinstance(writer, XlsxWriter):
            lines, headings = instructions([field.name for field in fields])
            writer.add_sheet(Message("Instructions"), lines, bold=headings)
    return len(cases)
