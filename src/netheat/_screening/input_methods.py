"""Checks the test methods stated for the inputs against those that the standards list."""

from collections.abc import Collection, Iterable
from functools import cache

import polars as pl

from netheat._i18n import Message, joined
from netheat._methods.catalog import INPUT_OF, TEST_LABELS, TEST_OF
from netheat._methods.editions import editions
from netheat._notices import Notices
from netheat._reading.resolve.binding import Binding
from netheat._reading.table import Batch, as_text
from netheat._reading.words.designations import TRUE_BOILING, designations
from netheat._screening.estimate import KINDS, Estimates


def method_names(methods: Iterable[str]) -> Message:
    return joined(
        Message("true boiling point") if name == TRUE_BOILING else name for name in methods
    )


def unlisted(
    test: str, stated: Collection[str], admitted: Collection[str], standard: object
) -> Message | None:
    if not stated or any(method in admitted for method in stated):
        return None
    return Message(
        "{test}: measured by {methods}, which {standard} does not list",
        test=TEST_LABELS[test],
        methods=method_names(stated),
        standard=standard,
    )


@cache
def _admitted(method: str, test: str) -> set[str]:
    return {
        name
        for each in editions().values()
        if each.method == method
        for name in each.admitted(test)
    }


def note_unlisted_methods(
    estimates: Estimates, batch: Batch, binding: Binding, notices: Notices
) -> None:
    """Screening cites no edition, so a method that any edition lists will do."""
    headings = {taken.index: taken.heading for taken in binding.inputs}
    by_d3338 = estimates.kinds < KINDS.index("A")
    for reading, used in zip(estimates.readings, estimates.used, strict=True):
        test = TEST_OF[INPUT_OF[reading.form]]
        column, in_header = binding.others.get(f"{test}_method"), headings[reading.column].methods
        if column is None and not in_header:
            continue
        for method, rows in (("d3338", used & by_d3338), ("d4529", used & ~by_d3338)):
            stated = [in_header] if rows.any() else []
            if column is not None:
                texts = as_text(batch.column(column)).filter(pl.Series(rows)).fill_null("")
                stated = [
                    designations(text) or in_header
                    for text in texts.unique(maintain_order=True)[:100]
                ]
            for methods in stated:
                if notice := unlisted(
                    test, methods, _admitted(method, test), f"ASTM {method.upper()}"
                ):
                    notices.add(notice)
