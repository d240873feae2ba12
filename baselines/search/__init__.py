"""Label-setting searches for the path problem."""

from .front import SamcraLaMo

__all__ = ["SamcraLaMo"]
