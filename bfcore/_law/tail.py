"""The fast path: the upper tail and the density of T, from one elementary integral.

With A = pt²/ν₁, B = qt²/ν₂, x = A/(1+A) and y = B/(1+B),

    P(T > t) = (1+A)^−a (1+B)^−b · (1/π) ∫₀^∞ G(u) du/(1+u²),   G(u) = (1+xu²)^−a (1+yu²)^−b,

and the density is minus its derivative. Both use the midpoint rule in s, where u = c·sinh s. The
scale c fits the width of G and keeps its branch points on Im s = π/2. For small t that brings the
pole at u = i close to the axis. Its effect on the rule is known exactly and is added back, so
small t needs no more nodes than large t.
"""

from collections.abc import Callable

import numpy as np

from .._numerics.elementwise import Values, larger, replace, smaller, where

LOG_HALF = float(np.log(0.5))

# The rule's error is about exp(_WIDTH/2 − π²/(2·_STEP)) = 4e-15, worst when G is Gaussian.
_STEP = 0.14
_WIDTH = 4.0
# The slowest decay, with one degree of freedom, is exp(−2s): 3e-16 at the last node.
_S = _STEP * (np.arange(128) + 0.5)
_SINH2, _COSH = np.sinh(_S) ** 2, np.cosh(_S)

_BLOCK, _COLUMNS, _FEW = 8, 2048, 24  # Nodes and elements per array operation, for speed only.
_NO_EFFECT = np.finfo(float).eps / 16  # A term this much smaller than a sum leaves it unchanged.
_TINY_T = 1e-17  # Below this, neither the tail nor the density differs from its value at 0.
_HUGE = 1e150  # Above this, 1 + r² is r², and r² is about to overflow.
_LARGEST = np.finfo(float).max


def log_sf(t: Values, nu1: Values, nu2: Values, p: Values, q: Values) -> Values:
    """log P(T > t), for t ≥ 0."""
    log_front, inverse_c2, x, y = _substitute(t, nu1, nu2, p, q)
    inverse_c = np.sqrt(inverse_c2)
    total = _sum(_tail_terms, x, y, nu1 / -2, nu2 / -2, inverse_c2)
    integral = total * inverse_c * (_STEP / np.pi)
    # Beyond 0.9 the pole's term is below 1e-20, or the pole has left the strip.
    integral = replace(integral, inverse_c < 0.9, _with_pole, integral, inverse_c, log_front)
    value = smaller(log_front + np.log(integral), LOG_HALF)
    return where(t <= _TINY_T, LOG_HALF, where(t > _LARGEST, -np.inf, value))


def log_pdf(t: Values, nu1: Values, nu2: Values, p: Values, q: Values) -> Values:
    """The log density, for t ≥ 0."""
    log_front, inverse_c2, x, y = _substitute(t, nu1, nu2, p, q)
    total = _sum(_density_terms, x, y, nu1 / -2, nu2 / -2)
    scale = np.sqrt(inverse_c2) / larger(t, _TINY_T)
    return log_front + np.log(total * scale * (-2 * _STEP / np.pi))


def _substitute(t: Values, nu1: Values, nu2: Values, p: Values, q: Values) -> tuple[Values, ...]:
    """log[(1+A)^−a (1+B)^−b], 1/c², xc² and yc²."""
    t = smaller(larger(t, _TINY_T), _LARGEST)
    log1, x = _group(t * np.sqrt(p / nu1))
    log2, y = _group(t * np.sqrt(q / nu2))
    inverse_c2 = larger(larger(x, y), (nu1 * x + nu2 * y) / (2 * _WIDTH))
    return (nu1 * log1 + nu2 * log2) / -2, inverse_c2, x / inverse_c2, y / inverse_c2


def _group(root: Values) -> tuple[Values, Values]:
    """log(1+A) and A/(1+A), from √A."""
    capped = smaller(root, _HUGE)
    square = capped * capped
    log = replace(np.log1p(square), root > _HUGE, _log_square, root)
    return log, square / (1 + square)


def _log_square(root: Values) -> Values:
    return 2 * np.log(root)


def _with_pole(integral: Values, inverse_c: Values, log_front: Values) -> Values:
    # At the pole the front factor and G cancel, so its residue depends on c alone.
    return integral + np.exp(-log_front) / (1 + np.exp(np.arcsin(inverse_c) * (2 * np.pi / _STEP)))


def _tail_terms(
    sinh2: Values,
    cosh: Values,
    x: Values,
    y: Values,
    minus_a: Values,
    minus_b: Values,
    inverse_c2: Values,
) -> Values:
    g = np.exp(minus_a * np.log1p(x * sinh2) + minus_b * np.log1p(y * sinh2))
    return g * cosh / (inverse_c2 + sinh2)


def _density_terms(
    sinh2: Values, cosh: Values, x: Values, y: Values, minus_a: Values, minus_b: Values
) -> Values:
    xu2, yu2 = x * sinh2, y * sinh2
    g = np.exp(minus_a * np.log1p(xu2) + minus_b * np.log1p(yu2))
    return g * cosh * (minus_a * x / (1 + xu2) + minus_b * y / (1 + yu2))


def _sum(terms: Callable[..., Values], *args: Values) -> Values:
    """Add the terms strictly in order, so that stopping early in a batch changes no bit."""
    if type(args[0]) is not np.ndarray:
        return np.add.accumulate(terms(_SINH2, _COSH, *args))[-1]
    size = args[0].size
    if size <= _FEW:
        return np.add.accumulate(terms(_SINH2[:, None], _COSH[:, None], *args))[-1]
    columns = np.array(np.broadcast_arrays(*args))
    starts = range(0, size, _COLUMNS)
    return np.concatenate([_sum_until_idle(terms, columns[:, i : i + _COLUMNS]) for i in starts])


def _sum_until_idle(terms: Callable[..., Values], args: Values) -> Values:
    sums = np.zeros(args.shape[1])
    active, running = np.arange(sums.size), sums.copy()
    for first in range(0, _S.size, _BLOCK):
        nodes = slice(first, first + _BLOCK)
        for term in terms(_SINH2[nodes, None], _COSH[nodes, None], *args):
            running += term
        sums[active] = running
        busy = np.flatnonzero(term / running > _NO_EFFECT)
        if busy.size == 0:
            break
        if busy.size < active.size:
            active, running, args = active[busy], running[busy], args.take(busy, axis=1)
    return sums
