"""What every signed document has: the lab, the approval, a number, signatures."""

import datetime
from dataclasses import dataclass, field

from netheat._i18n import Message, joined, located
from netheat._reports.document import BLANK, Masthead, Signatures
from netheat._store.lab import LAB_KEYS, Lab


@dataclass
class Letterhead:
    """The details of one document. It remembers those that were asked for and not given."""

    lab: Lab = field(default_factory=Lab)
    number: str | None = None
    date: datetime.date | None = None
    blanks: dict[Message, None] = field(default_factory=dict)

    def given(self, label: Message, value: object, otherwise: str = "") -> object:
        if not value:
            self.blanks[label] = None
        return value or otherwise

    def left_blank(self) -> Message | None:
        if not self.blanks:
            return None
        return Message("left blank, to fill in by hand: {names}", names=joined(self.blanks, "; "))

    def of_lab(self, key: str, otherwise: str = "") -> object:
        return self.given(LAB_KEYS[key], self.lab.texts.get(key), otherwise)

    def masthead(self) -> Masthead:
        name = self.of_lab("name") or located(LAB_KEYS["name"], BLANK * 2)
        contacts = [key for key in ("phone", "email") if key in self.lab.texts]
        keys = ("address", *contacts, "accreditation", "place_of_work")
        pairs = [(LAB_KEYS[key], self.of_lab(key)) for key in keys]
        approval = [
            Message("APPROVED"),
            self.of_lab("approver_post", BLANK * 2),
            joined([BLANK[:12], self.of_lab("approver_name", BLANK)], " "),
            Message("Date: ______________"),
        ]
        return Masthead([name], approval, pairs, self.lab.logo)

    def numbered(self) -> dict[str, object]:
        return {
            "number": self.given(Message("Number"), self.number, BLANK[:8]),
            "date": self.given(Message("Date of issue"), self.date, BLANK),
        }

    def signatures(self, *keys: str) -> Signatures:
        def role(key: str) -> Message:
            post = self.lab.texts.get(f"{key}_post")
            return located(LAB_KEYS[key], post) if post else LAB_KEYS[key]

        return Signatures([(role(key), self.of_lab(key)) for key in keys])
