"""The four bivariate Pearson densities, all built from independent gamma or normal variables."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln, xlogy

from .._inputs import (
    Array,
    Seed,
    finite,
    generator,
    numbers,
    one_of,
    plain,
    positive,
    together,
    whole,
)

_PARAMETERS = {"I": ("a", "b", "c"), "III": ("a", "b"), "VI": ("a", "b", "c"), "VII": ("df", "rho")}


class BivariatePearson:
    """Both marginals are of the Pearson ``type``, and both regressions are straight.

    With A, B, C gamma variables of shapes a, b, c:

    - "I" (a, b, c) is (A, B)/(A + B + C), Dirichlet's law;
    - "III" (a, b) is (A, A + B);
    - "VI" (a, b, c) is (A, B)/C;
    - "VII" (df, rho) is Student's bivariate law.

    >>> round(BivariatePearson("I", 1, 1, 1).pdf(0.2, 0.3), 6)
    2.0
    """

    def __init__(self, type: str, *parameters: float) -> None:
        names = _PARAMETERS[one_of("type", type, _PARAMETERS)]
        if len(parameters) != len(names):
            raise ValueError(f"type {type} takes the parameters {', '.join(names)}")
        self.type = type
        self.parameters = [
            (finite if n == "rho" else positive)(n, x)
            for n, x in zip(names, parameters, strict=True)
        ]
        if type == "VII" and not -1 < self.parameters[1] < 1:
            raise ValueError(f"rho must lie strictly between -1 and 1, not {parameters[1]}")

    def __repr__(self) -> str:
        return f"BivariatePearson({self.type!r}, {', '.join(f'{x:g}' for x in self.parameters)})"

    def pdf(self, x: ArrayLike, y: ArrayLike) -> Any:
        u, v = together(x=numbers("x", x), y=numbers("y", y))
        with np.errstate(all="ignore"):
            if self.type == "VII":
                df, rho = self.parameters
                form = (u * u - 2 * rho * u * v + v * v) / (1 - rho**2)
                density = (1 + form / df) ** (-df / 2 - 1) / (2 * math.pi * math.sqrt(1 - rho**2))
                return plain(np.where(np.isfinite(form), density, 0))
            shapes, total = self.parameters, sum(self.parameters)
            parts, rest = {
                "I": ((u, v, 1 - u - v), gammaln(total)),
                "III": ((u, v - u), -v),
                "VI": ((u, v, np.ones_like(u)), gammaln(total) - total * np.log1p(u + v)),
            }[self.type]
            logarithm = rest + sum(
                xlogy(k - 1, z) - gammaln(k) for k, z in zip(shapes, parts, strict=True)
            )
            return plain(
                np.where((np.min(parts, axis=0) > 0) & np.isfinite(u + v), np.exp(logarithm), 0)
            )

    def rvs(self, size: int, random_state: Seed = None) -> Array:
        """Random pairs, as two rows."""
        rng, count = generator(random_state, "random_state"), whole("size", size, 1)
        if self.type == "VII":
            df, rho = self.parameters
            normals = rng.multivariate_normal([0, 0], [[1, rho], [rho, 1]], count).T
            return normals / np.sqrt(rng.chisquare(df, count) / df)
        gammas = np.array([rng.standard_gamma(shape, count) for shape in self.parameters])
        if self.type == "III":
            return gammas.cumsum(axis=0)
        return gammas[:2] / (gammas.sum(axis=0) if self.type == "I" else gammas[2])

    def regression(self, x: ArrayLike) -> Any:
        """The mean of the second variable when the first is ``x``."""
        given = numbers("x", x)
        if self.type == "VII":
            return plain(self.parameters[1] * given)
        if (given < 0).any() or (self.type == "I" and (given > 1).any()):
            raise ValueError("x must lie inside the range of the first variable")
        a, b, *c = self.parameters
        if self.type == "VI" and a + c[0] <= 1:
            raise ValueError("the conditional mean is infinite unless a + c is greater than 1")
        if self.type == "III":
            return plain(given + b)
        return plain(
            b * ((1 - given) / (b + c[0]) if self.type == "I" else (1 + given) / (a + c[0] - 1))
        )
