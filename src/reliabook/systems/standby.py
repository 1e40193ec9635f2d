"""Groups whose spares wait switched off, do not age, and are switched in without fail."""

from collections.abc import Sequence
from functools import cached_property
from itertools import accumulate

import numpy as np

from .._inputs import Array
from ..laws.base import Law
from .blocks import Block, Unit, require_apart, require_blocks
from .life_table import LifeTable, sum_of_lives
from .parts import Part, fingerprint


class Standby(Unit):
    """``working`` blocks in series, with ``spares`` that replace them in turn as they fail."""

    def __init__(self, working: Sequence[Block], spares: Sequence[Block]) -> None:
        self.working, self.spares = tuple(working), tuple(spares)
        self.members = (*working, *spares)
        require_apart([unit for member in self.members for unit in member._units.values()])
        self.name = "+".join(self._part_names())

    def __repr__(self) -> str:
        if len(self.working) == 1:
            return f"cold_standby({', '.join(map(repr, self.members))})"
        return f"sliding_standby({', '.join(map(repr, self.working))}, spares={list(self.spares)})"

    def _part_names(self) -> list[str]:
        return [
            n for member in self.members for u in member._units.values() for n in u._part_names()
        ]

    def _same_as(self, other: Unit) -> bool:
        if not isinstance(other, Standby) or repr(self) != repr(other):
            return False
        pairs = zip(self.members, other.members, strict=True)
        return all(u._same_as(b._units[name]) for a, b in pairs for name, u in a._units.items())

    def _levels(self) -> tuple[float, float]:
        """A spare takes over the efficiency of the part that it replaces."""
        if not all(isinstance(member, Part) for member in self.members):
            raise ValueError("for efficiency, the members of a standby group must be single parts")
        working, failed = np.prod(
            [m._levels() for m in self.working if isinstance(m, Part)], axis=0
        )
        return working, failed

    def _renamed(self, suffix: str) -> Block:
        working, spares = ([m._renamed(suffix) for m in ms] for ms in (self.working, self.spares))
        return Standby(working, spares)

    def _lives(self, rng: np.random.Generator, size: int | tuple[int, ...]) -> Array:
        ends = np.array([member._draw(rng, size) for member in self.working])
        for spare in self.spares:
            ends.sort(axis=0)
            ends[0] += spare._draw(rng, size)
        return ends.min(axis=0)

    @cached_property
    def life(self) -> Law:
        laws = [member.life if isinstance(member, Unit) else member for member in self.members]
        working, spares = laws[: len(self.working)], laws[len(self.working) :]
        if len(working) == 1:
            return list(accumulate(laws, sum_of_lives))[-1]
        if len({fingerprint(spare) for spare in spares}) > 1:
            raise ValueError(
                "an exact answer for sliding standby needs spares with one law of life; "
                "simulate this group with rvs()"
            )
        kinds = {fingerprint(law): law for law in working}
        renewals = {
            key: list(accumulate([law, *spares], sum_of_lives)) for key, law in kinds.items()
        }
        return _sliding([renewals[fingerprint(law)] for law in working])


def _sliding(positions: list[list[Law]]) -> Law:
    """Each position lists the times of its first, second, … failure, were spares unlimited.

    With like spares the positions are independent, and the group works while their failures
    total no more than the spares.
    """
    limit = len(positions[0])

    def tails(t: Array) -> Array:
        used, exhausted = np.zeros((limit, t.size)), np.zeros(t.size)
        used[0] = 1
        for times in positions:
            fewer, at_least = np.array([law._tails(t) for law in times]).transpose(1, 0, 2)
            steps = np.where(
                at_least[:-1] < 0.5, -np.diff(at_least, axis=0), np.diff(fewer, axis=0)
            )
            exactly = np.vstack([fewer[0], np.maximum(steps, 0)])
            exhausted += (used * at_least[::-1]).sum(axis=0)
            used = np.array([(used[: j + 1] * exactly[j::-1]).sum(axis=0) for j in range(limit)])
        return np.array([used.sum(axis=0), exhausted])

    def failure_after_all_spares(ages: list) -> float:
        return max(float(np.sort(ages, axis=None)[limit - 1]), 0.0)

    low, high = (
        failure_after_all_spares([[law.support()[end] for law in times] for times in positions])
        for end in (0, 1)
    )
    middle = failure_after_all_spares([[law.median() for law in times] for times in positions])
    return LifeTable(tails, (low, high), middle)


def cold_standby(*blocks: Block) -> Block:
    """The first block works, and each of the others starts when the one before it fails.

    >>> from reliabook import Exponential
    >>> round(cold_standby(*Part("radio", Exponential(mean=100)).copies(3)).mean(), 4)
    300.0
    """
    require_blocks(blocks, "cold_standby")
    return blocks[0] if len(blocks) == 1 else Standby(blocks[:1], blocks[1:])


def sliding_standby(*working: Block, spares: Block | Sequence[Block]) -> Block:
    """All the ``working`` blocks are needed, and any of the cold ``spares`` can replace any.

    >>> from reliabook import Exponential
    >>> a, b, c, spare = Part("wheel", Exponential(mean=300)).copies(4)
    >>> round(sliding_standby(a, b, c, spares=[spare]).mean(), 4)
    200.0
    """
    waiting = list(spares) if isinstance(spares, Sequence) else [spares]
    require_blocks(working, "sliding_standby")
    require_blocks(waiting, "spares")
    return Standby(working, waiting)
