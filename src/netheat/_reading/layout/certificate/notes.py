"""Finds the footnotes and remarks around a certificate's table, and the rows that cite them."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from netheat._reading.layout.certificate.cells import position_of
from netheat._reading.layout.certificate.results_table import ResultsTable
from netheat._reading.layout.samples_in_rows import filled
from netheat._reading.words.designations import designations
from netheat._reading.words.headers import is_bare, read_heading
from netheat._reading.words.phrases import as_pattern, says
from netheat._reading.words.tokens import fold

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_SIGN = r"[*†‡]+|[¹²³⁴⁵⁶⁷⁸⁹]"
_NOTE = rf"(?i:\b{as_pattern('layout.note')})\W{{0,3}}"
_OPENS = re.compile(
    rf"(?:{_NOTE})?(?:({_SIGN})[)⁾]?|[(\[]?([1-9a-zа-я])[)\]]|([1-9])[.:]?(?= +[^\W\d]{{2}}))"
)
_CITES = re.compile(
    rf"([*†‡]+)|(?<![mмMМρd₄⁻⁰¹²³])({_SIGN})(?![⁰⁵])"  # a raised figure may be a power
    rf"|[(\[]([1-9a-z])[)\]]|(?<![\d.,(])([1-9])\)$|{_NOTE}([1-9])\b"
)
_ITEMS = re.compile(
    rf"(?i:\b{as_pattern('layout.item')})\.?\s*(\d\d?(?:(?:, ?| \w{{1,3}} )\d\d?)*)(?![.,]?\d)"
)


class Remark(NamedTuple):
    text: str
    row: int  # of the sheet
    mark: str = ""  # by which rows cite it
    items: frozenset[str] = frozenset()  # the numbers of the rows that it cites


def remarks_around(table: ResultsTable) -> list[Remark]:
    """A sentence that wraps is one remark."""
    found: list[Remark] = []
    last = -2
    for at, text in _lines(table):
        opening = _OPENS.match(text)
        if found and at <= last + 1 and not opening and _runs_on(found[-1].text, text):
            found[-1] = found[-1]._replace(text=f"{found[-1].text} {text}")
        else:
            mark = "".join(opening.groups("")).translate(_RAISED) if opening else ""
            text = text[opening.end() :].lstrip(" -–—:") if opening else text
            found.append(Remark(text, position_of(table.grid[at])[0], mark))
        last = at
    return list(map(_with_items, found))


def _runs_on(text: str, following: str) -> bool:
    return not text.endswith(".") and (not following[0].isupper() or len(text) > 80)


def _with_items(remark: Remark) -> Remark:
    """«Показатель по п. 1 определён при 15 °С». A standard has clauses too."""
    cited = None if designations(remark.text[:400]) else _ITEMS.search(remark.text)
    if cited is None:
        return remark
    text = " ".join(remark.text.replace(cited[0], " ").split())
    return remark._replace(text=text, items=frozenset(re.findall(r"\d+", cited[1])))


def _lines(table: ResultsTable) -> Iterator[tuple[int, str]]:
    valued = [at for at, each in table.properties.items() if not each.absent]
    body = range((table.header_rows or valued or [0])[0], max(valued, default=0))
    for at, row in enumerate(table.grid):
        cells = [cell for cell in (row[::-1] if table.mirrored else row) if cell]
        labelled = len(cells) == 2 and (
            says("long.remark", cells[0]) or re.fullmatch(_SIGN, cells[0])
        )
        if labelled or (len(cells) == 1 and not (at in body and _is_a_label(table, at, cells[0]))):
            yield from ((at, line.strip()) for line in " ".join(cells).splitlines() if line.strip())


def _is_a_label(table: ResultsTable, at: int, text: str) -> bool:
    """Of a line between the rows: a heading, a property with no result, or the end of a label."""
    if re.match(_SIGN, text) or filled(table.grid[at]) != [table.label]:
        return False
    heading, below = read_heading(text), table.grid[at + 1][table.label]
    heads = text.endswith(":") or below[:1].islower() or is_bare(fold(below))
    return heads or not text[0].isupper() or bool(heading.role and not heading.leftover)


def tied(remarks: Sequence[Remark], cells: Sequence[str], item: str) -> list[Remark]:
    """Those that these cells cite by a mark, or that cite their row by its number."""
    if not any(each.mark or each.items for each in remarks):
        return []
    cited = (match.groups("") for cell in cells for match in _CITES.finditer(cell))
    marks = {"".join(groups).translate(_RAISED) for groups in cited}
    return [each for each in remarks if each.mark in marks or item.rstrip(".") in each.items]
