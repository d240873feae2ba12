"""Loops and bit counts for kernels that may not allocate, as numpy's own forms of them would."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from llvmlite import ir
from numba import extending, types

from .arrays import Ints, Numbers
from .kernels import no_alloc, no_alloc_inlined

# Typed loosely, as an intrinsic is called without its first argument.
intrinsic: Any = extending.intrinsic

unsigned = cast(Callable[[int], int], np.uint64)
"""An index that is not tested for a minus sign. Adding an int to it would give a float."""


@no_alloc
def copy(source: Numbers, target: Numbers) -> None:
    for place in range(len(source)):
        target[place] = source[place]


@no_alloc
def fill(values: Numbers, value: float) -> None:
    for place in range(len(values)):
        values[place] = value


@no_alloc
def swap(values: Ints, first: int, second: int) -> None:
    values[first], values[second] = values[second], values[first]


@no_alloc_inlined
def lowest_bit(word: int) -> int:
    return _trailing_zeros(word)


@no_alloc_inlined
def highest_bit(word: int) -> int:
    return 63 - _leading_zeros(word)


@intrinsic
def _trailing_zeros(context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return types.int64(types.int64), generate


@intrinsic
def _leading_zeros(context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctlz(arguments[0], ir.IntType(1)(1))

    return types.int64(types.int64), generate
