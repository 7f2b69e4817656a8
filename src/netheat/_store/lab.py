"""The lab profile: who issues a report, with what equipment, and by which methods."""

import datetime
import io
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import zip_longest
from pathlib import Path
from typing import Any

from netheat._errors import NetheatError, check_choice
from netheat._files.os_errors import blamed_on, explained
from netheat._files.settings import (
    DATE,
    LIST,
    TABLE,
    TEXT,
    Key,
    check_keys,
    check_section,
    described,
    load_settings,
)
from netheat._i18n import Message, Translator, Worded, located
from netheat._methods.catalog import LABELS, TEST_LABELS, UNIT_NAMES
from netheat._methods.precision import STANDARDS, Uncertainties, choose_uncertainties
from netheat._reading.cells.dates import read_date
from netheat._store.register.numbers import Pattern

LAB_FORMAT = 3
HEAT_UNITS = {unit: UNIT_NAMES[unit] for unit in ("MJ/kg", "kJ/kg")}
SIGNATORY_KEYS = {
    "approver_post": Message("Post of the approver"),
    "approver_name": Message("Name of the approver"),
    "tested_by_post": Message("Post of who tested"),
    "tested_by": Message("Tested by"),
    "checked_by_post": Message("Post of who checked"),
    "checked_by": Message("Checked by"),
}
# The texts, each of which [en] may give in English.
LAB_KEYS = {
    "name": Message("Laboratory"),
    "address": Message("Address"),
    "phone": Message("Telephone"),
    "email": Message("E-mail"),
    "accreditation": Message("Accreditation record"),
    "place_of_work": Message("Place of work"),
    **SIGNATORY_KEYS,
}
PROFILE_KEYS = {
    **{key: Key(label) for key, label in LAB_KEYS.items()},
    "logo": Key(Message("Logo"), hint=Message("A PNG or JPEG file, beside the profile.")),
    "heat_unit": Key(Message("Unit of net heat"), choices=HEAT_UNITS),
    "notes": Key(Message("Standing notes"), LIST, Message("Printed in every test report.")),
    "numbering": Key(
        Message("Numbering of test reports"),
        hint=Message(
            "For the register: {counter} counts, and {year} is the year, as in {examples}.",
            counter="{n}",
            year="{yy}",
            examples="ТС-1/{n}, {n:03}/{yy}",
        ),
    ),
}
METHOD_KEYS = {**TEST_LABELS, "aromatics_hplc": LABELS["aromatics_hplc"]}
# The section [uncertainty]. A value is text or a number.
UNCERTAINTY_KEYS = {
    standard: Key(
        Message("Expanded uncertainty U for {method}", method=standard.upper()),
        hint=Message(
            "The lab's own figure in MJ/kg at k = 2, or R to derive it from the reproducibility."
        ),
    )
    for standard in STANDARDS
}
EQUIPMENT_KEYS = {
    "name": Key(Message("Equipment"), required=True),
    "serial": Key(Message("Serial number")),
    "certificate": Key(Message("Verification certificate")),
    "verified": Key(Message("Verified on"), DATE),
    "valid_until": Key(Message("Valid until"), DATE),
    "test": Key(
        Message("Used for"), hint=Message("If empty, it is always listed"), choices=TEST_LABELS
    ),
}
VERIFICATION_KEYS = {
    "method": Key(
        Message("Test method"), hint=Message("One that an edition does not list."), required=True
    ),
    "record": Key(Message("The lab's record of its verification"), required=True),
}
# The sections that may be repeated.
PROFILE_LISTS = {"equipment": EQUIPMENT_KEYS, "verification": VERIFICATION_KEYS}

_LOGO_PIXELS = (360, 360)


@dataclass(frozen=True)
class Lab:
    texts: dict[str, Worded] = field(default_factory=dict)  # only those that are filled in
    methods: dict[str, str] = field(default_factory=dict)
    path: Path | None = None
    logo: bytes = b""  # a PNG
    heat_unit: str = "MJ/kg"
    notes: tuple[Worded, ...] = ()
    equipment: tuple[dict[str, Any], ...] = ()  # by EQUIPMENT_KEYS
    verifications: dict[str, str] = field(default_factory=dict)  # records, by method
    uncertainty: Uncertainties = field(default_factory=dict)
    numbering: str = ""  # the register's pattern


