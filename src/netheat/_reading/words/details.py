"""Finds the details of a sample: its name, fuel, batch, dates and the like."""

import re
from collections.abc import Mapping
from functools import cache, lru_cache

from netheat._i18n import Message
from netheat._reading.words.headers import topic_of
from netheat._reading.words.phrases import Lexicon, is_one_of, says
from netheat._reading.words.tokens import tokens

DETAIL_LABELS = {
    "sample": Message("Sample"),
    "number": Message("Certificate number"),
    "fuel": Message("Fuel"),
    "batch": Message("Batch"),
    "tank": Message("Tank or sampling point"),
    "customer": Message("Customer"),
    "supplier": Message("Supplier"),
    "manufacturer": Message("Manufacturer"),
    "sampling_act": Message("Sampling record"),
    "sampling_method": Message("Sampling method"),
    "conditions": Message("Test conditions"),
    "sampled": Message("Date of sampling"),
    "received": Message("Date of receipt"),
    "tested": Message("Date of test"),
    "date": Message("Date"),
}
# What a journal says of the protocol that is issued for a row.
PROTOCOL_LABELS = {
    "protocol_number": Message("Report number"),
    "protocol_date": Message("Date of issue"),
    "tested_by": Message("Tested by"),
    "checked_by": Message("Checked by"),
}
DETAIL_ROLES = (*DETAIL_LABELS, *PROTOCOL_LABELS)
# What names a sample that has no name of its own, the best first.
_STAND_INS = ("number", "batch", "tank")
_MAY_BE_NUMBERED = ("sample", "number", "fuel", "batch", "tank", "sampling_act", "protocol_number")
_SECTIONS = (
    "detail",
    "detail_numbered",
    "detail_weak",
    "detail_in_title",
    "detail_beside",
    "detail_begins",
)
_LONGEST = 200
_WEAK = 3  # the worst rank


@cache
def _lexicon(roles: tuple[str, ...], in_title: bool) -> Lexicon:
    sections = [each for each in _SECTIONS if in_title or each != "detail_in_title"]
    numbered = ["numbered" for role in roles if role in _MAY_BE_NUMBERED]
    return Lexicon([*numbered, *(f"{each}.{role}" for each in sections for role in roles)])


def _rank(text: str, role: str, in_title: bool) -> int | None:
    """How well a text names this detail, the best being 0. Every word must be known."""
    words = tokens(text)
    if words == tokens(role):
        return 0
    names: set[str] = set()
    for found in _lexicon((role,), in_title).split(words):
        if not found.names and words[found.start] != "/":
            return None
        if f"detail_begins.{role}" in found.names and not found.start:
            return 2 + (role == "date")  # a plain "Date" is better than that of issue
        names |= found.names
    numbered = says("numbered", text)
    if f"detail.{role}" in names:
        return 1 if numbered else 2
    weak = {f"detail_weak.{role}", f"detail_in_title.{role}"} & names
    return _WEAK if weak or (numbered and f"detail_numbered.{role}" in names) else None


def _spellings(label: str) -> list[str]:
    """The whole label; what a bracket explains; and each language's part of a plain label."""
    parts = [part for part in re.split(r"[/\n|()]", label) if part.strip()]
    measured = re.search(r"\d", label) or topic_of(label) or says("other_property", label)
    explained = [] if "(" not in label or topic_of(label) else [label.partition("(")[0]]
    return [label, *explained, *([] if measured else parts)] if len(parts) > 1 else [label]


@lru_cache(maxsize=4096)
def _ranks(label: str, in_title: bool = False) -> dict[str, int]:
    ranks: dict[str, int] = {}
    for text in _spellings(label[:_LONGEST]):
        # Most texts are no label, and their first word says so.
        if _lexicon(DETAIL_ROLES, in_title).longest(tokens(text)).names or text in DETAIL_ROLES:
            for role in DETAIL_ROLES:
                if (rank := _rank(text, role, in_title)) is not None:
                    ranks.setdefault(role, rank)
    return ranks


def detail_role(label: str, *, in_title: bool = False) -> str | None:
    """The detail of the sample that a header names. A title block has more wordings."""
    return next((role for role in _ranks(label, in_title) if role in DETAIL_LABELS), None)


def detail_columns(names: Mapping[int, str]) -> dict[str, int]:
    """By role, the best of these columns."""
    found = {}
    for role in DETAIL_ROLES:
        ranked = [(_ranks(name)[role], at) for at, name in names.items() if role in _ranks(name)]
        # A bare «Дата выдачи» is the protocol's only beside the protocol's number.
        if role == "protocol_date" and "protocol_number" not in found:
            ranked = [(rank, at) for rank, at in ranked if rank < _WEAK]
        if ranked:
            found[role] = min(ranked)[1]
    naming = [found[role] for role in ("sample", *_STAND_INS) if role in found]
    naming += [at for at, name in names.items() if is_one_of("title.last_resort", name)]
    return found | {"sample": naming[0]} if naming else found


def names_a_sample(label: str) -> bool:
    return "sample" in detail_columns({0: label})
