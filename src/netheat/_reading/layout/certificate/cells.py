"""The cells of a certificate, which keep their places while its rows are taken apart or turned."""

from collections.abc import Iterable

from netheat._reading.formats.grid import Grid, Position


class Cell(str):
    __slots__ = ("position",)
    position: Position


def placed(text: str, position: Position) -> Cell:
    cell = Cell(text)
    cell.position = position
    return cell


def with_positions(grid: Grid) -> Grid:
    """Without the spaces around each text."""
    return [
        [placed(cell.strip(), (row, column)) for column, cell in enumerate(cells)]
        for row, cells in enumerate(grid)
    ]


def like(text: str, cell: str) -> str:
    """A part of a cell stands where the whole does."""
    return placed(text, cell.position) if isinstance(cell, Cell) else text


def position_of(cells: Iterable[str]) -> Position:
    """Of the first cell that is the sheet's own, and was not added to fill out a row."""
    return next((cell.position for cell in cells if isinstance(cell, Cell)), (0, 0))


def is_placed(cell: str) -> bool:
    return isinstance(cell, Cell)
