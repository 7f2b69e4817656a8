"""Specification limits: the built-in table, a lab's own file in the same format, or a number."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property
from pathlib import Path

from netheat._errors import NetheatError, unknown
from netheat._files.os_errors import blamed_on
from netheat._files.settings import BOOLEAN, LIST, NUMBER, Key, check_section, load_settings
from netheat._i18n import Message, joined, located, quoted
from netheat._methods.catalog import UNIT_NAMES
from netheat._methods.constants import BTU_LB, MJ_KG, MJ_PER_BTU, PLACES
from netheat._methods.reference import to_decimal
from netheat._questions import Question, Setting
from netheat._reading.words.designations import designations
from netheat._screening.fuels import grade_key

LIMITS_FORMAT = 3
STANDINGS = {
    "own": Message("the lab's own"),
    "secondary": Message("seen second-hand"),
    "unconfirmed": Message("unconfirmed"),
}
DECISION_RULES = {
    "simple": Message("simple acceptance"),
    "guarded": Message("with a guard band of U"),
}
LIMIT_KEYS = {
    "id": Key(Message("Short name"), required=True),
    "document": Key(
        Message("Document"), hint=Message("As a report should cite it."), required=True
    ),
    "minimum": Key(
        Message("Least net heat"),
        NUMBER,
        Message("In MJ/kg or kJ/kg, with the digits that the document prints."),
        required=True,
    ),
    "names": Key(
        Message("Fuels"), LIST, Message("A report draws no conclusion on any other fuel.")
    ),
    "standing": Key(Message("Standing"), choices=STANDINGS),
    "other_methods": Key(
        Message("The document names other methods for net heat"),
        BOOLEAN,
        Message("If this is left out, as for the built-in limits of the same document."),
    ),
    "note": Key(Message("Caveat"), hint=Message("Goes with every verdict.")),
    "minimum_btu": Key(
        Message("Least net heat, Btu/lb"), NUMBER, Message("Only if the document states it.")
    ),
    "decision_rule": Key(
        Message("Decision rule"),
        hint=Message("As agreed with the customer. By default simple."),
        choices=DECISION_RULES,
    ),
}
_PLAUSIBLE = {MJ_KG: (30, 60), BTU_LB: (13000, 26000)}
_BUILT_IN = Path(__file__).with_name("limits.toml")

Spec = str | float | Decimal | os.PathLike[str]


@dataclass(frozen=True)
class Limit:
    id: str
    document: str  # empty for a bare number
    minimum: Decimal
    stated_btu: Decimal | None = None
    names: tuple[str, ...] = ()
    standing: str = "own"
    other_methods: bool = False
    note: str = ""
    decision_rule: str | None = None

    def guarded(self, chosen: str | None) -> bool:
        """A rule that was `chosen` for one run comes before the limit's own."""
        return (chosen or self.decision_rule) == "guarded"

    @cached_property
    def minimum_btu(self) -> Decimal:
        return self.stated_btu or to_decimal(Fraction(self.minimum) / Fraction(MJ_PER_BTU), 0)

    def least(self, unit: str) -> Decimal:
        return self.minimum_btu if unit == BTU_LB else self.minimum

    def is_converted(self, unit: str) -> bool:
        """The figure in this unit is ours, and not the document's."""
        return unit == BTU_LB and self.stated_btu is None

    def is_named(self, fuel: str) -> bool:
        return grade_key(fuel) in map(grade_key, (self.id, *self.names))

    def covers(self, fuel: str) -> bool:
        """False if both name their fuel, and it is not the same. Built-in spellings count."""
        same = [each for each in built_in() if each.is_named(fuel)]
        return (
            not (self.names and grade_key(fuel))
            or self.is_named(fuel)
            or any(each.is_named(name) for each in same for name in self.names)
        )

    def caveats(self) -> list[Message]:
        """What must stand beside a verdict, in sentences fit for any document."""
        unconfirmed = Message(
            "The limit is unconfirmed: it was not checked against {document}.",
            document=self.document,
        )
        return [unconfirmed] * (self.standing == "unconfirmed") + self._qualifications()

    def cautions(self, rule: str | None = None) -> list[Message]:
        """The caveats as notices, with what the user can do. `rule` was chosen for this run."""
        unconfirmed = Question(
            "unconfirmed-limit",
            Message(
                "the limit is unconfirmed: we have not seen it in {document}",
                document=self.document,
            ),
            Setting("spec", meaning=Message("your own limit file")),
            by_hand=Message("check it against the document"),
        )
        cautions = [unconfirmed] * (self.standing == "unconfirmed") + self._qualifications()
        if rule and self.decision_rule not in (None, rule):
            overruled = Message(
                "the chosen decision rule, {chosen}, takes the place of the limit's own, {own}",
                chosen=rule,
                own=self.decision_rule,
            )
            cautions.append(overruled)
        return [located(self.id, caution) for caution in cautions]

    def _qualifications(self) -> list[Message]:
        elsewhere = Message(
            "{document} is taken to name other methods for this property, so the verdict is a "
            "screening result only.",
            document=self.document,
        )
        own = joined([self.note])
        return [elsewhere] * self.other_methods + [own] * bool(self.note)


