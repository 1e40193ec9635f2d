"""Indices of reliability and durability that follow from a law of life."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._errors import ConvergenceError
from .._inputs import Array, durations, fraction, plain, together
from ..laws.base import Law, Moments
from ..laws.scipy_laws import as_law

_NEGLIGIBLE = 1e-6  # probability of a negative life that a normal law of wear-out may carry


def as_life(law: Any, name: str = "life") -> Law:
    """``law`` as one of ours, refused if it gives negative lives."""
    life = as_law(law, name)
    if life.support()[0] < 0 and life.cdf(0.0) > _NEGLIGIBLE:
        raise ValueError(
            f"{name} must be a law of positive times, but {life!r} is negative with probability "
            f"{life.cdf(0.0):.2g}; use a Weibull, lognormal or gamma law"
        )
    return life


def hazard(life: Any, t: ArrayLike) -> Any:
    """The failure rate q(t)/P(t) among the units that have reached age ``t``.

    For a law of repair time this is the repair rate.

    >>> from reliabook import Rayleigh
    >>> round(hazard(Rayleigh(sigma=100), 50), 6)
    0.005
    """
    law, ages = as_life(life), durations("t", t)
    return plain(np.exp(law.logpdf(ages) - _log_survival(law, ages, "t")))


def gamma_life(life: Any, gamma: float) -> float:
    """The age that a fraction ``gamma`` of the units survives: P(t) = gamma.

    >>> from reliabook import Exponential
    >>> round(gamma_life(Exponential(mean=1000), 0.9), 2)
    105.36
    """
    return as_life(life).isf(fraction("gamma", gamma))


def mission_failure(life: Any, duration: ArrayLike, age: ArrayLike = 0.0) -> Any:
    """The probability that a unit working at ``age`` fails within a further ``duration``.

    >>> from reliabook import Weibull
    >>> round(mission_failure(Weibull(shape=2, scale=1000), 100, age=500), 4)
    0.1042
    """
    law = as_life(life)
    start, span = together(age=durations("age", age), duration=durations("duration", duration))
    end = start + span
    return plain(0.0 - np.expm1(law.logsf(end) - _log_survival(law, start, "age")))


def _log_survival(law: Law, ages: Array, name: str) -> Array:
    logs = np.asarray(law.logsf(ages))
    if np.isinf(logs).any():
        raise ValueError(
            f"{name} must be an age that some units reach, but none of {law!r} "
            f"reaches {ages[np.isinf(logs)][0]:g}"
        )
    return logs


class ComputedLife(Law):
    """A life known by its reliability function; moments and quantiles are found numerically."""

    def support(self) -> tuple[float, float]:
        return 0.0, np.inf

    def _corners(self) -> list[float]:
        """Ages at which the reliability function may have a kink."""
        return []

    def mean(self) -> float:
        return self._mean

    @cached_property
    def _mean(self) -> float:
        return self._moment_about(0.0, 1)

    def var(self) -> float:
        return self._moment_about(self._mean, 2)

    def _moments(self) -> Moments:
        m2, m3, m4 = (self._moment_about(self._mean, order) for order in (2, 3, 4))
        return self._mean, m2, m3 / m2**1.5, m4 / m2**2 - 3

    @cached_property
    def _landmarks(self) -> list[float]:
        tails = np.array([1e-9, 1e-3, 0.1])
        return [*self.ppf(tails), self.median(), *self.isf(tails), *self._corners()]

    def _moment_about(self, centre: float, order: int) -> float:
        """E[(T − centre)^order], integrated by parts so that only P and Q are needed."""
        from scipy.integrate import tanhsinh

        unit = self._landmarks[3]
        edges = np.unique([0.0, centre, *self._landmarks, np.inf]) / unit

        def integrand(x: Array) -> Array:
            t = x * unit
            tail = np.where(t < centre, -self.cdf(t), self.sf(t))
            with np.errstate(all="ignore"):
                return np.where(tail == 0, 0, order * (x - centre / unit) ** (order - 1) * tail)

        pieces = tanhsinh(integrand, edges[:-1], edges[1:], atol=1e-16, rtol=1e-10, maxlevel=7)
        if not pieces.error.sum() <= 1e-6 * np.abs(pieces.integral).sum():
            raise ConvergenceError(
                f"moment {order} of {self!r} did not converge; a heavy tail can make it infinite"
            )
        return float(pieces.integral.sum() * unit**order)


def kinks_of(laws: list[Law]) -> list[float]:
    """The positive ends of the supports of ``laws``."""
    return sorted({end for law in laws for end in law.support() if 0 < end < np.inf})


class CompetingRisks(ComputedLife):
    """The life of a unit that fails from the first of several independent causes.

    Failure rates add, so early faults, accidents and wear together give the bathtub curve.

    >>> from reliabook import Exponential
    >>> round(CompetingRisks(Exponential(rate=0.01), Exponential(rate=0.03)).mean(), 6)
    25.0
    """

    def __init__(self, *causes: Any) -> None:
        if not causes:
            raise ValueError("give at least one cause of failure, as a law of life")
        self.causes = [as_life(cause, f"cause {i}") for i, cause in enumerate(causes, 1)]

    def __repr__(self) -> str:
        return f"CompetingRisks({', '.join(map(repr, self.causes))})"

    def support(self) -> tuple[float, float]:
        starts, ends = zip(*(cause.support() for cause in self.causes), strict=True)
        return max(min(starts), 0.0), min(ends)

    def _corners(self) -> list[float]:
        return kinks_of(self.causes)

    def _typical(self) -> tuple[float, float]:
        shortest = min(cause.median() for cause in self.causes)
        return shortest, shortest

    def _logsf(self, x: Array) -> Array:
        return np.sum([cause.logsf(x) for cause in self.causes], axis=0)

    def _sf(self, x: Array) -> Array:
        return np.exp(self._logsf(x))

    def _cdf(self, x: Array) -> Array:
        return -np.expm1(self._logsf(x))

    def _logpdf(self, x: Array) -> Array:
        survivals = np.array([cause.logsf(x) for cause in self.causes])
        fails_first = [
            cause.logpdf(x) + np.delete(survivals, i, axis=0).sum(axis=0)
            for i, cause in enumerate(self.causes)
        ]
        return np.logaddexp.reduce(fails_first)

    def _draw(self, rng: np.random.Generator, size: int | tuple[int, ...]) -> Array:
        return np.min([cause._draw(rng, size) for cause in self.causes], axis=0)
