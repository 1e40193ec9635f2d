"""Binary decision diagrams: a structure function in which each unit is asked about once.

That makes a repeated part exact, and a nested diagram needs about one node for each part.
"""

from collections.abc import Sequence

import numpy as np

from .._inputs import Array

FAILED, WORKING = 0, 1
_MOST_NODES = 300_000
_LAST = 2**62  # the unit of the two outcomes, after every real one


class Decisions:
    """Node i asks about unit ``nodes[i][0]``, and goes on to [1] if it works, else to [2]."""

    def __init__(self) -> None:
        self.nodes = [(_LAST, FAILED, FAILED), (_LAST, WORKING, WORKING)]
        self._known: dict[tuple[int, int, int], int] = {}
        self._chosen: dict[tuple[int, int, int], int] = {}

    def node(self, unit: int, works: int = WORKING, fails: int = FAILED) -> int:
        if works == fails:
            return works
        entry = unit, works, fails
        if entry not in self._known:
            if len(self.nodes) > _MOST_NODES:
                raise ValueError(
                    "this diagram is too large or too interwoven for an exact answer; "
                    "simulate it with rvs()"
                )
            self._known[entry] = len(self.nodes)
            self.nodes.append(entry)
        return self._known[entry]

    def at_least(self, k: int, members: Sequence[int]) -> int:
        """The node that works when k or more of ``members`` do."""
        needing = {0: WORKING}  # by how many are still needed from the members that follow
        for position in range(len(members) - 1, -1, -1):
            wanted = range(max(k - position, 1), min(k, len(members) - position) + 1)
            needing = {0: WORKING} | {
                j: self._choose(members[position], needing[j - 1], needing.get(j, FAILED))
                for j in wanted
            }
        return needing[k]

    def _settled(self, task: tuple[int, int, int]) -> int | None:
        test, then, otherwise = task
        if test == WORKING or then == otherwise:
            return then
        if test == FAILED:
            return otherwise
        return test if (then, otherwise) == (WORKING, FAILED) else self._chosen.get(task)

    def _choose(self, test: int, then: int, otherwise: int) -> int:
        """If-then-else on nodes, with a stack of its own since diagrams can be very deep."""
        stack = [(test, then, otherwise)]
        while (answer := self._settled((test, then, otherwise))) is None:
            task = stack[-1]
            entries = [self.nodes[i] for i in task]
            unit = min(entries)[0]
            a, b, c = [
                entry[1:] if entry[0] == unit else (i, i)
                for i, entry in zip(task, entries, strict=True)
            ]
            halves = (a[0], b[0], c[0]), (a[1], b[1], c[1])
            works, fails = map(self._settled, halves)
            if works is None or fails is None:
                stack.append(halves[works is not None])
            else:
                self._chosen[stack.pop()] = self.node(unit, works, fails)
        return answer

    def reachable(self, root: int) -> list[tuple[int, int, int, int]]:
        """(node, unit, works, fails) for the nodes under ``root``, children first."""
        needed = {root}
        for i in range(root, WORKING, -1):
            if i in needed:
                needed.update(self.nodes[i][1:])
        return [(i, *self.nodes[i]) for i in sorted(needed) if i > WORKING]


Steps = list[tuple[int, int, int, int]]
State = Array | tuple[Array, Array]  # a unit's P and Q


def probabilities(steps: Steps, units: Sequence[State], outcome: int) -> dict[int, Array]:
    """From each node, the probability of ending in ``outcome``.

    Only sums of products occur, so a tiny probability keeps its digits.
    """
    found: dict[int, Array] = {FAILED: np.array(1.0 - outcome), WORKING: np.array(float(outcome))}
    for node, unit, works, fails in steps:
        p, q = units[unit]
        if works == 1 - outcome:  # a branch that ends in the other outcome adds nothing
            found[node] = q * found[fails]
        elif fails == 1 - outcome:
            found[node] = p * found[works]
        else:
            found[node] = (p if works == outcome else p * found[works]) + (
                q if fails == outcome else q * found[fails]
            )
    return found


def sensitivities(steps: Steps, units: Sequence[State]) -> list[Array]:
    """∂P/∂Pᵢ for each unit: the probability of reaching a node that it decides."""
    up, down = probabilities(steps, units, WORKING), probabilities(steps, units, FAILED)
    reach = {steps[-1][0]: np.ones_like(units[0][0])}
    result = [np.zeros_like(units[0][0]) for _ in units]
    for node, unit, works, fails in reversed(steps):
        gain = np.where(up[works] < 0.5, up[works] - up[fails], down[fails] - down[works])
        result[unit] += reach[node] * gain
        for child, chance in zip((works, fails), units[unit], strict=True):
            reach[child] = reach.get(child, 0.0) + reach[node] * chance
    return result
