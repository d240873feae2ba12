"""A text with sections of nodes, of links and perhaps of demands: headed, counted, or by keywords."""

import re
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from ....core.errors import require
from .. import limits
from ..notes import assume
from .columns import Row, is_number
from .delimited import delimiter_of, filled_rows, read_delimited
from .headers import ENDS
from .remarks import SIGNS
from .table import Table

# As in `NODES 14`, `[links]`, `# Edges:`, Pajek's `*Vertices 14`, ndnSIM's `router`, pyNTM's `NODES_TABLE`.
HEADING = re.compile(
    r"\W{0,80}(?:(?:list|number) of )?"
    r"(?:(?P<nodes>nodes?|vertices|routers?|sites)|(?P<links>links?|edges?|arcs|fib(?:er|re)s|interfaces)"
    r"|(?P<demands>demands?|traffic|requests)|(?P<other>\w{1,40}_table))"
    r"(?:[ _]?(?:list|section|table))?(?:(?<=s)\W{1,80}(?P<count>[0-9]{1,9}))?(?: ?\([^()]*\))?\W{0,80}",
    re.IGNORECASE,
)
COUNTS = re.compile(r"([0-9]{1,9})(?:[ \t,;]+([0-9]{1,9}))?[ \t,;]*(?:#.*)?")
SEPARATORS = re.compile(r"[\s,;|]+")
LARGEST_BYTES = 2**21


class Section(NamedTuple):
    """The numbers of its lines, from 0, and how many rows it announces."""

    lines: range
    announced: int | None = None
    heading: str = ""


def read_sectioned(name: str, data: bytes, wanted: str) -> Table | None:
    """The `wanted` table, of links or demands, with the list of nodes. None for a text without sections."""
    if len(data) > LARGEST_BYTES:
        return None
    lines = [line.strip(" \r") for line in data.decode().split("\n")]
    filled = _filled(lines, range(len(lines)))
    sections = _under_headings(name, lines) or _by_counts(lines, filled) or _by_line_of_names(lines, filled)
    if not sections and (sections := _by_keywords(lines, filled)):
        for at in filled:
            lines[at] = SEPARATORS.split(lines[at], 1)[-1]
    if not sections:
        return None
    require(wanted in sections, f"{name} has a section of nodes and one of links, but none of {wanted}.")
    section = sections[wanted]
    table = read_delimited(name, _text(lines, section), ENDS)
    require(len(table), f"{name} has no {wanted}.")
    require(
        section.announced is None or len(table) in (section.announced, 2 * section.announced),
        f"{name}: {section.announced} {wanted} are announced, but {len(table):,} follow.",
    )
    assume(f"its section of {wanted}")
    if wanted == "demands":
        return table
    if "demands" in sections:
        assume(f"{name} has demands too. To use them, give it to --demands as well", is_surprising=True)
    listed = _node_rows(name, lines, sections["nodes"]) if "nodes" in sections else []
    return replace(table, node_rows=listed, says_directed=table.says_directed or "arcs" in section.heading)


def _under_headings(name: str, lines: list[str]) -> dict[str, Section] | None:
    found = [(at, heading) for at, line in enumerate(lines) if (heading := HEADING.fullmatch(line))]
    sections: list[tuple[str, Section]] = []
    for (at, heading), end in zip(found, [*(at for at, _ in found[1:]), len(lines)]):
        kind = _kind(heading)
        count = int(heading["count"]) if heading["count"] else None
        filled = [] if kind == "other" else _filled(lines, range(at + 1, end))
        # A lone number under a heading is a count. Only Pajek's nodes may go without a row.
        if filled and _counts(lines[filled[0]]) and len(filled) == 1 and kind == "nodes":
            continue
        if len(filled) > 2 and _counts(lines[filled[0]]) == [len(filled) - 1]:
            at = filled[0]
        if filled or (count and kind == "nodes" and lines[at].startswith("*")):
            sections.append((kind, Section(range(at + 1, end), count, heading[0].casefold())))
    by_kind = dict(sections)
    if "links" not in by_kind or len(by_kind) < 2:
        return None
    for kind, section in sections:
        require(
            section == by_kind[kind],
            f"{name}, line {by_kind[kind].lines.start} opens a second section of {kind}. Join the two.",
        )
    return by_kind