@dataclass(frozen=True)
class Limits:
    """The limits of one run."""

    known: tuple[Limit, ...]  # earlier ones win a name
    default: Limit | None  # for rows that name no fuel
    by_fuel: bool = False  # where no column is named, a row takes the limit of its own fuel

    def position(self, name: str) -> int:
        """Where in `known` a fuel's limit is; -1 if it has none."""
        if not grade_key(name):
            return self.known.index(self.default) if self.default else -1
        return next((at for at, limit in enumerate(self.known) if limit.is_named(name)), -1)


@cache
def built_in() -> tuple[Limit, ...]:
    return load_limits(_BUILT_IN)


def load_limits(path: Path) -> tuple[Limit, ...]:
    with blamed_on(str(path)):
        sections = load_settings(path, {"limit": LIST}, LIMITS_FORMAT).get("limit")
        if not sections:
            raise NetheatError(
                Message(
                    "there is no [[limit]] section; `netheat specs -o "
                    "limits.toml` writes an example"
                )
            )
        return limits_of(sections, () if path == _BUILT_IN else None)


def limits_of(
    sections: Sequence[object], precedents: Sequence[Limit] | None = None
) -> tuple[Limit, ...]:
    """`precedents`, by default the built-in limits, lend their caveat to the same document."""
    limits = tuple(
        _limit(each, built_in() if precedents is None else precedents) for each in sections
    )
    owners: dict[str, Limit] = {}
    for limit in limits:
        for name in (limit.id, *limit.names):
            if owners.setdefault(grade_key(name), limit) is not limit:
                raise NetheatError(
                    Message("two limits have the name {name}; keep it in one", name=quoted(name))
                )
    return limits


def _limit(section: object, precedents: Sequence[Limit]) -> Limit:
    entry = check_section(section, LIMIT_KEYS, "limit")
    cited = set(designations(entry["document"]))
    inherited = any(
        each.other_methods and cited.intersection(designations(each.document))
        for each in precedents
    )
    return Limit(
        entry["id"],
        entry["document"],
        _minimum("minimum", entry["minimum"]),
        _plausible("minimum_btu", Decimal(entry["minimum_btu"]), BTU_LB)
        if "minimum_btu" in entry
        else None,
        tuple(map(str, entry.get("names", ()))),
        entry.get("standing", "own"),
        entry.get("other_methods", inherited),
        entry.get("note", ""),
        entry.get("decision_rule"),
    )


def _minimum(name: str, number: str | int | Decimal) -> Decimal:
    """No fuel has thousands of MJ/kg, so such a number is in kJ/kg."""
    value = Decimal(number)
    if value.is_finite() and value >= 1000 and value == value.to_integral_value():
        value = value.to_integral_value().scaleb(-3)
    return _plausible(name, value, MJ_KG)


def _plausible(name: str, value: Decimal, unit: str) -> Decimal:
    low, high = _PLAUSIBLE[unit]
    if not (value.is_finite() and low <= value <= high and value == round(value, PLACES[unit])):
        raise NetheatError(
            Message(
                "{name} must be from {low} to {high} {unit}, with at most {places} decimals",
                name=name,
                low=low,
                high=high,
                unit=UNIT_NAMES[unit],
                places=PLACES[unit],
            )
        )
    return value


def choose_limits(spec: Spec | None, by_column: bool) -> Limits | None:
    """`spec` is a built-in limit's id or name, a bare minimum, or the path of a limit file."""
    if spec is None:
        return Limits(built_in(), None) if by_column else None
    spec = os.fspath(spec) if isinstance(spec, os.PathLike) else str(spec)
    if re.fullmatch(r"-?\d+([.,]\d+)?", number := "".join(spec.split())):
        bare = Limit(number, "", _minimum("spec", number.replace(",", ".")))
        return Limits((bare, *built_in()), bare)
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
