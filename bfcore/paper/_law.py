"""The parameters of the law of T, held as exact fractions until a precision is chosen."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from mpmath import mp, mpf

from .._errors import InputError

Number = Any  # An int, float, Fraction, Decimal or mpf, or text such as "0.1" or "1/3".
_LARGEST = 10**1000


def exact(value: Number, name: str) -> Fraction:
    """One finite number, unrounded. Text keeps the decimal digits that a float would lose."""
    number = _fraction(value)
    if number is None:
        raise InputError(f"{name} must be one finite number, not {value!r}.")
    if number and not Fraction(1, _LARGEST) <= abs(number) <= _LARGEST:
        raise InputError(f"The size of {name} must be between 1e-1000 and 1e1000.")
    return number


def _fraction(value: Number) -> Fraction | None:
    try:
        if isinstance(value, mpf):
            if mp.isfinite(value):
                return int(mp.sign(value)) * abs(int(value.man)) * Fraction(2) ** int(value.exp)
        elif isinstance(value, str | Decimal | Fraction):
            return Fraction(value)
        elif isinstance(value, Real) and not isinstance(value, bool):
            return Fraction(int(value) if isinstance(value, Integral) else float(value))
    except (ValueError, OverflowError, ZeroDivisionError):
        pass
    return None


def whole(value: Number, name: str, least: int) -> int:
    """One whole number that is at least ``least``."""
    number = exact(value, name)
    if number.denominator != 1 or number < least:
        raise InputError(f"{name} must be a whole number, at least {least}, not {value!r}.")
    return int(number)


def real(value: Fraction | int) -> mpf:
    """The fraction at the working precision."""
    return mpf(value.numerator) / value.denominator


@dataclass(frozen=True)
class Law:
    """T = Z/√V, where V = p·W₁/ν₁ + q·W₂/ν₂ and Wᵢ is chi-square with νᵢ degrees of freedom."""

    df1: int
    df2: int
    p: Fraction

    @classmethod
    def of(cls, n1: Number, n2: Number, var_ratio: Number) -> "Law":
        n1, n2, ratio = whole(n1, "n1", 2), whole(n2, "n2", 2), exact(var_ratio, "var_ratio")
        if ratio <= 0:
            raise InputError(f"var_ratio must be above 0, not {var_ratio!r}.")
        return cls(n1 - 1, n2 - 1, ratio * n2 / (ratio * n2 + n1))

    @property
    def df(self) -> int:
        """N = ν₁ + ν₂."""
        return self.df1 + self.df2

    @property
    def shapes(self) -> tuple[mpf, mpf]:
        """a = ν₁/2 and b = ν₂/2."""
        return mpf(self.df1) / 2, mpf(self.df2) / 2

    @property
    def weights(self) -> tuple[Fraction, Fraction]:
        """p/ν₁ and q/ν₂. T is Student's with N degrees of freedom when they are equal."""
        return self.p / self.df1, (1 - self.p) / self.df2

    def scaled(self, t: Fraction) -> tuple[Fraction, Fraction]:
        """A = pt²/ν₁ and B = qt²/ν₂."""
        first, second = self.weights
        return first * t**2, second * t**2

    def envelope(self, t: Fraction) -> mpf:
        """(1+A)^−a (1+B)^−b, which carries the decay of both the density and the tail."""
        (a, b), (A, B) = self.shapes, self.scaled(t)
        return real(1 + A) ** -a * real(1 + B) ** -b

    def swapped(self) -> "Law":
        """The same law, with the groups in the other order."""
        return Law(self.df2, self.df1, 1 - self.p)

    def ordered(self) -> "Law":
        """The same law with the smaller weight first, which makes z ≤ 1 at every t."""
        first, second = self.weights
        return self if first <= second else self.swapped()
