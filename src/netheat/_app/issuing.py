"""Issues test reports through the register."""

import zipfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from flask import g, render_template, request

from netheat._app import paperwork, view
from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._jobs import register
from netheat._jobs.outcome import Progress
from netheat._jobs.register import Protocol, Row
from netheat._jobs.register.issuing import PreviewOutcome
from netheat._jobs.report import ReportRequest
from netheat._reports.protocol.paperwork import Paperwork

# Of the form's fields, those that a replacement does not take over.
_NOT_REFILLED = ("number", "date", "issued", "generation", "run", "reason", "kind", "row", "rest")


@dataclass
class Issued:
    kind: str
    rows: list[Row] = field(default_factory=list)
    notices: list[Message] = field(default_factory=list)
    protocols: list[Protocol] = field(default_factory=list)  # those to hand over
    summary: Message | None = None
    archive: Path | None = None  # of them, if they are several


def issue(requested: Callable[[Paperwork], ReportRequest], told: Sequence[Message] = ()) -> str:
    """Makes what the pressed button asks for. The page has `told` some notices already."""
    form, path, folder = request.form, view.register(), view.state().new_folder()
    kind = "docx" if form.get("kind") in ("docx", "form") else "pdf"
    show = partial(_show, {name: text for name, text in form.items() if text})
    if form.get("kind") == "preview":
        asked = requested(paperwork.typed())
        return view.start(lambda _: register.preview(path, asked), _show_draft)
    if form.get("issued") and not form.keys() & {"row", "rest"}:
        # Nothing was typed since, so it is the same reports that are wanted, in this format.
        ids = [int(each) for each in form["issued"].split()]
        return view.start(partial(_handed_over, Issued(kind), ids, path, folder), show)
    asked, reason = requested(paperwork.typed()), form.get("reason", "")
    replaced, _, place = form.get("amend", "").partition(" ")
    if replaced and not asked.typed and list(asked.wanted) != [f"#{place}"]:
        cause = Message("an amendment of another row is under way; finish it, or clear the form")
        raise NetheatError(cause)

    def job(progress: Progress) -> Issued:
        if replaced:
            outcome = register.amend(path, int(replaced), reason, asked, kind)
        else:
            outcome = register.issue(path, asked, progress, kind)
        # Of a whole journal, the reports of earlier days are not wanted again.
        states = ("issued", "same") if asked.wanted or asked.typed else ("issued",)
        ids = [row.protocol.id for row in outcome.rows if row.protocol and row.state in states]
        notices = [each for each in outcome.notices if each not in told]
        issued = Issued(kind, outcome.rows, notices, summary=outcome.summary())
        return _handed_over(issued, ids, path, folder, progress)

    return view.start(job, show)


def _handed_over(
    issued: Issued, ids: Sequence[int], path: Path, folder: Path, progress: Progress
) -> Issued:
    archive = folder / "reports.zip"
    with zipfile.ZipFile(archive, "w") as packed:
        for id in dict.fromkeys(ids):
            if ids[1:]:
                progress(len(issued.protocols) / len(ids))
            protocol, kind, content = register.document(path, id, issued.kind)
            issued.protocols.append(protocol)
            packed.writestr(f"{register.file_stem(protocol)}.{kind}", content)
    issued.archive = archive if len(issued.protocols) > 1 else None
    return issued


def _show(sent: Mapping[str, str], issued: Issued) -> str:
    name = g.translate(Message("Test reports"))
    return render_template(
        "issued.html",
        issued=issued,
        name=name,
        address=issued.archive and view.offer(issued.archive, name),
        refilled=partial(_refilled, sent),
        number=paperwork.next_number(),
    )


def _refilled(sent: Mapping[str, str], row: Row, protocol: Protocol) -> dict[str, str]:
    """The form, for a report that replaces this one."""
    details = protocol.dossier["details"].items()
    return {
        **{f"detail.{role}": g.translate(view.as_seen(text)) for role, text in details},
        **{name: text for name, text in sent.items() if name not in _NOT_REFILLED},
        f"ticked {sent.get('generation')}": str(row.place),
        "amend": f"{protocol.id} {row.place}",
        "amended": protocol.number,
    }


def _show_draft(outcome: PreviewOutcome) -> str:
    def offered(content: bytes, name: str, suffix: str) -> str:
        (path := view.state().new_folder() / f"draft{suffix}").write_bytes(content)
        return view.offer(path, name)

    name = g.translate(Message("Draft in the lab's own form"))
    return render_template(
        "preview.html",
        addresses=[offered(image, "page", ".png") for image in outcome.pages[:10]],
        count=len(outcome.pages),
        form=outcome.form and offered(outcome.form, name, ".docx"),
        name=name,
        notices=outcome.notices,
    )
