"""Office Open XML: finds a workbook's parts by their relationships, and walks its sheets."""

import posixpath
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial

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
from netheat._reading.formats.workbook.walker import (
    FORMULA_ZERO,
    UNCALCULATED,
    Run,
    Walker,
    distinct,
)
from netheat._reading.formats.workbook.xml_text import LONGEST_TOKEN, Attributes, walk

_TRUE = ("1", "true")
_ESCAPE = "_x([0-9A-Fa-f]{4})_"
_MARKS = f"{Run.RAISED:c}-{Run.RUN_END:c}"
_RUN = re.compile(f"([{Run.RAISED:c}-{Run.LEVEL:c}]?)([^{_MARKS}]+)")

_Found = tuple[NDArray[np.void], pl.Series, NDArray[np.int32]]  # cells, texts and areas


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
    from_1904 = settings.get("workbookPr", {}).get("date1904") in _TRUE
    reader = _Reader(archive, main, settings.get("calcPr"))
    sheets = []
    for each in (each for tag, each in elements if tag == "sheet"):
        relation = relations.get(next((each[key] for key in each if key.endswith(":id")), ""))
        hidden = each.get("state", "visible") != "visible"
        if relation is None and not hidden:
            raise ValueError("a sheet without its part")
        if relation and relation.kind == "worksheet":
            pieces = partial(reader.pieces, relation.part)
            comments = partial(_comments, archive, relation.part)
            sheets.append(Worksheet(_unescaped(each["name"]), hidden, pieces, comments))
    return Book("xlsx", sheets, reader.formats, DAYS_TO_1904 * from_1904, reader.may_strike)


def _comments(archive: Archive, sheet: str) -> dict[str, str]:
    texts: list[tuple[str, list[str]]] = [("", [])]  # the first has the list of authors

    def start(tag: str, attributes: Attributes) -> None:
        if tag == "comment":
            texts.append((attributes["ref"], []))

    for each in archive.relations(sheet).values():
        if each.kind == "comments":
            walk(archive.pieces(each.part), start, text=lambda text: texts[-1][1].append(text))
    return {cell: _unescaped("".join(parts)).strip() for cell, parts in texts[1:]}


class _Reader:
    def __init__(self, archive: Archive, main: str, calculation: Attributes | None) -> None:
        def part(kind: str) -> str | None:
            return archive.part(main, kind, posixpath.join(posixpath.dirname(main), f"{kind}.xml"))

        self._archive, self._calculation, self.formats = archive, calculation, Formats()
        styles, self.may_strike = _styles(archive, part("styles") or "")
        self._formats = np.array([self.formats.index_of_code(*each[:2]) for each in styles])
        self._struck = np.array([each[2] for each in styles])
        self._shared = pl.Series(dtype=pl.String)
        for _, texts, _ in _walk(archive, part("sharedStrings"), Walker(0)):
            if len(self._shared.append(texts)) > ceilings.MOST_SHEET_CELLS:
                raise NetheatError(TOO_LARGE)
        self._shared = self._shared.rechunk()

    def pieces(self, part: str) -> Iterator[Piece]:
        """A formula's 0 waits, since a sheet tells only at its end whether it was calculated."""
        walker, zeros = Walker(len(self._shared)), []
        for cells, texts, areas in _ahead(_walk(self._archive, part, walker)):
            if (is_zero := cells["text"] == FORMULA_ZERO).any():
                zeros.append(cells[is_zero])
                cells = cells[~is_zero]
                if sum(map(len, zeros)) > ceilings.MOST_SHEET_CELLS:
                    raise NetheatError(TOO_LARGE)
            yield self._piece(cells, texts, areas)
        for cells in zeros:
            if (
                walker.asks_calculation
                or (self._calculation or {}).get("fullCalcOnLoad") in _TRUE
                or (not walker.has_results and self._may_be_uncalculated)
            ):
                cells["text"], cells["style"] = len(self._shared), -1
            yield self._piece(cells, pl.Series([UNCALCULATED]), np.empty((0, 5), np.int32))

    @cached_property
    def _may_be_uncalculated(self) -> bool:
        """A spreadsheet program notes how it calculated the book. A library does not."""
        settings = {"calcId": "0"} if self._calculation is None else self._calculation
        return (
            settings.get("calcId") == "0"
            or settings.get("calcCompleted") in ("0", "false")
            or settings.get("forceFullCalc") in _TRUE
            or b"Apache POI" in next(self._archive.pieces("docProps/app.xml"), b"")
        )

    def _piece(self, cells: NDArray[np.void], texts: pl.Series, areas: NDArray[np.int32]) -> Piece:
        which, firsts = distinct(cells)
        values = cells[firsts]
        style = np.minimum(values["style"], len(self._formats) - 1)
        # A number has no text: the null at the end. From one chunk, and only from one, polars
        # gathers texts without copying them.
        every = pl.concat([self._shared, texts, pl.Series([None], dtype=pl.String)], rechunk=True)
        text = every.gather(np.maximum(values["text"], -1) % len(every))
        columns = {"format": self._formats[style], "number": values["number"].copy()}
        frame = pl.DataFrame({**columns, "text": _plain(text, self._struck[style])})
        return Piece(frame, np.stack([cells["row"], cells["column"], which]), areas)


