"""What is dear to make, kept with the object that it is made from."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

Made = TypeVar("Made")

MOST_ENTRIES = 48


class Memo:
    """Threads may share one: at worst, two of them make the same thing. A pickled one comes back empty."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, Any] = {}

    def get(self, key: Hashable, make: Callable[[], Made]) -> Made:
        """The key must hold all that the result depends on and the memo's owner does not fix."""
        if (made := self._entries.get(key)) is None:
            if len(self._entries) >= MOST_ENTRIES:
                self._entries = {}
            made = self._entries[key] = make()
        return made

    def __reduce__(self) -> tuple[type["Memo"], tuple[()]]:
        return Memo, ()
