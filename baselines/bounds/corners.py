"""Taking thousands of boxes out of a bound set at once, on the ranks of their sides."""

from collections.abc import Sequence

import numpy as np

from ...core.arrays import Ints
from ...core.dominance import Score
from ...core.kernels import no_alloc


def corners_left(corners: Sequence[Score], boxes: Sequence[Score], top: Score) -> list[Score]:
    """The least scores below `top` that lie above one of `corners`, and strictly below none of `boxes`."""
    columns = [*zip(top, *corners, *boxes)]
    # Comparing fractions is slow, so floats put them nearly in order first.
    values = [sorted(sorted(set(column), key=float)) for column in columns]
    ranks = [{value: rank for rank, value in enumerate(each)} for each in values]
    ranked = np.array([[rank[value] for value in column] for rank, column in zip(ranks, columns)])
    count, table = len(corners), ranked[:, 1 : 1 + len(corners)]
    waiting, edge = np.ascontiguousarray(ranked[:, 1 + count :].T), ranked[:, 0].copy()
    while len(waiting):
        table = np.ascontiguousarray(np.pad(table, ((0, 0), (0, table.shape[1] + 4 * len(boxes)))))
        done, count = _remove(table, count, waiting, edge, np.empty(table.shape[1], np.int64))
        waiting = waiting[done:]
    return [*zip(*([each[rank] for rank in row] for each, row in zip(values, table[:, :count].tolist())))]


@no_alloc
def _remove(corners: Ints, count: int, boxes: Ints, top: Ints, near: Ints) -> tuple[int, int]:
    """A corner is a column. Returns how many boxes there was room for, and the number of corners."""
    axes = len(top)
    for number in range(len(boxes)):
        box, nearby = boxes[number], 0
        for place in range(count):
            near[place] = 1
        for axis in range(axes):
            row, side = corners[axis], box[axis]
            for place in range(count):
                near[place] &= row[place] <= side
        for place in range(count):
            if near[place]:
                near[nearby], nearby = place, nearby + 1
        if count + axes * nearby > corners.shape[1]:
            return number, count
        # A corner in the box is raised to each of its sides, unless another covers it there.
        for place in near[:nearby]:
            for axis in range(axes if _is_inside(corners, place, box) else 0):
                if box[axis] < top[axis] and not _is_covered(corners, place, axis, near[:nearby]):
                    for other in range(axes):
                        corners[other, count] = box[axis] if other == axis else corners[other, place]
                    count += 1
        for entry in range(nearby - 1, -1, -1):
            if _is_inside(corners, near[entry], box):
                count -= 1
                for axis in range(axes):
                    corners[axis, near[entry]] = corners[axis, count]
    return len(boxes), count


@no_alloc
def _is_inside(corners: Ints, place: int, box: Ints) -> bool:
    axis = 0
    while axis < len(box) and corners[axis, place] < box[axis]:
        axis += 1
    return axis == len(box)


@no_alloc
def _is_covered(corners: Ints, place: int, ignored: int, rivals: Ints) -> bool:
    for rival in rivals:
        axis = 0
        while axis < len(corners) and (axis == ignored or corners[axis, rival] <= corners[axis, place]):
            axis += 1
        if axis == len(corners) and rival != place:
            return True
    return False
