from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from routefront import InputError
from routefront.instances.metrics import EXACT_SUM_LIMIT, Metric


def scaled(values, name="cost", most_hops=10):
    return Metric.scaled(name, values, most_hops=most_hops)


def test_decimals_that_tie_on_paper_tie_in_steps():
    metric = scaled([0.1, 0.2, 0.3])
    assert metric.steps[:2].sum() == metric.steps[2]
    assert (metric.value(metric.steps[:2].sum()), metric.error) == (0.3, 0)


def test_float_noise_is_rounded_and_says_so():
    metric = scaled([0.1 + 0.2, 0.3, 1.0])
    assert metric.steps[0] == metric.steps[1]
    assert metric.error > 0


def test_integers_beyond_a_float_keep_every_digit():
    assert scaled([2**53 + 1, 1]).steps.tolist() == [2**53 + 1, 1]


def test_losses_compound_and_meet_an_inclusive_bound():
    metric = scaled([0.1, 0.1, 0.19, 0.190001], "loss")
    twice = metric.steps[:2].sum()
    assert twice == metric.steps[2]
    assert metric.value(twice) == 0.19
    assert twice <= metric.limit(0.19, 10) < metric.steps[3]


@given(st.lists(st.floats(0, 1e30).filter(lambda x: x == 0 or x > 1e-30), min_size=1, max_size=12))
def test_no_sum_overflows_and_each_meets_its_own_bound(values):
    metric = scaled(values, most_hops=len(values))
    total, true = sum(metric.steps.tolist()), sum(Fraction(str(value)) for value in values)
    assert total <= EXACT_SUM_LIMIT
    assert metric.value(total) == pytest.approx(float(true), rel=1e-12)
    assert total <= metric.limit(float(true) * (1 + 2e-16), len(values))


@pytest.mark.parametrize(("name", "value"), [("cost", -1), ("cost", np.nan), ("cost", np.inf), ("loss", 1.0)])
def test_impossible_values_are_refused(name, value):
    with pytest.raises(InputError, match=name):
        scaled([value], name)
