import numpy as np
from numpy.typing import NDArray

def decimals(values: NDArray[np.float64], shift: int, zeros: int, places: int) -> str: ...
