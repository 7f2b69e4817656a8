import enum

import numpy as np
from numpy.typing import NDArray

UNCALCULATED: str

def plain_date(iso: str) -> str: ...

class Run(enum.IntEnum):
    RAISED = 1
    LOWERED = 2
    RUN_END = 3

class Mark(enum.IntEnum):
    MERGED = 0
    HIDDEN_ROW = 1
    HIDDEN_COLUMNS = 2

class Walker:
    @property
    def finished(self) -> bool: ...
    def __init__(self, shared: int, stale: bool) -> None: ...
    def feed(self, data: bytes) -> bytes: ...
    def take(self) -> tuple[NDArray[np.void], str, NDArray[np.int32]]: ...
