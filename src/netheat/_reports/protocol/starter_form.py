"""A Word form to start from: it works as it is, and lists every field."""

from netheat._i18n import Message
from netheat._reports.document import (
    Block,
    Details,
    Document,
    Grid,
    Masthead,
    Paragraph,
    Signatures,
)
from netheat._reports.protocol.form_fields import REPORT_FIELDS, SAMPLE_FIELDS, SENTENCE_FIELDS
from netheat._reports.render.write import document_bytes
from netheat._store.lab import LAB_KEYS


def _field(name: str) -> str:
    return f"{{{{ {name} }}}}"


def starter_form(lang: str) -> bytes:
    numbered = {"number": _field("number"), "date": _field("date")}
    columns = {
        Message("No."): _field("row"),
        Message("Sample"): _field("sample"),
        Message("Test method"): _field("method"),
        Message("Unit"): _field("unit"),
        Message("Norm"): _field("norm"),
        Message("Result"): _field("net_heat_with_uncertainty"),
        Message("Sulfur correction"): _field("basis"),
        Message("Conclusion"): _field("verdict"),
    }
    guide = Message(
        "Put a field's name in double braces anywhere in your own form, as above. A header of the "
        "journal, or the label of a line of the lab's own, serves as a name too. A table row that "
        "names a sample and gives its result is repeated for each sample. Delete this list."
    )
    fields = {**SAMPLE_FIELDS, **SENTENCE_FIELDS, **REPORT_FIELDS}
    blocks: list[Block] = [
        Masthead(
            [_field("lab_name"), _field("address")],
            [
                Message("APPROVED"),
                _field("approver_post"),
                "_" * 10 + " " + _field("approver_name"),
            ],
            [(LAB_KEYS["accreditation"], _field("accreditation"))],
        ),
        Paragraph(Message("TEST REPORT No. {number} of {date}", **numbered), "title"),
        Paragraph(Message("Net heat of combustion"), "heading"),
        Grid(list(columns), [list(columns.values())], [10, 22, 32, 18, 20, 20, 31, 26], "clcccccc"),
        Paragraph(Message("Remarks"), "heading"),
        Paragraph(_field("remarks")),
        # This also parts the remarks, which may be long, from what is kept with the signatures.
        Details([(REPORT_FIELDS["equipment"], _field("equipment"))]),
        Paragraph(Message("Calculated with {program}.", program=_field("program"))),
        Signatures([(LAB_KEYS[key], _field(key)) for key in ("tested_by", "checked_by")]),
        Paragraph(Message("Fields of a form"), "heading"),
        Paragraph(guide),
        Grid([Message("Field"), Message("Meaning")], list(fields.items()), [1, 3], "ll"),
    ]
    title = Message("Test report No. {number} of {date}", **numbered)
    return document_bytes(Document(title, blocks), "docx", lang)
