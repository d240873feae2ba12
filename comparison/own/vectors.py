"""Objective vectors with no routes: read from columns, and placed against the exact front."""

import csv
import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...instances.messages import InputError, InvalidSolution, counted, notify, require
from ...instances.problems import PathProblem, Problem
from ...instances.result import Result
from ...instances.solution import Score
from .rounding import printed, slack

Row = tuple[int, list[str]]


class Vector(NamedTuple):
    """`place` says where it stands in its file."""

    place: str
    numbers: list[Decimal]


def vector_of(problem: Problem, place: str, cells: Sequence[object]) -> Vector:
    wanted = f"{counted(len(problem.axes), 'value')} ({', '.join(problem.objectives)})"
    require(len(cells) == len(problem.axes), f"{place}: a vector has {wanted}, not {len(cells)}.")
    numbers = []
    for name, cell in zip(problem.objectives, cells):
        if (number := printed(cell)) is None:
            raise InputError(f"{place}: {name} must be a number, not {cell!r:.40}.")
        require(name != "loss" or number < 1, f"{place}: a loss is a probability below 1, not {cell}.")
        require(name != "utilisation" or number <= 1, f"{place}: a utilisation is at most 1, not {cell}.")
        numbers.append(number)
    return Vector(place, numbers)


def read_columns(problem: Problem, text: str, file: str) -> dict[tuple[str, str], list[Vector]]:
    """Vectors by algorithm and run. Columns of those names tell them apart or, with no header, blank lines."""
    rows = list(_rows(text))
    names = [_column_name(name) for name in problem.objectives]
    start = next(
        (at for at, (_, cells) in enumerate(rows) if set(names) <= set(map(_column_name, cells))), None
    )
    if start is None:
        return _by_position(problem, rows, file)
    header = list(map(_column_name, rows[start][1]))
    for name in names:
        require(header.count(name) == 1, f"{file}, line {rows[start][0]}: two columns are called {name}.")
    found: dict[tuple[str, str], list[Vector]] = {}
    for line, cells in rows[start + 1 :]:
        require(len(cells) <= len(header), f"{file}, line {line}: there are more values than columns.")
        if cells and cells != rows[start][1]:
            row = dict(zip(header, cells))
            vector = vector_of(problem, f"{file}, line {line}", [row.get(name, "") for name in names])
            found.setdefault((row.get("algorithm", ""), row.get("seed", row.get("run", ""))), []).append(
                vector
            )
    return found


def _by_position(problem: Problem, rows: list[Row], file: str) -> dict[tuple[str, str], list[Vector]]:
    start = next(
        (at for at, (_, cells) in enumerate(rows) if any(printed(each) is not None for each in cells)), 0
    )
    order = ", ".join(problem.objectives)
    for line, cells in [row for row in rows[:start] if row[1]][-1:]:
        known = {*map(_column_name, (*problem.objectives, *problem.network.metrics))}
        header = list(map(_column_name, cells))
        is_other = any(
            name in known and name != _column_name(ours) for name, ours in zip(header, problem.objectives)
        )
        require(
            not is_other,
            f"{file}, line {line}: the columns are {', '.join(cells)}, but the objectives {order}.",
        )
        notify(f"{file} does not name its columns after the objectives. They are read as {order}.")
    runs: list[list[Vector]] = [[]]
    for line, cells in rows[start:]:
        if cells:
            runs[-1].append(vector_of(problem, f"{file}, line {line}", cells))
        elif runs[-1]:
            runs.append([])
    return {("", str(number)): vectors for number, vectors in enumerate(runs) if vectors}


def _rows(text: str) -> Iterator[Row]:
    """Each line's cells, with decimal points. A comment counts as a blank line, unless it is the first."""
    lines = [re.sub(r"^\s*#.*|^\"?sep=.\"?\s*$", "", line) for line in text.splitlines()]
    # numpy writes its header as a comment.
    lines[:1] = [re.sub(r"^\s*#|^\"?sep=.\"?\s*$", "", line) for line in text.splitlines()[:1]]
    last = next((line.strip() for line in reversed(lines) if re.search(r"\d", line)), "")
    delimiter = next((each for each in ";\t|," if each in last), None)
    for number, line in enumerate(lines, 1):
        cells = (
            next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True), [])
            if delimiter
            else line.split()
        )
        cells = [
            cell.strip().replace(",", ".") if re.fullmatch(r"[-+\d\s,eE%]+", cell) else cell.strip()
            for cell in cells
        ]
        while cells and not cells[-1]:
            cells.pop()
        is_remark = (
            number == 1 and text.lstrip().startswith("#") and any(printed(cell) is not None for cell in cells)
        )
        yield number, [] if is_remark else cells


def _column_name(cell: str) -> str:
    return re.sub(r"\s*[(\[].*", "", cell).casefold().replace("utilization", "utilisation")


def placed(exact: Result, vectors: Sequence[Vector]) -> tuple[list[Score], int]:
    """The vectors' scores, and how many had to be moved within their rounding to make them possible.

    Raises InvalidSolution for one that beats what is proven by more than its rounding.
    """
    problem = exact.problem
    floors = list(exact.bound or exact.scores)
    floor_values = problem.table(floors)
    slacks = np.array([slack(column) for column in zip(*(vector.numbers for vector in vectors))]).T
    scores, moved = [], 0
    for vector, room in zip(vectors, slacks * (1 + 1e-6)):
        values = np.array(vector.numbers, float)
        # Only points of the front are known to exist, so only they are taken for what a vector meant.
        offsets = np.abs(exact.values - values)
        if len(near := np.flatnonzero((offsets <= room).all(axis=1))):
            nearest = near[(offsets[near] / np.maximum(room, 1e-300)).sum(axis=1).argmin()]
            scores.append(exact.scores[nearest])
            moved += not np.allclose(exact.values[nearest], values, rtol=1e-9, atol=0)
        elif len(below := np.flatnonzero((floor_values <= values + room).all(axis=1))):
            nearest = below[(floor_values[below] - values).clip(min=0).sum(axis=1).argmin()]
            scores.append(tuple(map(max, floors[nearest], _score(problem, vector))))
            moved += bool((floor_values[nearest] > values).any())
        else:
            raise InvalidSolution(_refusal(exact, vector))
    return scores, moved


def _score(problem: Problem, vector: Vector) -> Score:
    score: list[int | Fraction] = []
    for place, (axis, number) in enumerate(zip(problem.axes, vector.numbers)):
        value = Fraction(number)
        if isinstance(problem, PathProblem) and problem.metrics[place].is_probability:
            value = Fraction(-math.log1p(-min(float(number), math.nextafter(1, 0))))
        is_ratio = axis.value is float
        score.append(value if is_ratio else round(value / Fraction(10) ** round(math.log10(axis.step))))
    return tuple(score)


def _refusal(exact: Result, vector: Vector) -> str:
    subject = f"{vector.place}: the vector [{', '.join(map(str, vector.numbers))}]"
    if exact.status == "infeasible":
        return f"{subject} cannot be, as the problem is proven infeasible."
    floors = exact.bound or exact.scores
    table = exact.problem.table(floors)
    excess = (table - np.array(vector.numbers, float)) / np.maximum(np.abs(table).max(axis=0), 1e-300)
    nearest = list(exact.problem.values(floors[excess.max(axis=1).argmin()]))
    return (
        f"{subject} beats the proven {'bound' if exact.bound else 'front'}, whose nearest point is {nearest}. "
        f"Check the instance, the units and the order of the objectives ({', '.join(exact.problem.objectives)})."
    )
