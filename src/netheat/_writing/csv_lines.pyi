from collections.abc import Mapping, Sequence
from typing import Any

import polars as pl
from numpy.typing import NDArray

from netheat._methods.arrays import Floats, Mask
from netheat._tables.text_cells import TextCells

class Piece: ...

class Scanned(Piece):
    def __init__(self, delimiter: str, cells: TextCells, first: int, stop: int) -> None: ...

class Strings(Piece):
    def __init__(self, delimiter: str, column: pl.Series) -> None: ...

class Codes(Piece):
    def __init__(self, delimiter: str, texts: Mapping[int, str], codes: NDArray[Any]) -> None: ...

class Results(Piece):
    def __init__(self, delimiter: str, values: Floats, whole: Mask, mark: str) -> None: ...

def lines(pieces: Sequence[Piece], height: int) -> memoryview: ...
