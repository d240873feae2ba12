from pathlib import Path
from typing import Annotated

from typer import Exit, Option

import routefront as rf

from .console import print_json, progress_bar, say
from .options import Jobs, Json, Scheduler
from .run import StudyFile

FAILED = 1


def command(
    study: StudyFile,
    baseline: Annotated[Path, Option(metavar="FILE", help="The results to hold the study to.")],
    update: Annotated[bool, Option("--update", help="Write the baseline from these results.")] = False,
    markdown: Annotated[Path | None, Option(metavar="FILE", help="Write the verdict as Markdown.")] = None,
    junit: Annotated[Path | None, Option(metavar="FILE", help="Write the verdict as JUnit XML.")] = None,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Keep the runs here, and reuse them as `run` does.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
) -> None:
    """Fail if a study's results are worse than its baseline."""
    try:
        with progress_bar() as show:
            verdict = rf.check(
                study,
                baseline,
                update=update,
                markdown=markdown,
                junit=junit,
                out=out,
                jobs=jobs,
                scheduler=scheduler,
                progress=show,
            )
    except rf.CheckFailed as failure:
        verdict = failure.verdict
    if as_json:
        print_json(verdict.to_dict())
    else:
        say(str(verdict))
    if not verdict.passed:
        raise Exit(FAILED)
