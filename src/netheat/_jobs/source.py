"""One sample's values beside the part of its file that they came from, for its signer to check."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from netheat._errors import NetheatError
from netheat._i18n import Message
from netheat._jobs.inputs import Source
from netheat._jobs.outcome import Progress
from netheat._jobs.stream import FileTask
from netheat._reading.layout.certificate.rows import is_header
from netheat._reading.table import Table, as_text
from netheat._screening.collect import samples_at, sources_at
from netheat._screening.options import Options
from netheat._screening.sample import Sample
from netheat._screening.screener import Screened, Screener
from netheat._screening.sources import Used
from netheat._tables.places import Area, BookPlaces, DocumentPlaces, Places, column_letters

_MOST_COLUMNS = 7  # a wider table is thinned out, and a journal then turned on its side
_HEADER_LINES = 200  # are searched for the header, above the first value and from the top
_MARGIN = 14  # points
_PICTURE_WIDTH = 1200  # pixels

Marks = dict[tuple[int, int], list[int]]  # by line and column, the numbers of the values there


class Cell(NamedTuple):
    text: str
    kind: str = ""  # "ruler" for a line's or a column's name, "heads", or "near" beside a value
    numbers: Sequence[int] = ()  # of the values that were taken from it


Rows = list[list[Cell]]  # an empty one stands for those that are left out


class Picture(NamedTuple):
    png: bytes
    area: Area
    outlines: list[tuple[list[int], Area]]  # each with the numbers of its values


@dataclass
class Origin:
    """Values are numbered from 1, in the file's order. A PDF has `pictures` in place of `rows`."""

    file: int  # among the sources
    part: str
    sample: Sample
    used: list[Used]
    pictures: list[Picture] = field(default_factory=list)
    rows: Rows = field(default_factory=list)


def origin_of(
    sources: Sequence[Source], options: Options, place: int, progress: Progress
) -> Origin:
    """`place` counts the rows of all the sources from 1."""
    row = place - 1
    for file, source in enumerate(sources):
        for _, screener in FileTask(source, options).open():
            for load in screener.table.batches():
                screened = screener.screen(load())
                if 0 <= row < screened.batch.height:
                    return _origin(file, screener, screened, row)
                row -= screened.batch.height
                progress(screened.batch.progress)
    raise NetheatError(Message("this page is no longer here; open the file again"))


def _origin(file: int, screener: Screener, screened: Screened, row: int) -> Origin:
    table, places = screener.table, screener.table.places
    (used,) = sources_at(screener, screened, [row])
    used.sort(key=lambda each: (each.places[0].line, each.places[0].column))
    origin = Origin(file, table.part, next(samples_at(screener, screened, [row], 0, False)), used)
    marks: Marks = {}
    for number, each in enumerate(used, 1):
        for place in each.places:
            marks.setdefault((place.line, place.column), []).append(number)
    if not (marks and places.row):
        origin.rows = _rows_as_read(table, screened, row, used)
        return origin
    headers = _headers(table, marks)
    if isinstance(places, DocumentPlaces) and places.pdf:
        origin.pictures = list(_pictures(places, marks, headers))
    else:
        origin.rows = _excerpt(table, marks, headers, screener.options.translate.decimal_mark)
    return origin


def _texts(places: Places, line: int) -> Sequence[str]:
    return places.row(line) if places.row else ()


def _headers(table: Table, marks: Marks) -> list[int]:
    """The lines that tell what the marked columns hold: the nearest ones above."""
    first, columns = min(marks)[0], {column for _, column in marks}
    names = "\n".join(" ".join(column.name.split()) for column in table.columns)
    near = range(first - 1, max(first - _HEADER_LINES, 0), -1)
    found: list[int] = []
    for line in (*near, *range(min(near.stop, _HEADER_LINES), 0, -1)):
        texts = [" ".join(each.split()) for each in _texts(table.places, line)]
        over = [texts[at] for at in columns if at < len(texts)]
        named = [each for each in over if any(map(str.isalpha, each)) and each in names]
        if is_header(texts) or len(named) > (not found) or (found and named):
            found.append(line)
        elif found:
            break
    # A second line of headings may have only such as "1", "2" or "10 %".
    below = found[0] + 1 if found else first
    if below < first and not "".join(_texts(table.places, below)[:1]):
        found.insert(0, below)
    return found[:3]


