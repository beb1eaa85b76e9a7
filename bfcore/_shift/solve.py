"""The shift from its definition: the δ at which the largest size over all ratios is α(1 + SLACK).

With ν₁ ≤ ν₂ the highest peak of the size lies where the first group has the larger variance. Newton
steps move to the top of that peak in ℓ, and lower it to the target in δ, at the same time.
"""

import numpy as np

from .._law.rejection import null_rejection
from .._numerics.elementwise import Values
from .rule import SLACK, shifted_boundary

# Where Welch's test is safe with room to spare, the shift's continuation below 0 stops here.
LOWEST_SHIFT = -2.0

_ELL_STEP, _SHIFT_STEP = 0.02, 1e-4  # For finite differences.
_LONGEST_MOVE = 1.0


def log_excess(shift: Values, ell: Values, alpha: Values, nu1: Values, nu2: Values) -> Values:
    """log(size/α) of the shifted rule, at the true log ratio ℓ."""
    boundary = shifted_boundary(shift, alpha / 2, nu1, nu2)
    return np.log(null_rejection(boundary, alpha / 2, nu1, nu2, ell) / (alpha / 2))


def solve_shift(
    shift: Values, ell: Values, alpha: Values, nu1: Values, nu2: Values
) -> tuple[Values, Values]:
    """The shift and the position of its peak, from guesses at both. Arguments are 1-D arrays."""
    shift, ell = np.maximum(shift, LOWEST_SHIFT), ell.copy()
    rows = np.arange(shift.size)
    for _ in range(200):
        d, at, design = shift[rows], ell[rows], (alpha[rows], nu1[rows], nu2[rows])
        here = log_excess(d, at, *design)
        left, right = (log_excess(d, at + side * _ELL_STEP, *design) for side in (-1, 1))
        by_shift = (log_excess(d + _SHIFT_STEP, at, *design) - here) / _SHIFT_STEP
        by_ell = (right - left) / (2 * _ELL_STEP)
        curvature = (right - 2 * here + left) / _ELL_STEP**2

        move = np.where(curvature < 0, -by_ell / curvature, np.sign(by_ell) * _LONGEST_MOVE)
        move = np.clip(move, -_LONGEST_MOVE, _LONGEST_MOVE)
        gain = by_ell * move / 2
        miss = here + gain - np.log1p(SLACK)
        change = np.clip(miss / abs(by_shift), -_LONGEST_MOVE / 4, _LONGEST_MOVE)
        # Too low a size off the peak says nothing about the shift, unless there is no peak.
        change[(miss < 0) & (here > 0) & (abs(move) > _LONGEST_MOVE / 4)] = 0
        move[(here < 0) & (curvature >= 0) & (move > 0)] = 0

        shift[rows], ell[rows] = np.maximum(d + change, LOWEST_SHIFT), at + move
        found = (abs(change) < 2e-5) & (abs(move) < 1e-3) & (curvature < 0)
        rows = rows[~(found | ((d == LOWEST_SHIFT) & (change < 0)))]
        if rows.size == 0:
            return shift, ell
    raise ArithmeticError(f"No shift found for df {nu1[rows]}, {nu2[rows]} at {alpha[rows]}.")
