"""The register job: test reports that are numbered, kept, replaced and withdrawn."""

from netheat._jobs.register.amending import amend
from netheat._jobs.register.by_hand import Correction, as_typed, corrected
from netheat._jobs.register.defaults import (
    folder_named,
    register_path,
    stored_limit,
    with_limit,
    with_stored_settings,
)
from netheat._jobs.register.issuing import IssueOutcome, issue, next_number, preview
from netheat._jobs.register.keeping import (
    ListOutcome,
    backup,
    cancel,
    check_due,
    copy_of,
    document,
    listing,
    look_up,
    search,
)
from netheat._jobs.register.recording import file_stem
from netheat._jobs.register.rows import STATES, Row
from netheat._store.register.book import REGISTER, Protocol

__all__ = [
    "REGISTER",
    "STATES",
    "Correction",
    "IssueOutcome",
    "ListOutcome",
    "Protocol",
    "Row",
    "amend",
    "as_typed",
    "backup",
    "cancel",
    "check_due",
    "copy_of",
    "corrected",
    "document",
    "file_stem",
    "folder_named",
    "issue",
    "listing",
    "look_up",
    "next_number",
    "preview",
    "register_path",
    "search",
    "stored_limit",
    "with_limit",
    "with_stored_settings",
]
