"""Finds a distillation that has a small table of its own, with its shares across or down."""

from collections.abc import Iterator
from functools import partial
from itertools import takewhile, zip_longest

from netheat._methods.catalog import POINTS
from netheat._reading.layout.certificate.cells import is_placed, like
from netheat._reading.layout.certificate.rows import input_in, is_header
from netheat._reading.layout.roles import (
    SHARES,
    Role,
    Seen,
    is_generic,
    role_of,
    share_of,
    split_mark,
)
from netheat._reading.layout.samples_in_rows import filled, is_number
from netheat._reading.table import Grid
from netheat._reading.words.designations import MEASURED_BY, designations
from netheat._reading.words.headers import read_heading
from netheat._reading.words.phrases import says, without
from netheat._reading.words.tokens import fold
from netheat._reading.words.units import split_units

_MOST_ROWS = 12  # under a row of shares


def take_curves(grid: Grid) -> tuple[Grid, dict[int, Grid]]:
    """The grid without them, and by its first row each as a certificate would have it."""
    curves, taken = {}, set[int]()
    for rows, table in _blocks(grid):
        above = [row for row in grid[max(rows.start - 2, 0) : rows.start] if any(row)][-1:]
        caption = "".join("".join(row) for row in above if len(filled(row)) == 1)
        texts = (caption, *table[0], *(row[0] for row in table))
        if rows.start not in taken and any(
            says("quantity.distillation layout.ends", each) for each in texts
        ):
            others = (row for at, row in enumerate(grid) if at not in rows and is_header(row))
            curves[rows.start] = _as_properties(
                table, caption, {cell for row in others for cell in row}
            )
            taken.update(rows)
    return [[] if at in taken else row for at, row in enumerate(grid)], curves


def _blocks(grid: Grid) -> Iterator[tuple[range, Grid]]:
    """Each one's rows, and its cells with the titles on top and the points on the left."""
    run: list[int] = []
    for at, row in enumerate([*grid, []]):
        cells = [cell for cell in row if cell]
        if len(cells) > 1 and _is_point(cells[0]):
            run.append(at)
        else:
            if (
                len(run) > 2
                and run[0]
                and (table := _down(grid[run[0] - 1 : at], grid[at : at + 1]))
            ):
                yield range(run[0] - 1, at), table
            run = []
        if len(cells) > 2 and _heads_shares(cells):
            under = [to for to in filled(row) if share_of(row[to]) in SHARES]
            body = list(takewhile(partial(_goes_under, under), grid[at + 1 : at + _MOST_ROWS]))
            if body:
                yield range(at, at + len(body) + 1), _turned([row, *body])


def _is_point(cell: str) -> bool:
    return share_of(cell) is not None or (len(cell) < 40 and says("layout.ends", cell))


def _heads_shares(cells: list[str]) -> bool:
    shares = [share for share in map(share_of, cells) if share is not None]
    words = [cell for cell in cells if share_of(cell) is None]
    return (
        set(shares) >= SHARES
        and shares == sorted(shares)
        and all(read_heading(cell).input in (None, *POINTS) for cell in words)
    )


def _goes_under(shares: list[int], row: list[str]) -> bool:
    """Limits may stand under only one of the shares."""
    cells = [row[at] for at in shares if at < len(row) and row[at]]
    label = " ".join(filter(None, row[: shares[0]][:2]))
    if input_in(row) not in (None, *POINTS) or is_header(row):
        return False
    return sum(map(is_number, cells)) > 1 or (bool(cells) and _role(label, cells) == Role.LIMIT)


def _role(title: str, cells: list[str]) -> Role:
    """Here a method heads results, where in a certificate it would head a standard's limits."""
    by_method = says("simulated", title) or "distillation" in map(
        MEASURED_BY.get, designations(title)
    )
    role = role_of(Seen(title, cells), certificate=True)
    return Role.RESULT if by_method and not says("limit bound", title) else role


def _turned(rows: Grid) -> Grid:
    table = [list(column) for column in zip_longest(*rows, fillvalue="") if any(column)]
    return [[""] * len(rows), *table] if any(map(is_number, table[0][1:])) else table


def _down(rows: Grid, below: Grid) -> Grid:
    """A heading inside a certificate's table has no title over the numbers."""
    columns = [each for each in zip_longest(*rows, fillvalue="") if any(each[1:])]
    # Points are never numbered one by one, as rows are.
    if [share_of(cell) for cell in columns[0][1:4]] == [1, 2, 3] and columns[2:]:
        del columns[0]
    header, *body = (list(row) for row in zip(*columns, strict=True))
    titled = all(
        each[0] and not is_number(each[0]) for each in columns[1:] if any(map(is_number, each))
    )
    goes_on = is_header(rows[0]) and any(
        len(filled(row)) > 1 and not is_header(row) for row in below
    )
    is_curve = {share_of(row[0]) for row in body} >= SHARES and all(
        _is_point(row[0]) for row in body
    )
    return [header, *body] if titled and is_curve and not goes_on else []


def _says_nothing(title: str, samples: set[str]) -> bool:
    stated = split_units(fold(title))[0] or designations(title)
    return title in samples or (is_generic(title) and not stated)


def _as_properties(table: Grid, caption: str, samples: set[str]) -> Grid:
    """`samples` are the titles that the other tables have over their columns."""
    (corner, *titles), *body = table
    points = [row for row in body if share_of(row[0]) in SHARES]
    roles = {at: _role(title, [row[at] for row in points]) for at, title in enumerate(titles, 1)}
    details = [
        at for at in roles if roles[at] in (Role.UNIT, Role.METHOD) and not is_number(points[0][at])
    ]
    values = [
        at
        for at in roles
        if roles[at] not in (Role.LIMIT, Role.OTHER) and any(is_number(row[at]) for row in points)
    ]
    named = [
        text
        for text in (caption, corner)
        if says("quantity.distillation", without("long.share", text))
    ]
    heading = " ".join(named or ["Distillation"])

    def label(row: list[str], title: str = "") -> str:
        point = f"{row[0]} %" if is_number(row[0]) and "%" not in row[0] else row[0]
        return ", ".join(filter(None, [point, title, *(row[at] for at in details)]))

    labels = like("Property", corner if is_placed(corner) else body[0][0])
    names = [table[0][at] for at in values]
    if len(names) > 1 and all(name in samples or split_mark([name])[0] for name in names):
        rows = [[label(row), *(row[at] for at in values)] for row in body]
        return [[caption], [labels, *names], [heading], *rows]
    said = {
        at: name * (not _says_nothing(name, samples))
        for at, name in zip(values, names, strict=True)
    }
    rows = [[label(row, said[at]), row[at]] for at in values for row in body]
    return [[caption], [labels, "Result"], [heading], *rows]
