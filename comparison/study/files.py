"""Study files: TOML, as editors and spreadsheets save it, with faults traced to their lines."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...instances.messages import InputError
from ...instances.readers.text import read_text
from .options import BadKey, read_options, spelt

INSTANCE_HEADER = re.compile(r"\s*\[\[?\s*instances?\s*\]", re.IGNORECASE)


@contextmanager
def study_file(path: Path) -> Iterator[tuple[list[Any], dict[str, Any]]]:
    """A file's instances and its other keys. A fault found in them gets the file's name and its line."""
    text = read_text(path)
    try:
        document = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{path} is not valid TOML: {error}.") from None
    instances = []
    for key in [key for key in document if spelt(key) in ("instance", "instances")]:
        listed = document.pop(key)
        instances += listed if isinstance(listed, list) else [listed]
    try:
        yield instances, read_options(document)
    except InputError as error:
        line = _line_of(error, text.splitlines()) if isinstance(error, BadKey) else None
        raise InputError(f"{path}{f', line {line}' if line else ''}: {error}") from error


def _line_of(fault: BadKey, lines: list[str]) -> int | None:
    """That of the key in its instance, else that of the key above all instances, else that of the instance."""
    starts = [place for place, line in enumerate(lines) if INSTANCE_HEADER.match(line)] + [len(lines)]
    has_header = fault.instance is not None and fault.instance < len(starts)
    own = (
        range(*starts[fault.instance - 1 : fault.instance + 1]) if fault.instance and has_header else range(0)
    )
    mention = re.compile(
        rf"(^|[{{,\[.])\s*[\"']?{re.escape(spelt(fault.key).removesuffix('s'))}s?[\"']?\s*[=\].]"
    )
    found = (
        place for place in (*own, *range(starts[0])) if fault.key and mention.search(spelt(lines[place]))
    )
    place = next(found, own.start if own else None)
    return None if place is None else place + 1
