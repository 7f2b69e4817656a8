import numpy as np
from numpy.typing import NDArray

def numbers(
    text: NDArray[np.uint8], starts: NDArray[np.uint32], place: int, shift: int
) -> NDArray[np.float64]: ...

class Strings:
    def __init__(self, text: NDArray[np.uint8], starts: NDArray[np.uint32], place: int) -> None: ...
    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]: ...
