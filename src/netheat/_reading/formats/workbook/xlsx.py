"""Office Open XML: finds a workbook's parts by their relationships, and walks its sheets."""

import posixpath
import re
from collections.abc import Iterator
from functools import partial

import numpy as np
import polars as pl
from numpy.typing import NDArray

from netheat._errors import NetheatError
from netheat._reading import ceilings
from netheat._reading.formats.workbook.archive import Archive
from netheat._reading.formats.workbook.book import (
    DAYS_TO_1904,
    TOO_LARGE,
    Book,
    Formats,
    Piece,
    Worksheet,
)
from netheat._reading.formats.workbook.number_formats import BUILT_IN
from netheat._reading.formats.workbook.texts import joined_runs, split_texts
from netheat._reading.formats.workbook.walker import Run, Walker
from netheat._reading.formats.workbook.xml_text import LONGEST_TOKEN

_TRUE = ("1", "true")
_ESCAPE = "_x([0-9A-Fa-f]{4})_"
_RUN = re.compile(f"([{Run.RAISED:c}{Run.LOWERED:c}]?)([^\x01-\x03]+)")


def main_part(archive: Archive) -> str | None:
    """The part that lists the sheets, if this is a workbook in XML."""
    part = archive.part("", "officeDocument", "xl/workbook.xml")
    if part is None or part.lower().endswith(".bin"):
        return None
    root = re.search(rb"<(?:\w+:)?(\w+)", next(archive.pieces(part), b""))
    return part if root and root[1] == b"workbook" else None


def open_xlsx(archive: Archive, main: str) -> Book:
    relations, elements = archive.relations(main), archive.elements(main)
    settings = {tag: each for tag, each in elements if tag == "calcPr" or "date1904" in each}
    stale = settings.get("calcPr", {}).get("fullCalcOnLoad") in _TRUE
    from_1904 = settings.get("workbookPr", {}).get("date1904") in _TRUE

    def part(kind: str) -> str | None:
        usual = posixpath.join(posixpath.dirname(main), f"{kind}.xml")
        return archive.part(main, kind, usual)

    formats = Formats()
    styles = _styles(archive, part("styles") or "", formats)
    shared = _shared_strings(archive, part("sharedStrings"))
    sheets = []
    for each in (each for tag, each in elements if tag == "sheet"):
        relation = relations.get(next((each[key] for key in each if key.endswith(":id")), ""))
        hidden = each.get("state", "visible") != "visible"
        if relation is None and not hidden:
            raise ValueError("a sheet without its part")
        if relation and relation.kind == "worksheet":
            pieces = partial(_pieces, archive, relation.part, shared, styles, stale)
            sheets.append(Worksheet(_unescaped(each["name"]), hidden, pieces))
    return Book("xlsx", sheets, formats, DAYS_TO_1904 * from_1904)


def _styles(archive: Archive, part: str, formats: Formats) -> NDArray[np.int32]:
    """Each style's format, and last General, for a style that the book lacks."""
    codes, used, inside = dict(BUILT_IN), [], ""
    for tag, each in archive.elements(part):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            inside = tag
        elif tag == "numFmt" and inside == "numFmts":
            codes[int(each["numFmtId"])] = _unescaped(each.get("formatCode", ""))
        elif tag == "xf" and inside == "cellXfs":
            used.append(int(each.get("numFmtId") or 0))
    return np.array([*(formats.index_of_code(codes.get(each, "")) for each in used), 0], np.int32)


def _walk(
    archive: Archive, part: str, walker: Walker
) -> Iterator[tuple[NDArray[np.void], pl.Series, NDArray[np.int32]]]:
    rest = b""
    for piece in archive.pieces(part):
        try:
            rest = walker.feed(rest + piece)
        except OverflowError:
            raise NetheatError(ceilings.LONG_CELL) from None
        if len(rest) > LONGEST_TOKEN:
            raise NetheatError(ceilings.LONG_CELL)
        cells, texts, areas = walker.take()
        yield cells, _plain(split_texts(texts)), areas
    if not walker.finished:
        raise ValueError("cut short")


def _shared_strings(archive: Archive, part: str | None) -> pl.Series:
    strings = pl.Series(dtype=pl.String)
    for _, texts, _ in _walk(archive, part, Walker(0, False)) if part else ():
        if len(strings.append(texts)) > ceilings.MOST_SHEET_CELLS:
            raise NetheatError(TOO_LARGE)
    return strings


def _pieces(
    archive: Archive, part: str, shared: pl.Series, styles: NDArray[np.int32], stale: bool
) -> Iterator[Piece]:
    for cells, texts, areas in _walk(archive, part, Walker(len(shared), stale)):
        columns = [pl.Series(name, cells[name].copy()) for name in ("row", "column", "number")]
        columns.append(pl.Series("format", styles[np.minimum(cells["style"], len(styles) - 1)]))
        # The index of a number's text is -1: the null at the end. From one chunk, and only from
        # one, polars gathers texts without copying them.
        every = pl.concat([shared, texts, pl.Series([None], dtype=pl.String)], rechunk=True)
        text = every.gather(cells["text"].astype(np.int64) % len(every))
        yield Piece(pl.DataFrame([*columns, text.alias("text")]), areas)


def _plain(texts: pl.Series) -> pl.Series:
    """Resolves the few texts that have runs or escapes."""
    odd = texts.filter(texts.str.contains(f"[\x01-\x03]|{_ESCAPE}")).unique().to_list()
    plain = [
        _unescaped(joined_runs((part, ord(mark or "\0")) for mark, part in _RUN.findall(text)))
        for text in odd
    ]
    return texts.replace(odd, plain) if odd else texts


def _unescaped(text: str) -> str:
    """_x000D_ is a UTF-16 code unit."""
    units = re.sub(_ESCAPE, lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
