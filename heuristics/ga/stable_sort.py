"""A stable sort of rows by their keys, which allocates nothing."""

from ...core.arrays import Floats, Ints
from ...core.kernels import no_alloc
from ...core.primitives import copy, unsigned

SHORT = 16


@no_alloc
def sort_by(rows: Ints, keys: Floats, spare: Ints) -> None:
    """Equal keys keep their order. `spare` is scratch space, as long as `rows` or longer."""
    for start in range(0, len(rows), SHORT):
        _insertion_sort(rows[start : start + SHORT], keys)
    width = SHORT
    while width < len(rows):
        for start in range(0, len(rows) - width, 2 * width):
            _merge(rows[start : start + 2 * width], width, keys, spare)
        width *= 2


@no_alloc
def _insertion_sort(rows: Ints, keys: Floats) -> None:
    for end in range(1, len(rows)):
        row, place = rows[end], end
        key = keys[row]
        while place > 0 and keys[unsigned(rows[place - 1])] > key:
            rows[place] = rows[place - 1]
            place -= 1
        rows[place] = row


@no_alloc
def _merge(rows: Ints, middle: int, keys: Floats, spare: Ints) -> None:
    copy(rows[:middle], spare)
    left, right = 0, middle
    while left < middle and right < len(rows):
        first, second = spare[unsigned(left)], rows[unsigned(right)]
        takes_second = keys[unsigned(second)] < keys[unsigned(first)]
        rows[unsigned(left + right - middle)] = second if takes_second else first
        left, right = left + (not takes_second), right + takes_second
    copy(spare[left:middle], rows[left + right - middle :])
