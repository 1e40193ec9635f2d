"""Systems that are repaired: one unit with any laws, and Markov models of several."""

import math
from collections.abc import Collection, Hashable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._display import Report, Table
from .._inputs import (
    Array,
    Seed,
    durations,
    generator,
    listed,
    not_negative,
    plain,
    positive,
    whole,
)
from .life import as_life

_MOST_CYCLES = 100_000


def availability(mean_life: float, mean_repair: float, t: ArrayLike | None = None) -> Any:
    """The probability that a unit with constant rates, working at time 0, is working at ``t``.

    Without ``t`` it is the long-run value T/(T + Tr), which holds for any laws.

    >>> round(availability(100, 10), 6), round(availability(100, 10, t=10), 6)
    (0.909091, 0.939352)
    """
    life, repair = positive("mean_life", mean_life), positive("mean_repair", mean_repair)
    decay = 0 if t is None else np.exp(-(1 / life + 1 / repair) * durations("t", t))
    return plain((life + repair * decay) / (life + repair))


def simulate_availability(
    life: Any, repair: Any, t: ArrayLike, samples: int = 10_000, seed: Seed = 1
) -> Any:
    """The share of simulated units that are working at ``t``; a repair makes a unit new.

    >>> from reliabook import Exponential
    >>> round(simulate_availability(Exponential(mean=100), Exponential(mean=10), 500), 1)
    0.9
    """
    up, down, times = as_life(life), as_life(repair, "repair"), durations("t", t)
    rng, count, horizon = generator(seed), whole("samples", samples, 1), times.max(initial=0)
    if horizon > _MOST_CYCLES * (up.median() + down.median()):
        raise ValueError(
            f"t spans more than {_MOST_CYCLES} repairs; the long-run value is "
            "availability(mean_life, mean_repair)"
        )
    clock, under_repair = np.zeros(count), np.zeros(times.shape)
    while clock.size:
        failed = clock + up.rvs(clock.size, rng)
        clock = failed + down.rvs(clock.size, rng)
        started, ended = (np.searchsorted(np.sort(x), times, "right") for x in (failed, clock))
        under_repair += started - ended
        clock = clock[clock <= horizon]
    return plain(1 - under_repair / count)


class MarkovModel(Report):
    """States joined by constant ``rates``, given as {(from, to): rate}.

    The system works in the states ``up``, and begins in ``start`` (by default the first of
    them). A method called without ``t`` gives the long-run value.

    >>> unit = MarkovModel({("on", "off"): 0.01, ("off", "on"): 0.1}, up=["on"])
    >>> round(unit.availability(), 6), round(unit.mean_time_to_failure(), 6)
    (0.909091, 100.0)
    """

    def __init__(
        self, rates: Mapping[tuple[Any, Any], float], up: Collection[Any], start: Hashable = None
    ) -> None:
        if (
            not isinstance(rates, Mapping)
            or not rates
            or not all(
                isinstance(pair, tuple) and len(pair) == 2 and pair[0] != pair[1] for pair in rates
            )
        ):
            raise ValueError("rates must be a dict {(from, to): rate} between different states")
        self.states = list(dict.fromkeys(state for pair in rates for state in pair))
        working = listed("up", up)
        if not working:
            raise ValueError("up must name at least one working state")
        start = working[0] if start is None else start
        for name, state in [*(("up", state) for state in working), ("start", start)]:
            if state not in self.states:
                raise ValueError(
                    f"{name} has {state!r}, which is not among the states {self.states}"
                )
        self._up = np.array([state in working for state in self.states])
        self._start = self.states.index(start)
        self._rates = np.zeros((len(self.states),) * 2)
        for (source, target), rate in rates.items():
            place = self.states.index(source), self.states.index(target)
            self._rates[place] = not_negative(f"the rate from {source!r} to {target!r}", rate)

    def _at(self, rates: Array, t: ArrayLike | None) -> Array:
        times = np.array(np.inf) if t is None else durations("t", t)
        rows = [_transitions(rates, float(time))[self._start] for time in times.ravel()]
        return np.reshape(rows, (*times.shape, len(rates)))

    def probabilities(self, t: ArrayLike | None = None) -> dict[Any, Any]:
        """The probability of each state."""
        found = self._at(self._rates, t)
        return {state: plain(found[..., i]) for i, state in enumerate(self.states)}

    def availability(self, t: ArrayLike | None = None) -> Any:
        return plain(self._at(self._rates, t) @ self._up)

    def unavailability(self, t: ArrayLike | None = None) -> Any:
        return plain(self._at(self._rates, t) @ ~self._up)

    def reliability(self, t: ArrayLike) -> Any:
        """The probability of not having been down at all by ``t``."""
        return plain(self._at(self._rates * self._up[:, None], t) @ self._up)

    def mean_time_to_failure(self) -> float:
        """The mean time from the start until the system is first down."""
        if not self._up[self._start]:
            return 0.0
        # Restart one unit of time after each failure: the odds of being up are then the answer.
        unit = self._rates.max() or 1.0
        restarting = self._rates * self._up[:, None]
        restarting[~self._up, self._start] = unit
        shares = self._at(restarting, None)
        down = shares @ ~self._up
        return float(shares @ self._up / down / unit) if down else math.inf

    def _table(self) -> Table:
        rows = zip(
            map(str, self.states), self._up.tolist(), self._at(self._rates, None), strict=True
        )
        return Table(rows, ("state", "working", "long-run probability"))


def _transitions(rates: Array, time: float) -> Array:
    """exp(generator × time), from positive terms alone so that rare states stay accurate."""
    fastest = 2 * rates.sum(axis=1).max()
    step = total = np.eye(len(rates))
    if not fastest or not time:
        return total
    jump = rates / fastest + np.diag(1 - rates.sum(axis=1) / fastest)
    squarings = 400 if math.isinf(time) else max(math.ceil(math.log2(fastest * time)) + 1, 0)
    span = min(fastest * time / 2**squarings, 0.5)
    for n in range(1, 20 + min(len(rates), 60)):
        step = step @ jump * (span / n)
        total = total + step
    total /= total.sum(axis=1, keepdims=True)
    for _ in range(squarings):
        total = total @ total
        total /= total.sum(axis=1, keepdims=True)
    return total
