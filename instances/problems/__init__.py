"""The four problems. All objectives are minimised."""

from .bandwidth import BandwidthProblem, LspProblem, MplsProblem
from .base import Objective, Problem
from .path import PathProblem
from .spectrum import RsaProblem

__all__ = [
    "BandwidthProblem",
    "LspProblem",
    "MplsProblem",
    "Objective",
    "PathProblem",
    "Problem",
    "RsaProblem",
]