def _styles(archive: Archive, part: str) -> tuple[list[tuple[str, bool, bool]], bool]:
    """Each one's format, and whether its numbers and its texts are struck out.

    The last is for a style that the book lacks. Then, whether a conditional format strikes.
    """
    codes, used, inside, conditional = dict(BUILT_IN), [], "", False
    struck: dict[str, list[bool]] = {"fonts": [], "borders": []}
    crosses = False  # the border has a diagonal, if that has a line
    for tag, each in archive.elements(part):
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs", *struck):
            inside = tag
        elif tag == "numFmt" and inside == "numFmts":
            codes[int(each["numFmtId"])] = _unescaped(each.get("formatCode", ""))
        elif tag == "xf" and inside == "cellXfs":
            used.append([int(each.get(f"{name}Id") or 0) for name in ("numFmt", "font", "border")])
        elif f"{tag}s" == inside and inside in struck:
            struck[inside].append(False)
            crosses = any(each.get(f"diagonal{way}") in _TRUE for way in ("Up", "Down"))
        elif tag == "strike" and inside == "fonts":
            struck[inside][-1] = each.get("val", "1") in _TRUE
        elif tag == "strike" and inside == "dxfs":
            conditional |= each.get("val", "1") in _TRUE
        elif tag == "diagonal" and inside == "borders":
            struck[inside][-1] = crosses and each.get("style", "none") != "none"
    fonts, borders = ({at for at, is_so in enumerate(each) if is_so} for each in struck.values())
    found = [
        (codes.get(code, ""), font in fonts or border in borders, font in fonts)
        for code, font, border in used
    ]
    return [*found, ("", False, False)], conditional


def _walk(archive: Archive, part: str | None, walker: Walker) -> Iterator[_Found]:
    rest = b""
    for piece in archive.pieces(part) if part else ():
        try:
            rest = walker.feed(rest + piece)
        except OverflowError:
            raise NetheatError(ceilings.LONG_CELL) from None
        if len(rest) > LONGEST_TOKEN:
            raise NetheatError(ceilings.LONG_CELL)
        cells, texts, areas = walker.take()
        yield cells, split_texts(texts), areas
    if part and not walker.finished:
        raise ValueError("cut short")


def _ahead(pieces: Iterator[_Found]) -> Iterator[_Found]:
    """Of a large sheet, the next piece is unpacked and walked while this one is worked on."""
    piece = next(pieces, None)
    with ThreadPoolExecutor(1) as pool:
        while piece:
            coming = pool.submit(lambda: next(pieces, None)) if len(piece[0]) > 10_000 else None
            yield piece
            piece = coming.result() if coming else next(pieces, None)


def _plain(texts: pl.Series, struck: NDArray[np.bool_]) -> pl.Series:
    """Resolves the few texts that have runs or escapes, or whose cells are struck out."""
    odd = texts.str.contains(f"[{_MARKS}]|{_ESCAPE}").fill_null(False).to_numpy()
    indexes = np.flatnonzero(odd | (struck & texts.is_not_null().to_numpy()))
    if not len(indexes):
        return texts
    plain = [
        joined_runs(
            (_unescaped(part), ord(mark) if mark else Run.STRUCK * whole)
            for mark, part in _RUN.findall(text)
        )
        for text, whole in zip(texts.gather(indexes), struck[indexes].tolist(), strict=True)
    ]
    return texts.scatter(indexes, plain)


def _unescaped(text: str) -> str:
    """_x000D_ is a UTF-16 code unit."""
    units = re.sub(_ESCAPE, lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
