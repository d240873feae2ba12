"""Answers go to standard output; progress, notices and errors to standard error."""

import io
import json
import logging
import shutil
import sys
import textwrap
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from types import ModuleType
from typing import Any

from ..core.compiling.progress import watching_compiling
from ..core.errors import logger


class _ToStandardError(logging.Handler):
    """Looks sys.stderr up each time, as a live progress display stands in for it."""

    def emit(self, record: logging.LogRecord) -> None:
        tell(f"note: {record.getMessage()}")


def show_notices() -> None:
    logger.handlers = [_ToStandardError()]


def escape_what_cannot_be_encoded() -> None:
    """Windows encodes redirected output as cp1252, which lacks most of the world's letters."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def printable(text: str) -> str:
    """Users' text with control characters spelt out, so that none can steer the terminal."""
    return "".join(char if char.isprintable() or char == "\n" else ascii(char)[1:-1] for char in text)


def _cell(value: object) -> str:
    """As it will be printed, so that its column is wide enough."""
    encoding = sys.stdout.encoding or "utf-8"
    return printable(str(value)).encode(encoding, "backslashreplace").decode(encoding)


def tell(text: str) -> None:
    """A line that is no part of the answer."""
    print(printable(text), file=sys.stderr, flush=True)


def say(text: str = "", indent: int = 0) -> None:
    """A part of the answer, wrapped to a terminal's width."""
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize
    for line in printable(text).split("\n"):
        line = " " * indent + line
        hanging = " " * (indent + 2 if text.startswith("- ") else indent)
        wrapped = textwrap.fill(
            line, width, subsequent_indent=hanging, break_long_words=False, break_on_hyphens=False
        )
        print(wrapped, flush=True)


def print_json(document: object) -> None:
    print(json.dumps(document, allow_nan=False))


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], *, text: Sequence[int] = (0,)
) -> None:
    """A table that never cuts a cell. The columns in `text` are set to the left, the others to the right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for place, title in enumerate(header):
        table.add_column(_cell(title), justify="left" if place in text else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(_cell, row))
    width = None if sys.stdout.isatty() else 10_000
    Console(markup=False, highlight=False, emoji=False, width=width).print(table)


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """A function that shows a line of progress: beside a spinner on a terminal, else every ten seconds."""
    with _display("Working", lambda rich: [rich.SpinnerColumn()]) as show:
        yield lambda text: show(text, 0, None)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """A function of (what, done, total) that draws a bar on a terminal, else a line every ten seconds."""
    with _display("", _bar_columns) as show:
        yield show


@contextmanager
def _display(
    first: str, columns: Callable[[ModuleType], list[Any]]
) -> Iterator[Callable[[str, int, int | None], None]]:
    """While kernels are compiled, they have a bar of their own below it."""
    if not sys.stderr.isatty():
        say = _seldom()

        def say_compiling(ready: int, most: int) -> None:
            if ready < most:
                say(f"Compiling ({ready:,} of at most {most:,})")

        with watching_compiling(say_compiling):
            yield lambda what, done, total: say(what if total is None else f"{what} ({done:,} of {total:,})")
        return
    from rich import progress
    from rich.console import Console, Group
    from rich.live import Live

    label = progress.TextColumn("{task.description}", markup=False)
    work, compiling = (progress.Progress(*each(progress), label) for each in (columns, _bar_columns))
    task = work.add_task(first, total=None)
    kernels = compiling.add_task("Compiling: not all may be needed", total=None, visible=False)

    def show_compiling(ready: int, most: int) -> None:
        compiling.update(kernels, completed=min(ready, most - 1), total=most, visible=ready < most)

    live = Live(Group(work, compiling), console=Console(stderr=True), transient=True, refresh_per_second=10)
    with live, watching_compiling(show_compiling):
        yield lambda what, done, total: work.update(
            task, description=printable(what), completed=done, total=total
        )


def _bar_columns(rich: ModuleType) -> list[Any]:
    return [rich.BarColumn(), rich.MofNCompleteColumn(), rich.TimeElapsedColumn()]


def _seldom(seconds: float = 10.0) -> Callable[[str], None]:
    last = time.monotonic()

    def show(text: str) -> None:
        nonlocal last
        if time.monotonic() - last >= seconds:
            last = time.monotonic()
            tell(text)

    return show
