"""Welch's rule with its degrees of freedom lowered by a given shift."""

import numpy as np

from .._law.rejection import Boundary
from .._law.shares import shares_from_log, welch_df
from .._law.student import student_quantile
from .._numerics.elementwise import Values, larger, smaller
from .._numerics.roots import find_root

SMALLEST_ALPHA = 1e-12  # The shift is defined down to this two-sided level.
SLACK = 1e-4  # It holds the size to α(1 + SLACK).


def shifted_df(shift: Values, nu1: Values, nu2: Values, p: Values, q: Values) -> Values:
    """min(df(ℓ̂ − δ), df(ℓ̂ + δ)). It is Welch's at δ = 0, and min(ν₁, ν₂) in the limit."""
    down = np.exp(-shift)
    return smaller(welch_df(nu1, nu2, p * down, q), welch_df(nu1, nu2, p, q * down))


def shifted_boundary(shift: Values, tail: Values, nu1: Values, nu2: Values) -> Boundary:
    """The rule's one-sided critical values, for 1-D arrays.

    Right of the kink the smaller df is df(ℓ̂ + δ), and left of it df(ℓ̂ − δ). Written that way the
    rule continues smoothly to δ < 0, which the table needs in order to interpolate across δ = 0.
    """
    kink = _kink(larger(abs(shift), 1e-4), nu1, nu2)

    def critical(row: Values, log_ratio: Values) -> Values:
        moved = log_ratio + np.where(log_ratio > kink[row], shift[row], -shift[row])
        return student_quantile(tail[row], welch_df(nu1[row], nu2[row], *shares_from_log(moved)))

    return Boundary(critical, kink)


def _kink(shift: Values, nu1: Values, nu2: Values) -> Values:
    """The ℓ̂ where the two df are equal. It lies within δ of the df's maximum at log(ν₁/ν₂)."""
    top, args = np.log(nu1 / nu2), (shift, nu1, nu2)
    low, high = top - shift, top + shift
    return find_root(_df_gap, top, low, high, args, 1e-13, (low, _df_gap(low, *args)))


def _df_gap(log_ratio: Values, shift: Values, nu1: Values, nu2: Values) -> Values:
    # 1/df − 1/N = (pν₂ − qν₁)²/(ν₁ν₂N), so the df are equal where these are equal and opposite.
    p_up, q_up = shares_from_log(log_ratio + shift)
    p_down, q_down = shares_from_log(log_ratio - shift)
    return np.log((q_up + q_down) * nu1 / ((p_up + p_down) * nu2))
