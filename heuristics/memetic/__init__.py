"""Our own heuristic for all four problems: crossover on a Pareto archive, and local search on every child."""

from .algorithm import Memetic

__all__ = ["Memetic"]
