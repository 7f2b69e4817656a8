import enum

import numpy as np
from numpy.typing import NDArray

UNCALCULATED: str
FORMULA_ZERO: int

def distinct(cells: NDArray[np.void]) -> tuple[NDArray[np.int32], NDArray[np.int32]]: ...
def plain_date(iso: str) -> str: ...

class Run(enum.IntEnum):
    RAISED = 1
    LOWERED = 2
    STRUCK = 3
    LEVEL = 4
    RUN_END = 5

class Mark(enum.IntEnum):
    MERGED = 0
    HIDDEN_ROW = 1
    HIDDEN_COLUMNS = 2

class Walker:
    @property
    def finished(self) -> bool: ...
    @property
    def asks_calculation(self) -> bool: ...
    @property
    def has_results(self) -> bool: ...
    def __init__(self, shared: int) -> None: ...
    def feed(self, data: bytes) -> bytes: ...
    def take(self) -> tuple[NDArray[np.void], str, NDArray[np.int32]]: ...
