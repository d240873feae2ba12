"""networkx graphs, their node-link JSON, and topohub's networks, which are in that form."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..messages import require, unknown
from .cells import text_cells
from .draft import Draft, Traffic
from .geography import are_degrees
from .records import from_records
from .trees import inside, objects

if TYPE_CHECKING:
    from networkx import Graph


def from_networkx(graph: "Graph") -> Draft:
    name = str(graph.name or "The graph")
    return from_records(name, graph.nodes(data=True), graph.edges(data=True), graph.is_directed())


def read_node_link(name: str, document: dict[str, Any]) -> Draft:
    nodes = objects(name, document, "nodes")
    links = objects(name, document, "links" if "links" in document else "edges")
    ends = (
        ("from", "to") if links and "source" not in links[0] and "from" in links[0] else ("source", "target")
    )
    if not any("id" in node for node in nodes):
        # D3 refers to nodes by their places in the list, or by their names.
        by_name = any(isinstance(link.get(ends[0]), str) for link in links)
        nodes = [{**node, "id": node.get("name") if by_name else place} for place, node in enumerate(nodes)]
    directed = document.get("directed")
    require(directed in (None, True, False), f"{name}: 'directed' must be true or false.")
    draft = from_records(
        name,
        [(node.get("id"), node) for node in nodes],
        [
            (link.get(ends[0]), link.get(ends[1]), {k: v for k, v in link.items() if k not in ends})
            for link in links
        ],
        bool(directed),
    )
    if directed is None:
        draft.directed = None
    if "avg_link_len" in inside(document, "graph", "stats"):
        _as_topohub(draft, document)
    matrix = inside(document, "graph", "demands")
    demands = [
        (str(start), str(end), size) for start in matrix for end, size in inside(matrix, start).items()
    ]
    if demands:
        sources, targets, sizes = zip(*demands)
        draft.traffic = Traffic(
            name,
            sources,
            targets,
            text_cells(sizes),
            lambda at: f"{name}, demand number {at + 1}",
            by_id=True,
        )
    return draft


def read_topohub(key: str) -> Draft:
    import topohub

    if key not in (keys := topohub_keys()):
        raise unknown("topohub network", key, keys)
    return read_node_link(f"topohub:{key}", topohub.get(key))


def topohub_keys() -> list[str]:
    import topohub

    folder = Path(topohub.__file__).with_name("data")
    return sorted(file.relative_to(folder).with_suffix("").as_posix() for file in folder.rglob("*.json"))


def _as_topohub(draft: Draft, document: dict[str, Any]) -> None:
    """Its `dist` is in km, but for the SNDlib networks drawn in pixels it was computed as if they were degrees."""
    draft.geographic = draft.positions is not None and are_degrees(draft.positions)
    if not draft.geographic and inside(document, "graph", "demands"):
        draft.columns = [column for column in draft.columns if column.title != "dist"]
    else:
        draft.columns = [each._replace(unit="km") if each.title == "dist" else each for each in draft.columns]
