"""Reading one value from a table. For a single value, `numpy.interp` takes much longer."""

from bisect import bisect
from collections.abc import Sequence


def read_off(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """On a straight line between rows, and level beyond the ends. `xs` must rise."""
    after = bisect(xs, x)
    if after == 0 or after == len(xs):
        return ys[-1 if after else 0]
    before = after - 1
    return ys[before] + (ys[after] - ys[before]) * (x - xs[before]) / (xs[after] - xs[before])
