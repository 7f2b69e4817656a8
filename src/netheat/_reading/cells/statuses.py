"""What a status, or a sign, in a cell of its own says of a result."""

import enum
import re
from collections.abc import Mapping

from netheat._reading.cells.cell import is_empty, not_detected
from netheat._reading.words.phrases import is_one_of, says, says_only
from netheat._reading.words.tokens import fold, tokens

_BREAK = re.compile(r"[,;.(]| (?:[-–—]|and|by|и) |(?<=\w{7}):")


class Standing(enum.Enum):
    """Each but the last is named after its word list."""

    VOID = "void"
    REJECTED = "rejected"  # of a result that is void; of a sample, it may be the fuel that failed
    BLANK = "blank"
    CONTROL = "control"
    HELD = "held"
    LIVE = "live"
    UNKNOWN = ""


DROPPED = (Standing.VOID, Standing.REJECTED, Standing.BLANK, Standing.CONTROL)


def standing(text: str, title: str = "", chosen: Mapping[str, str] | None = None) -> Standing:
    """`title` heads the status, and `chosen` is the user's own word on some."""
    for status, action in (chosen or {}).items():
        if tokens(status) == tokens(text):
            return Standing.VOID if action == "drop" else Standing.LIVE
    if " | " in text:  # those of a sample's several rows, of which the worst counts
        kinds = {standing(each, title, chosen) for each in text.split(" | ")}
        return min(kinds - {Standing.LIVE}, key=list(Standing).index, default=Standing.LIVE)
    if not tokens(text) or (is_empty(text) and not is_one_of("status.blank", text)):
        return Standing.LIVE
    if is_one_of("status.yes status.no", text) and asks_yes_or_no(title):
        live = is_one_of("status.yes", text) == says("status.if_live", title)
        return Standing.LIVE if live else Standing.VOID
    known = (each for each in Standing if each.value and is_one_of(f"status.{each.value}", text))
    return next(known, Standing.VOID if voids(text) else Standing.UNKNOWN)


def asks_yes_or_no(title: str) -> bool:
    """Such as "Reportable" or "Is cancelled"."""
    return is_one_of("status.if_live status.if_void", fold(title).removeprefix("is "))


def voids(remark: str) -> bool:
    """Whether a remark opens by voiding its row: «Проба аннулирована», "Cancelled: wrong tank"."""
    opening = _BREAK.split(remark[:200].strip(), maxsplit=1)[0]
    return says("status.void", opening) and says_only("status.void status.of", opening)


def sign_of(text: str, *, below_if_yes: bool = False) -> str | None:
    """What a qualifier puts before its number: "<", ">" or nothing. None if it is not known."""
    if below_if_yes and is_one_of("status.yes", text):
        return "<"
    if is_one_of("cells.less sign.less", text) or not_detected(text):
        return "<"
    if is_one_of("cells.more sign.more", text):
        return ">"
    says_nothing = is_empty(text) or not tokens(text)
    return "" if says_nothing or is_one_of("sign.exact status.no status.live", text) else None
