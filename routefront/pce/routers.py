"""What routers call each node: an IPv4 router id and a segment routing label."""

from collections.abc import Sequence
from contextlib import suppress
from ipaddress import IPv4Address
from typing import NamedTuple

from ..instances.messages import InputError
from ..instances.network import Network

ADDRESS_BASE = IPv4Address("10.0.0.0")
LABEL_BASE = 16000
# MPLS labels have 20 bits, and the first 16 are reserved (RFC 3032).
LABELS = range(16, 2**20)


class Router(NamedTuple):
    address: IPv4Address
    label: int


def routers(network: Network) -> list[Router]:
    """Each node's `router_id` and `sr_label`; by default the nth is 10.0.0.0 + n, with label 16000 + n."""
    unstated = [None] * len(network.nodes)
    addresses, labels = (network.node_attributes.get(key, unstated) for key in ("router_id", "sr_label"))
    found = [
        Router(
            _address(address, f"Node {node}") if address else ADDRESS_BASE + number,
            _label(label, f"Node {node}") if label else LABEL_BASE + number,
        )
        for number, (node, address, label) in enumerate(zip(network.nodes, addresses, labels), 1)
    ]
    _require_distinct(network, "router id", [router.address for router in found])
    _require_distinct(network, "label", [router.label for router in found])
    return found


def _address(text: str, where: str) -> IPv4Address:
    try:
        return IPv4Address(text.strip())
    except ValueError:
        raise InputError(f"{where}: the router_id {text!r} is not an IPv4 address.") from None


def _label(text: str, where: str) -> int:
    with suppress(ValueError):
        if float(text).is_integer() and int(float(text)) in LABELS:
            return int(float(text))
    raise InputError(
        f"{where}: the sr_label {text!r} is not a whole number from {LABELS[0]} to {LABELS[-1]}."
    )


def _require_distinct(network: Network, what: str, values: Sequence[object]) -> None:
    owners: dict[object, int] = {}
    for node, value in enumerate(values):
        if (owner := owners.setdefault(value, node)) != node:
            raise InputError(
                f"{network.nodes[owner]} and {network.nodes[node]} both have the {what} {value}."
            )
