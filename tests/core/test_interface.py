import numba
import numpy as np
import pytest

from routefront.core.compiling.interface import Interface
from routefront.core.kernels import no_alloc

PICKS = Interface(numba.int64, np.zeros(0, np.int64), 0)
pick = PICKS.call


@no_alloc
def scaled_first(values, factor):
    return values[0] * factor


@no_alloc
def refusing(values, factor):
    if factor:
        raise ValueError("refused")
    return 1


@no_alloc
def halved(values, factor):
    return factor / 2


@no_alloc
def picked(address, values, factor):
    return pick(address, (values, factor))


def test_one_compiled_caller_reaches_each_kernel_and_hears_its_errors():
    values = np.array([7, 8], np.int64)
    assert picked(PICKS.address_of(scaled_first), values, 3) == 21
    assert picked(PICKS.address_of(refusing), values, 0) == 1
    with pytest.raises(ValueError, match="refused"):
        picked(PICKS.address_of(refusing), values, 1)
    assert len(picked.signatures) == 1


def test_other_types_are_refused_on_both_sides():
    with pytest.raises(TypeError, match="halved must return int64"):
        PICKS.address_of(halved)
    with pytest.raises(numba.TypingError):
        picked(PICKS.address_of(scaled_first), np.ones(2), 3)