def _by_counts(lines: list[str], filled: list[int]) -> dict[str, Section] | None:
    """Both counts at the top, or each above its rows."""
    counts, filled = _counts(lines[filled[0]]) if filled else [], filled[1:]
    if len(counts) == 1:
        second = [len(filled) - counts[0] - 1]
        for at in (*filled[counts[0] :][:1], *filled[:1]):
            if _counts(lines[at]) == second:
                counts, filled = counts + second, [each for each in filled if each != at]
                break
    if len(counts) != 2 or min(counts) < 2 or sum(counts) != len(filled):
        return None
    nodes, links = filled[: counts[0]], filled[counts[0] :]
    a_node, a_link = (SEPARATORS.split(lines[at]) for at in (nodes[0], links[0]))
    are_distinct = len({SEPARATORS.split(lines[at])[0] for at in nodes}) == len(nodes)
    # A ring whose links are listed both ways has as many rows.
    if not are_distinct or (len(nodes) == len(links) and len(a_node) == len(a_link)):
        return None
    return {
        "nodes": Section(range(nodes[0], nodes[-1] + 1)),
        "links": Section(range(_filled(lines, range(links[0]))[-1] + 1, len(lines))),
    }


def _by_line_of_names(lines: list[str], filled: list[int]) -> dict[str, Section] | None:
    """The count of nodes, all their names in one line, and then the links."""
    if len(filled) < 4:
        return None
    names, links = SEPARATORS.split(lines[filled[1]]), (SEPARATORS.split(lines[at]) for at in filled[2:-1])
    are_names = (
        len(names) > 2 and _counts(lines[filled[0]]) == [len({*names})] and not any(map(is_number, names))
    )
    listed = {*names}
    if not are_names or not all(len(link) > 1 and listed >= {*link[:2]} for link in links):
        return None
    return {"nodes": Section(range(filled[1], filled[1] + 1)), "links": Section(range(filled[2], len(lines)))}


def _by_keywords(lines: list[str], filled: list[int]) -> dict[str, Section] | None:
    """Each row opens with what it is, as in `NODE a` and `LINK a b 4`."""
    sections: dict[str, Section] = {}
    for word, group in groupby(filled, lambda at: SEPARATORS.split(lines[at], 1)[0]):
        if not (heading := HEADING.fullmatch(word)) or heading["count"] or _kind(heading) in sections:
            return None
        rows = [*group]
        sections[_kind(heading)] = Section(range(rows[0], rows[-1] + 1))
    return sections if {"nodes", "links"} <= sections.keys() else None


def _kind(heading: re.Match[str]) -> str:
    return next(kind for kind in ("nodes", "links", "demands", "other") if heading[kind])


def _counts(line: str) -> list[int]:
    found = COUNTS.fullmatch(line.replace('"', ""))
    return [int(count) for count in found.groups() if count] if found else []


def _filled(lines: list[str], numbers: range) -> list[int]:
    return [at for at in numbers if lines[at].strip("\t,;-") and not lines[at].startswith(SIGNS)]


def _text(lines: list[str], section: Section) -> bytes:
    """Its lines keep their numbers."""
    return ("\n" * section.lines.start + "\n".join(lines[at] for at in section.lines)).encode()


def _node_rows(name: str, lines: list[str], section: Section) -> list[Row]:
    text = _text(lines, section)
    plain = "\n".join(lines[at] for at in _filled(lines, section.lines)).encode()
    delimiter = delimiter_of(name, plain)
    is_aligned = delimiter == "\t" and re.search(rb"[ \t]{2}", plain)
    rows = list(filled_rows(name, text, " " if is_aligned else delimiter))
    limits.check_count(name, section.announced or 0, limits.ISOLATED_NODES, "nodes")
    return rows or [(section.lines.start, [str(node + 1)]) for node in range(section.announced or 0)]
