"""Finds the footnotes and remarks around a certificate's table, and the rows that cite them."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from netheat._reading.layout.certificate.cells import position_of
from netheat._reading.layout.certificate.results_table import ResultsTable
from netheat._reading.layout.certificate.search import Certificate
from netheat._reading.layout.roles import Role, is_fraction
from netheat._reading.layout.samples_in_rows import filled
from netheat._reading.words.designations import designations
from netheat._reading.words.headers import is_bare, read_heading
from netheat._reading.words.mentions import mentions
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
_CITING = (Role.UNIT, Role.REMARK)


class Remark(NamedTuple):
    text: str
    row: int  # of the sheet
    mark: str = ""  # by which rows cite it
    items: frozenset[str] = frozenset()  # the numbers of the rows that it cites


class Remarks:
    """Those around one certificate. Of the `further` ones, it has only what its rows cite."""

    def __init__(self, own: list[Remark], further: Sequence[Remark] = ()) -> None:
        marks = {"", *(each.mark for each in own)}
        self._own, self._tied = own, set[Remark]()
        self._citable = [each for each in own if each.mark or each.items]
        self._citable += [each for each in further if each.mark not in marks]

    def cited(self, table: ResultsTable, number: int, value: str) -> list[str]:
        """Those that an input's row cites by a mark, or that cite its number or its value."""
        row, is_input = table.grid[number], table.properties[number].column.heading.role
        quoted = (
            rf"(?<![\d.,]){re.escape(value)}(?![.,]?\d)" if is_input and is_fraction(value) else ""
        )
        quoting = [each for each in self._own if quoted and re.search(quoted, each.text)]
        if not self._citable:
            return [each.text for each in quoting]
        beside = [row[at] for at, each in table.columns.items() if each.role in _CITING]
        found = (
            each for cell in (row[table.label], value, *beside) for each in _CITES.findall(cell)
        )
        marks = {"".join(groups).translate(_RAISED) for groups in found}
        item = _item(table, number)
        cited = [each for each in self._citable if each.mark in marks or item in each.items]
        if is_input:
            self._tied.update(cited)
            return [each.text for each in dict.fromkeys([*cited, *quoting])]
        # A note on another property is about no input, unless it names one.
        self._tied.update(each for each in cited if not mentions(each.text).inputs)
        return []

    def untied(self) -> list[Remark]:
        return [each for each in self._own if each not in self._tied]

    def is_tied(self, row: int) -> bool:
        return any(each.row == row for each in self._tied)


def _item(table: ResultsTable, number: int) -> str:
    """A row's number: its own, that of the heading over it, or else its count."""
    rows = range(max(table.header_rows, default=-1) + 1, number + 1)
    firsts = ("".join(table.grid[at][: table.label]).rstrip(".") for at in reversed(rows))
    return next(filter(str.isdecimal, firsts), str(sum(at in table.properties for at in rows)))


def remarks_of(certificates: Sequence[Certificate]) -> list[Remarks]:
    """What ends a sheet may serve all its certificates, and so does the title over one header."""
    own = [[remark for table in each.tables for remark in _around(table)] for each in certificates]
    first, last = certificates[0].tables[0], certificates[-1].tables[-1]
    top, bottom = (
        position_of(table.grid[pick(table.properties, default=0)])[0]
        for table, pick in ((first, min), (last, max))
    )
    footer = [each for each in own[-1] if each.row > bottom]
    if not any(each.shared for each in certificates):
        return [Remarks(each, footer) for each in own]
    common = [*(each for each in own[0] if each.row < top), *footer]
    return [Remarks(list(dict.fromkeys([*common, *each]))) for each in own]


def _around(table: ResultsTable) -> list[Remark]:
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
    after = remark.text[cited.end() :].strip(" :-–—")
    text = after if len(after) > cited.start() / 2 else remark.text.replace(cited[0], "")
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
