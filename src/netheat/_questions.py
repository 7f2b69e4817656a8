"""A doubt and the settings that settle it, as data. Each door spells a setting in its own way."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

from netheat._i18n import Message, Spelling, joined, located


@dataclass(frozen=True)
class Setting:
    """One choice of a request, under the name of its Python argument."""

    name: str
    value: object = None  # None where the user must supply it
    key: str | None = None  # for a mapping, such as columns={key: value}
    meaning: Message | None = None  # what choosing it says about the file
    samples: tuple[str, ...] = ()  # a few cells of the column that it chooses


class Question(Message):
    """Stands wherever a message does: in an error, a notice or a row's problem.

    `by_hand` is the remedy that needs no setting. It is all that a door without them offers.
    """

    __slots__ = ("answers", "by_hand", "cause", "code", "place")

    def __init__(
        self,
        code: str,
        cause: Message,
        *answers: Setting,
        place: object = None,
        by_hand: Message | None = None,
    ) -> None:
        super().__init__(code, cause=cause, answers=answers, place=place, by_hand=by_hand)
        self.code, self.cause, self.answers = code, cause, answers
        self.place, self.by_hand = place, by_hand

    def at_door(self, spell: Spelling) -> Message:
        offered = [_explained(text, each) for each in self.answers if (text := spell(each))]
        remedies = [Message("use {answers}", answers=_either(offered))] if offered else []
        remedies += filter(None, [self.by_hand])
        message = joined([self.cause, _either(remedies)], "; ") if remedies else self.cause
        return message if self.place is None else located(self.place, message)


def _explained(text: str, setting: Setting) -> Message | str:
    cells = Message("it holds {values}", values=joined(setting.samples, "; "))
    said = [*filter(None, [setting.meaning]), *[cells] * bool(setting.samples)]
    return Message("{name} ({label})", name=text, label=joined(said, "; ")) if said else text


def _either(choices: list[Message | str] | list[Message]) -> object:
    *others, last = choices
    return Message("{first} or {last}", first=joined(others), last=last) if others else last


def questions_in(message: object) -> Iterator[Question]:
    if isinstance(message, Question):
        yield message
    elif isinstance(message, Message):
        for value in message.values.values():
            yield from questions_in(value)


def as_argument(setting: Setting) -> str:
    """density_at=20, or columns={"sulfur": "S"}."""
    value = setting.value
    text = json.dumps(value, ensure_ascii=False) if isinstance(value, str) else repr(value)
    text = "..." if value is None else text
    return (
        f'{setting.name}={{"{setting.key}": {text}}}' if setting.key else f"{setting.name}={text}"
    )
