"""What one row of a certificate is: a title, a header, a sample's name, an input's result."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import takewhile

from netheat._reading.layout.samples_in_rows import filled, is_number
from netheat._reading.layout.title_block import NAMES, title_details
from netheat._reading.layout.title_labels import is_label, label_role
from netheat._reading.table import Grid
from netheat._reading.words.designations import designations
from netheat._reading.words.headers import read_heading
from netheat._reading.words.phrases import says
from netheat._reading.words.tokens import fold


def input_in(row: list[str]) -> str | None:
    """The input that a row gives a number for."""
    cells = [cell for cell in row if cell.strip()]
    words = [cell for cell in cells if not is_number(cell)]
    if len(words) == len(cells):
        return None
    named = [heading for heading in map(read_heading, words) if heading.input]
    return next(
        (heading.role for heading in named if not (heading.vague and heading.methods)), None
    )


def opening_of(row: list[str]) -> str | None:
    """Whether a row is a certificate's title, the header of its table, or its sample's name."""
    if header := _header_kind(row):
        return header
    if is_title(row):
        return "title"
    if code_among([row]):
        return "code"
    return "name" if details_in(row).keys() & NAMES else None


def details_in(row: list[str]) -> dict[str, str]:
    """A row of results gives none, whatever words its label ends in."""
    is_result = len(filled(row)) > 2 and any(map(is_number, row)) and not any(map(_may_label, row))
    return {} if is_result else _details_in(tuple(map(str, row)))


def _may_label(cell: str) -> bool:
    return ":" in cell[:-1] or "№" in cell or is_label(cell)


@lru_cache(maxsize=1024)
def _details_in(row: tuple[str, ...]) -> dict[str, str]:
    return title_details([list(row)])


def _header_kind(row: Sequence[str]) -> str | None:
    cells = [cell for cell in row if cell.strip()]
    if len(cells) < 2 or any(map(is_number, cells)):
        return None
    label = next((cell for cell in cells if says("property", cell) and ":" not in cell), None)
    if label is None:
        return None
    # «Показатель прозрачности | прозрачное» is none, unless the first table starts so too.
    titled = any(says("result method unit limit", cell) for cell in cells if cell != label)
    return "header" if titled else f"header {fold(label)}"


def is_title(row: Sequence[str]) -> bool:
    return any(label_role(re.split(r"[\d:]", cell)[0]) == "number" for cell in row if cell)


def is_header(row: list[str]) -> bool:
    return _header_kind(row) is not None


def has_header(grid: Grid) -> bool:
    return any(map(is_header, takewhile(lambda row: not input_in(row), grid)))


def code_among(grid: Sequence[Sequence[str]]) -> str:
    """The first row that holds nothing but a code such as J-101, which may name a sample."""
    texts = (" ".join(row).strip() for row in grid)
    codes = (
        text for text in texts if re.fullmatch(r"[^\W\d]{0,4}-?\d{3}[\w/-]*|[^\W\d]{1,4}-\d+", text)
    )
    return next((code for code in codes if not designations(code)), "")
