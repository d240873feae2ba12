import numpy as np
import pytest

from routefront.comparison.claims.rules import Quantity, above, below, between, summary_of, verdict_on

NOISE = np.linspace(-0.1, 0.1, 30)
SHUFFLED = np.random.default_rng(0).permutation(NOISE)


def around(mean, noise=NOISE):
    return Quantity.mean(mean + noise)


@pytest.mark.parametrize(
    ("rule", "holding", "failing", "unclear"),
    [
        (lambda x: above("a mean", around(x), 0.8), 0.9, 0.7, 0.8),
        (lambda x: below("a mean", around(x), 0.8), 0.7, 0.9, 0.8),
        (lambda x: above("a lead", around(x) - around(1, SHUFFLED), 0), 1.1, 0.9, 1),
        (lambda x: between("a factor", around(x) / around(1, SHUFFLED), 5, 20), 10, 2, 20),
        (lambda x: between("one of many", Quantity.any_of(x), 2, 2), [2, 2, 2], [3, 4, 5], [1, 2, 3]),
    ],
)
def test_each_kind_of_rule_can_hold_fail_or_be_inconclusive(rule, holding, failing, unclear):
    assert [verdict_on([rule(x)]) for x in (holding, failing, unclear)] == ["holds", "fails", "inconclusive"]


def test_an_exact_statement_holds_or_fails():
    assert [between("all", Quantity.exactly(x), 1, 1).verdict() for x in (1, 0.999)] == ["holds", "fails"]


def test_a_tie_refutes_a_strict_lead():
    assert above("a lead", around(1) - around(1), 0).verdict() == "fails"


def test_a_missing_value_is_untestable():
    assert verdict_on([above("a mean", Quantity.mean([1, np.nan]), 0)]) == "untestable"
    assert verdict_on([]) == "untestable"


def test_a_claim_is_as_weak_as_its_weakest_check():
    sure, unclear, wrong = (above(f"mean {x}", around(x), 0.8) for x in (0.9, 0.8, 0.5))
    assert verdict_on([sure, unclear]) == "inconclusive"
    assert verdict_on([sure, unclear, wrong]) == "fails"
    assert "2 held and 1 failed. Least favourable: mean 0.5" in summary_of([sure, sure, unclear, wrong])


def test_many_checks_share_the_risk_of_a_false_failure():
    barely = above("a mean", around(0.775), 0.8)
    assert (verdict_on([barely]), verdict_on([barely] * 50)) == ("fails", "inconclusive")
