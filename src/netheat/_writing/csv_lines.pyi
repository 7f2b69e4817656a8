from collections.abc import Sequence

import polars as pl

from netheat._methods.arrays import Floats, Mask
from netheat._reading.formats.text.cells import TextCells

class Piece: ...

class Scanned(Piece):
    def __init__(self, delimiter: str, cells: TextCells, first: int, stop: int) -> None: ...

class Strings(Piece):
    def __init__(self, delimiter: str, column: pl.Series) -> None: ...

class Results(Piece):
    def __init__(self, delimiter: str, values: Floats, whole: Mask, mark: str) -> None: ...

def lines(pieces: Sequence[Piece], height: int) -> memoryview: ...
