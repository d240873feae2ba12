"""Results, as the commands print them."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

from .console import print_table, printable, say, status_line

if TYPE_CHECKING:
    import pandas as pd

    from ..comparison.comparing import Comparison


def show_comparison(comparison: "Comparison", *, with_legend: bool = True) -> None:
    from ..comparison import wording

    scorer, summary = comparison._scorer, comparison.summary
    say(f"{comparison.problem}, minimising {', '.join(comparison.problem.objectives)}")
    say(wording.outcome(comparison.reference))
    say()
    show_frame(wording.with_exact_row(wording.readable(summary), comparison.reference))
    say()
    say(wording.headline(scorer, summary))
    for line in (*comparison.notes, *(wording.legend(scorer) if with_legend else ())):
        say(f"- {line}")


def show_frame(table: "pd.DataFrame") -> None:
    names = [place for place, title in enumerate(table.columns) if title in ("instance", "algorithm")]
    print_table(list(table.columns), table.to_numpy().tolist(), text=names)


def write_folder(comparison: "Comparison", folder: Path | None) -> None:
    if folder is not None:
        with status_line() as show:
            show("Writing the report")
            page = comparison.save(folder)
        show_written(page)


def show_written(page: Path) -> None:
    print(printable(f"Wrote {page}, with runs.csv, tables and figures beside it."), file=sys.stderr)
