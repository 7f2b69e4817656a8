"""The form of a test report."""

import datetime
from collections import Counter
from contextlib import suppress
from typing import Any

from flask import request

from netheat._app import view
from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._jobs import register
from netheat._methods.catalog import TEST_LABELS
from netheat._methods.editions import Edition, editions
from netheat._reading.cells.dates import read_date
from netheat._reading.words.details import DETAIL_LABELS
from netheat._reports.protocol.paperwork import Paperwork, typed_lines
from netheat._reports.protocol.sample_details import USUAL_DETAILS
from netheat._store.lab import HEAT_UNITS, SIGNATORY_KEYS
from netheat._store.register.book import open_book
from netheat._store.settings import LAB

LANGUAGES = {"ru": "Русский", "en": "English", "ru+en": "Русский + English"}


def next_number() -> str | None:
    store = view.state().store
    with suppress(NetheatError):  # issuing will say why there is none
        return register.next_number(view.register(), store.lab())
    return None


def number_warning() -> Message | None:
    """While a number is typed. Issuing has the last word."""
    number, state = request.form.get("number", "").strip(), view.state()
    if not number:
        return None
    day = state.store.used_numbers().get(number)
    with suppress(NetheatError), open_book(view.register()) as book:
        issued = issue_date(request.form.get("date", "")) or datetime.date.today()
        day = book.numbering.used_on(number, issued.year) or day
    used = Message("Number {number} was already used on {date}.", number=number, date=day)
    return used if day else None


def edition_choices(method: str | None = None) -> dict[str, object]:
    """The printings of one edition are told apart by their dates."""
    names = Counter(each.designation for each in editions().values())

    def label(edition: Edition) -> object:
        if names[edition.designation] == 1:
            return edition.designation
        year = edition.dates["printed"][:4]
        return Message("{name}, printed in {year}", name=edition.designation, year=year)

    return {name: label(each) for name, each in editions().items() if method in (None, each.method)}


def form_values() -> dict[str, Any]:
    store = view.state().store
    default: dict[str, object] = {"": Message("By the report's language")}
    standards = {
        each.method: default | edition_choices(each.method) for each in editions().values()
    }
    return {
        "number": next_number(),
        "has_profile": store.existing(LAB) is not None,
        "has_form": store.form() is not None,
        "languages": LANGUAGES,
        "heat_units": {"": Message("As in the profile"), **HEAT_UNITS},
        "usual": {role: DETAIL_LABELS[role] for role in USUAL_DETAILS},
        "other": {
            role: label for role, label in DETAIL_LABELS.items() if role not in USUAL_DETAILS
        },
        "tests": TEST_LABELS,
        "signatories": SIGNATORY_KEYS,
        "standards": standards,
    }


def issue_date(text: str) -> datetime.date | None:
    date = read_date(text)
    if text.strip() and date is None:
        raise NetheatError(
            Message(
                "the date of issue {text} is not a date; write it as 05.03.2026", text=quoted(text)
            )
        )
    return date


def _section(name: str, *, with_empty: bool = False) -> dict[str, str]:
    pairs = ((key.partition("."), text.strip()) for key, text in request.form.items())
    return {
        key: text for (section, _, key), text in pairs if section == name and (text or with_empty)
    }


def typed_details() -> dict[str, str]:
    """An amendment starts from the details of the report, so an empty one has been taken out."""
    return _section("detail", with_empty=bool(request.form.get("amend")))


def typed() -> Paperwork:
    form, state = request.form, view.state()
    template = state.store.form() if "own form" in form or form.get("kind") == "form" else None
    return Paperwork(
        state.new_folder(),
        form["lang"],
        "docx" if template or form.get("kind") == "docx" else "pdf",
        state.store.lab(),
        form["number"].strip() or None,
        issue_date(form["date"]),
        list(_section("edition").values()),
        "explain" in form,
        None if form.get("amend") else form.get("replaces", "").strip() or None,
        details=typed_details(),
        test_methods=_section("test"),
        supplied=list(_section("supplied")),
        heat_unit=form.get("heat_unit") or None,
        template=template,
        signatories=_section("signatory"),
        lines=typed_lines(form.get("lines", "")),
    )
