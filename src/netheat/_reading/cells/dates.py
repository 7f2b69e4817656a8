"""Reads dates. 01/02/2026 has two readings, and gets one only when the user gives the order."""

import datetime
import re

from netheat._reading.words.tokens import fold, folded_pattern

# The details of a sample that are dates. The last does not say of what.
DATES = ("sampled", "received", "tested", "date", "protocol_date")

# A spreadsheet counts days from here; those taken for dates run from 1982 to 2064.
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
_MONTHS = (
    "jan|янв", "feb|фев", "mar|мар", "apr|апр", "may|ма[йя]", "jun|июн",
    "jul|июл", "aug|авг", "sep|сен", "oct|окт", "nov|ноя", "dec|дек",
)  # fmt: skip
_TIME = folded_pattern(
    r"(?: ?г\.?| года)?(?:(?:t|,? |,? в )\d\d?:\d\d[\d:.]* ?(?:[ap]m|z|utc|[-+][\d:]+)?"
    r"|(?<=[.,/]\d{4}) [0-2]?\d[-.][0-5]\d)?$"
)


def read_date(text: str, order: str | None = None) -> datetime.date | None:
    """`order` is "dmy" or "mdy". A time of day may follow the date; a second date may not."""
    folded = _TIME.sub("", fold(text))
    if match := re.fullmatch(r"([3-5]\d{4})(?:[.,]\d+)?", folded):
        return _SPREADSHEET_EPOCH + datetime.timedelta(int(match[1]))
    if match := re.fullmatch(r"(\d{4})[-./](\d\d?)[-./](\d\d?)|(20\d\d)(\d\d)(\d\d)", folded):
        year, month, day = filter(None, match.groups())
    elif match := re.fullmatch(r"(\d\d?)([-./,])(\d\d?)\2(\d{4}|\d\d)", folded):
        day, mark, month, year = match.groups()
        if order is None and mark not in ".,":
            return None
        if order == "mdy":
            day, month = month, day
    else:
        months = [
            n for n, name in enumerate(_MONTHS, 1) if folded_pattern(rf"\b({name})").search(folded)
        ]
        numbers = re.findall(r"\d+", folded)
        if len(months) != 1 or len(numbers) != 2 or len(numbers[1]) not in (2, 4):
            return None
        month, (day, year) = str(months[0]), numbers
    try:
        # Two-digit years turn at 1969, as in POSIX.
        full_year = int(year) if len(year) == 4 else (int(year) - 69) % 100 + 1969
        return datetime.date(full_year, int(month), int(day)) if 1900 <= full_year <= 2200 else None
    except (ValueError, OverflowError):
        return None
