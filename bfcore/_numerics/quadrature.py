"""Adaptive Gauss–Legendre quadrature of many positive integrands at once, in logs.

SciPy's ``quad`` takes one integrand and one point at a time, and underflows in a far tail.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import legendre

from .elementwise import Values

_ORDER = 20
_NODES, _WEIGHTS = legendre.leggauss(_ORDER)
# These give a panel's two highest Legendre coefficients. The rule's error is near their square.
_HIGHEST = _ORDER * _WEIGHTS * legendre.legvander(_NODES, _ORDER - 1).T[-2:]
_TOLERANCE = 1e-9  # On those coefficients, as a share of the whole integral.
_NEGLIGIBLE = 32.0  # A panel whose log integrand stays this far below the peak adds nothing.
_STEEP = 4.0  # A drop this large from a panel's highest node to the next could hide a peak.
_ROUNDING = 64 * np.finfo(float).eps  # Noise in a log integrand, relative to its size.
_ROWS = 256  # Integrals at a time, to bound memory.

LogIntegrand = Callable[[Values, Values], Values]


def log_integral(log_integrand: LogIntegrand, edges: Values) -> Values:
    """The log of one integral per row of ``edges``, from its least entry to its greatest.

    ``log_integrand(row, z)`` takes flat arrays and returns finite values. It must be smooth between
    edges. A peak may be far narrower than its panel, because its log leads the search to it.
    """
    edges = np.sort(edges, axis=1)
    starts = range(0, len(edges), _ROWS)
    return np.concatenate([_refine(log_integrand, edges[i : i + _ROWS], i) for i in starts])


def _refine(log_integrand: LogIntegrand, edges: Values, first_row: int) -> Values:
    count = len(edges)
    row, column = np.nonzero(np.diff(edges) > 0)
    left, right = edges[row, column], edges[row, column + 1]
    peak = np.full(count, -np.finfo(float).max)
    settled = np.zeros(count)  # In units of exp(peak).
    for _ in range(100):
        half, middle = (right - left) / 2, (right + left) / 2
        z = middle[:, None] + half[:, None] * _NODES
        logs = log_integrand(np.repeat(row + first_row, _ORDER), z.ravel()).reshape(z.shape)
        top, drop = _top_and_drop(logs)
        earlier = peak.copy()
        np.maximum.at(peak, row, top)
        settled *= np.exp(earlier - peak)

        values = np.exp(logs - peak[row, None]) * half[:, None]
        area = (values * _WEIGHTS).sum(axis=1)
        error = abs((values[:, None, :] * _HIGHEST).sum(axis=2)).sum(axis=1)
        total = settled + np.bincount(row, area, count)
        noise = _ROUNDING * abs(peak[row])
        rough = error > (_TOLERANCE + noise) * total[row]
        hiding = (drop > _STEEP + noise) & (top + drop > peak[row] - _NEGLIGIBLE)
        split = (rough | hiding) & (half > _ROUNDING * abs(middle))

        settled += np.bincount(row[~split], area[~split], count)
        if not split.any():
            return peak + np.log(settled)
        row = np.tile(row[split], 2)
        left = np.concatenate([left[split], middle[split]])
        right = np.concatenate([middle[split], right[split]])
    raise ArithmeticError("An integral did not converge. Please report this as a bug.")


def _top_and_drop(logs: Values) -> tuple[Values, Values]:
    """Each panel's highest value, and the larger drop from there to a neighbouring node."""
    panel, node = np.arange(len(logs)), logs.argmax(axis=1)
    before, after = np.maximum(node - 1, 0), np.minimum(node + 1, _ORDER - 1)
    top = logs[panel, node]
    return top, top - np.minimum(logs[panel, before], logs[panel, after])
