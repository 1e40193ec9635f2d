"""Small steps on the way to a model: laws from tolerances, and margins that vary in time."""

import math

from .._inputs import finite, not_negative, positive
from ..laws.normal import Normal


def from_tolerance(low: float, high: float, sigmas: float = 3.0) -> Normal:
    """The normal law whose mean ± ``sigmas`` standard deviations spans a drawing's tolerance.

    >>> from_tolerance(1.88, 2.12)
    Normal(mean=2, sd=0.04)
    """
    low, high = finite("low", low), finite("high", high)
    if high <= low:
        raise ValueError(f"high must be greater than low ({low:g}), not {high:g}")
    return Normal((low + high) / 2, (high - low) / (2 * positive("sigmas", sigmas)))


def crossing_rate(beta: float, frequency: float) -> float:
    """Rice's rate of excursions of a stationary normal process beyond ``beta`` sds from its mean.

    ``frequency`` is how often the process crosses its mean upwards, in the same unit of time.

    >>> round(crossing_rate(4, 30), 5)
    0.01006
    """
    return not_negative("frequency", frequency) * math.exp(-(finite("beta", beta) ** 2) / 2)
