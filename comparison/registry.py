"""Every built-in algorithm, and how `NAME:key=value,...` becomes one."""

import importlib
import math
import re
import types
import typing
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any, Literal

from ..core.errors import require, unknown
from ..core.options import number_that, read, settings
from ..instances.algorithm import Algorithm
from ..instances.problems import PROBLEMS, Problem

KINDS = tuple(PROBLEMS)
TRAFFIC = ("mpls", "lsp")
"""Two sets of defaults for one model, so an algorithm of either may be asked to solve the other."""
PYMOO_REVISION = 2
"""Of users' pymoo algorithms, whose results come from our operators too."""
NUMBERS = {
    int: number_that(lambda value: value % 1 == 0, "a whole number"),
    float: number_that(math.isfinite, "a number"),
}


@dataclass(frozen=True)
class Registration:
    """`where` is "module:class", imported at first use. `fixed` holds the fields that the name stands for.

    Raise `revision` with any change to the algorithm's results, so that its stored runs are made again.
    """

    name: str
    problems: tuple[str, ...]
    where: str
    paper: str
    summary: str
    fixed: Mapping[str, object]
    revision: int

    @cached_property
    def implementation(self) -> Any:
        module, name = self.where.split(":")
        return getattr(importlib.import_module(f"..{module}", __package__), name)

    @property
    def parameters(self) -> dict[str, object]:
        """What the user can set, with the defaults."""
        defaults = asdict(self.implementation(**self.fixed))
        return {key: value for key, value in defaults.items() if key not in self.fixed}

    def changed(self, algorithm: Algorithm) -> dict[str, object]:
        """The parameters in which one of its algorithms differs from the defaults."""
        defaults = self.parameters
        return {key: value for key in defaults if (value := getattr(algorithm, key)) != defaults[key]}

    def configured(self, written: str, solver: str | None = None) -> Algorithm:
        """The algorithm with the settings `key=value,...`. `solver` is for one that names none."""
        chosen = {}
        # Reading the hints takes as long as a near query.
        if written:
            hints = typing.get_type_hints(self.implementation)
            texts = settings(written, self.name, self.parameters)
            chosen = {key: _parsed(key, text, hints[key]) for key, text in texts.items()}
        if self.takes_solver and chosen.get("solver") is None:
            chosen["solver"] = solver
        return self.implementation(**self.fixed, **chosen)

    @cached_property
    def takes_solver(self) -> bool:
        return "solver" in self.parameters


def _names(where: str, paper: str, *problems: str) -> Callable[..., Registration]:
    """A function that registers names for one class. Its other keywords are the fields that a name fixes."""

    def register(name: str, summary: str, revision: int = 1, **fixed: object) -> Registration:
        return Registration(name, problems, where, paper, summary, fixed, revision)

    return register


_samcra_la_mo = _names("baselines.search.samcra_la_mo:SamcraLaMo", "Pham et al.", "path")
_samcra = _names("baselines.search.samcra:Samcra", "Pham et al.", "path")
_tamcra = _names("baselines.search.samcra:Tamcra", "Pham et al.", "path")
_larac = _names("baselines.search.larac:Larac", "Jüttner et al.", "path")
_cspf = _names("baselines.cspf:Cspf", "Awduche et al.", "mpls", "lsp")
_ilp = _names("baselines.ilp.epsilon_constraint:Ilp", "Onety et al.; Girish", *KINDS)
_lp = _names("baselines.split.lp:SplitLp", "Ford, Fulkerson", "mpls", "lsp")
_ecmp = _names("baselines.split.ecmp:Ecmp", "Hopps; Fortz, Thorup", "mpls", "lsp")
_pham = _names("heuristics.papers.pham:Pham", "Pham et al.", "path")
_chitra = _names("heuristics.papers.chitra:Chitra", "Chitra, Subbaraj", "path")
_vn_mga = _names("heuristics.papers.onety:VnMga", "Onety et al.", "mpls")
_vns = _names("heuristics.papers.onety:Vns", "Onety et al.", "mpls")
_ga = _names("heuristics.papers.andrade:Ga", "Andrade et al.", "lsp")
_ocx = _names("heuristics.papers.andrade:Ocx", "Andrade et al.", "lsp")
_channel_ga = _names("heuristics.papers.hai:ChannelGa", "Hai", "rsa")
_first_fit = _names("heuristics.first_fit:FirstFit", "Christodoulopoulos et al.", "rsa")
_weighted_sum = _names("baselines.weighted_sum:WeightedSum", "Chitra, Subbaraj", *KINDS)
_memetic = _names("heuristics.memetic:Memetic", "routefront", *KINDS)

