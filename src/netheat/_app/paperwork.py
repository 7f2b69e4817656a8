"""The form of a test report, and the issuing of one."""

import datetime
import shutil
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from flask import g, render_template, request

from netheat._app import view
from netheat._errors import NetheatError
from netheat._i18n import Message, quoted
from netheat._jobs import report as job
from netheat._jobs.outcome import Progress
from netheat._methods.catalog import TEST_LABELS
from netheat._methods.editions import editions
from netheat._reading.cells.dates import read_date
from netheat._reading.words.details import DETAIL_LABELS
from netheat._reports.protocol.paperwork import Paperwork
from netheat._reports.protocol.sample_details import USUAL_DETAILS
from netheat._store.lab import HEAT_UNITS, SIGNATORY_KEYS
from netheat._store.settings import FORM, LAB

LANGUAGES = {"ru": "Русский", "en": "English", "ru+en": "Русский + English"}
_KINDS = {"pdf": ".pdf", "docx": ".docx", "form": ".docx", "preview": ".pdf"}


def form_values() -> dict[str, Any]:
    store = view.state().store
    standards = {
        each.method: {"": Message("By the report's language")} for each in editions().values()
    }
    for name, each in editions().items():
        standards[each.method][name] = Message(
            "{name} ({label})", name=each.designation, label=name
        )
    return {
        "number": store.next_number(),
        "today": datetime.date.today(),
        "has_profile": store.existing(LAB) is not None,
        "has_form": store.existing(FORM) is not None,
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


def number_warning(number: str) -> Message | None:
    day = view.state().store.used_numbers().get(number.strip())
    used = Message("Number {number} was already used on {date}.", number=number, date=day)
    return used if day else None


def issue_date(text: str) -> datetime.date | None:
    date = read_date(text)
    if text.strip() and date is None:
        raise NetheatError(
            Message(
                "the date of issue {text} is not a date; write it as 05.03.2026", text=quoted(text)
            )
        )
    return date


def _section(form: Mapping[str, str], name: str) -> dict[str, str]:
    pairs = ((key.partition("."), text.strip()) for key, text in form.items())
    return {key: text for (section, _, key), text in pairs if section == name and text}


def _paperwork(kind: str) -> Paperwork:
    form, state = request.form, view.state()
    folder, suffix = state.new_folder(), _KINDS[kind]
    each = form.get("each") and kind != "preview" and "row" not in form
    lines = (line.partition(":") for line in form.get("lines", "").splitlines() if line.strip())
    return Paperwork(
        folder / ("reports" if each else f"report{suffix}"),
        form["lang"],
        suffix[1:] if each else None,
        state.store.lab(),
        form["number"].strip() or None,
        issue_date(form["date"]),
        list(_section(form, "edition").values()),
        "explain" in form,
        form.get("replaces", "").strip() or None,
        _section(form, "detail") | {label.strip(): text.strip() for label, _, text in lines},
        _section(form, "test"),
        list(_section(form, "supplied")),
        heat_unit=form.get("heat_unit") or None,
        template=state.store.existing(FORM) if kind == "form" else None,
        signatories=_section(form, "signatory"),
    )


def issue(requested: Callable[[Paperwork], job.ReportRequest]) -> str:
    """Makes what the pressed button asks for. The same report in another format is no new one."""
    kind = request.form.get("kind", "pdf")
    asked = requested(_paperwork(kind))
    if kind == "preview":
        return view.start(lambda _: job.preview(asked, "png"), _show_pages)
    number = asked.paperwork.number or ""
    warning = None if "again" in request.form else number_warning(number)
    fields = [(key, text) for key, text in request.form.items(multi=True) if key != "kind"]
    show = partial(_show_issued, asked.paperwork, kind, warning, fields)
    return view.start(partial(_write, asked), show)


def _write(asked: job.ReportRequest, progress: Progress) -> job.ReportOutcome:
    outcome = job.report(asked, progress)
    if asked.paperwork.folder_format:
        folder = asked.paperwork.output
        outcome.written = [Path(shutil.make_archive(str(folder), "zip", folder))]
    return outcome


def _show_issued(
    paperwork: Paperwork,
    kind: str,
    warning: Message | None,
    fields: list[tuple[str, str]],
    outcome: job.ReportOutcome,
) -> str:
    if paperwork.number:
        view.state().store.use_number(paperwork.number)
    name = g.translate(Message("Test report {number}", number=paperwork.number or "")).strip()
    return render_template(
        "issued.html",
        name=name,
        address=view.offer(outcome.written[0], name),
        notices=outcome.notices,
        warning=warning,
        kind=kind,
        fields=fields,
        paper=form_values(),
    )


def _show_pages(outcome: job.ReportOutcome) -> str:
    folder, addresses = view.state().new_folder(), []
    for number, image in enumerate(outcome.pages[:10], 1):
        (path := folder / f"{number}.png").write_bytes(image)
        addresses.append(view.offer(path, str(number)))
    return render_template("preview.html", addresses=addresses, count=len(outcome.pages))
