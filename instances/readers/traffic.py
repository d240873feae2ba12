"""Demands from tables, and their binding to a network's nodes."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from .. import units
from ..arrays import Ints, Numbers
from ..demands import Demands
from ..messages import InputError, counted, require
from ..network import Network
from .cells import BadCell, Marks, parse_numbers, tidied
from .draft import Traffic
from .edge_list import end_columns
from .headers import SIZE, heading, squeezed
from .notes import record, some, warn
from .table import Table

SHEET_WORDS = "demand|traffic|matrix"
TOTALS = ("total", "sum", "grandtotal", "all")


def from_table(table: Table, network: Network) -> Traffic:
    require(len(table), f"{table.name} has no demands.")
    ends = end_columns(table)
    if ends is None or (ends[0] and all(_is_node(title, network) for title in table.titles[1:])):
        return _from_matrix(table, network)
    sources, targets = map(table.texts, ends)
    others = [place for place, title in enumerate(table.titles) if title and place not in ends]
    if not others:
        warn(f"{table.name} has no column of sizes, so every demand has the size 1.")
        return Traffic(table.name, sources, targets, np.ones(len(table), np.int64), table.where)
    column = _size_column(table, others)
    sizes, unit = table.quantities(column)
    return Traffic(
        table.name, sources, targets, sizes, table.where, unit or heading(table.titles[column]).unit
    )


def bind(traffic: Traffic, network: Network) -> Demands | None:
    """None if no demand is left, after those of size 0 and those from a node to itself."""
    try:
        sizes, _ = parse_numbers(traffic.sizes, Marks())
    except BadCell as bad:
        raise InputError(f"{traffic.where(bad.row)}: the size {bad.complaint}.") from None
    for row in np.flatnonzero((sizes < 0) | (sizes > 1e100))[:1]:
        raise InputError(f"{traffic.where(row)}: the size is {sizes[row]}, but must be from 0 to 1e100.")
    sources, targets = (_numbers(traffic, names, network) for names in (traffic.sources, traffic.targets))
    if empty := int((sizes == 0).sum()):
        record(f"{traffic.name}: left out {counted(empty, 'demand')} of size 0.")
    if local := int(((sources == targets) & (sizes > 0)).sum()):
        warn(f"{traffic.name}: left out {counted(local, 'demand')} from a node to itself.")
    kept = (sizes > 0) & (sources != targets)
    if not kept.any():
        return None
    return Demands(sources[kept], targets[kept], _in_unit(traffic, sizes[kept], network.capacity_unit))


def _size_column(table: Table, others: list[int]) -> int:
    words = {place: squeezed(heading(table.titles[place]).name) for place in others}
    named = sorted((place for place in others if words[place] in SIZE), key=lambda at: SIZE.index(words[at]))
    titles = some([table.titles[place] for place in named or others])
    if not named:
        is_id = words[others[0]] in ("id", "index", "name", "label")
        require(
            len(others) == 1 and not is_id, f"{table.name} has no column size, only {titles}. Rename one."
        )
        warn(f"{table.name}: the column {titles} is taken for the demands' sizes.")
    elif len(named) > 1:
        require(
            words[named[0]] == "size" != words[named[1]],
            f"{table.name}: {titles} could each be the size. Name one size.",
        )
    return (named or others)[0]


def _from_matrix(table: Table, network: Network) -> Traffic:
    """Rows are sources, and columns targets. Both are named: a file's order of nodes is nothing to rely on."""
    # The row names are the last column before the first title that is a node, which skips a DataFrame's index.
    first = next((at for at, title in enumerate(table.titles) if at and _is_node(title, network)), None)
    if first is None:
        raise InputError(
            f"{table.name} is neither a list of demands, with the columns source, target and size, nor a matrix "
            f"with the nodes of {network.name} in its first row and column. It starts with: {some(table.titles)}."
        )
    labels = first - 1
    if labels and (table.titles[labels].isdigit() or not _is_node(table.texts(labels)[0], network)):
        labels = 0
    names = table.texts(labels)
    columns = [at for at in range(labels + 1, len(table.titles)) if not _is_total(table.titles[at], network)]
    rows = [at for at, name in enumerate(names) if not _is_total(name, network)]
    sources, targets = [names[at] for at in rows], [table.titles[at] for at in columns]
    unnamed = "A matrix needs the nodes' names in its first row and its first column."
    is_square = set(sources) == set(targets)
    require(
        is_square or not _is_node(table.titles[labels], network), f"{table.name} has no header. {unnamed}"
    )
    for side, listed in (("row", sources), ("column", targets)):
        for name, count in Counter(listed).most_common(1):
            require(count == 1, f"{table.name} has more than one {side} {name!r}. {unnamed}")
    if odd := sorted(set(sources) ^ set(targets)):
        warn(f"{table.name} is not square: only a row or only a column names {some(odd)}.")
    sizes = np.column_stack([table.quantities(at, blank=0)[0][rows] for at in columns])
    for name in targets:
        _number(name, network, f"{table.name}, header")
    for row in rows:
        _number(names[row], network, table.where(row))
    down, across = np.nonzero(sizes)
    record(
        f"{table.name} is a matrix: each row is a source, each column a target, and an empty cell no demand."
    )
    return Traffic(
        table.name,
        [sources[at] for at in down],
        [targets[at] for at in across],
        sizes[down, across],
        lambda demand: table.where(rows[down[demand]]),
    )


def _is_node(name: str, network: Network) -> bool:
    return any(spelling in network.aliases or spelling in network.nodes for spelling in {name, tidied(name)})


def _is_total(name: str, network: Network) -> bool:
    return squeezed(name) in TOTALS and not _is_node(name, network)


def _numbers(traffic: Traffic, names: Sequence[str], network: Network) -> Ints:
    ids = network.node_attributes.get("id", ()) if traffic.by_id else ()
    known = {key: number for number, key in enumerate(ids)}
    for row, name in enumerate(names):
        if name not in known:
            known[name] = _number(name, network, traffic.where(row))
    return np.array([known[name] for name in names], np.int64)


def _number(name: str, network: Network, place: str) -> int:
    require(name, f"{place}: a node's name is empty.")
    try:
        return network.node(name if name == tidied(name) or name in network.nodes else tidied(name))
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _in_unit(traffic: Traffic, sizes: Numbers, unit: str) -> Numbers:
    rates = units.BITS_PER_SECOND
    if traffic.unit == unit or traffic.unit not in rates or unit not in rates:
        return sizes
    warn(f"{traffic.name}: sizes are converted from {traffic.unit} to {unit}, the unit of the capacities.")
    factor = Decimal(rates[traffic.unit]) / Decimal(rates[unit])
    return np.array([float(Decimal(repr(size)) * factor) for size in sizes.tolist()])
