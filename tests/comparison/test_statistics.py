import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from routefront.comparison.statistics import estimate, friedman, mann_whitney, pairwise


def test_the_interval_holds_the_true_mean_about_19_times_in_20():
    samples = np.random.default_rng(0).uniform(size=(300, 30))
    assert 0.9 <= np.mean([low <= 0.5 <= high for _, low, high in map(estimate, samples)]) <= 0.98


def test_constant_samples_give_answers():
    assert estimate([0.7] * 30) == estimate([0.7]) == (0.7, 0.7, 0.7)
    assert mann_whitney([1] * 30, [1] * 30) == (1, 0.5)
    assert mann_whitney([1] * 30, [0] * 30) == pytest.approx((0, 1), abs=1e-9)
    ranks, p_value = friedman(pd.DataFrame(np.ones((5, 3))))
    assert (ranks.tolist(), p_value) == ([2, 2, 2], 1)


def test_mann_whitney_worked_out_on_paper():
    assert mann_whitney([4, 5, 6], [1, 2, 3]) == pytest.approx((2 / math.comb(6, 3), 1))
    assert mann_whitney([1, 2], [2, 3])[1] == 0.5 / 4


def test_pairs_are_corrected_together():
    table = pairwise({"a": [1, 2, 3], "b": [4, 5, 6], "c": [7, 8, 9]})
    assert table["p_holm"].tolist() == pytest.approx([0.3] * 3)


def test_friedman_agrees_with_scipy_where_that_applies():
    values = pd.DataFrame(np.random.default_rng(1).integers(4, size=(12, 4)) + np.array([0, 0, 1, 2]))
    ranks, p_value = friedman(values)
    assert p_value == pytest.approx(stats.friedmanchisquare(*values.T.to_numpy()).pvalue)
    assert ranks.index[0] == 3
