"""A piecewise Chebyshev stand-in for a smooth function that is costly to evaluate."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from .elementwise import Values

_DEGREE = 15
_NODES = chebyshev.chebpts1(_DEGREE + 1)
_NARROWEST = 1e-4  # Rounding noise, not the function, would split a panel further.


def approximate(
    function: Callable[[Values], Values], edges: Values, tolerance: float
) -> Callable[[Values], Values]:
    """Halve the panels until each fits to the absolute tolerance. Constant beyond the edges."""
    left, right = edges[:-1], edges[1:]
    pieces = []
    while left.size:
        half, middle = (right - left) / 2, (right + left) / 2
        x = middle + half * _NODES[:, None]
        series = chebyshev.chebfit(_NODES, function(x.ravel()).reshape(x.shape), _DEGREE)
        split = (abs(series[-2:]).sum(axis=0) > tolerance) & (half > _NARROWEST)
        pieces.append(np.vstack([middle, half, series])[:, ~split])
        left, right = np.append(left[split], middle[split]), np.append(middle[split], right[split])
    table = np.hstack(pieces)
    table = table[:, table[0].argsort()]
    ends = (table[0] + table[1])[:-1]

    def evaluate(x: Values) -> Values:
        x = np.clip(x, edges[0], edges[-1])
        piece = table[:, ends.searchsorted(x)]
        return chebyshev.chebval((x - piece[0]) / piece[1], piece[2:], tensor=False)

    return evaluate
