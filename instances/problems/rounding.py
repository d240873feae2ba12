"""How far rounding can move a route's value."""

from .route_metrics import RouteMetric, Sum

# A value that cannot move by more than this share of itself needs no word.
UNSAID = 1e-6


def route_error(metric: RouteMetric, most_hops: int) -> float:
    """In the user's units, or 0 if that is within `UNSAID` of every route's value."""
    if not metric.error:
        return 0.0
    # What went through a logarithm may be shown without its last three decimals.
    shown = 0 if metric.objective.form == "steps" else 500
    error = (metric.error * most_hops + shown) * metric.step
    if not isinstance(metric, Sum):
        # A product is at most 1, and the error of its logarithm is a share of it.
        return error if error > UNSAID else 0.0
    # No link's value is negative, so a sum is off by no larger a share than its worst link.
    return error if metric.metric.least_steps * UNSAID < metric.error + shown else 0.0
