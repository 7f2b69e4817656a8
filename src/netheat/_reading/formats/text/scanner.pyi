import enum

import numpy as np
from numpy.typing import NDArray

class Damage(enum.IntEnum):
    NONE = 0
    OPEN_QUOTE = 1
    LONG_CELL = 2
    UNDEFINED_BYTE = 3

class Scanner:
    @property
    def line(self) -> int: ...
    @property
    def damage(self) -> Damage: ...
    def __init__(
        self, delimiter: int, code_page: str | None, longest_cell: int, usual: int, wrapped: bool
    ) -> None: ...
    def scan(
        self, data: bytes | memoryview, width: int, final: bool, most: int
    ) -> tuple[
        NDArray[np.uint8],
        NDArray[np.uint32],
        NDArray[np.uint8],
        NDArray[np.int64],
        NDArray[np.int32],
        int,
    ]: ...
