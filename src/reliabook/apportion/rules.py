"""Rules of thumb for sharing a target among independent parts in series."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace

import numpy as np

from .._inputs import Array, fraction, positive
from .allocation import Allocation, by_part, hazards_of, in_series, some_parts, unchanged


def _allowance(target: float) -> float:
    return -math.log(fraction("target", target))


def allocate_equally(
    target: float, parts: Iterable[str], fixed: Mapping[str, float] | None = None
) -> Allocation:
    """The same reliability for every part, except those whose reliability is ``fixed``.

    >>> round(allocate_equally(0.81, ["a", "b"]).parts["a"], 6)
    0.9
    """
    names = [] if isinstance(parts, str) or not isinstance(parts, Iterable) else list(parts)
    if not names or not all(isinstance(n, Hashable) for n in names) or len(set(names)) < len(names):
        raise ValueError(f"parts must be a list of different names, not {parts!r}")
    held = some_parts("fixed", fixed, names)
    left, free = _allowance(target) - hazards_of(held).sum(), len(names) - len(held)
    if left < -1e-15 or (free and left <= 0):
        raise ValueError(
            f"the target {target} is out of reach: the fixed parts alone give "
            f"{math.prod(held.values()):.6g}"
        )
    hazards = [-math.log(held[name]) if name in held else left / free for name in names]
    return in_series("Equal shares", names, np.array(hazards))


def allocate_by_elements(target: float, elements: Mapping[str, float]) -> Allocation:
    """Each part counts as so many equal base elements: Pᵢ = target^(kᵢ/Σk).

    >>> round(allocate_by_elements(0.729, {"a": 2, "b": 1}).parts["a"], 6)
    0.81
    """
    counts = by_part("elements", elements, positive)
    weights = np.array(list(counts.values()))
    return in_series("Base elements", counts, _allowance(target) * weights / weights.sum())


def _improved(
    method: str, target: float, current: Mapping[str, float], rule: Callable[[Array, float], Array]
) -> Allocation:
    """``rule`` turns the present hazards and the allowed total into new hazards."""
    now, allowed = by_part("current", current, fraction), _allowance(target)
    if math.prod(now.values()) >= target:
        return unchanged(method, now, math.prod(now.values()))
    return in_series(method, now, rule(hazards_of(now), allowed), current=now)


def allocate_by_multiplier(target: float, current: Mapping[str, float]) -> Allocation:
    """Multiplies every reliability by one factor, and refuses if that takes any to 1 or more.

    >>> round(allocate_by_multiplier(0.81, {"a": 0.8, "b": 0.8}).parts["a"], 6)
    0.9
    """

    def rule(hazards: Array, allowed: float) -> Array:
        cut = (hazards.sum() - allowed) / hazards.size
        if over := [name for name, h in zip(current.keys(), hazards, strict=True) if h <= cut]:
            raise ValueError(
                f"the common multiplier {math.exp(cut):.6g} would take {len(over)} of the parts "
                f"above 1 ({', '.join(map(str, over))}); use allocate_by_failures"
            )
        return hazards - cut

    return _improved("Common multiplier", target, current, rule)


def allocate_by_failures(target: float, current: Mapping[str, float]) -> Allocation:
    """Multiplies every failure probability by one factor.

    >>> round(allocate_by_failures(0.855, {"a": 0.8, "b": 0.9}).parts["a"], 6)
    0.9
    """
    from scipy.optimize import brentq

    def rule(hazards: Array, allowed: float) -> Array:
        def scaled(factor: float) -> Array:
            return -np.log1p(factor * np.expm1(-hazards))

        return scaled(brentq(lambda k: scaled(k).sum() - allowed, 0, 1 + 1e-12, xtol=1e-300))

    return _improved("Scaled failure probabilities", target, current, rule)


def allocate_arinc(target: float, current: Mapping[str, float]) -> Allocation:
    """The ARINC rule: multiplies every failure rate, or −ln P, by one factor.

    >>> round(allocate_arinc(0.729, {"a": 0.64, "b": 0.8}).parts["b"], 6)
    0.9
    """
    return _improved("ARINC", target, current, lambda h, allowed: h * allowed / h.sum())


def allocate_to_weakest(target: float, current: Mapping[str, float]) -> Allocation:
    """Raises the weakest parts to one common level, and leaves the others alone.

    With the parts in rising order, the level for the first j is rⱼ = (target/Π_{i>j} Pᵢ)^(1/j),
    and j is the last for which Pⱼ < rⱼ.

    >>> round(allocate_to_weakest(0.891, {"a": 0.7, "b": 0.99}).parts["a"], 6)
    0.9
    """

    def rule(hazards: Array, allowed: float) -> Array:
        best_first = np.sort(hazards)
        levels = (allowed - np.r_[0, np.cumsum(best_first[:-1])]) / np.arange(hazards.size, 0, -1)
        return np.minimum(hazards, levels.max())

    return _improved("Raising the weakest", target, current, rule)


def allocate_agree(
    target: float,
    modules: Mapping[str, float],
    importance: Mapping[str, float],
    times: Mapping[str, float] | None = None,
) -> Allocation:
    """The AGREE rule: shares by the number of ``modules``, eased by each part's ``importance``.

    The importance w is the probability that the part's failure fails the system, so
    1 − wᵢQᵢ = target^(nᵢ/Σn). With operating ``times`` the result also has failure rates.

    >>> round(allocate_agree(0.81, {"a": 1, "b": 1}, {"a": 1, "b": 0.5}).parts["b"], 6)
    0.8
    """
    shares = allocate_by_elements(target, by_part("modules", modules, positive))
    weights = by_part(
        "importance", importance, lambda n, w: fraction(n, w, closed=True), shares.pfs
    )
    for name, pf in shares.pfs.items():
        if weights[name] <= pf:
            raise ValueError(
                f"importance[{name!r}] must exceed {pf:.3g}, its share of the risk: otherwise the "
                "part would be allowed to fail every time, and should be left out"
            )
    pfs = {name: pf / weights[name] for name, pf in shares.pfs.items()}
    spans = {} if times is None else by_part("times", times, positive, pfs)
    rates = {name: -math.log1p(-pfs[name]) / span for name, span in spans.items()}
    return replace(shares, method="AGREE", pfs=pfs, rates=rates)
