"""The nodes of the shift table, along its three axes: the smaller df, the larger df, the level."""

from pathlib import Path

import numpy as np

from .rule import SMALLEST_ALPHA

TABLE = Path(__file__).with_name("shift.npy")

# Every small df is a node. From the last node on, Welch's test needs no shift at any level.
SMALL_DF = np.concatenate(
    [np.arange(1, 36), np.geomspace(36, 64, 5, endpoint=False), np.geomspace(64, 12000, 18)]
).round()

# The larger df runs from the smaller one to practical infinity, through distinct whole numbers.
_COLUMNS = np.arange(32)
LARGE_DF = np.maximum(
    (SMALL_DF[:, None] / np.maximum(1 - _COLUMNS / _COLUMNS[-1], 1e-5) ** 2).round(),
    SMALL_DF[:, None] + _COLUMNS,
)

# Levels are evenly spaced in depth = (−log α)^¼. Above the first, 0.79, no design needs a shift.
DEPTHS = np.linspace(0.7, (-np.log(SMALLEST_ALPHA)) ** 0.25, 128)
ALPHAS = np.exp(-(DEPTHS**4))
