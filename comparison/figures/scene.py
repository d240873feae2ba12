"""What the figures of one comparison have in common."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import cycle
from operator import itemgetter
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, MaxNLocator, StrMethodFormatter

from ...core.arrays import Floats
from ...instances.result import Result
from ..measurements import Measurements
from ..text import table
from .courses import Course, Plotted, course_of, measures_of
from .style import EXACT, FAINT, MARKERS, colours, literal, new_figure

BAND = "#d9d9d9"
MARKED_AT_MOST = 150
TRACED_RUNS_AT_MOST = 30
WIDE_GAP = 150


class Scene:
    """`all_algorithms` fixes the colours, so that they can be the same across a study."""

    def __init__(self, comparison: Measurements, all_algorithms: Iterable[str] = ()) -> None:
        self.comparison, self.problem = comparison, comparison.problem
        self.reference = comparison.scorer.whole
        self.results = {name: comparison.results(name) for name in comparison.summary["algorithm"]}
        self.colours = colours([*all_algorithms, *self.results])
        self.markers = dict(zip(self.colours, cycle(MARKERS)))
        self.measures = [each._replace(label=literal(each.label)) for each in measures_of(comparison.scorer)]
        self.front_name = "exact front" if self.reference.is_exact else "best front known"
        found = (result.values for results in self.results.values() for result in results)
        self.all_values = np.vstack([self.reference.bound_values, self.reference.best_values, *found])

    @property
    def shown(self) -> list[int]:
        """The objectives to draw. Beyond two, one that never varies is left out."""
        every = range(len(self.problem.axes))
        varying = [place for place in every if len(np.unique(self.all_values[:, place])) > 1]
        # Of three, the first and last come first: mpls then shows links and utilisation.
        constant = [place for place in dict.fromkeys([0, *reversed(every)]) if place not in varying]
        return sorted([*varying, *constant[: max(0, 2 - len(varying))]])

    def label(self, place: int) -> str:
        axis = self.problem.axes[place]
        return literal(axis.label) + (", more is better" if axis.sense == "max" else "")

    @cached_property
    def courses(self) -> dict[str, list[Course]]:
        """Those of each algorithm's first runs."""
        scorer = self.comparison.scorer
        return {
            name: [course_of(run, scorer, self.measures) for run in runs[:TRACED_RUNS_AT_MOST]]
            for name, runs in self.results.items()
        }

    @property
    def counts_evaluations(self) -> bool:
        return any(run.evaluations for runs in self.results.values() for run in runs[:TRACED_RUNS_AT_MOST])

    def median_run(self, algorithm: str) -> Result | None:
        """By rank. Of two in the middle, the worse."""
        ranked = zip(self.comparison.runs["rank"], self.comparison.seeded_runs)
        runs = [
            run for _, run in sorted(ranked, key=itemgetter(0)) if run.algorithm == algorithm and run.result
        ]
        return runs[len(runs) // 2].result if runs else None

    def panel_each(self) -> tuple[Figure, dict[str, Axes]]:
        """A titled panel per algorithm, on shared axes."""
        count = len(self.results)
        columns = count if count <= 3 else 2 if count == 4 else 3 if count <= 9 else 4
        rows = math.ceil(count / columns)
        width, height = (3.9, 2.8) if columns <= 2 else (2.8, 2.2)
        figure, panels = new_figure(
            rows, columns, (max(6.4, width * columns), height * rows + 0.9), share=True
        )
        for place in range(count, len(panels)):
            panels[place].set_visible(False)
            panels[place - columns].tick_params(labelbottom=True)
        for name, panel in zip(self.results, panels):
            panel.set_title(wrapped(name), fontsize=10)
        return figure, dict(zip(self.results, panels))

    def draw_reference(self, panel: Axes, pair: list[int]) -> None:
        """The exact front on two objectives or, short of it, the band from the bound to the best front."""
        best, bound = self.reference.best_values[:, pair], self.reference.bound_values[:, pair]
        low, high = self.limits(pair)
        xs, (best_line, bound_line) = self.staircases(pair, [best, bound])
        if not self.reference.is_exact:
            panel.fill_between(
                xs, bound_line, best_line, step="post", color=BAND, lw=0, label="true front's band"
            )
            # Thousands of crosses would merge, and hide the runs.
            many = len(bound) > MARKED_AT_MOST
            colour, size = (FAINT, 1.5) if many else ("#666666", 5)
            panel.plot(*bound.T, "+", color=colour, ms=size, clip_on=False, label="bound", rasterized=many)
        if len(self.shown) == 2:
            panel.step(xs, best_line, where="post", color=EXACT, linewidth=0.7)
        if frame := self.reference.frame:
            x, y = (frame.ideal + frame.scale * frame.reference_point)[pair]
            start = np.where(self.reference.signs[pair] > 0, low, high)
            corner = [start[0], x, x], [y, y, start[1]]
            panel.plot(*corner, ":", color=FAINT, linewidth=0.9, label="reference point")
        size = 6.5 if len(best) <= MARKED_AT_MOST else 1.5
        panel.plot(*best.T, "o", mfc="none", mec=EXACT, mew=0.8, ms=size, zorder=4, label=self.front_name)
        panel.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        for axis, place in zip((panel.xaxis, panel.yaxis), pair):
            whole = bool(np.all(self.all_values[:, place] % 1 == 0))
            axis.set_major_locator(MaxNLocator(5, integer=whole, min_n_ticks=1, steps=[1, 2, 5, 10]))
        panel.ticklabel_format(useOffset=False)

    def staircases(self, pair: list[int], fronts: Sequence[Floats]) -> tuple[Floats, list[Floats]]:
        """What each front attains, at first values from the best to the worst. Nothing is beyond the edge."""
        signs = self.reference.signs[pair]
        low, high = np.sort(np.array(self.limits(pair)) * signs, axis=0)
        xs = np.unique([*(x for front in fronts for x in front[:, 0] * signs[0]), high[0]])
        lines = [staircase(front * signs, xs).clip(max=2 * high[1] - low[1]) for front in fronts]
        return xs * signs[0], [line * signs[1] for line in lines]

    def limits(self, places: list[int]) -> tuple[Floats, Floats]:
        low, high = self.all_values[:, places].min(axis=0), self.all_values[:, places].max(axis=0)
        margin = 0.06 * np.where(high > low, high - low, np.where(high != 0, np.abs(high), 1))
        return low - margin, high + margin


def staircase(front: Floats, xs: Floats) -> Floats:
    """The least second objective that a front attains at each value of the first: infinite before that."""
    ordered = front[np.argsort(front[:, 0])]
    lowest = np.append(np.inf, np.minimum.accumulate(ordered[:, 1]))
    return lowest[np.searchsorted(ordered[:, 0], xs, side="right")]


def wrapped(name: str, width: int = 30) -> str:
    """A long name over several lines."""
    return literal("\n".join(table.wrapped(name, width)))


def scale_for(measure: Plotted, panel: Axes, which: Literal["x", "y"]) -> None:
    """Once all is drawn. Wide gaps get a logarithmic scale that still has 0."""
    axis = panel.xaxis if which == "x" else panel.yaxis
    if (widest := axis.get_data_interval()[1]) == 0:
        panel.set(**{f"{which}lim": (-0.03, 1)})
    if measure.is_gap and widest > WIDE_GAP:
        getattr(panel, f"set_{which}scale")("symlog", linthresh=10, linscale=0.5)
        panel.set(**{f"{which}lim": (-1, 1.3 * widest)})
        if widest < 1000:
            axis.set_major_locator(FixedLocator([0, 10, 20, 50, 100, 200, 500, 1000]))
        axis.set_major_formatter(StrMethodFormatter("{x:,g}"))
    else:
        axis.set_major_locator(MaxNLocator(6, integer=measure.column == "rejections", steps=[1, 2, 5, 10]))


def legend_below(figure: Figure) -> Figure:
    """The first panel's, in as many columns as its longest entry allows."""
    handles, labels = figure.axes[0].get_legend_handles_labels()
    longest = max(len(line) for label in labels for line in label.split("\n"))
    columns = max(1, int(figure.get_figwidth() / (0.07 * longest + 0.6)))
    figure.legend(handles, labels, loc="outside lower center", ncols=columns, frameon=False, fontsize=8.5)
    return figure


def with_legend(figure: Figure) -> Figure:
    """The first panel's legend serves all, in grey, as each panel has its own colour."""
    handles, _ = figure.axes[0].get_legend_handles_labels()
    legend = figure.legend(
        handles=handles,
        loc="outside upper center",
        ncols=len(handles) if len(handles) <= 4 else 3,
        frameon=False,
        fontsize=9,
        columnspacing=1.2,
    )
    for handle, text in zip(legend.legend_handles, legend.get_texts()):
        if "run" in text.get_text():
            handle.set(color="#555555")  # type: ignore[union-attr]
    return figure
