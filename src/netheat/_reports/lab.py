"""The lab profile: who issues a report, and by which methods its inputs are usually measured."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from netheat._files.os_errors import blamed_on
from netheat._files.settings import FORMAT, TABLE, TEXT, check_keys, load_settings
from netheat._i18n import Message, Translator, Worded
from netheat._methods.catalog import LABELS, TEST_LABELS

LAB_KEYS = {
    "name": Message("Laboratory"),
    "address": Message("Address"),
    "accreditation": Message("Accreditation record"),
    "place_of_work": Message("Place of work"),
    "approver_post": Message("Post of the approver"),
    "approver_name": Message("Name of the approver"),
    "tested_by": Message("Tested by"),
    "checked_by": Message("Checked by"),
}
METHOD_KEYS = {**TEST_LABELS, "aromatics_hplc": LABELS["aromatics_hplc"]}


@dataclass(frozen=True)
class Lab:
    texts: dict[str, Worded] = field(default_factory=dict)  # only those that are filled in
    methods: dict[str, str] = field(default_factory=dict)
    path: Path | None = None


def load_lab(name: str | os.PathLike[str] | None) -> Lab:
    """With no profile, every detail is left blank."""
    if not name:
        return Lab()
    path = Path(name)
    kinds = dict.fromkeys(LAB_KEYS, TEXT)
    with blamed_on(str(path)):
        settings = load_settings(path, {**kinds, "en": TABLE, "methods": TABLE})
        english, methods = settings.get("en", {}), settings.get("methods", {})
        check_keys(english, kinds)
        check_keys(methods, dict.fromkeys(METHOD_KEYS, TEXT))
    texts = {
        key: Worded(
            {"ru": settings.get(key) or english[key], "en": english.get(key) or settings[key]}
        )
        for key in LAB_KEYS
        if settings.get(key, "").strip() or english.get(key, "").strip()
    }
    return Lab(texts, methods, path)


def lab_template(translate: Translator) -> str:
    def comment(text: Message) -> str:
        return f"# {translate(text)}"

    lines = [
        comment(
            Message(
                "Lab profile for netheat. What is left empty becomes a line to fill in by hand."
            )
        ),
        comment(Message("Text that holds double quotes goes in single ones.")),
        f"format = {FORMAT}",
    ]
    for key, label in LAB_KEYS.items():
        lines += ["", comment(label), f'{key} = ""']
    lines += [
        "",
        comment(
            Message("The test methods to cite where neither the file nor an option names one.")
        ),
        "[methods]",
    ]
    lines += [f'{key} = ""  {comment(label)}' for key, label in METHOD_KEYS.items()]
    lines += [
        "",
        comment(Message("The same keys as above, where a report in English needs other words.")),
        "[en]",
    ]
    return "\n".join([*lines, '# name = ""', '# address = ""', ""])
