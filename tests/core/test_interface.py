import json
import os
import subprocess
import sys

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


def test_without_the_compiler_a_ga_runs_as_python():
    words = "solve path grid:rows=3,columns=3 --source 1 --target 9 --metrics cost,delay --algorithm ndc-m"
    command = [sys.executable, "-m", "routefront", *words.split(), "--evaluations", "200", "--json"]
    done = subprocess.run(
        command, env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True, check=True
    )
    assert json.loads(done.stdout)["front"]
