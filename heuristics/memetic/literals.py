"""numba compiles a kernel again for each literal that it is called with. `plain(1)` is no literal."""

from collections.abc import Callable
from typing import cast

import numpy as np

plain = cast(Callable[[int], int], np.int64)
