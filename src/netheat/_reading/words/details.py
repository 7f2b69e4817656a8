"""Finds the details of a sample: its name, fuel, batch, dates and the like."""

import re
from collections.abc import Mapping
from functools import lru_cache

from netheat._i18n import Message
from netheat._reading.words.phrases import which
from netheat._reading.words.vocabulary import fold, folded_pattern, pattern, section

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
_LAST_RESORT = folded_pattern("id|name|номер|шифр")


@lru_cache(maxsize=4096)
def _ranks(header: str) -> dict[str, int]:
    """For each detail that a header may be, which of its patterns matches."""
    spellings = []
    for part in (header, *re.split(r"[/\n|()]", header)):
        folded = fold(part[:200]).strip(" :")
        subject, numbered = pattern("words", "numbered").subn(" ", folded)
        spellings += [folded, " ".join([*subject.split(), "#"])] if numbered else [folded]
    ranks: dict[str, int] = {}
    for role, sources in section("identity").items():
        for rank, source in enumerate(sources):
            if any(map(folded_pattern(source).fullmatch, spellings)):
                ranks.setdefault(role, rank)
    return ranks


def detail_role(label: str) -> str | None:
    """The detail that a header, or a label in a title block, names."""
    return next(iter(_ranks(label)), None)


def detail_columns(names: Mapping[int, str]) -> dict[str, int]:
    """By role, the best of these columns."""
    found = {}
    for role in section("identity"):
        ranked = [(_ranks(name)[role], at) for at, name in names.items() if role in _ranks(name)]
        if ranked:
            found[role] = min(ranked)[1]
    for at, name in names.items():
        if role := name if name in PROTOCOL_LABELS else which("protocol", name):
            found.setdefault(role, at)
    naming = [found[role] for role in ("sample", *_STAND_INS) if role in found]
    naming += [at for at, name in names.items() if _LAST_RESORT.fullmatch(fold(name))]
    return found | {"sample": naming[0]} if naming else found


def names_a_sample(label: str) -> bool:
    return "sample" in detail_columns({0: label})
