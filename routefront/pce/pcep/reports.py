"""One report of a PCRpt: what a stateful client says of one of its paths."""

import math
from collections.abc import Sequence
from struct import Struct
from typing import NamedTuple

from .codes import Fault, Refusal, TlvType
from .messages import first
from .objects import Bandwidth, Ero, ExistingBandwidth, Lsp, PcepObject
from .tlvs import Hop, unpacked

_SENDER_AND_INSTANCE = Struct("!IH")
_LONGEST_NAME = 255


class Report(NamedTuple):
    """`instance` tells apart the old and new path of an LSP that is moving. A 0 is a value left unstated."""

    lsp: int
    instance: int
    name: str
    sender: int
    hops: tuple[Hop, ...]
    bytes_per_second: float
    removed: bool
    synchronising: bool

    @property
    def ends_synchronisation(self) -> bool:
        return self.lsp == 0


def read_report(lsp: Lsp, objects: Sequence[PcepObject]) -> Report:
    route, removed = first(objects, Ero), bool(lsp.word & Lsp.REMOVED)
    if route is None and lsp.number and not removed:
        raise Refusal(Fault.ERO_MISSING)
    sizes = [each.bytes_per_second for each in objects if isinstance(each, Bandwidth | ExistingBandwidth)]
    if not all(0 <= size < math.inf for size in sizes):
        raise Refusal(Fault.MALFORMED_OBJECT)
    identifiers, name = lsp.tlv(TlvType.LSP_IDENTIFIERS), lsp.tlv(TlvType.PATH_NAME)
    sender, instance = unpacked(_SENDER_AND_INSTANCE, identifiers.value) if identifiers else (0, 0)
    return Report(
        lsp=lsp.number,
        instance=instance,
        name=name.value[:_LONGEST_NAME].rstrip(b"\0").decode(errors="replace") if name else "",
        sender=sender,
        hops=route.hops if route else (),
        bytes_per_second=max(sizes, default=0.0),
        removed=removed,
        synchronising=bool(lsp.word & Lsp.SYNCHRONISING),
    )
