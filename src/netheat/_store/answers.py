"""Answers about a table that the user asked to keep, for tables with the same headings."""

from collections.abc import Mapping, Sequence
from typing import Any

from netheat._store.settings import PAGE, PAGE_FORMAT, Store, load_page

# By the fields of ReadOptions.
Answers = Mapping[str, Any]


def recall(store: Store, headings: Sequence[str]) -> Answers:
    kept = store.page().get("remembered", [])
    return next((each["answers"] for each in kept if each["headings"] == list(headings)), {})


def remember(store: Store, headings: Sequence[str], answers: Answers) -> None:
    """With no answers, forgets."""
    with store.editing(PAGE, PAGE_FORMAT) as page:
        if path := store.existing(PAGE):
            load_page(path)  # a damaged file is repaired first
        kept = [each for each in page.pop("remembered", []) if each["headings"] != list(headings)]
        kept += [{"headings": list(headings), "answers": dict(answers)}] * bool(answers)
        page |= {"remembered": kept} if kept else {}
