"""What a user chooses about a test report."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from netheat._errors import NetheatError, check_choice, nearest, unknown
from netheat._i18n import LANGUAGES, Message, Translator, Worded, quoted
from netheat._methods.catalog import FORMS, TEST_LABELS
from netheat._reading.words.details import DETAIL_LABELS
from netheat._reading.words.vocabulary import fold
from netheat._reports.render.write import DOCUMENT_FORMATS
from netheat._store.lab import HEAT_UNITS, METHOD_KEYS, SIGNATORY_KEYS, Lab
from netheat._writing.formats import format_of

REPORT_LANGUAGES = ("en", "ru", "ru+en")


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

    def __post_init__(self) -> None:
        check_choice("lang", self.lang, REPORT_LANGUAGES)
        check_choice("heat_unit", self.heat_unit, (*HEAT_UNITS, None))
        kind = self.folder_format or format_of(self.output, DOCUMENT_FORMATS)
        if self.template and kind != "docx":
            raise NetheatError(Message("a filled form is a Word file; name the output .docx"))
        # A near miss of a key is a slip, and not a label of the lab's own.
        slips = [
            key
            for key in self.details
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
        """By the key of DETAIL_LABELS where there is one, and else by the lab's own label."""
        roles = {
            fold(Translator(lang)(label)): role
            for role, label in DETAIL_LABELS.items()
            for lang in LANGUAGES
        }
        given = {roles.get(fold(key), key): text for key, text in self.details.items()}
        return given | {"sample": self.sample_name} if self.sample_name else given

    def issuer(self) -> Lab:
        """The profile, as changed for this report."""
        texts = {key: Worded({"en": text}) for key, text in self.signatories.items() if text}
        return replace(
            self.lab, texts=self.lab.texts | texts, heat_unit=self.heat_unit or self.lab.heat_unit
        )
