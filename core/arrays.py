"""The array types that cross module borders. One width each keeps every kernel to one compilation."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Numbers = NDArray[Any]
"""Values as the user gave them: either of the above."""
Places = NDArray[np.uint32]
"""Indices and counts. Being unsigned spares each use of them numba's test for an index from the end."""


def first_true(flags: NDArray[np.bool_]) -> int | None:
    return int(flags.argmax()) if flags.any() else None
