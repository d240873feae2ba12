"""Label-setting searches for the path problem."""

from .front import SamcraLaMo
from .single import Samcra, Tamcra

__all__ = ["Samcra", "SamcraLaMo", "Tamcra"]
