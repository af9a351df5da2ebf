"""Logarithms of counts, for kernels."""

import math

import numpy as np

from ..base.arrays import unsigned
from ..base.jit import helper

# Tables are fast, and also needed: Python and Numba round lgamma differently.
_TABLE_SIZE = 4096
_LOGS = np.array([0.0, *map(math.log, range(1, _TABLE_SIZE))])
_LOG_FACTORIALS = np.array([math.lgamma(n + 1) for n in range(_TABLE_SIZE)])
_HALF_LOG_TWO_PI = 0.5 * math.log(2 * math.pi)

ROUNDING = 1e-6  # nats; a smaller saving is none


@helper
def log_count(n: int) -> float:
    """Return ln n, or 0 if n is 0."""
    return _LOGS[unsigned(n)] if n < _TABLE_SIZE else math.log(n)


@helper
def log_factorial(n: int) -> float:
    """Return ln n!, from the table or by Stirling's series."""
    if n < _TABLE_SIZE:
        return _LOG_FACTORIALS[unsigned(n)]
    return (n + 0.5) * math.log(n) - n + _HALF_LOG_TWO_PI + 1.0 / (12.0 * n)


@helper
def log_choose(n: int, k: int) -> float:
    """Return ln C(n, k), also where n is so large that ln n! would round the answer away."""
    rest = n - k
    if rest < _TABLE_SIZE:
        return log_factorial(n) - log_factorial(k) - _LOG_FACTORIALS[rest]
    # Stirling's series for ln n! - ln rest!, with the large terms cancelled by hand.
    falling = (rest + 0.5) * math.log1p(k / rest) + k * (math.log(n) - 1.0)
    falling += (1.0 / n - 1.0 / rest) / 12.0
    return falling - log_factorial(k)


@helper
def score_saving(score: float, n_edges: float) -> float:
    """Return what edges with this sum of normal scores save by having a mean of their own."""
    return 0.5 * score * score / (n_edges + 1)
