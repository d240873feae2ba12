"""How much memory a search may take."""

import math
import os
from contextlib import suppress
from functools import cache
from pathlib import Path

MEGABYTE = 2**20
# The rest is for enlarging an array, for the result, and for other programs.
SHARE_OF_MACHINE = 0.5


def allowance(megabytes: float | None) -> float:
    """In bytes. With no limit given, stop while there is still memory to answer with."""
    return SHARE_OF_MACHINE * _machine_memory() if megabytes is None else megabytes * MEGABYTE


@cache
def _machine_memory() -> float:
    sizes = [math.inf]
    with suppress(AttributeError, ValueError, OSError):
        sizes.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(ValueError, OSError):
        sizes.append(int(Path("/sys/fs/cgroup/memory.max").read_text(encoding="ascii")))
    return min(size for size in sizes if size > 0)
