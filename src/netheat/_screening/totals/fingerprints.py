"""A sketch, of a fixed size, of which inputs come again and again in a month.

Rows with the same inputs share a bin and a tag, and other rows get any. A bin's mean tag so tells
one certificate from another that fell in the same bin.
"""

from collections.abc import Mapping

import numpy as np

from netheat._methods.arrays import Mask
from netheat._screening.screener import Screened
from netheat._screening.totals.ledger import Entries
from netheat._tables.typed_columns import as_text

GREATEST_TAG = 127
LOTS = ("batch", "tank")  # the details that name one body of fuel


def enter_fingerprints(
    entries: Entries, screened: Screened, usable: Mask, details: Mapping[str, int]
) -> None:
    mixed = np.zeros(len(usable), np.uint64)
    for values in screened.estimates.inputs:
        mixed ^= np.fmax(values + 1000, 0).view(np.uint64)  # one pattern for every NaN
        mixed ^= mixed >> np.uint64(31)
        mixed *= np.uint64(0x9E3779B97F4A7C15)
    bins = (mixed >> np.uint64(56)).astype(np.int64)
    tags = (mixed >> np.uint64(32)).astype(np.int64) % (2 * GREATEST_TAG + 1) - GREATEST_TAG
    entries.add_histogram("fingerprints", usable, bins, np.ones(len(usable), np.int64))
    entries.add_histogram("tags", usable, bins, tags)
    for role in LOTS:
        if role in details:
            names = as_text(screened.batch.column(details[role])).fill_null("").str.strip_chars()
            lots = (names.hash() % 2**14).to_numpy().astype(np.float64)
            entries.add(role, usable & (names != "").to_numpy(), least=lots, greatest=lots)
