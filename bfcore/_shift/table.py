"""The shift at any design and level, by six-point Lagrange interpolation along each table axis."""

import math
from functools import cache, lru_cache

import numpy as np

from .._numerics.elementwise import Values, larger, smaller, where
from .grid import DEPTHS, LARGE_DF, SMALL_DF, TABLE

_POINTS = 6
_STENCIL = np.arange(_POINTS)
_FIRST_DEPTH = float(DEPTHS[0])
_PER_DEPTH = (DEPTHS.size - 1) / float(DEPTHS[-1] - DEPTHS[0])
_LOG_SMALL_DF = np.log(SMALL_DF)
_BALANCE = -SMALL_DF[:, None] / LARGE_DF  # Rises from −1, for equal df, to 0.


def shift_curves(nu1: Values, nu2: Values) -> tuple[Values, Values]:
    """The shift at the table's levels for each distinct design, and where each element's starts."""
    small, large = smaller(nu1, nu2), larger(nu1, nu2)
    if type(small) is not np.ndarray:
        return _one_curve(small, large), 0
    if (small == small[0]).all() and (large == large[0]).all():
        return _one_curve(small[0], large[0]), 0
    designs, which = np.unique(small + 1j * large, return_inverse=True)
    return _curves(designs.real.copy(), designs.imag.copy()).ravel(), which * DEPTHS.size


def shift_on_curve(curves: Values, start: Values, log_alpha: Values) -> Values:
    """The shift at a two-sided level α between 1e-12 and 1."""
    sqrt: Values = np.sqrt if type(log_alpha) is np.ndarray else math.sqrt  # Both round exactly.
    position = (sqrt(sqrt(abs(log_alpha))) - _FIRST_DEPTH) * _PER_DEPTH
    first: Values
    if type(position) is np.ndarray:
        first = np.clip(position.astype(np.intp) - 2, 0, DEPTHS.size - _POINTS)
        y0, y1, y2, y3, y4, y5 = (curves[k:].take(first + start) for k in range(_POINTS))
    else:
        first = min(max(int(position) - 2, 0), DEPTHS.size - _POINTS)
        y0, y1, y2, y3, y4, y5 = curves[first : first + _POINTS].tolist()
    # Everett's form of the Lagrange polynomial, between y2 (u = 0) and y3 (u = 1).
    u = position - first - 2
    v = 1 - u
    d1, d2, d3, d4 = y0 + y2 - 2 * y1, y1 + y3 - 2 * y2, y2 + y4 - 2 * y3, y3 + y5 - 2 * y4
    shift = v * (y2 + (v * v - 1) * (d2 / 6 + (v * v - 4) * (d1 + d3 - 2 * d2) / 120))
    shift += u * (y3 + (u * u - 1) * (d3 / 6 + (u * u - 4) * (d2 + d4 - 2 * d3) / 120))
    return where((position > 0) & (shift > 0), shift, 0.0)


@cache
def _table() -> Values:
    return np.load(TABLE).astype(float)


@lru_cache(maxsize=1024)
def _one_curve(small: float, large: float) -> Values:
    curve = _curves(np.array([small]), np.array([large]))[0]
    curve.flags.writeable = False
    return curve


def _curves(small: Values, large: Values) -> Values:
    log_small = np.log(np.minimum(small, SMALL_DF[-1]))
    rows, row_weights = _lagrange(
        np.broadcast_to(_LOG_SMALL_DF, (small.size, SMALL_DF.size)), log_small
    )
    columns, weights = _lagrange(_BALANCE[rows], (-small / large)[:, None])
    weights *= row_weights[:, :, None]
    table, curves = _table(), np.zeros((small.size, DEPTHS.size))
    for first in range(0, small.size, 256):  # In pieces that stay in cache.
        part = slice(first, first + 256)
        for i, j in np.ndindex(_POINTS, _POINTS):
            curves[part] += weights[part, i, j, None] * table[rows[part, i], columns[part, i, j]]
    return curves


def _lagrange(nodes: Values, x: Values) -> tuple[Values, Values]:
    """The indices of the six ascending nodes around x, along the last axis, and their weights."""
    x = x[..., None]
    first = np.clip((nodes <= x).sum(axis=-1) - 3, 0, nodes.shape[-1] - _POINTS)
    indices = first[..., None] + _STENCIL
    near = np.take_along_axis(nodes, indices, axis=-1)
    weights = np.ones_like(near)
    for k in range(1, _POINTS):
        other = near[..., _STENCIL - k]
        weights *= (x - other) / (near - other)
    return indices, weights
