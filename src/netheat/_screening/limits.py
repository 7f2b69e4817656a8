"""Specification limits: the built-in table, and a lab's own file in the same format."""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from netheat._errors import NetheatError, unknown
from netheat._files.os_errors import blamed_on
from netheat._files.settings import BOOLEAN, LIST, NUMBER, TEXT, check_keys, load_settings
from netheat._i18n import Message, located, quoted
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import BTU_LB, MJ_KG, MJ_PER_BTU, PLACES
from netheat._methods.reference import to_decimal
from netheat._questions import Question, Setting
from netheat._reading.meaning.designations import split_designations
from netheat._reading.meaning.vocabulary import fold, folded_pattern

STANDINGS = {
    "secondary": Message("seen second-hand"),
    "unconfirmed": Message("unconfirmed"),
    "own": Message("the lab's own"),
}
_KEYS = {
    "id": TEXT,
    "document": TEXT,
    "minimum": NUMBER,
    "minimum_btu": NUMBER,
    "names": LIST,
    "standing": TEXT,
    "other_methods": BOOLEAN,
}
_PLAUSIBLE = {"minimum": (30, 60, MJ_KG), "minimum_btu": (13000, 26000, BTU_LB)}


@dataclass(frozen=True)
class Limit:
    id: str
    document: str
    minimum: Decimal
    minimum_btu: Decimal
    names: tuple[str, ...]
    standing: str
    other_methods: bool  # the document names other methods for this property

    def least(self, unit: str) -> Decimal:
        return self.minimum_btu if unit == BTU_LB else self.minimum

    def cautions(self) -> list[Message]:
        unconfirmed = Question(
            "unconfirmed-limit",
            Message(
                "the limit is unconfirmed: we have not seen it in {document}",
                document=self.document,
            ),
            Setting("spec", meaning=Message("your own limit file")),
            by_hand=Message("check it against the document"),
        )
        elsewhere = Message(
            "{document} is taken to name other methods for net heat, so the verdict "
            "is a screening result only",
            document=self.document,
        )
        cautions = [unconfirmed] * (self.standing == "unconfirmed") + [
            elsewhere
        ] * self.other_methods
        return [located(self.id, caution) for caution in cautions]


@dataclass(frozen=True)
class Limits:
    """The limits of one run."""

    known: tuple[Limit, ...]  # earlier ones win a name
    default: Limit | None  # for rows that name no fuel

    def position(self, name: str) -> int:
        """Where in `known` a fuel's limit is; -1 if it has none."""
        key = _key(name)
        if not key:
            return self.known.index(self.default) if self.default else -1
        found = (
            at for at, limit in enumerate(self.known) if key in map(_key, (limit.id, *limit.names))
        )
        return next(found, -1)


@cache
def _key(name: str) -> str:
    text = split_designations(fold(name))[1]
    return re.sub(
        r"[\W_]", "", folded_pattern(r"\b(топливо|марк[аи]|fuel|grade|по)\b").sub("", text)
    )


@cache
def built_in() -> tuple[Limit, ...]:
    return load_limits(Path(__file__).with_name("limits.toml"))


def load_limits(path: Path) -> tuple[Limit, ...]:
    with blamed_on(str(path)):
        entries = load_settings(path, {"limit": LIST}).get("limit")
        if not entries or not all(isinstance(entry, dict) for entry in entries):
            raise NetheatError(
                Message(
                    "there is no [[limit]] section; `netheat specs -o "
                    "limits.toml` writes an example"
                )
            )
        limits = tuple(map(_limit, entries))
        owners: dict[str, Limit] = {}
        for limit in limits:
            for name in (limit.id, *limit.names):
                if owners.setdefault(_key(name), limit) is not limit:
                    raise NetheatError(
                        Message(
                            "two limits have the name {name}; keep it in one", name=quoted(name)
                        )
                    )
        return limits


def _limit(entry: dict[str, Any]) -> Limit:
    check_keys(entry, _KEYS)
    for key in ("id", "document", "minimum"):
        if entry.get(key, "") == "":
            raise NetheatError(Message("each [[limit]] needs {name}; fill it in", name=key))
    for key, (low, high, unit) in _PLAUSIBLE.items():
        value = Decimal(entry.get(key, low))
        if not (value.is_finite() and low <= value <= high and value == round(value, PLACES[unit])):
            raise NetheatError(
                Message(
                    "{name} must be from {low} to {high} {unit}, with at most {places} decimals",
                    name=key,
                    low=low,
                    high=high,
                    unit=UNIT_NAMES[unit],
                    places=PLACES[unit],
                )
            )
    standing = entry.get("standing", "own")
    if standing not in STANDINGS:
        raise NetheatError(
            unknown(Message("unknown value {name}", name=quoted(standing)), standing, STANDINGS)
        )
    converted = to_decimal(Fraction(entry["minimum"]) / Fraction(MJ_PER_BTU), 0)
    return Limit(
        entry["id"],
        entry["document"],
        Decimal(entry["minimum"]),
        Decimal(entry.get("minimum_btu", converted)),
        tuple(map(str, entry.get("names", ()))),
        standing,
        entry.get("other_methods", False),
    )


def choose_limits(spec: str | None, by_column: bool) -> Limits | None:
    """`spec` is a built-in limit's id or name, or the path of a limit file."""
    if spec is None:
        return Limits(built_in(), None) if by_column else None
    position = Limits(built_in(), None).position(spec)
    if position >= 0 and not spec.lower().endswith(".toml"):
        return Limits(built_in(), built_in()[position])
    if not (Path(spec).exists() or spec.lower().endswith(".toml")):
        ids = [limit.id for limit in built_in()]
        raise NetheatError(
            unknown(Message("unknown specification {name}", name=quoted(spec)), spec, ids)
        )
    own = load_limits(Path(spec))
    if len(own) > 1 and not by_column:
        cause = Message("the file has several limits")
        column = Setting("spec_column", meaning=Message("the column of fuel grades"))
        by_hand = Message("keep one limit in it")
        raise NetheatError(Question("several-limits", cause, column, place=spec, by_hand=by_hand))
    return Limits(own + built_in(), own[0] if len(own) == 1 else None)
