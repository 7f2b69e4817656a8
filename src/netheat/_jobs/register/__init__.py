"""The register job: test reports that are numbered, kept, replaced and withdrawn."""

from netheat._jobs.register.amending import amend, retyped
from netheat._jobs.register.defaults import folder_named, register_path, with_stored_settings
from netheat._jobs.register.issuing import IssueOutcome, issue, next_number, preview, standing
from netheat._jobs.register.keeping import (
    backup,
    cancel,
    check_due,
    copy_of,
    document,
    listing,
    search,
)
from netheat._jobs.register.recording import file_stem
from netheat._jobs.register.rows import STATES, Row
from netheat._store.register.book import REGISTER, Protocol

__all__ = [
    "REGISTER",
    "STATES",
    "IssueOutcome",
    "Protocol",
    "Row",
    "amend",
    "backup",
    "cancel",
    "check_due",
    "copy_of",
    "document",
    "file_stem",
    "folder_named",
    "issue",
    "listing",
    "next_number",
    "preview",
    "register_path",
    "retyped",
    "search",
    "standing",
    "with_stored_settings",
]
