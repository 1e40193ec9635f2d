"""Reliability block diagrams. Every block is itself a law of life."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .._inputs import Array, durations, plain, whole
from ..laws.base import Law
from . import decisions, exact
from .life import ComputedLife, kinks_of

T = TypeVar("T")


class Block(ComputedLife):
    """A part, or a group of blocks. ``a & b`` puts two in series and ``a | b`` in parallel.

    ``sf(t)`` and ``cdf(t)`` are the exact reliability and failure probability, ``rvs`` simulates
    lives, and ``mean`` and ``gamma_life`` work as for any law. Parts fail independently; a name
    that appears twice is one part.

    >>> from reliabook import Part
    >>> diagram = Part("pump") & Part("valve")
    >>> isinstance(diagram, Block), diagram.formula()
    (True, P_pump*P_valve)
    """

    members: tuple["Block", ...] = ()
    _size = 1

    def __and__(self, other: "Block") -> "Block":
        return series(self, other)

    def __or__(self, other: "Block") -> "Block":
        return parallel(self, other)

    def __bool__(self) -> bool:
        raise ValueError("join blocks with & and |, not with 'and' and 'or'")

    def copies(self, count: int) -> list["Block"]:
        """Independent duplicates, whose parts are named name_1, name_2 and so on."""
        return [self._renamed(f"_{i}") for i in range(1, whole("count", count, 1) + 1)]

    def _renamed(self, suffix: str) -> "Block":
        return self._fold(lambda unit: unit._renamed(suffix), lambda g, new: Group(g.k, new))

    def formula(self) -> Any:
        """The reliability in sympy, as a function of the units' reliabilities P_name.

        With each symbol set to 1 (working) or 0 (failed) it is the structure function.
        """
        from .formulas import reliability_formula

        return reliability_formula(self)

    def life_formula(self) -> Any:
        """The system's life in sympy, as a function of the parts' lives t_name."""
        from .formulas import life_formula

        return life_formula(self)

    def importance(self, t: ArrayLike) -> dict[str, Any]:
        """Birnbaum's ∂P/∂Pᵢ at age ``t``, by name. A standby group counts as one unit."""
        ages = durations("t", t)
        found = exact.importances(self._steps, self._laws, ages.ravel())
        by_name = {
            u.name: plain(x.reshape(ages.shape)) for u, x in zip(self._order, found, strict=True)
        }
        return {name: by_name[name] for name in self._units}

    def _repr_html_(self) -> str:
        from .drawing import diagram_html

        return diagram_html(self)

    def __repr__(self) -> str:
        def joined(group: Group, texts: list[str]) -> str:
            if 1 < group.k < len(texts):
                return f"k_of_n({group.k}, {', '.join(texts)})"
            return f"({(' | ' if group.k == 1 else ' & ').join(texts)})"

        return self._fold(lambda unit: repr(unit) if unit.members else unit.name, joined)

    def _fold(self, unit: Callable[["Unit"], T], group: Callable[["Group", list[T]], T]) -> T:
        """Combines values from the units upwards, without recursion."""
        units, groups = self._contents
        values = {id(block): unit(block) for block in units}
        for block in groups:
            values[id(block)] = group(block, [values[id(member)] for member in block.members])
        return values[id(self)]

    @cached_property
    def _contents(self) -> tuple[list["Unit"], list["Group"]]:
        return self._walk(small_first=False)

    def _walk(self, *, small_first: bool) -> tuple[list["Unit"], list["Group"]]:
        """The units, and the groups with each after those inside it."""
        units, groups, seen = [], [], set()
        stack: list[tuple[Any, bool]] = [(self, False)]
        while stack:
            block, ready = stack.pop()
            if ready:
                groups.append(block)
            elif id(block) not in seen:
                seen.add(id(block))
                if type(block) is Group:
                    inner = block.members
                    ordered = sorted(inner, key=lambda m: m._size) if small_first else inner
                    stack += [(block, True), *((member, False) for member in reversed(ordered))]
                else:
                    units.append(block)
        return units, groups

    @cached_property
    def _units(self) -> dict[str, "Unit"]:
        """The independent units by name, checked for clashes."""
        units: dict[str, Unit] = {}
        for block in self._contents[0]:
            if not units.setdefault(block.name, block)._same_as(block):
                raise ValueError(
                    f"two different parts are named {block.name!r}; a name that appears twice "
                    "means one part, so give each its own"
                )
        require_apart(list(units.values()))
        return units

    @cached_property
    def _order(self) -> list["Unit"]:
        """Small branches first, which keeps the decision diagram cheap to build."""
        names = [unit.name for unit in self._walk(small_first=True)[0]]
        return [self._units[name] for name in dict.fromkeys(names)]

    @cached_property
    def _steps(self) -> decisions.Steps:
        table, place = decisions.Decisions(), {unit.name: i for i, unit in enumerate(self._order)}
        root = self._fold(
            lambda unit: table.node(place[unit.name]),
            lambda group, nodes: table.at_least(
                group.k, sorted(nodes, key=table.nodes.__getitem__)
            ),
        )
        return table.reachable(root)

    @property
    def _laws(self) -> list[Law]:
        return [unit.life for unit in self._order]

    def _sf(self, x: Array) -> Array:
        return exact.probability(self._steps, self._laws, x, decisions.WORKING)

    def _cdf(self, x: Array) -> Array:
        return exact.probability(self._steps, self._laws, x, decisions.FAILED)

    def _logpdf(self, x: Array) -> Array:
        return np.log(exact.density(self._steps, self._laws, x))

    def _life_from(self, life_of: Callable[["Unit"], Any]) -> Array:
        """The system's life, given each unit's: the k-th longest in every group."""
        lives = {name: life_of(unit) for name, unit in self._units.items()}
        return self._fold(lambda unit: lives[unit.name], lambda g, xs: np.sort(xs, axis=0)[-g.k])

    def _draw(self, rng: np.random.Generator, size: int | tuple[int, ...]) -> Array:
        return self._life_from(lambda unit: unit._lives(rng, size))

    def support(self) -> tuple[float, float]:
        return self._support

    @cached_property
    def _support(self) -> tuple[float, float]:
        def kth_longest(group: Group, spans: list[tuple[float, float]]) -> tuple[float, float]:
            lows, highs = zip(*spans, strict=True)
            return sorted(lows)[-group.k], sorted(highs)[-group.k]

        spans = {name: unit.life.support() for name, unit in self._units.items()}
        low, high = self._fold(lambda unit: spans[unit.name], kth_longest)
        return max(0.0, float(low)), max(0.0, float(high))

    def _typical(self) -> tuple[float, float]:
        middle = float(self._life_from(lambda unit: unit.life.median()))
        return middle, middle

    def _corners(self) -> list[float]:
        return kinks_of(self._laws)


