"""The result of sharing a target, and the checks that every method makes."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._display import Report, Table
from .._inputs import Array, fraction, optional_dict


@dataclass(frozen=True, repr=False)
class Allocation(Report):
    """``parts`` gives each part's required reliability, and ``system`` what they achieve.

    ``pfs`` holds 1 − parts with all their digits. ``cost`` is set by the least-cost method,
    and ``rates`` by the methods that are given operating times.
    """

    method: str
    pfs: dict[str, float]
    system: float
    current: dict[str, float] = field(default_factory=dict)
    rates: dict[str, float] = field(default_factory=dict)
    cost: float | None = None
    notes: tuple[str, ...] = ()

    @property
    def parts(self) -> dict[str, float]:
        return {name: 1 - pf for name, pf in self.pfs.items()}

    def _table(self) -> Table:
        columns = {
            "now": self.current,
            "required P": self.parts,
            "required Q": self.pfs,
            "failure rate": self.rates,
        }
        shown = {title: column for title, column in columns.items() if column}
        rows = [(name, *(column[name] for column in shown.values())) for name in self.pfs]
        cost = [] if self.cost is None else [f"Cost: {self.cost:.5g}."]
        notes = [" ".join([f"System reliability: {self.system:.8g}.", *cost]), *self.notes]
        return Table(rows, ("part", *shown), title=self.method, notes=notes, digits=3)


def by_part(
    what: str, values: Any, check: Callable[[str, Any], float], names: Iterable[str] | None = None
) -> dict[str, float]:
    """Checked numbers by part name, in the order of ``names`` if those are given."""
    if not hasattr(values, "items") or not len(values):
        raise ValueError(f"{what} must be a dict of numbers by part name, with at least one part")
    checked = {name: check(f"{what}[{name!r}]", value) for name, value in values.items()}
    order = list(checked if names is None else names)
    if odd := set(order) ^ set(checked):
        raise ValueError(
            f"{what} must name the parts {order}; {sorted(odd, key=str)} does not match"
        )
    return {name: checked[name] for name in order}


def some_parts(what: str, values: Any, names: Iterable[str]) -> dict[str, float]:
    """Reliabilities for any of ``names``."""
    checked = by_part(what, values, fraction) if optional_dict(what, values) else {}
    if unknown := set(checked) - set(names):
        raise ValueError(f"{what} names {sorted(unknown, key=str)}, which is not among the parts")
    return checked


def hazards_of(reliabilities: Mapping[str, float]) -> Array:
    """−ln P, the form in which a series adds up."""
    return -np.log(list(reliabilities.values()))


def in_series(method: str, names: Iterable[str], hazards: Array, **details: Any) -> Allocation:
    pfs = dict(zip(names, (-np.expm1(-hazards)).tolist(), strict=True))
    return Allocation(method, pfs, float(np.exp(-hazards.sum())), **details)


def unchanged(method: str, current: dict[str, float], system: float, **details: Any) -> Allocation:
    pfs = {name: 1 - p for name, p in current.items()}
    note = "The parts already meet the target, and are left as they are."
    return Allocation(method, pfs, system, current, notes=(note,), **details)
