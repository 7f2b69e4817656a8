"""All that the register keeps of a test report, around the record that the document carries.

It is stored as JSON, so its keys never change; docs/reference/register.md lists them.
"""

import datetime
from collections.abc import Mapping
from dataclasses import asdict, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from netheat._i18n import Message
from netheat._methods.catalog import INPUT_OF, TEST_OF
from netheat._methods.constants import MJ_KG
from netheat._reading.cells.dates import DATES
from netheat._reports.protocol.paperwork import Paperwork
from netheat._reports.protocol.publish import Publisher
from netheat._reports.register.record import Record, calculation, text_of
from netheat._screening.limits import Limit
from netheat._screening.options import Options
from netheat._screening.sample import Sample, amount
from netheat._store.lab import LAB_FORMAT, METHOD_KEYS, Lab, lab_of
from netheat._store.register.entries import file_hash, sha256

NOT_ACCEPTED = Message("determinations differ by more than r")
_NOT_OF_THE_SAMPLE = ("protocol_number", "protocol_date")


def dossier(sample: Sample, publisher: Publisher, paperwork: Paperwork, options: Options) -> Record:
    limits, lab = options.limits, publisher.issuer(sample)
    limit = sample.limit or (limits.default if limits else None)
    return {
        "record": calculation(sample, publisher.choices, publisher.form_fields),
        "details": details_of(sample),
        "lines": [list(line) for line in publisher.choices.lines],
        "typed": {each.form: each.typed for each in sample.measured},
        "test_methods": {each.form: each.method for each in sample.measured if each.method},
        "profile": _profile(lab),
        "logo": sha256(lab.logo) if lab.logo else None,
        "form": file_hash(paperwork.template) if paperwork.template else None,
        "limit": _plain(asdict(limit)) if limit else None,
        "choices": {
            "lang": paperwork.lang,
            "editions": list(paperwork.editions),
            "explain": paperwork.explain,
            "customer_data": sorted(paperwork.supplied),
            "heat_unit": paperwork.heat_unit,
            "signatories": dict(paperwork.signatories),
            "method": options.method,
            "units": options.units,
            "uncertainty": _plain(options.uncertainty),
            "decision_rule": options.decision_rule,
            "limit_by_fuel": bool(limits and (limits.by_fuel or options.spec_column)),
        },
    }


def details_of(sample: Sample) -> dict[str, str]:
    """Dates that were read are as 2026-03-05."""
    return {
        role: str(value) for role, value in sample.details.items() if role not in _NOT_OF_THE_SAMPLE
    }


def read_detail(role: str, text: str) -> str | datetime.date:
    try:
        return datetime.date.fromisoformat(text) if role in DATES else text
    except ValueError:
        return text


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, tuple | list):
        return list(map(_plain, value))
    if isinstance(value, Decimal):
        return text_of(value)
    return value.isoformat() if isinstance(value, datetime.date) else value


def _profile(lab: Lab) -> Record:
    """As it was used, with the keys of a profile's file."""

    def texts(lang: str) -> Record:
        worded = {key: each.texts.get(lang, each.texts["en"]) for key, each in lab.texts.items()}
        return worded | {"notes": [note.texts[lang] for note in lab.notes]}

    own = texts("ru")
    return own | {
        "format": LAB_FORMAT,
        "en": {key: text for key, text in texts("en").items() if text != own[key]},
        "heat_unit": lab.heat_unit,
        "numbering": lab.numbering,
        "methods": dict(lab.methods),
        "uncertainty": _plain(lab.uncertainty),
        "equipment": _plain(lab.equipment),
        "verification": [
            {"method": key, "record": text} for key, text in lab.verifications.items()
        ],
    }


def heat_in(kept: Record, value: str | Decimal) -> Message:
    """With its unit, as the report prints it."""
    unit = kept["record"]["unit"]
    unit = kept["profile"]["heat_unit"] if unit == MJ_KG else unit
    return amount(Decimal(value).scaleb(3 * (unit == "kJ/kg")), unit)


def result_in(kept: Record) -> Message:
    record = kept["record"]
    return NOT_ACCEPTED if record.get("beyond_r") else heat_in(kept, record["result"]["net_heat"])


def lab_in(kept: Record, logo: bytes = b"") -> Lab:
    return replace(lab_of(kept["profile"], Path()), path=None, logo=logo)


def test_methods_in(kept: Record) -> dict[str, str]:
    """By test, as a user gives them. Those that were the profile's are left to the profile."""
    keys = {
        form: form if form in METHOD_KEYS else TEST_OF[INPUT_OF[form]] for form in kept["typed"]
    }
    cited = {keys[form]: method for form, method in kept["test_methods"].items()}
    return dict(cited.items() - kept["profile"]["methods"].items())


def limit_in(kept: Record) -> Limit | None:
    if not kept["limit"]:
        return None
    limit: Record = kept["limit"] | {"names": tuple(kept["limit"]["names"])}
    for key in ("minimum", "stated_btu"):
        limit[key] = limit[key] and Decimal(limit[key])
    return Limit(**limit)
