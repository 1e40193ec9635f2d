"""Targets that are stated as a lower confidence bound."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from .._display import Report, Table
from .._errors import ConvergenceError
from .._inputs import fraction, one_of, positive
from ..evidence.priors import entropy_gradient
from ..laws.beta import Beta
from .allocation import Allocation, by_part


@dataclass(frozen=True, repr=False)
class PointTarget(Report):
    """A bound restated as a ``mean`` and ``sd``, which are those of the beta ``law``.

    ``trials`` is the equivalent number of successes in a row, where the route has one.
    """

    method: str
    law: Beta
    trials: float | None = None

    @property
    def mean(self) -> float:
        return self.law.mean()

    @property
    def sd(self) -> float:
        return self.law.std()

    def _table(self) -> Table:
        rows = [("reliability", self.mean), ("sd", self.sd), ("beta law", repr(self.law))]
        extra = [] if self.trials is None else [("equivalent trials", self.trials)]
        return Table([*rows, *extra], title=f"Point target, {self.method} route", digits=3)


def target_from_bound(lower: float, confidence: float, method: str = "entropy") -> PointTarget:
    """The point estimate and sd that stand for a ``lower`` bound at a ``confidence``.

    "normal" and "binomial" find the number of successes in a row at which that kind of bound
    equals ``lower``, and apply Jeffreys' rule. "entropy" takes the beta law of greatest entropy
    that exceeds ``lower`` with probability ``confidence``.

    >>> target = target_from_bound(0.95, 0.8)
    >>> round(target.mean, 4), round(target.sd, 4)
    (0.9686, 0.0282)
    """
    bound, gamma = fraction("lower", lower), fraction("confidence", confidence)
    if one_of("method", method, ("entropy", "normal", "binomial")) == "entropy":
        return PointTarget(method, _greatest_entropy(bound, gamma))
    trials = (
        _normal_trials(bound, gamma) if method == "normal" else math.log1p(-gamma) / math.log(bound)
    )
    return PointTarget(method, _jeffreys(trials), trials)


def _jeffreys(trials: float) -> Beta:
    return Beta(trials + 0.5, 0.5)


def _normal_trials(lower: float, confidence: float) -> float:
    def gap(trials: float) -> float:
        pf = 0.5 / (trials + 1)
        return 1 - lower - pf - special.ndtri(confidence) * _jeffreys(trials).std()

    if confidence < 0.5 or gap(0) >= 0:
        raise ValueError(
            f"the normal route has no number of trials for lower = {lower} at confidence "
            f"{confidence}: it needs a confidence of 0.5 or more, and a bound that takes some "
            f"testing"
        )
    return optimize.brentq(gap, 0, 100 / (1 - lower), xtol=1e-13)


def _greatest_entropy(lower: float, confidence: float) -> Beta:
    def a_for(b: float) -> float:
        def gap(log_a: float) -> float:
            return special.betaincc(math.exp(log_a), b, lower) - confidence

        return math.exp(optimize.brentq(gap, -60, 60, xtol=1e-15))

    def slope(log_b: float) -> float:
        b = math.exp(log_b)
        a, rise = a_for(b), (a_for(b * (1 + 1e-5)) - a_for(b * (1 - 1e-5))) / (2e-5 * b)
        by_a, by_b = entropy_gradient(a, b)
        return by_a * rise + by_b

    grid = np.linspace(-5, 5, 21)
    peak = int(np.argmax([Beta(a_for(b), b).entropy() for b in np.exp(grid)]))
    if peak in (0, grid.size - 1) or not slope(grid[peak - 1]) > 0 > slope(grid[peak + 1]):
        raise ConvergenceError(
            f"no entropy maximum was found for {lower} at confidence {confidence}"
        )
    b = math.exp(optimize.brentq(slope, grid[peak - 1], grid[peak + 1], xtol=1e-11))
    return Beta(a_for(b), b)


def combine_bounds(estimates: Mapping[str, float], bounds: Mapping[str, float]) -> float:
    """The lower bound of a series, P(1 − √Σ(1 − Lᵢ/Pᵢ)²), at the parts' common confidence.

    It treats every estimate as normal, and is an approximation.

    >>> round(combine_bounds({"a": 0.99, "b": 0.98}, {"a": 0.97, "b": 0.96}), 4)
    0.9423
    """
    means = by_part("estimates", estimates, lambda name, p: fraction(name, p, closed=True))
    lows = by_part("bounds", bounds, fraction, means)
    for name, mean in means.items():
        if lows[name] > mean:
            raise ValueError(f"bounds[{name!r}] must not exceed its estimate, {mean}")
    shortfall = math.hypot(*(1 - lows[name] / mean for name, mean in means.items()))
    if shortfall >= 1:
        raise ValueError("the bounds are so wide that the normal formula would give 0 or less")
    return math.prod(means.values()) * (1 - shortfall)


@dataclass(frozen=True, repr=False)
class BoundAllocation(Report):
    """A beta law for each part, and its lower bound at ``confidence``."""

    laws: dict[str, Beta]
    confidence: float

    @property
    def parts(self) -> dict[str, float]:
        return {name: law.mean() for name, law in self.laws.items()}

    @property
    def bounds(self) -> dict[str, float]:
        return {name: law.isf(self.confidence) for name, law in self.laws.items()}

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(
            f"The bound for {name} lies above its mean, and is of no use: state the mean instead."
            for name, bound in self.bounds.items()
            if bound >= self.laws[name].mean()
        )

    def _table(self) -> Table:
        rows = [
            (n, law.mean(), law.std(), law.a, law.b, self.bounds[n]) for n, law in self.laws.items()
        ]
        header = ("part", "P", "sd", "a", "b", f"{100 * self.confidence:g}% lower bound")
        return Table(rows, header, title="Beta-distributed parts", notes=self.notes, digits=3)


def allocate_bounds(allocation: Allocation, sd: float, confidence: float) -> BoundAllocation:
    """Gives the parts of a series ``allocation`` beta laws that make the system's ``sd``.

    One equation, sd² = P² Σ (sdᵢ/Pᵢ)², cannot fix every part's sd. The tie-break is that all
    parts have the same a + b, as if each had been tested equally often.

    >>> from reliabook import allocate_equally
    >>> target = target_from_bound(0.95, 0.8)
    >>> shared = allocate_bounds(allocate_equally(target.mean, ["a", "b", "c"]), target.sd, 0.8)
    >>> round(shared.bounds["a"], 4)
    0.9828
    """
    if not isinstance(allocation, Allocation) or not math.isclose(
        math.prod(allocation.parts.values()), allocation.system, rel_tol=1e-9
    ):
        raise ValueError("allocation must come from an allocate function, for parts in series")
    largest = allocation.system * math.sqrt(sum(q / (1 - q) for q in allocation.pfs.values()))
    if positive("sd", sd) >= largest:
        raise ValueError(f"sd must be below {largest:.4g} for parts with these means, not {sd}")
    total = (largest / sd) ** 2 - 1
    laws = {name: Beta((1 - q) * total, q * total) for name, q in allocation.pfs.items()}
    return BoundAllocation(laws, fraction("confidence", confidence))