def load_lab(name: str | os.PathLike[str] | None) -> Lab:
    """With no profile, every detail is left blank."""
    if not name:
        return Lab()
    with blamed_on(str(name)):
        kinds = {key: each.kind for key, each in PROFILE_KEYS.items()}
        kinds |= dict.fromkeys(("en", "methods", "uncertainty"), TABLE)
        kinds |= dict.fromkeys(PROFILE_LISTS, LIST)
        return lab_of(load_settings(Path(name), kinds, LAB_FORMAT), Path(name))


def lab_of(settings: Mapping[str, Any], path: Path) -> Lab:
    english, methods = settings.get("en", {}), settings.get("methods", {})
    check_keys(english, {**dict.fromkeys(LAB_KEYS, TEXT), "notes": LIST})
    check_keys(methods, dict.fromkeys(METHOD_KEYS, TEXT))
    heat_unit = settings.get("heat_unit") or Lab.heat_unit
    check_choice("heat_unit", heat_unit, HEAT_UNITS)
    Pattern(numbering := settings.get("numbering", "").strip())
    equipment, verifications = (
        [check_section(each, keys, name) for each in settings.get(name, ())]
        for name, keys in PROFILE_LISTS.items()
    )
    texts = {key: _worded(settings.get(key, ""), english.get(key, "")) for key in LAB_KEYS}
    notes = zip_longest(settings.get("notes", ()), english.get("notes", ()), fillvalue="")
    return Lab(
        {key: text for key, text in texts.items() if text},
        methods,
        path,
        load_logo(path.parent / settings["logo"]) if settings.get("logo") else b"",
        heat_unit,
        tuple(filter(None, (_worded(str(own), str(other)) for own, other in notes))),
        tuple(map(_with_dates, equipment)),
        {each["method"]: each["record"] for each in verifications},
        choose_uncertainties(settings.get("uncertainty")),
        numbering,
    )


def _worded(own: str, english: str) -> Worded | None:
    own, english = own.strip(), english.strip()
    return Worded({"ru": own or english, "en": english or own}) if own or english else None


def _with_dates(item: dict[str, Any]) -> dict[str, Any]:
    for key in ("verified", "valid_until"):
        if key in item and not isinstance(item[key], datetime.date):
            item[key] = read_date(item[key])
            if item[key] is None:
                raise NetheatError(Message("{name} must be {kind}", name=key, kind=DATE))
    return item


def load_logo(path: Path) -> bytes:
    """As a small PNG, which every renderer takes whatever the camera or the editor wrote."""
    from PIL import Image, ImageOps

    with explained(path), path.open("rb") as file:
        try:
            image = ImageOps.exif_transpose(Image.open(file, formats=("PNG", "JPEG")))
            image = image.convert("RGBA")
        except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
            cause = Message("a logo must be a whole PNG or JPEG file; save it again as one")
            raise NetheatError(located(str(path), cause)) from None
    image.thumbnail(_LOGO_PIXELS)
    image.save(buffer := io.BytesIO(), "PNG", icc_profile=None)
    return buffer.getvalue()


def lab_template(translate: Translator) -> str:
    def comment(text: Message) -> str:
        return f"# {translate(text)}"

    def optional(name: str, title: Message) -> list[str]:
        lines = described(PROFILE_LISTS[name], dict.fromkeys(PROFILE_LISTS[name], '#""'), translate)
        pairs = zip(lines[1::2], lines[::2], strict=True)
        return ["", comment(title), f"# [[{name}]]", *(f"{key}  {about}" for key, about in pairs)]

    lines = [
        comment(
            Message(
                "Lab profile for netheat. What is left empty becomes a line to fill in by hand."
            )
        ),
        comment(Message("Text that holds double quotes goes in single ones.")),
        f"format = {LAB_FORMAT}",
        "",
        *described(PROFILE_KEYS, {"heat_unit": '"MJ/kg"', "notes": "[]"}, translate),
        "",
        comment(
            Message("The test methods to cite where neither the file nor an option names one.")
        ),
        "[methods]",
        *(f'{key} = ""  {comment(label)}' for key, label in METHOD_KEYS.items()),
        "",
        "[uncertainty]",
        *described(UNCERTAINTY_KEYS, {}, translate),
        "",
        comment(Message("The same keys as above, where a report in English needs other words.")),
        "[en]",
        '# name = ""',
        '# address = ""',
        *optional("equipment", Message("Repeat this section for each instrument.")),
        *optional(
            "verification", Message("Repeat this section for each method that the lab verified.")
        ),
    ]
    return "\n".join([*lines, ""])
