"""A decision diagram evaluated at given ages, from the laws of its units."""

from collections.abc import Callable

import numpy as np

from .._inputs import Array
from ..laws.base import Law
from .decisions import WORKING, State, Steps, probabilities, sensitivities

_MOST_NUMBERS = 4_000_000  # held at once, over all nodes and times


def probability(steps: Steps, laws: list[Law], t: Array, outcome: int) -> Array:
    """P or Q of the diagram, from only the same tail of each unit.

    The other tail is taken as 1 less that one. Its rounding error multiplies the branch on
    which the outcome is the less likely, and so stays small beside the answer.
    """

    def at(ages: Array) -> Array:
        first, last = ages.min(), ages.max()

        def state(law: Law) -> State:
            low, high = law.support()
            inside = low < first and last < high
            if outcome == WORKING:
                p = law._sf(ages) if inside else law.sf(ages)
                return p, 1 - p
            q = law._cdf(ages) if inside else law.cdf(ages)
            return 1 - q, q

        return probabilities(steps, _each(state, laws), outcome)[steps[-1][0]]

    return np.minimum(_in_pieces(at, t, steps), 1)


def importances(steps: Steps, laws: list[Law], t: Array) -> list[Array]:
    return sensitivities(steps, _each(lambda law: law._tails(t), laws))


def density(steps: Steps, laws: list[Law], t: Array) -> Array:
    def at(ages: Array) -> Array:
        gains = zip(importances(steps, laws, ages), laws, strict=True)
        return np.sum([np.where(g > 0, g * law.pdf(ages), 0) for g, law in gains], axis=0)

    return _in_pieces(at, t, steps)


def _each(state: Callable[[Law], State], laws: list[Law]) -> list[State]:
    """Copies of a part share their law, which is then evaluated once."""
    found = {key: state(law) for key, law in {id(law): law for law in laws}.items()}
    return [found[id(law)] for law in laws]


def _in_pieces(function: Callable[[Array], Array], t: Array, steps: Steps) -> Array:
    pieces = min(1 + t.size * len(steps) // _MOST_NUMBERS, t.size)
    return np.concatenate([function(piece) for piece in np.array_split(t, pieces)])
