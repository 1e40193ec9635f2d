"""Systems that degrade as their parts fail, and stay useful down to a threshold."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property, reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._display import Table
from .._inputs import Array, Seed, durations, finite, fraction, generator, plain, whole
from .blocks import Block, Group, require_blocks
from .life import ComputedLife

MOST_EXACT_UNITS = 18
_TIE = 1e-12  # 0.6 × 0.75 falls just short of 0.45 in floating point


class _Degrading(ABC):
    """What the exact and the simulated method have in common."""

    def __init__(self, diagram: Block) -> None:
        require_blocks([diagram], "Efficiency")
        self._diagram, self._units = diagram, diagram._units
        start = self._value(dict.fromkeys(self._units, True))
        if abs(start - 1) > 1e-9:
            raise ValueError(
                f"efficiencies must start at 1, but with every part working they give {start:.6g}; "
                "they multiply in series and add in parallel"
            )
        self._floor = float(self._value(dict.fromkeys(self._units, False)))

    def _value(self, working: Mapping[str, Any]) -> Array:
        return self._diagram._fold(lambda u: np.where(working[u.name], *u._levels()), _combined)

    def _level(self, threshold: float) -> float:
        if not 0 <= finite("threshold", threshold) <= 1:
            raise ValueError(f"threshold must be an efficiency from 0 to 1, not {threshold}")
        return threshold * (1 - _TIE)

    def _reached(self, threshold: float) -> float:
        if self._level(threshold) <= self._floor:
            raise ValueError(
                f"the efficiency never falls below the threshold {threshold:g}: with every part "
                f"failed it is still {self._floor:.6g}"
            )
        return self._level(threshold)

    @abstractmethod
    def mean(self, t: ArrayLike) -> Any:
        """The mean efficiency at age ``t``."""

    def mean_life(self, threshold: float) -> float:
        """The age at which the mean efficiency falls to ``threshold``."""
        from scipy.optimize import brentq

        self._reached(threshold)
        if threshold == 1:
            return 0.0
        typical = float(np.median(self._diagram.rvs(9, 0)))
        found = brentq(lambda w: self.mean(typical * np.exp(w)) - threshold, -200, 200, xtol=1e-12)
        return typical * float(np.exp(found))


def _combined(group: Group, values: list[Array]) -> Array:
    if 1 < group.k < len(values):
        raise ValueError(
            "efficiency is defined for series, parallel and standby groups, not k_of_n"
        )
    return reduce(np.add if group.k == 1 else np.multiply, values)


class Efficiency(_Degrading):
    """The efficiency of a diagram whose parts each have one, by the table of all its states.

    Efficiencies multiply in series and add in parallel; a standby group keeps that of its
    working part until the spares run out. Past 18 units only ``simulate`` is available.

    >>> from reliabook import Exponential, Part
    >>> a, b = Part("panel", Exponential(mean=10), efficiency=0.5).copies(2)
    >>> power = Efficiency(a | b)
    >>> round(power.mean_life(0.5), 4), round(power.crossing_time(0.5), 4)
    (6.9315, 15.0)
    """

    def simulate(self, samples: int = 10_000, seed: Seed = 1) -> "SimulatedEfficiency":
        """The same questions answered from simulated histories, for any number of parts."""
        return SimulatedEfficiency(self._diagram, whole("samples", samples, 1), generator(seed))

    @cached_property
    def _values(self) -> Array:
        """The efficiency in every state; along each unit's axis, working comes first."""
        if len(self._units) > MOST_EXACT_UNITS:
            raise ValueError(
                f"the exact method takes up to {MOST_EXACT_UNITS} parts, and this diagram's "
                f"{len(self._units)} have 2^{len(self._units)} states; use simulate()"
            )
        axes = np.ix_(*[[1, 0]] * len(self._units))
        return np.ravel(self._value(dict(zip(self._units, axes, strict=True))))

    def _average(self, values: np.ndarray, t: Array) -> Array:
        """Σ value × probability over the states, summing out one unit at a time."""
        found = []
        for ages in np.array_split(t.ravel(), 1 + t.size * values.size // 2**21):
            total = values.astype(float)[:, None]
            for unit in self._units.values():
                (p, q), (working, failed) = unit.life._tails(ages), np.split(total, 2)
                total = p * working + q * failed
            found.append(total[0])
        return np.concatenate(found).reshape(t.shape)

    def mean(self, t: ArrayLike) -> Any:
        return plain(self._average(self._values, durations("t", t)))

    def probability(self, t: ArrayLike, threshold: float) -> Any:
        """The probability that the efficiency at age ``t`` is ``threshold`` or more."""
        return plain(self._average(self._values >= self._level(threshold), durations("t", t)))

    def gamma_life(self, threshold: float, gamma: float) -> float:
        """The age up to which a fraction ``gamma`` of systems stays at or above ``threshold``."""
        return _Crossing(self, self._reached(threshold)).isf(fraction("gamma", gamma))

    def crossing_time(self, threshold: float) -> float:
        """The expected age at which one system drops below ``threshold``."""
        return _Crossing(self, self._reached(threshold)).mean()

    def states(self, t: float) -> Table:
        """Every state with its efficiency, and its probability at age ``t``."""
        values, names = self._values, list(self._units)
        age = durations("t", finite("t", t))
        chances = reduce(
            np.multiply.outer, [unit.life._tails(age) for unit in self._units.values()]
        )
        failed = [
            ", ".join(n for n, x in zip(names, s, strict=True) if x)
            for s in np.ndindex(chances.shape)
        ]
        rows = zip((text or "none" for text in failed), values, chances.ravel(), strict=True)
        return Table(sorted(rows, key=lambda row: -row[1]), ("Failed", "Efficiency", "Probability"))


class _Crossing(ComputedLife):
    """The age at which the efficiency first drops below a level; it never rises again."""

    def __init__(self, system: Efficiency, level: float) -> None:
        self._system, self._enough = system, system._values >= level

    def __repr__(self) -> str:
        return "the age of crossing the threshold"

    def _sf(self, x: Array) -> Array:
        return np.minimum(self._system._average(self._enough, x), 1)

    def _cdf(self, x: Array) -> Array:
        return np.minimum(self._system._average(~self._enough, x), 1)

    def _logpdf(self, x: Array) -> Array:
        return np.log((self._cdf(x * (1 + 1e-5)) - self._cdf(x * (1 - 1e-5))) / (2e-5 * x))

    def _typical(self) -> tuple[float, float]:
        return self._system._diagram._typical()

    def _corners(self) -> list[float]:
        return self._system._diagram._corners()


class SimulatedEfficiency(_Degrading):
    """Simulated histories, with the methods of ``Efficiency`` and the ``paths`` themselves."""

    def __init__(self, diagram: Block, samples: int, rng: np.random.Generator) -> None:
        super().__init__(diagram)
        self._lives = {name: unit._lives(rng, samples) for name, unit in self._units.items()}

    def _at(self, age: Any) -> Array:
        return self._value({name: lives > age for name, lives in self._lives.items()})

    def paths(self, t: ArrayLike) -> Array:
        """The efficiency of each history (rows) at each age (columns)."""
        return np.column_stack([self._at(age) for age in durations("t", t).ravel()])

    def mean(self, t: ArrayLike) -> Any:
        return plain(np.vectorize(lambda age: self._at(age).mean(), "d")(durations("t", t)))

    def probability(self, t: ArrayLike, threshold: float) -> Any:
        level = self._level(threshold)
        share = np.vectorize(lambda age: np.mean(self._at(age) >= level), "d")
        return plain(share(durations("t", t)))

    def gamma_life(self, threshold: float, gamma: float) -> float:
        return float(np.quantile(self._crossings(threshold), 1 - fraction("gamma", gamma)))

    def crossing_time(self, threshold: float) -> float:
        return float(self._crossings(threshold).mean())

    def _crossings(self, threshold: float) -> Array:
        """Bisects each history over its own failures."""
        level, failures = self._reached(threshold), np.sort(list(self._lives.values()), axis=0)
        history = np.arange(failures.shape[1])
        low, high = np.zeros_like(history), np.full_like(history, len(failures) - 1)
        while (low < high).any():
            middle = (low + high) // 2
            below = self._at(failures[middle, history]) < level
            low, high = np.where(below, low, middle + 1), np.where(below, middle, high)
        return failures[high, history]
