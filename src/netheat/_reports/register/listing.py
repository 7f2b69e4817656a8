"""The register on paper or in a workbook, and the record of its check."""

import datetime
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from netheat._files.output import whole_file
from netheat._i18n import Message, Translator, joined, located
from netheat._methods.catalog import UNIT_NAMES
from netheat._reports.document import DASH, Block, Details, Document, Grid, Paragraph
from netheat._reports.letterhead import Letterhead
from netheat._reports.protocol.conformity import VERDICT_WORDS
from netheat._reports.protocol.results_table import NUMBER
from netheat._reports.register.dossier import NOT_ACCEPTED, read_detail, result_in
from netheat._reports.render.write import DOCUMENT_FORMATS, write_document
from netheat._store.lab import LAB_KEYS, Lab
from netheat._store.register.book import Protocol
from netheat._version import __version__

STATUS_WORDS = {
    "issued": Message("in force"),
    "replaced": Message("replaced"),
    "cancelled": Message("cancelled"),
}
TITLE = Message("Register of test reports")
_LAST_HASH = Message("Hash of the last entry")
_DATE, _SAMPLE, _CUSTOMER = Message("Date of issue"), Message("Sample"), Message("Customer")
_PEOPLE = ("tested_by", "checked_by", "approver_name")
_STATUS, _CODE = Message("Status"), Message("Check code")


def fate(protocol: Protocol) -> Message:
    about = {"date": protocol.ended, "text": protocol.ended_reason}
    if protocol.status == "replaced":
        return Message(
            "replaced on {date} by No. {number}: {text}", number=protocol.replaced_by, **about
        )
    if protocol.status == "cancelled":
        return Message("cancelled on {date}: {text}", **about)
    return STATUS_WORDS["issued"]


def history(protocol: Protocol) -> Message:
    if not protocol.replaces:
        return fate(protocol)
    return joined(
        [fate(protocol), Message("replaces No. {number}", number=protocol.replaces)], "; "
    )


def sample_of(protocol: Protocol) -> object:
    name, day = protocol.sample or DASH, read_detail("date", protocol.sample_date)
    return Message("{name} ({label})", name=name, label=day) if day else name


def heading(protocol: Protocol) -> Message:
    return Message(
        "No. {number} of {date}, sample {sample}",
        number=protocol.number,
        date=protocol.date,
        sample=sample_of(protocol),
    )


def result_of(protocol: Protocol) -> Message:
    return result_in(protocol.dossier)


def _accepted(protocol: Protocol) -> Decimal | None:
    return None if protocol.dossier["record"].get("beyond_r") else protocol.net_heat


def plain(protocol: Protocol) -> dict[str, object]:
    """For programs."""
    kept, heat = protocol.dossier, _accepted(protocol)
    return {
        "number": protocol.number,
        "date": protocol.date.isoformat(),
        "sample": protocol.sample or None,
        "sample_date": protocol.sample_date or None,
        "customer": protocol.customer or None,
        "net_heat": heat and (int(heat) if heat.as_tuple().exponent == 0 else float(heat)),
        "unit": protocol.unit,
        "method": kept["record"]["method"],
        "verdict": protocol.verdict,
        **{role: kept["profile"].get(role) for role in _PEOPLE},
        "status": protocol.status,
        "replaces": protocol.replaces,
        "replaced_by": protocol.replaced_by,
        "reason": protocol.ended_reason or protocol.reason,
        "ended": protocol.ended and protocol.ended.isoformat(),
        "check_code": protocol.check_code,
        "version": protocol.version,
        "source": kept["source"],
    }


def table(protocols: Sequence[Protocol]) -> Grid:
    header = [NUMBER, _DATE, _SAMPLE, _CUSTOMER, Message("Result"), _CODE, _STATUS]
    rows = [
        [
            *(each.number, each.date, sample_of(each), each.customer or DASH),
            *(result_of(each), each.check_code, history(each)),
        ]
        for each in protocols
    ]
    return Grid(header, rows, [15, 20, 23, 37, 25, 31, 29], "lcllccl")


def last_hash_line(last_hash: str) -> Message:
    return joined([_LAST_HASH, last_hash or DASH], ":\n")


