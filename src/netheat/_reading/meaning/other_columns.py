"""Finds the columns that are not inputs: methods and units."""

import re

from netheat._methods.catalog import (
    TEST_OF,
)
from netheat._reading.meaning.headers import Heading
from netheat._reading.meaning.vocabulary import fold, says
from netheat._reading.options import TESTS
from netheat._reading.table import Table, as_text


def qualifier_columns(table: Table, inputs: dict[int, Heading]) -> dict[str, int]:
    """Columns of methods and units: named for their input, or standing right after it."""
    aspects = {f"{test}_{aspect}" for test in TESTS for aspect in ("method", "unit")}
    found = {
        column.heading.role: index
        for index, column in enumerate(table.columns)
        if column.heading.role and column.heading.role in aspects
    }
    for place, heading in inputs.items() if not table.transposed else ():
        test = TEST_OF.get(heading.input or "", "reported")
        for index, column in enumerate(table.columns[place + 1 : place + 3], place + 1):
            name = re.sub(r"[ .]?\d+$", "", fold(column.name))
            aspect = next((word for word in ("method", "unit") if says(word, name)), None)
            # netheat's own `method` column, in a file that is screened again, names no test.
            codes = {"d3338", "d4529", "d4529-b"} & set(as_text(table.head[:, index]).unique())
            if (
                not aspect
                or column.heading.role
                or len(name.split()) > 2
                or (codes and test != "reported")
            ):
                break
            found.setdefault(f"{test}_{aspect}", index)
    return found
