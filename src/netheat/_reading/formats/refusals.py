"""Refusals that several formats share."""

from netheat._i18n import Message

DAMAGED = Message("the file is damaged or cut short; copy or export it again")
BINARY = Message(
    "this is not a table; give CSV, a workbook, DOCX, PDF, Parquet or JSON, "
    "as it is or in a zip or gzip"
)
