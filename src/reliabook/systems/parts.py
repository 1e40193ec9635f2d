"""A single part: the leaf of every block diagram."""

from typing import Any

from .._inputs import fraction
from ..laws.base import Law
from .blocks import Block, Unit
from .life import as_life


class Part(Unit):
    """A named part with a law of ``life``, which a formula or an allocation can do without.

    ``efficiency`` and ``failed_efficiency`` matter only to ``Efficiency``.

    >>> from reliabook import Exponential
    >>> a, b, c = (Part(name, Exponential(mean=10)) for name in "abc")
    >>> system = a & (b | c)
    >>> round(system.sf(1), 4), round(system.mean(), 4)
    (0.8966, 6.6667)
    """

    def __init__(
        self, name: str, life: Any = None, efficiency: float = 1.0, failed_efficiency: float = 0.0
    ) -> None:
        if not isinstance(name, str) or not name.strip():
            raise ValueError(f"a part's name must be some text, not {name!r}")
        self.name = name
        self._life = None if life is None else as_life(life, f"the life of {name!r}")
        self.efficiency = fraction(f"efficiency of {name!r}", efficiency, closed=True)
        self.failed_efficiency = fraction(
            f"failed_efficiency of {name!r}", failed_efficiency, closed=True
        )
        if self.failed_efficiency > self.efficiency:
            raise ValueError(f"failed_efficiency of {name!r} must not exceed its efficiency")

    @property
    def life(self) -> Law:
        if self._life is None:
            raise ValueError(f"part {self.name!r} needs a law of life for this: Part(name, life)")
        return self._life

    def _levels(self) -> tuple[float, float]:
        return self.efficiency, self.failed_efficiency

    def _same_as(self, other: Unit) -> bool:
        return self is other or (
            isinstance(other, Part)
            and self._levels() == other._levels()
            and (self._life is other._life or fingerprint(self.life) == fingerprint(other.life))
        )

    def _renamed(self, suffix: str) -> Block:
        return Part(self.name + suffix, self._life, *self._levels())


def fingerprint(law: Law) -> tuple[str, ...]:
    """Equal for laws that are the same, however they were written."""
    return tuple(f"{x:.9e}" for x in law.ppf([0.001, 0.2, 0.5, 0.9, 0.999]))
