"""The decorators of hot loops. Their machine code is kept on disk, and compiling stays off every clock.

Where numba's private interfaces are not as we know them, kernels get plain `cache=True`: the results are the
same, but they run slower and compiling counts as their time.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba

from .compiling.private import FOR_CACHING, are_unchanged
from .compiling.progress import say_once

if _NUMBA_IS_KNOWN := are_unchanged(FOR_CACHING):
    from .compiling.dispatch import Whole

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function at its first call, and keep the machine code on disk. It releases the GIL."""
    return _compile(function)


def inlined(function: Function) -> Function:
    """A kernel that numba pastes into its callers, so it may take kernels. It slows compiling."""
    return _compile(function, inline="always")


def no_alloc(function: Function) -> Function:
    """A kernel that neither makes an array nor returns one.

    So it needs no reference counts, which cost a short function more than its work does.
    """
    return _compile(function, _nrt=False)


def no_alloc_inlined(function: Function) -> Function:
    """A `no_alloc` kernel that LLVM pastes into its callers, as passing its arguments outweighs its work."""
    return _compile(function, _nrt=False, forceinline=True)


def _compile(function: Function, inline: str = "never", **tuning: bool) -> Function:
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "inline": inline}
    if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function
    if _NUMBA_IS_KNOWN:
        return cast(Function, Whole(function, options | tuning))
    say_once(f"numba {numba.__version__} has changed inside, so times may include compiling.")
    compiled = numba.njit(function, **options)
    # It fails where no folder can be written to.
    with suppress(RuntimeError):
        compiled.enable_caching()
    return cast(Function, compiled)
