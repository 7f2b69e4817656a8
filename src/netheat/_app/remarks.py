"""What the page says and asks about a desk's tables: each thing once, with those it concerns."""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from flask import g

from netheat._app.desk import Desk, Spot, alike
from netheat._i18n import Message
from netheat._questions import questions_in
from netheat._store.answers import Answers, recall
from netheat._store.settings import Store


class Remark(NamedTuple):
    message: Message
    spots: list[Spot]  # none if it is about no table in particular


def _placed(message: Message, spots: dict[str, Spot]) -> tuple[Message, Spot | None]:
    """A job puts a table's name before its messages, unless it is the only one."""
    place, rest = message.values.get("place"), message.values.get("message")
    if isinstance(place, str) and place in spots and isinstance(rest, Message):
        return rest, spots[place]
    return message, next(iter(spots.values())) if len(spots) == 1 else None


def _gathered(pairs: Iterable[tuple[Message, Spot | None]]) -> list[Remark]:
    remarks: dict[str, Remark] = {}
    for message, spot in pairs:
        spots = remarks.setdefault(g.translate(message), Remark(message, [])).spots
        if spot and not (spots and spots[-1] is spot):
            spots.append(spot)
    return list(remarks.values())


def remarks(desk: Desk, messages: Iterable[Message]) -> list[Remark]:
    spots = {each.name: each for each in desk.spots()}
    return _gathered(_placed(each, spots) for each in messages)


def noticed(
    desk: Desk, notices: Iterable[Message], told: Collection[Message]
) -> list[list[Remark]]:
    """Those that differ only in their particulars go together. A question stands alone."""
    kinds: dict[object, list[Remark]] = {}
    for at, remark in enumerate([*curable(desk), *remarks(desk, notices)]):
        inner = remark.message
        while isinstance(inner.values.get("message"), Message):
            inner = inner.values["message"]  # type: ignore[assignment]
        alone = len(desk.files) == 1 or any(questions_in(remark.message))
        if remark.message not in told:
            kinds.setdefault(at if alone else inner.key, []).append(remark)
    return list(kinds.values())


def refusals(desk: Desk) -> list[Remark]:
    return _gathered((each.refusal, each) for each in desk.spots() if each.refusal)


def curable(desk: Desk) -> list[Remark]:
    """Why rows have no result, where an answer would give them one."""
    return _gathered(
        (cause, each) for each in desk.spots() if each.table for cause in each.table.unusable
    )


class Given(NamedTuple):
    spots: list[Spot]
    answers: Answers
    remembered: Answers
    recalled: bool


def given(desk: Desk, store: Store) -> Iterator[Given]:
    """The answers in force, and those remembered for the same headings, used or not."""
    whole = [Spot(each, None) for each in desk.files if len(each.seen.tables) > 1]

    def likeness(spot: Spot) -> str:
        return repr((spot.headings, spot.answers, spot.scope in spot.file.recalled))

    for spots in alike([*whole, *desk.spots()], likeness):
        first = spots[0]
        remembered = recall(store, first.headings)
        if first.answers or remembered:
            yield Given(spots, first.answers, remembered, first.scope in first.file.recalled)