def _excerpt(table: Table, marks: Marks, headers: list[int], decimal_mark: str) -> Rows:
    places, own = table.places, {line for line, _ in marks}
    lines = {line + step for line in own for step in (-1, 0, 1)} | {*headers}
    texts = {line: row for line in sorted(lines) if any(row := _texts(places, line))}
    columns = sorted({at for row in texts.values() for at, text in enumerate(row) if text})
    if len(columns) > _MOST_COLUMNS:
        marked = {column for _, column in marks}
        beside = {at + step for at in marked for step in (-1, 0, 1)}
        names = [at for at in columns if at < min(marked)][:4]  # of properties, or of samples
        columns = [at for at in columns if at in beside or at in names]

    def cell(line: int, at: int) -> Cell:
        text = "".join(texts[line][at : at + 1])
        if line - 1 in headers and text == "".join(texts[line - 1][at : at + 1]):
            text = "" if line in headers else text  # one heading, merged over both lines
        elif text in table.literal:
            text = table.shown(text).replace(".", decimal_mark)
        return Cell(
            text, "heads" if line in headers else "near" * (line in own), marks.get((line, at), ())
        )

    rows = [[cell(line, at) for at in columns] for line in texts]
    if not isinstance(places, DocumentPlaces):
        titles = [str(at + 1) for at in columns]
        if isinstance(places, BookPlaces):
            titles = [column_letters(places.columns[at]) for at in columns]
        ruler = [Cell(title, "ruler") for title in ("", *titles)]
        rows = [
            ruler,
            *([Cell(str(line), "ruler"), *row] for line, row in zip(texts, rows, strict=True)),
        ]
    if len(columns) > _MOST_COLUMNS and len(own) < 3:
        return _turned(rows)
    for at, line in reversed(list(enumerate(texts, len(rows) - len(texts)))):
        if line - 1 not in lines and line > min(texts):
            rows.insert(at, [])
    return rows


def _turned(rows: Rows) -> Rows:
    return list(map(list, zip(*rows, strict=True)))


def _rows_as_read(table: Table, screened: Screened, row: int, used: list[Used]) -> Rows:
    """Of a file too long to be kept, or of a sample that has no values."""
    numbers = {each.column: [number] for number, each in enumerate(used, 1)}
    near = range(max(row - 1, 0), min(row + 2, screened.batch.height))
    batch = screened.batch.take(np.array(near))
    texts = zip(*(as_text(each).fill_null("") for each in batch.frame), strict=True)
    rows = [[Cell(column.name, "heads") for column in table.columns]]
    for at, cells in zip(near, texts, strict=True):
        kind, marks = ("near", numbers) if at == row else ("", {})
        rows.append([Cell(text, kind, marks.get(index, ())) for index, text in enumerate(cells)])
    return _turned(rows) if len(rows[0]) > _MOST_COLUMNS else rows


def _pictures(places: DocumentPlaces, marks: Marks, headers: list[int]) -> Iterator[Picture]:
    """Of each page, the strip from its table's header to the last value."""
    from netheat._reading.formats.documents.pdf import picture_of

    assert places.pdf is not None
    outlines: dict[int, list[tuple[list[int], Area]]] = defaultdict(list)
    for at, numbers in marks.items():
        if area := places.areas.get(at):
            outlines[area.page].append((numbers, area))
    lines = {line + step for line, _ in marks for step in (-1, 0, 1)} | {*headers}
    for page, own in sorted(outlines.items()):
        near = (each for (line, _), each in places.areas.items() if line in lines)
        _, left, top, right, bottom, turns = zip(*(a for a in near if a.page == page), strict=True)
        sides = (
            min(left) - _MARGIN,
            min(top) - _MARGIN,
            max(right) + 2 * _MARGIN,
            max(bottom) + _MARGIN,
        )
        scale = _PICTURE_WIDTH / max(sides[2] - sides[0], (sides[3] - sides[1]) / 2)
        yield Picture(*picture_of(places.pdf, Area(page, *sides, turns[0]), scale), own)