ENTRIES = (
    _samcra_la_mo("samcra-la-mo", "Exact: the whole front, by label-setting search"),
    _samcra("samcra", "One route of least maximum ratio to the bounds"),
    _tamcra("tamcra", "samcra with at most k labels a node"),
    _larac("larac", "One cheap route under one bound, by Lagrangian relaxation"),
    _cspf("cspf", "Each demand in turn on its shortest route with room"),
    _ilp("ilp", "Exact: epsilon-constraint over an ILP"),
    _lp("lp", "Exact with --split: the multicommodity LP, by column generation"),
    _ecmp("ecmp", "With --split: equal shares at each node over shortest routes"),
    _pham("ndc-m", "Non-dominated crossover and mutation", crossover="non-dominated", mutates=True),
    _pham("sp-m", "Single-point crossover and mutation", crossover="single-point", mutates=True),
    _pham("ndc", "Non-dominated crossover alone", crossover="non-dominated", mutates=False),
    _pham("m", "Mutation alone", crossover="none", mutates=True),
    _chitra("rbe-nbx", "NSGA on node lists, node-based crossover", encoding="rbe", crossover="nbx"),
    _chitra("rbe-pmx", "NSGA on node lists, partially mapped crossover", encoding="rbe", crossover="pmx"),
    _chitra("pbe-nbx", "NSGA on priorities, node-based crossover", encoding="pbe", crossover="nbx"),
    _chitra("pbe-pmx", "NSGA on priorities, partially mapped crossover", encoding="pbe", crossover="pmx"),
    _vn_mga("vn-mga", "NSGA-II that switches between routes and their order", revision=2, levels=(1, 2)),
    _vn_mga("level-1", "vn-mga on routes alone", revision=2, levels=(1,)),
    _vn_mga("level-2", "vn-mga on the order of requests alone", revision=2, levels=(2,)),
    _vns("vns", "Variable neighbourhood search", revision=2),
    _ga("ga", "A choice of selection and crossover", revision=2),
    _ocx("ocx", "Orthogonal-array crossover"),
    _channel_ga("channel-ga", "A gene per demand: route and channel"),
    _first_fit("first-fit", "Each demand in turn on the lowest free slots of K shortest routes"),
    _weighted_sum("weighted-sum", "A GA per weighting", revision=2),
    _memetic("memetic", "Our strongest heuristic", revision=2),
)

EXACT = {"path": "samcra-la-mo", "mpls": "ilp", "lsp": "ilp", "rsa": "ilp"}

# What `compare` runs when it is given no algorithm: the methods of the problem's paper.
DEFAULTS = {
    "path": ["ndc-m", "sp-m", "ndc", "m"],
    "mpls": ["vn-mga", "level-1", "level-2", "vns"],
    "lsp": ["ga", "weighted-sum", "ocx"],
    "rsa": ["channel-ga", "channel-ga:overlaps=count"],
}
DEFAULTS_FOR_ONE_OBJECTIVE = DEFAULTS | {
    "lsp": ["ga:selection=roulette", "ga:selection=tournament", "ga:selection=srs", "ocx"]
}
# Where the paper's method cannot express the problem. A time limit only caps these, as it does the GAs.
_CAPPED_MEMETIC = "memetic=memetic:own_stop=true"
OTHER_DEFAULTS = {
    "path": [_CAPPED_MEMETIC],
    "mpls": ["ecmp", "cspf", "ga", _CAPPED_MEMETIC],
    "lsp": ["ecmp", "cspf", "vn-mga", _CAPPED_MEMETIC],
    "rsa": ["first-fit", _CAPPED_MEMETIC],
}


def exact_for(problem: Problem) -> str:
    return "lp" if problem.split else EXACT[problem.kind]


def defaults_for(problem: Problem) -> list[str]:
    papers = (DEFAULTS if len(problem.axes) > 1 else DEFAULTS_FOR_ONE_OBJECTIVE)[problem.kind]

    def reason(spec: str) -> str | None:
        return built_in(labelled(spec)[1], problem.kind).unsupported(problem)

    listed = [
        spec for spec in (OTHER_DEFAULTS[problem.kind] if reason(papers[0]) else papers) if not reason(spec)
    ]
    require(listed, f"{papers[0]} {reason(papers[0])}. Name an algorithm that does.")
    return listed


def labelled(given: Any) -> tuple[str | None, Any]:
    """LABEL=SPEC, apart. A spec's own = stands after its colon.

    >>> [labelled(each) for each in ("small GA=ga:population=4", "ga:population=4")]
    [('small GA', 'ga:population=4'), (None, 'ga:population=4')]
    """
    if not isinstance(given, str) or "=" not in given.partition(":")[0]:
        return None, given
    label, _, spec = (part.strip() for part in given.partition("="))
    require(label and spec, f"Write LABEL=ALGORITHM, with both parts, not {given!r}.")
    return label, spec


def is_built_in(algorithm: object) -> bool:
    """Whether this is spelt like one of ours, rightly or not, and not as `file.py:name` or `program:...`."""
    return isinstance(algorithm, str) and not re.match(r"program:|[^=]*\.py(:|$)", algorithm)


def entry_of(spec: str, kind: str) -> Registration:
    name, suited = spec.partition(":")[0].strip(), [each.name for each in ENTRIES if kind in each.problems]
    if (entry := next((each for each in ENTRIES if each.name == name), None)) is None:
        raise unknown(f"{kind} algorithm", name, suited)
    solved = " and ".join(entry.problems)
    is_suited = name in suited or (kind in TRAFFIC and entry.problems[0] in TRAFFIC)
    require(is_suited, f"{name} solves {solved}. For {kind} there are: {', '.join(suited)}.")
    return entry


def built_in(spec: str, kind: str, solver: str | None = None) -> Algorithm:
    """The algorithm that `NAME` or `NAME:key=value,...` stands for, on a problem of this kind."""
    return entry_of(spec, kind).configured(spec.partition(":")[2], solver)


def _parsed(key: str, text: str, hint: Any) -> object:
    if typing.get_origin(hint) in (types.UnionType, typing.Union):
        if text.lower() == "none":
            return None
        hint = typing.get_args(hint)[0]
    if hint is bool or typing.get_origin(hint) is Literal:
        choices = {str(choice).lower(): choice for choice in typing.get_args(hint) or (True, False)}
        if text.lower() not in choices:
            raise unknown(f"{key} setting", text, choices)
        return choices[text.lower()]
    return hint(read(key, text, NUMBERS[hint]) if hint in NUMBERS else text)