def write_listing(
    protocols: Sequence[Protocol],
    last_hash: str,
    remarks: Sequence[Message],
    lab: Lab,
    output: Path,
    lang: str,
) -> None:
    from netheat._writing.formats import format_of

    today = datetime.date.today()
    title = Message("{title} as of {date}", title=TITLE, date=today)
    closing = [
        *remarks,
        located(Message("Test reports listed"), len(protocols)),
        last_hash_line(last_hash),
    ]
    if format_of(output, ("xlsx", *DOCUMENT_FORMATS)) == "xlsx":
        _write_workbook(protocols, closing, output, Translator(lang.split("+")[0]))
        return
    blocks: list[Block] = [Paragraph(lab.texts["name"], "centred")] if "name" in lab.texts else []
    blocks += [Paragraph(title, "title"), table(protocols), *map(Paragraph, closing)]
    write_document(Document(title, blocks, today), output, lang)


def _write_workbook(
    protocols: Sequence[Protocol], closing: Sequence[Message], output: Path, translate: Translator
) -> None:
    from netheat._writing.xlsx.package import write_package
    from netheat._writing.xlsx.plain_rows import plain_sheet
    from netheat._writing.xlsx.styles import styles_xml

    header: list[object] = [NUMBER, _DATE, _SAMPLE, Message("Date of the sample"), _CUSTOMER]
    header += [Message("Net heat of combustion"), Message("Unit"), Message("Conclusion"), _STATUS]
    header += [
        Message("Replaces No."),
        Message("Replaced by No."),
        Message("No longer stands since"),
    ]
    header += [Message("Reason"), _CODE, *(LAB_KEYS[role] for role in _PEOPLE)]
    rows = [
        [
            *(each.number, each.date, each.sample, read_detail("date", each.sample_date) or None),
            *(each.customer or None, _accepted(each) or NOT_ACCEPTED, UNIT_NAMES[each.unit]),
            *(VERDICT_WORDS.get(each.verdict or ""), STATUS_WORDS[each.status], each.replaces),
            *(each.replaced_by, each.ended, each.ended_reason or each.reason, each.check_code),
            *map(each.dossier["profile"].get, _PEOPLE),
        ]
        for each in protocols
    ]
    notes = range(len(rows) + 2, len(rows) + 2 + len(closing))
    cells: list[Sequence[object]] = [header, *rows, [], *([each] for each in closing)]
    sheet = plain_sheet(translate(Message("Register")), cells, {0, *notes}, translate)
    with whole_file(output) as file:
        write_package(file, [sheet], styles_xml(translate(Message("yyyy-MM-dd")).lower()))


def check_blocks(
    count: int, failures: Sequence[tuple[Protocol, list[Message]]], faults: Sequence[Message]
) -> list[Block]:
    counts = [
        (Message("Records recomputed"), count),
        (Message("Records that agree"), count - len(failures)),
    ]
    blocks: list[Block] = [Details(counts), *map(Paragraph, faults)]
    if failures:
        rows = [[each.number, each.date, joined(unlike, "; ")] for each, unlike in failures]
        blocks.append(Grid([NUMBER, _DATE, Message("What differs")], rows, [25, 25, 128], "lcl"))
    conclusion = (
        Message("The check of the register failed.")
        if failures or faults
        else Message("Every record recomputes, and the register agrees with its hashes.")
    )
    return [*blocks, Paragraph(conclusion, "strong")]


def check_record(
    count: int,
    versions: Sequence[str],
    failures: Sequence[tuple[Protocol, list[Message]]],
    faults: Sequence[Message],
    last_hash: str,
    letterhead: Letterhead,
) -> Document:
    numbered = letterhead.numbered()
    about = [
        (Message("Version of netheat"), __version__),
        (Message("Versions that made the records"), joined(versions) if versions else DASH),
    ]
    basis = Message(
        "Each test report in the register was calculated again from its recorded inputs, with "
        "their conversions, and its results and conclusion were compared with those issued. Each "
        "entry and each document was compared with its hash."
    )
    blocks: list[Block] = [
        letterhead.masthead(),
        Paragraph(Message("CHECK OF THE REGISTER No. {number} of {date}", **numbered), "title"),
        Paragraph(basis),
        Details(about),
        *check_blocks(count, failures, faults),
        Paragraph(last_hash_line(last_hash)),
        letterhead.signatures("checked_by"),
        Paragraph(Message("End of the record of the check"), "centred"),
    ]
    title = Message("Check of the register No. {number} of {date}", **numbered)
    return Document(title, blocks, letterhead.date)
