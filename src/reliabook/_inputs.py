"""Checks on arguments, with messages that name the argument and what is allowed."""

import math
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.floating[Any]]
Seed = int | np.random.Generator | None


def finite(name: str, value: Any) -> float:
    try:
        number = math.nan if isinstance(value, (str, bytes, bool, np.bool_)) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise ValueError(f"{name} must be a finite number, not {value!r}")
    return number


def positive(name: str, value: Any) -> float:
    number = finite(name, value)
    if number <= 0:
        raise ValueError(f"{name} must be greater than 0, not {value}")
    return number


def not_negative(name: str, value: Any) -> float:
    number = finite(name, value)
    if number < 0:
        raise ValueError(f"{name} must be 0 or more, not {value}")
    return number


def fraction(name: str, value: Any, *, closed: bool = False) -> float:
    """A probability; 0 and 1 themselves are allowed only if ``closed``."""
    number = finite(name, value)
    if not (0 <= number <= 1 if closed else 0 < number < 1):
        span = "from 0 to 1" if closed else "strictly between 0 and 1"
        advice = f"; for {number:g}% write {number / 100:g}" if 1 < number < 100 else ""
        raise ValueError(f"{name} must be a fraction {span}, not {value}{advice}")
    return number


def reliability_target(target: Any) -> float:
    """Above one half, so that a failure probability given by mistake is refused."""
    number = fraction("target", target)
    if number <= 0.5:
        raise ValueError(f"target is a reliability, and must be above 0.5, not {target}")
    return number


def whole(name: str, value: Any, least: int = 0) -> int:
    number = finite(name, value)
    if number != int(number) or number < least:
        raise ValueError(f"{name} must be a whole number, {least} or more, not {value}")
    return int(number)


def one_of(name: str, value: Any, allowed: Collection[str]) -> str:
    if not isinstance(value, str) or value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}, not {value!r}")
    return value


def numbers(name: str, values: ArrayLike) -> Array:
    """An array of floats: infinities pass, NaN does not."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold only numbers: {error}") from None
    if np.isnan(array).any():
        raise ValueError(f"{name} must hold only numbers, but has a missing value (NaN)")
    return array


def probabilities(name: str, values: ArrayLike) -> Array:
    array = numbers(name, values)
    outside = (array < 0) | (array > 1)
    if outside.any():
        raise ValueError(f"{name} must lie from 0 to 1, not {array[outside][0]:g}")
    return array


def durations(name: str, values: ArrayLike) -> Array:
    array = numbers(name, values)
    bad = (array < 0) | np.isinf(array)
    if bad.any():
        raise ValueError(f"{name} must be finite and 0 or more, not {array[bad][0]:g}")
    return array


def generator(seed: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise ValueError(
            f"seed must be a whole number, 0 or more, a numpy Generator or None, not {seed!r}"
        ) from None


def plain(values: ArrayLike) -> Any:
    """A Python float for a single number, otherwise the array."""
    array = np.asarray(values)
    return float(array) if array.ndim == 0 else array
