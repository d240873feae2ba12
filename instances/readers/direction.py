"""Whether a source's links run one way or both."""

import numpy as np

from ..messages import counted
from .draft import Draft
from .notes import record, warn


def is_directed(draft: Draft, asked: bool | None) -> bool:
    """As asked, else as the format says. An edge list is directed if every link also appears reversed."""
    if asked or (asked is None and draft.directed is not None):
        if asked and draft.directed is False:
            warn(
                f"{draft.origin} is undirected, but --directed keeps each link only in the direction written."
            )
        return bool(asked or draft.directed)
    mirrored, total = _mirrored(draft)
    if draft.directed is False and mirrored < total:
        return False
    if asked is None and draft.directed is None and 0 < mirrored == total:
        warn(
            f"Every link of {draft.origin} also appears reversed, so each row is read as one direction. "
            "--undirected reads them as parallel links."
        )
        return True
    if mirrored:
        warn(
            f"{draft.origin} is read as undirected, so the {counted(mirrored, 'link')} of {total:,} that "
            "also appear reversed are parallel links, each with its own capacity. "
            "--directed reads each as one direction."
        )
    elif asked is None:
        record("Each link runs both ways. --directed reads each as one direction.")
    return False


def _mirrored(draft: Draft) -> tuple[int, int]:
    """How many links also appear reversed, and of how many. Self-loops do not count."""
    tails, heads = draft.tails, draft.heads
    pairs = np.minimum(tails, heads) * len(draft.nodes) + np.maximum(tails, heads)
    # The lowest bit is the direction, so one sort brings each link next to its reverse.
    keys = (2 * pairs + (tails > heads))[tails != heads]
    keys.sort()
    changes = keys[1:] ^ keys[:-1]
    turns = np.flatnonzero(changes == 1)
    if (changes == 0).any():
        return int((keys.searchsorted(keys[turns + 1], "right") - keys.searchsorted(keys[turns])).sum()), len(
            keys
        )
    return 2 * len(turns), len(keys)
