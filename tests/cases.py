"""The one table of cases that runs through Python, the spreadsheets and R.

``expect`` holds result fields from a source outside the engine, good to ``rel``. Each bridge must
also give exactly the engine's own numbers. ``None`` in a sample is a missing value.
"""

import math
import warnings
from dataclasses import dataclass, field

import bfcore

# Extra hours of sleep on two drugs: Cushny and Peebles (1905), as in R's `sleep`.
SLEEP_1 = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0]
SLEEP_2 = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4]


@dataclass(frozen=True)
class Case:
    name: str
    x: list
    y: list
    method: str | None = "welch"
    alternative: str = "two-sided"
    mu: float = 0.0
    var_ratio: float | None = None
    expect: dict = field(default_factory=dict)
    rel: float = 1e-6
    error: str | None = None  # A pattern in the message, which any host's group names leave intact.
    warning: str | None = None

    def run(self):
        """The engine's result, warnings muted."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", bfcore.BFWarning)
            return bfcore.bf_test(
                self.x,
                self.y,
                method=self.method,
                alternative=self.alternative,
                mu=self.mu,
                var_ratio=self.var_ratio,
            )


def _moved(name, move):
    x, y = [move(v) for v in (-1.0, 0.0, 1.0)], [move(v) for v in (1.0, 2.0, 3.0)]
    return Case(name, x, y, expect={"df": 4, "pvalue": 0.0704840})


def _sample(n, mean, sd):
    """n evenly spaced values with that mean and standard deviation."""
    step = sd / math.sqrt(n * (n + 1) / 12)
    return [mean + step * (i - (n - 1) / 2) for i in range(n)]


def _calibrated(name, n1, n2, sd1, t, pvalue, df):
    """A row of reference/calibrated.csv as raw data."""
    x, y = _sample(n1, t * math.sqrt(sd1**2 / n1 + 1 / n2), sd1), _sample(n2, 0, 1)
    return Case(name, x, y, None, expect={"pvalue": pvalue, "df": df}, rel=1e-4)


_THOUSAND = [float(i) for i in range(1, 1001)]

CASES = [
    # The article prints p = 0.093792549; R and mpmath agree that its last two digits are off.
    Case(
        "microsoft-kb-829247",
        [150, 160, 170, 180, 190, 200],
        [170, 180, 190, 200, 210, 220],
        expect={"statistic": -1.8516402, "df": 10, "pvalue": 0.09379255158},
        rel=1e-8,
    ),
    # R's t.test.
    Case("sleep-welch", SLEEP_1, SLEEP_2, expect={"pvalue": 0.07939414, "df": 17.776474}),
    Case("sleep-less", SLEEP_1, SLEEP_2, alternative="less", expect={"pvalue": 0.03969707}),
    Case("sleep-greater", SLEEP_1, SLEEP_2, alternative="greater", expect={"pvalue": 0.96030293}),
    Case("sleep-mu", SLEEP_1, SLEEP_2, mu=-1, expect={"pvalue": 0.50336038}),
    # R's asht::bfTest.
    Case("sleep-fisher", SLEEP_1, SLEEP_2, "fisher", expect={"pvalue": 0.09791499}),
    # Equal sizes and equal known variances make the pooled t-test: t.test(var.equal = TRUE).
    Case("sleep-exact", SLEEP_1, SLEEP_2, None, var_ratio=1, expect={"pvalue": 0.07918671}),
    # Equal sizes and equal sample variances make Student's law with 10 df.
    Case(
        "plugin-student",
        [150, 160, 170, 180, 190, 200],
        [170, 180, 190, 200, 210, 220],
        "plugin",
        expect={"pvalue": 0.09379255158},
    ),
    _calibrated("calibrated-4-30", 4, 30, 1.278, 2.641, 0.07220276, 3.21326),
    _calibrated("calibrated-17-9", 17, 9, 0.4454, 4.975, 0.0008506779, 8.68466),
    _calibrated("calibrated-2-3", 2, 3, 0.338, 1.308, 0.3073292, 2.27591),
    Case("both-constant", [0.04] * 10, [0.04] * 30, error="[Nn]either group varies"),
    Case("all-zero", [0.0] * 4, [0.0] * 5, error="[Nn]either group varies"),
    Case(
        "one-constant",
        [1, 2, 3],
        [3, 3, 3],
        expect={"statistic": -1.73205, "df": 2, "pvalue": 0.2254033},
        warning="constant",
    ),
    _moved("huge", lambda v: v * 2.0**300),
    _moved("tiny", lambda v: v * 2.0**-300),
    _moved("far-from-zero", lambda v: v + 1e15),
    Case("missing", [1, 2, 3], [4, 5, 7, None], expect={"pvalue": 0.04191452, "missing2": 1}),
    Case("two-each", [4, 5], [1, 2], expect={"pvalue": 0.0513167}),
    Case("one-value", [1], [1, 2, 3], error="at least 2"),
    Case("infinite", [1, 2, 3], [1, math.inf, 3], error="infinite"),
    Case(
        "underflow",
        _THOUSAND,
        [v + 10_000 for v in _THOUSAND],
        expect={"pvalue": 0.0, "log_pvalue": -2477.836 * math.log(10)},
    ),
    # No published value: test_methods.py sets these two against mpmath.
    Case("fisher-far", _sample(30, 0, 1), _sample(30, 5, 1), "fisher"),
    Case("fisher-far-swapped", _sample(30, 5, 1), _sample(30, 0, 1), "fisher"),
]
