"""What is dear to make, kept with the object that it is made from."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

Made = TypeVar("Made")

MOST_ENTRIES = 48


class Memo:
    """Threads may share one: at worst, two of them make the same thing. A pickled one comes back empty."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, Any] = {}

    def get(
        self, key: Hashable, make: Callable[[], Made], holds: Callable[[Made], bool] | None = None
    ) -> Made:
        """What neither the key nor the memo's owner fixes, `holds` must check. If it fails, make anew."""
        if (made := self._entries.get(key)) is None or (holds and not holds(made)):
            made = make()
            if len(self._entries) >= MOST_ENTRIES:
                self._entries = {}
            self._entries[key] = made
        return made

    def __reduce__(self) -> tuple[type["Memo"], tuple[()]]:
        return Memo, ()
