"""Results as text for a person to read."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ._methods import METHODS
from ._numerics.elementwise import Values

if TYPE_CHECKING:
    from ._margins import EquivalenceResult
    from ._result import BFResult

_RELATION = {"two-sided": "is not", "less": "is less than", "greater": "is greater than"}


def describe_test(result: "BFResult") -> str:
    claim = f"the difference {_RELATION[result.alternative]} {_number(result.mu)}"
    return _describe(result, "", claim, 0.95, result)


def describe_equivalence(result: "EquivalenceResult") -> str:
    claim = f"the difference is between {_number(result.low)} and {_number(result.high)}"
    return _describe(result.lower, ", two one-sided tests for equivalence", claim, 0.90, result)


def _describe(
    data: "BFResult", kind: str, claim: str, level: float, test: "BFResult | EquivalenceResult"
) -> str:
    rows = {}
    for label, n, mean, sd, missing in (
        ("first group", data.n1, data.mean1, data.sd1, data.missing1),
        ("second group", data.n2, data.mean2, data.sd2, data.missing2),
    ):
        left_out = f", {np.sum(missing)} missing left out" if np.any(missing) else ""
        rows[label] = f"n = {_number(n)}, mean = {_number(mean)}, SD = {_number(sd)}{left_out}"
    rows["first - second"] = f"{_number(data.estimate)} (standard error {_number(data.stderr)})"
    if np.ndim(test.pvalue) == 0:
        low, high = test.confidence_interval(level)
        rows[f"{level:.0%} interval"] = f"{_number(low)} to {_number(high)}"
    if data.var_ratio is not None:
        rows["variance ratio"] = _number(data.var_ratio)
    rows["alternative"] = claim
    rows["t"] = _number(test.statistic)
    if not np.all(np.isnan(test.df)):
        rows["df"] = _number(test.df)
    rows["p-value"] = _p_value(test.pvalue, test.log_pvalue)
    lines = [f'{METHODS[data.method]}{kind} (method "{data.method}")']
    lines += [f"  {label:<16}{text}" for label, text in rows.items()]
    return "\n".join(lines + [f"  Caution: {caution}" for caution in data.cautions])


def _number(values: Values) -> str:
    if np.ndim(values):
        return np.array2string(values, threshold=6, max_line_width=200, formatter={"all": _number})
    return str(values) if isinstance(values, int | np.integer) else f"{values:.6g}"


def _p_value(pvalue: Values, log_pvalue: Values) -> str:
    if np.ndim(pvalue) == 0 and pvalue < 1e-300 and math.isfinite(log_pvalue):
        return f"10^{log_pvalue / math.log(10):.3f}"
    return _number(pvalue)
