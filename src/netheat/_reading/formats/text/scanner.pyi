import enum

import numpy as np
from numpy.typing import NDArray

class Damage(enum.IntEnum):
    NONE = 0
    OPEN_QUOTE = 1
    LONG_CELL = 2
    BINARY = 3
    UNDEFINED_BYTE = 4

class Scanner:
    line: int
    @property
    def damage(self) -> Damage: ...
    @property
    def formula_like(self) -> bool: ...
    def __init__(self, delimiter: int, code_page: str | None, longest_cell: int) -> None: ...
    def scan(
        self, data: bytes | memoryview, width: int, final: bool, most: int
    ) -> tuple[bytes, NDArray[np.int64], NDArray[np.int32], NDArray[np.float64], int]: ...
