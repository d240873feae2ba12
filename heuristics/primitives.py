"""What all kernels of the GAs stand on. They allocate nothing: their scratch arrays are made in Python."""

from typing import Any

from ..instances.arrays import Floats, Ints
from ..instances.compiled import Function, kernel


def lean(function: Function) -> Function:
    """A kernel without reference counts, which cost a small operator more than its work does.

    It can neither make an array nor return one.
    """
    compiled: Any = kernel(function)
    getattr(compiled, "targetoptions", {}).update(_nrt=False, no_cfunc_wrapper=True)
    return compiled


@lean
def copy(source: Ints, target: Ints) -> None:
    for place in range(len(source)):
        target[place] = source[place]


@lean
def fill(values: Ints, value: int) -> None:
    for place in range(len(values)):
        values[place] = value


@lean
def swap(values: Ints, first: int, second: int) -> None:
    values[first], values[second] = values[second], values[first]


@lean
def sort_by(rows: Ints, keys: Floats) -> None:
    """Put rows in the order of their keys. Equal keys keep their order."""
    for end in range(1, len(rows)):
        row, place = rows[end], end
        while place > 0 and keys[rows[place - 1]] > keys[row]:
            rows[place] = rows[place - 1]
            place -= 1
        rows[place] = row
