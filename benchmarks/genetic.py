"""The genetic algorithms.

All times are CPU times of whole runs, with the method's set-up and without compiling or verifying.
"""

import time
from argparse import Namespace
from collections.abc import Iterator
from itertools import product
from statistics import mean

from scipy.stats import mannwhitneyu

import routefront as rf
from routefront.comparison.registry import built_in
from routefront.instances.problems import Problem

from .measuring import Row, Table

SEEDS = 30
ONE_WEIGHTING = "weighted-sum:weightings=1"
METHODS = {
    "path": ("ndc-m", "sp-m", "ndc", "m", "rbe-nbx", "rbe-pmx", "pbe-nbx", "pbe-pmx", ONE_WEIGHTING),
    "mpls": ("vn-mga", "level-1", "level-2", "vns", ONE_WEIGHTING),
    "lsp": ("ga", "ocx", ONE_WEIGHTING),
    "rsa": ("channel-ga", ONE_WEIGHTING),
}
# Nodes, links and demands, at the sizes of the papers. The paths' network is a tenth of Kdl.
SIZES = {"path": (75, 150, 1), "mpls": (24, 43, 50), "lsp": (24, 43, 500), "rsa": (11, 26, 37)}
GENERATIONS = 100


def measure(options: Namespace) -> Iterator[Table]:
    yield Table("Our genetic loop against pymoo's", [against_pymoo(options)])
    yield Table("Andrade's experiment", [andrades_experiment()])
    yield Table("The time of a generation", [row for kind in METHODS for row in time_per_generation(kind)])


def against_pymoo(options: Namespace) -> Row:
    draw = {"loss": (0.0001, 0.001)}
    if options.data:
        name, ends = "Kdl", ("0", "265")
        network = rf.load(options.data / "zoo" / "Kdl.graphml", draw=draw)
    else:
        name, network = "backbone/europe", rf.load("topohub:backbone/europe", draw=draw)
        ends = network.nodes[0], network.nodes[-1]
    problem, specs = rf.PathProblem(network, *ends, "delay,loss"), ("ndc-m", "ndc-m:pymoo=nsga2")
    runs = rf.compare(problem, specs, runs=SEEDS).runs
    ours, theirs = (mean(cpu_seconds(spec, problem, rf.Budget(), SEEDS)) for spec in specs)
    our_ratios, their_ratios = (runs.hv_ratio[runs.algorithm == spec] for spec in specs)
    p = mannwhitneyu(our_ratios, their_ratios, alternative="less").pvalue
    return {
        "Run": f"`ndc-m` on {name}, {SEEDS} seeds",
        "Ours, ms": f"{ours * 1e3:.1f}",
        "pymoo, ms": f"{theirs * 1e3:.0f}",
        "Ratio": f"{theirs / ours:.0f}x",
        "Our hv_ratio": f"{our_ratios.mean():.3f}",
        "pymoo's": f"{their_ratios.mean():.3f}",
        "p of a loss": f"{p:.2f}",
    }


def andrades_experiment() -> Row:
    """17 combinations x 4 networks x 100 runs of 5,000 generations, scaled up from 2 runs of each."""
    crossovers = ("one-point", "two-point", "uniform", "per-variable")
    pairs = product(("roulette", "tournament", "dsa", "srs"), crossovers)
    specs = [*(f"ga:selection={selection},crossover={crossover}" for selection, crossover in pairs), "ocx"]
    problems = [instance("lsp", *size, 500) for size in ((6, 9), (10, 17), (14, 21), (24, 43))]
    budget = rf.Budget(generations=5000)
    seconds = [sum(mean(cpu_seconds(spec, problem, budget, 2)) for problem in problems) for spec in specs]
    *gas, ocx = (1e6 * each / len(problems) / 5000 for each in seconds)
    return {
        "A generation of the 16 `ga`s, µs": f"{min(gas):.0f} to {max(gas):.0f}",
        "Of `ocx`, µs": f"{ocx:.0f}",
        "All 6,800 runs, projected, minutes": f"{100 * sum(seconds) / 60:.1f}",
    }


def time_per_generation(kind: str) -> Iterator[Row]:
    nodes, links, demands = SIZES[kind]
    larger = {"network": instance(kind, 10 * nodes, 10 * links, demands)}
    if kind != "path":
        larger["demands"] = instance(kind, nodes, links, 10 * demands)
    base, budget = instance(kind, nodes, links, demands), rf.Budget(generations=GENERATIONS)
    for spec in METHODS[kind]:
        seconds = min(cpu_seconds(spec, base, budget, 3))
        growth = {what: min(cpu_seconds(spec, each, budget, 3)) / seconds for what, each in larger.items()}
        yield {
            "Problem": kind,
            "Algorithm": f"`{spec}`",
            "µs": f"{1e6 * seconds / GENERATIONS:.0f}",
            **{f"At 10x the {what}": f"{times:.1f}x" for what, times in growth.items()},
        }


def instance(kind: str, nodes: int, links: int, count: int) -> Problem:
    """Capacities grow with the demands, so that they bind about as much at every size."""
    capacity = {"mpls": 1024 * count / 50, "lsp": 14 * count / nodes**0.5}.get(kind)
    network = rf.load(f"waxman:nodes={nodes},links={links}", capacity=capacity and round(capacity))
    if kind == "path":
        return rf.PathProblem(network, network.nodes[0], network.nodes[-1], "cost,delay")
    demands = rf.load_demands(
        f"random:count={count},sizes={'200/400' if kind == 'mpls' else '1..10'}", network
    )
    if kind == "rsa":
        return rf.RsaProblem(network, demands, slots=4 * count)
    return rf.MplsProblem(network, demands) if kind == "mpls" else rf.LspProblem(network, demands)


def cpu_seconds(spec: str, problem: Problem, budget: rf.Budget, seeds: int) -> list[float]:
    method, timings = built_in(spec, problem.kind), []
    method.solve(problem, rf.Budget(generations=20), 0)
    for seed in range(seeds):
        began = time.process_time()
        method.solve(problem, budget, seed)
        timings.append(time.process_time() - began)
    return timings
