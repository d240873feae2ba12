"""Running kernels as the Python that they are written in, where compiling them would take far longer."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from types import FunctionType
from typing import Any

from numba.extending import is_jitted

from ..clock import silent

stand_ins: dict[Callable[..., Any], Callable[..., Any]] = {}
"""What to run in place of a kernel, if there is no machine code for it yet."""


@contextmanager
def uncompiled(
    kernels: Iterable[Callable[..., Any]], hints: Iterable[Callable[..., Any]] = ()
) -> Iterator[None]:
    """`hints` are kernels that only advise the processor, and are left out.

    numpy does not widen small integers as numba does, so test that each kernel answers alike in both ways.
    """
    made = dict.fromkeys(hints, silent)
    stand_ins.update({each: _as_python(each, made) for each in kernels if is_jitted(each)})
    try:
        yield
    finally:
        stand_ins.clear()


def _as_python(kernel: Any, made: dict[Any, Any]) -> Any:
    if kernel not in made:
        code, names = kernel.py_func.__code__, dict(kernel.py_func.__globals__)
        made[kernel] = FunctionType(code, names)
        names.update(
            {name: _as_python(names[name], made) for name in code.co_names if is_jitted(names.get(name))}
        )
    return made[kernel]
