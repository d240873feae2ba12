"""Metrics as 64-bit integers, so that all solvers agree to the bit on which sums are equal."""

import math
from dataclasses import dataclass
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Ints, Numbers
from ..core.errors import require

# Room for a route's sum, a look-ahead of the same size and one more arc.
EXACT_SUM_LIMIT = 2**61
# Rounded sums stay exact in a float64 too.
ROUNDED_SUM_LIMIT = 10**15
FLOAT_INTEGER_LIMIT = 2**53
MOST_DECIMALS = 22
FACTORED_DECIMALS = 6
# Half a step for each prime factor of the numerator (up to 19) and of the denominator (12).
FACTORED_ERROR = 16.0
# The last decimals of a sum of logarithms hold only their rounding.
NOISE_DIGITS = 3


@dataclass(frozen=True, eq=False)
class Metric:
    """One value per arc: as `given`, and in integer `steps` of 10 ** -`decimals`.

    A probability is stored as -log(1 - p), which adds up along a route. `error` is how far one arc's steps
    can lie from its true value, in steps: 0 for an exact metric.
    """

    name: str
    given: Numbers
    steps: Ints
    decimals: int = 0
    error: float = 0.0
    unit: str = ""
    is_probability: bool = False

    @classmethod
    def scaled(
        cls, name: str, given: ArrayLike, *, most_hops: int, unit: str = "", limit: int = EXACT_SUM_LIMIT
    ) -> "Metric":
        """Scale values so that no sum of `most_hops` of them passes `limit`. `loss` is a probability."""
        values = as_numbers(given)
        require(np.all(np.isfinite(values) & (values >= 0)), f"Every {name} must be a number of 0 or more.")
        is_probability = name == "loss"
        require(not is_probability or np.all(values < 1), "A loss is a probability, and must be below 1.")
        additive = -np.log1p(-values) if is_probability else values
        largest_sum = min(
            float(additive.sum(dtype=float)), float(additive.max(initial=0)) * max(most_hops, 1)
        )
        decimals = exact_decimals(values)
        if largest_sum == 0:
            return cls(name, values, np.zeros(len(values), np.int64), 0, 0.0, unit, is_probability)
        if not is_probability and decimals is not None and largest_sum * 10**decimals <= limit:
            return cls(name, values, in_steps(values, decimals), decimals, 0.0, unit)
        fine = finest_decimals(largest_sum, min(limit, ROUNDED_SUM_LIMIT))
        if is_probability and decimals is not None and decimals <= FACTORED_DECIMALS:
            return cls(name, values, factored_logs(values, decimals, fine), fine, FACTORED_ERROR, unit, True)
        if is_probability and additive[additive > 0].min() < 10.0 ** (NOISE_DIGITS - fine):
            # The least loss would drown in the noise, so take all of the 64 bits. No loss becomes none.
            fine = finest_decimals(largest_sum, limit // 2)
            return cls(name, values, np.maximum(_fine_logs(values, fine), values > 0), fine, 1.0, unit, True)
        return cls(name, values, in_steps(additive, fine), fine, 1.0, unit, is_probability)

    @property
    def step(self) -> float:
        return 10.0**-self.decimals

    def value(self, steps: int) -> int | float:
        """A sum of steps in the user's units."""
        if self.is_probability:
            loss = -math.expm1(-from_steps(steps, self.decimals))
            # Digits that only a tiny loss needs are kept for it.
            plain = round(loss, self.decimals - NOISE_DIGITS)
            is_fair = self.error == FACTORED_ERROR or math.isclose(plain, loss, rel_tol=1e-6)
            return plain if is_fair else round(loss, self.decimals)
        return from_steps(steps, self.decimals)

    def limit(self, bound: float, most_hops: int) -> int:
        """The largest sum of steps that meets an inclusive bound, allowing for the rounding."""
        if bound == math.inf or (self.is_probability and bound >= 1):
            return EXACT_SUM_LIMIT
        if bound == 0:
            return 0
        additive = Fraction(-math.log1p(-bound)) if self.is_probability else Fraction(str(bound))
        if self.is_probability and self._is_finer_than_floats(most_hops):
            additive = Fraction(_log_of_loss(bound))
        allowance = math.ceil(self.error * most_hops)
        return min(math.floor(additive * Fraction(10) ** self.decimals) + allowance, EXACT_SUM_LIMIT)

    def _is_finer_than_floats(self, most_hops: int) -> bool:
        total, largest = self._total_and_largest
        return min(total, largest * most_hops) > FLOAT_INTEGER_LIMIT

    @cached_property
    def _total_and_largest(self) -> tuple[float, float]:
        return float(self.steps.sum(dtype=float)), float(self.steps.max(initial=0))

    @cached_property
    def least_steps(self) -> int:
        """Of the arcs whose value is above 0."""
        return int(self.steps[self.given > 0].min(initial=EXACT_SUM_LIMIT))


def as_numbers(given: ArrayLike) -> Numbers:
    """Integers stay integers, as a float holds only 53 bits of them."""
    values = np.asarray(given)
    return np.ascontiguousarray(values, np.int64 if values.dtype.kind in "ib" else np.float64)


def exact_decimals(values: Numbers) -> int | None:
    """The fewest decimals that write every value exactly, or None if that takes more than a float holds.

    >>> exact_decimals(np.array([0.1, 2.25])), exact_decimals(np.array([0.1 + 0.2]))
    (2, None)
    """
    if values.dtype.kind == "i":
        return 0
    largest = float(values.max(initial=0))
    for decimals in range(MOST_DECIMALS + 1):
        scale = 10.0**decimals
        if largest * scale > (ROUNDED_SUM_LIMIT if decimals else FLOAT_INTEGER_LIMIT):
            break
        if all(np.array_equal(np.rint(part * scale) / scale, part) for part in (values[:64], values)):
            return decimals
    return None


def finest_decimals(largest: float, limit: int) -> int:
    require(
        1e-250 < largest < math.inf, f"Values that add up to {largest:g} are out of range. Change the unit."
    )
    return math.floor(math.log10(limit / largest))


def in_steps(values: Numbers, decimals: int) -> Ints:
    if values.dtype.kind == "i" and decimals >= 0:
        return np.asarray(values * 10**decimals, np.int64)
    return np.rint(values * 10.0**decimals).astype(np.int64)


def from_steps(steps: int, decimals: int) -> int | float:
    """
    >>> from_steps(36, 1), from_steps(40, 1)
    (3.6, 4)
    """
    if decimals <= 0:
        return int(steps) * 10**-decimals
    whole, rest = divmod(int(steps), 10**decimals)
    return int(steps) / 10**decimals if rest else whole


def _log_of_loss(loss: float) -> Decimal:
    """-log(1 - p), from the digits of p and to more of them than a float holds."""
    with localcontext(prec=40):
        return -(1 - Decimal(str(loss))).ln() if loss > 1e-20 else Decimal(str(loss))


def _fine_logs(losses: Numbers, decimals: int) -> Ints:
    """-log(1 - p) in steps, also where there are more of them than a float can count."""
    steps = in_steps(-np.log1p(-losses), decimals)
    is_large = steps > ROUNDED_SUM_LIMIT // 10
    distinct, places = np.unique(losses[is_large], return_inverse=True)
    logs = [round(_log_of_loss(loss).scaleb(decimals)) for loss in distinct.tolist()]
    steps[is_large] = np.array(logs, np.int64)[places]
    return steps


def factored_logs(losses: Numbers, decimals: int, fine: int) -> Ints:
    """-log(1 - p) in steps, summed from the rounded logarithms of its prime factors.

    Equal products then have equal sums: two links that lose 0.1 tie with one that loses 0.19.
    """
    whole = 10**decimals
    rest, places = np.unique(np.append(whole - in_steps(losses, decimals), whole), return_inverse=True)

    @cache
    def rounded_log(number: int) -> int:
        # Wrapping is harmless: the differences below are small, and right modulo 2 ** 64.
        return round(Decimal(number).ln().scaleb(fine)) % 2**64

    logs = np.zeros(len(rest), np.uint64)
    for divisor in range(2, math.isqrt(whole) + 1):
        while (divisible := rest % divisor == 0).any():
            rest[divisible] //= divisor
            logs[divisible] += np.uint64(rounded_log(divisor))
    logs += np.array([rounded_log(prime) for prime in rest.tolist()], np.uint64)
    return (logs[-1:] - logs).view(np.int64)[places[:-1]]
