from typing import Any

import numpy as np
from numpy.typing import NDArray

UNSETTLED: int
EXACT_SCALE: int
HUGE_PAGE: int
PATHS: dict[str, int]

class Model:
    def __init__(self, fields: dict[str, Any]) -> None: ...
    def scalar(
        self, inputs: tuple[object, ...], rounding: int
    ) -> tuple[float, float, float | None, int] | None: ...

class Evaluation:
    net_heat: NDArray[np.float64]
    sulfur_free: NDArray[np.float64]
    volumetric: NDArray[np.float64] | None
    flags: NDArray[np.uint16]
    size: int
    def __init__(
        self,
        model: Model,
        pairs: list[tuple[NDArray[Any], NDArray[np.bool_] | None]],
        rounding: int,
        path: int,
        out: dict[str, Any] | None = None,
    ) -> None: ...
    def run(self, start: int, stop: int) -> bool: ...
