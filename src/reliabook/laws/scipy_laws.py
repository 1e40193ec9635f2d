"""Lets a frozen ``scipy.stats`` distribution stand wherever one of our laws can."""

import math
import sys
from typing import Any

import numpy as np

from .._inputs import Array
from .base import Law, Moments
from .gamma import Gamma
from .gumbel import Gumbel
from .lifetimes import Exponential, Weibull
from .logistic import Logistic
from .normal import Lognormal, Normal
from .uniform import Uniform


def as_law(law: Any, name: str = "law") -> Law:
    """``law`` as one of ours; ``name`` is what an error calls it."""
    if isinstance(law, Law):
        return law
    stats = sys.modules.get("scipy.stats")  # not loaded means that law cannot be one of scipy's
    if stats is None or not isinstance(getattr(law, "dist", None), stats.rv_continuous):
        shown = f"the {type(law).__name__} {law!r}" if np.isscalar(law) else type(law).__name__
        raise ValueError(
            f"{name} must be a continuous law with its parameters set, such as "
            f"rb.Normal(10, 2) or scipy.stats.norm(10, 2), not {shown}"
        )
    wrapped = ScipyLaw(law)
    with np.errstate(all="ignore"):
        middle = law.ppf(0.5)
    if np.ndim(middle) != 0:
        raise ValueError(f"{name} must be one law, but its parameters are arrays")
    if not math.isfinite(middle):
        raise ValueError(
            f"{name} is {wrapped!r}, whose parameters are impossible: "
            "the scale (sd) must be greater than 0 and each shape within its range"
        )
    return _native(law) or wrapped


def _native(frozen: Any) -> Law | None:
    """Our own equal of a common scipy law, which is faster and has closed forms."""
    stats = sys.modules["scipy.stats"]
    family = frozen.dist.name
    if type(getattr(stats, family, None)).__name__ != type(frozen.dist).__name__:
        return None
    shapes = (frozen.dist.shapes or "").replace(",", " ").split()
    given = dict(zip([*shapes, "loc", "scale"], frozen.args, strict=False)) | frozen.kwds
    loc, scale = given.get("loc", 0), given.get("scale", 1)
    match family:
        case "norm":
            return Normal(loc, scale)
        case "gumbel_r":
            return Gumbel(location=loc, scale=scale)
        case "logistic":
            return Logistic(location=loc, scale=scale)
        case "uniform":
            return Uniform(loc, loc + scale)
        case "lognorm" if loc == 0:
            return Lognormal(log_mean=math.log(scale), log_sd=given["s"])
        case "expon" if loc == 0:
            return Exponential(mean=scale)
        case "weibull_min" if loc == 0:
            return Weibull(shape=given["c"], scale=scale)
        case "gamma" if loc == 0:
            return Gamma(shape=given["a"], scale=scale)
    return None


class ScipyLaw(Law):
    """A frozen scipy distribution behind our interface."""

    def __init__(self, frozen: Any) -> None:
        self._frozen = frozen
        self._support = frozen.support()

    def __repr__(self) -> str:
        named = [f"{key}={value}" for key, value in self._frozen.kwds.items()]
        listed = ", ".join([*map(str, self._frozen.args), *named])
        return f"scipy.stats.{self._frozen.dist.name}({listed})"

    def support(self) -> tuple[float, float]:
        return float(self._support[0]), float(self._support[1])

    def _logpdf(self, x: Array) -> Array:
        return self._frozen.logpdf(x)

    def _cdf(self, x: Array) -> Array:
        return self._frozen.cdf(x)

    def _sf(self, x: Array) -> Array:
        return self._frozen.sf(x)

    def _logsf(self, x: Array) -> Array:
        return self._frozen.logsf(x)

    def _ppf(self, q: Array) -> Array:
        return self._frozen.ppf(q)

    def _isf(self, q: Array) -> Array:
        return self._frozen.isf(q)

    def _draw(self, rng: np.random.Generator, size: int | tuple[int, ...]) -> Array:
        return self._frozen.rvs(size=size, random_state=rng)

    def _moments(self) -> Moments:
        return self._frozen.stats("mvsk")
