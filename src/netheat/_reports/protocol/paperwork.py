"""What a user chooses about a test report."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from netheat._errors import NetheatError, check_choice, nearest, unknown
from netheat._i18n import LANGUAGES, Message, Translator, Worded, quoted
from netheat._methods.catalog import FORMS, TEST_LABELS
from netheat._reading.words.details import DETAIL_LABELS
from netheat._reading.words.tokens import fold
from netheat._reports.render.write import DOCUMENT_FORMATS
from netheat._store.lab import HEAT_UNITS, METHOD_KEYS, SIGNATORY_KEYS, Lab
from netheat._writing.formats import format_of

REPORT_LANGUAGES = ("en", "ru", "ru+en")

# Not the colon of a time, a ratio or an address.
_AFTER_LABEL = re.compile(r"(?<!\d):(?!//)|:(?![\d/])")

Line = tuple[str, str]  # a label, which may be empty, and a text


def typed_lines(text: str) -> list[Line]:
    """Lines as a person types them: "Seal: intact", or just a sentence."""
    parts = (_AFTER_LABEL.split(line, maxsplit=1) for line in text.splitlines() if line.strip())
    return [(each[0].strip() if each[1:] else "", each[-1].strip()) for each in parts]


@dataclass(frozen=True)
class Paperwork:
    output: Path
    lang: str
    folder_format: str | None = None  # set if `output` is a folder, for one report a sample
    lab: Lab = field(default_factory=Lab)
    number: str | None = None
    date: datetime.date | None = None
    editions: Sequence[str] = ()
    explain: bool = False
    replaces: str | None = None
    # By a key or label of DETAIL_LABELS. Any other label makes a line of the lab's own.
    details: Mapping[str, str] = field(default_factory=dict)
    test_methods: Mapping[str, str] = field(default_factory=dict)
    supplied: Sequence[str] = ()
    heat_unit: str | None = None  # by default the profile's
    sample_name: str | None = None  # for a sample that has none
    template: Path | None = None  # the lab's own form
    signatories: Mapping[str, str] = field(default_factory=dict)  # in place of the profile's
    lines: Sequence[Line] = ()  # as `details`, where a label may come again or be empty

    def __post_init__(self) -> None:
        check_choice("lang", self.lang, REPORT_LANGUAGES)
        check_choice("heat_unit", self.heat_unit, (*HEAT_UNITS, None))
        kind = self.folder_format or format_of(self.output, DOCUMENT_FORMATS)
        if self.template and kind != "docx":
            raise NetheatError(Message("a filled form is a Word file; name the output .docx"))
        # A near miss of a key is a slip, and not a label of the lab's own.
        slips = [
            key
            for key, _ in (*self.details.items(), *self.lines)
            if re.fullmatch("[a-z_]+", key) and nearest(key, DETAIL_LABELS, 0.8)
        ]
        for names, known in (
            (slips, DETAIL_LABELS),
            (self.test_methods, METHOD_KEYS),
            (self.supplied, {**FORMS, **TEST_LABELS}),
            (self.signatories, SIGNATORY_KEYS),
        ):
            for name in names:
                if name not in known:
                    raise NetheatError(
                        unknown(Message("unknown key {name}", name=quoted(name)), name, list(known))
                    )

    def given_details(self) -> dict[str, str]:
        """By the key of DETAIL_LABELS."""
        return self._sorted_out()[0]

    def own_lines(self) -> list[Line]:
        """All that is not a detail, and a detail that is given again with another text."""
        return self._sorted_out()[1]

    def _sorted_out(self) -> tuple[dict[str, str], list[Line]]:
        given, own = {"sample": self.sample_name} if self.sample_name else {}, []
        for label, text in (*self.details.items(), *self.lines):
            role = label if label in DETAIL_LABELS else _roles().get(fold(label))
            if role is None:
                own.append((label, text))
            elif text.strip() and given.setdefault(role, text) != text:
                own.append((role, text))
        return given, own

    def issuer(self) -> Lab:
        """The profile, as changed for this report."""
        texts = {key: Worded({"en": text}) for key, text in self.signatories.items() if text}
        return replace(
            self.lab, texts=self.lab.texts | texts, heat_unit=self.heat_unit or self.lab.heat_unit
        )


@cache
def _roles() -> dict[str, str]:
    """By a detail's label in any language."""
    return {
        fold(Translator(lang)(label)): role
        for role, label in DETAIL_LABELS.items()
        for lang in LANGUAGES
    }
