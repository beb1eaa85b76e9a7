"""Roots of decreasing functions, one at a time or in a batch.

SciPy's elementwise solver costs about a millisecond a call, several times a whole test.
"""

from collections.abc import Callable

import numpy as np

from .elementwise import Values, take, where

_FREE_STEPS = 10  # After these, every other step bisects, so the search always ends.
_RESOLUTION = 4 * np.finfo(float).eps


def find_root(
    function: Callable[..., Values],
    start: Values,
    low: Values,
    high: Values,
    args: tuple[Values, ...],
    tolerance: float,
    known: tuple[Values, Values] | None = None,
) -> Values:
    """The x in [low, high] where the decreasing ``function(x, *args)`` is zero, or the nearer end.

    Given a second point as ``known = (x, value)``, this is the secant method. Otherwise the
    function returns its value and its slope, and this is Newton's. A step that would leave the
    bracket gives way to bisection. One last step follows a value within the tolerance, so the
    error is far smaller than that. No element's path depends on another's.
    """
    x = start
    last_x, last_value = known or (None, None)
    if batch := type(start) is np.ndarray:
        roots, rows = np.empty_like(start), np.arange(start.size)
    for step in range(400):
        if known is None:
            value, slope = function(x, *args)
        else:
            value = function(x, *args)
            slope = (value - last_value) / (x - last_x)
        below = value > 0
        low, high = where(below, x, low), where(below, high, x)
        guess = x - value / slope
        inside = (guess >= low) & (guess <= high)
        done = (abs(value) <= tolerance) | (high - low <= _RESOLUTION * (1 + abs(x)))
        last_x, last_value = x, value
        if step >= _FREE_STEPS and step % 2:
            inside = inside & done
        x = where(inside, guess, where(done, x, (low + high) / 2))
        if not batch:
            if done:
                return np.float64(x)
        elif done.any():
            roots[rows[done]] = x[done]
            if done.all():
                return roots
            left = np.flatnonzero(~done)
            rows, x, low, high = rows[left], x[left], low[left], high[left]
            last_x, last_value = last_x[left], last_value[left]
            args = tuple(take(arg, left) for arg in args)
    raise ArithmeticError("A root search did not converge. Please report this as a bug.")
