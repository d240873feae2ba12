"""Running kernels as the Python that they are written in, where compiling them would take far longer."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from types import FunctionType
from typing import Any

import numpy as np
from numba.extending import is_jitted

from ..clock import silent
from .progress import say_once

Function = Callable[..., Any]

stand_ins: dict[Function, Callable[[], Function]] = {}
"""Each makes what is run in place of a kernel, if there is no machine code for it yet."""


@contextmanager
def uncompiled(
    kernels: Iterable[Function],
    note: str,
    hints: Iterable[Function] = (),
    gives_up: Callable[[Any], bool] = lambda answer: False,
) -> Iterator[None]:
    """Holds until an answer `gives_up`, or some kernel is compiled or loaded.

    `hints` are kernels that only advise the processor, and are left out. numpy does not widen small integers
    as numba does, so test that each kernel answers alike in both ways.
    """
    made = dict.fromkeys(hints, silent)

    def run(function: Function, *arguments: Any) -> Any:
        if gives_up(answer := function(*arguments)):
            stand_ins.clear()
        # A kernel returns Python's numbers, which do not overflow.
        return answer.item() if isinstance(answer, np.generic) else answer

    def stand_in(kernel: Function) -> Function:
        say_once(note)
        return partial(run, _as_python(kernel, made))

    stand_ins.update({each: partial(stand_in, each) for each in kernels})
    try:
        yield
    finally:
        stand_ins.clear()


def _as_python(kernel: Any, made: dict[Any, Any]) -> Any:
    if kernel not in made:
        code, names = kernel.py_func.__code__, dict(kernel.py_func.__globals__)
        made[kernel] = FunctionType(code, names)
        called = [name for name in code.co_names if name in names and is_jitted(names[name])]
        names.update({name: _as_python(names[name], made) for name in called})
    return made[kernel]