class Unit(Block):
    """What a diagram treats as one independent item: a part, or a standby group."""

    name: str

    @property
    def life(self) -> Law:
        raise NotImplementedError

    def _same_as(self, other: "Unit") -> bool:
        return self is other

    def _part_names(self) -> list[str]:
        return [self.name]

    def _levels(self) -> tuple[float, float]:
        """The efficiency while working and after failure."""
        raise NotImplementedError

    def _lives(self, rng: np.random.Generator, size: int | tuple[int, ...]) -> Array:
        return np.maximum(self.life._draw(rng, size), 0)


class Group(Block):
    """Works while at least ``k`` of its members do."""

    def __init__(self, k: int, members: Sequence[Block]) -> None:
        self.k, self.members = k, tuple(members)
        self._size = sum(member._size for member in members)


def require_apart(units: Sequence[Unit]) -> None:
    counts = Counter(name for unit in units for name in unit._part_names())
    if shared := [name for name, count in counts.items() if count > 1]:
        raise ValueError(
            f"{shared[0]!r} is in a standby group and also elsewhere, so it has no single "
            "starting time; use copies() for independent duplicates"
        )


def require_blocks(blocks: Sequence[Any], what: str) -> None:
    if not blocks:
        raise ValueError(f"{what} needs at least one block")
    for block in blocks:
        if not isinstance(block, Block):
            raise ValueError(
                f"{what} takes blocks such as rb.Part(name, life), one by one, "
                f"not a {type(block).__name__}"
            )


def _flat(blocks: Sequence[Block], same_kind: Callable[[Group], bool]) -> list[Block]:
    return [
        m for b in blocks for m in (b.members if isinstance(b, Group) and same_kind(b) else [b])
    ]


def series(*blocks: Block) -> Block:
    """Works while all of ``blocks`` do.

    >>> from reliabook import Exponential, Part
    >>> round(series(*Part("cell", Exponential(mean=100)).copies(4)).mean(), 6)
    25.0
    """
    require_blocks(blocks, "series")
    members = _flat(blocks, lambda group: group.k == len(group.members))
    return k_of_n(len(members), *members)


def parallel(*blocks: Block) -> Block:
    """Works while any of ``blocks`` does; all of them run, and age, from the start.

    >>> from reliabook import Exponential, Part
    >>> round(parallel(*Part("cell", Exponential(mean=100)).copies(2)).mean(), 6)
    150.0
    """
    require_blocks(blocks, "parallel")
    return k_of_n(1, *_flat(blocks, lambda group: group.k == 1))


def k_of_n(k: int, *blocks: Block) -> Block:
    """Works while at least ``k`` of ``blocks`` do.

    >>> from reliabook import Exponential, Part
    >>> k_of_n(2, *Part("gyro", Exponential(mean=100)).copies(3))
    k_of_n(2, gyro_1, gyro_2, gyro_3)
    """
    require_blocks(blocks, "k_of_n")
    if whole("k", k, 1) > len(blocks):
        raise ValueError(f"k must be from 1 to the number of blocks, {len(blocks)}, not {k}")
    return blocks[0] if len(blocks) == 1 else Group(int(k), blocks)
