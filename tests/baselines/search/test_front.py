import pytest

import routefront as rf
from tests.support import enumerated_front, small_problem


@pytest.mark.parametrize("seed", range(100))
def test_the_front_is_that_of_enumeration(seed):
    problem = small_problem("path", seed)
    assert rf.solve(problem).scores == enumerated_front(problem)
