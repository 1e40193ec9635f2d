"""Copulas: joint laws of two uniform variables, which carry dependence and nothing else."""

import math
from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._inputs import Array, finite, plain, positive, probabilities, together
from ..laws.quadrature import normal_grid
from .bivariate_normal import bivariate_normal_cdf


class Copula(ABC):
    """``tail_dependence`` is the limit of Pr{V < q | U < q} as q falls to 0.

    This is the type of every copula.

    >>> isinstance(ClaytonCopula(1), Copula), round(ClaytonCopula(1).cdf(0.5, 0.5), 4)
    (True, 0.3333)
    """

    tail_dependence = 0.0

    @abstractmethod
    def _cdf(self, u: Array, v: Array) -> Array: ...

    @abstractmethod
    def _logpdf(self, y1: Array, y2: Array) -> Array:
        """In terms of the normal scores of u and v, so that both tails keep their digits."""

    @abstractmethod
    def _second(self, y: Array, w: Array) -> Array:
        """V's normal score, from U's score ``y`` and an independent standard normal ``w``."""

    def _swapped(self) -> "Copula":
        return self

    def _grid(self, y: Array) -> tuple[Array, Array]:
        """Nodes and weights for averaging over the ``w`` of ``_second``."""
        return normal_grid(0.2, 11)

    def cdf(self, u: ArrayLike, v: ArrayLike) -> Any:
        """C(u, v) = Pr{U ≤ u, V ≤ v}."""
        first, second = together(u=probabilities("u", u), v=probabilities("v", v))
        result = np.array(np.minimum(first, second))
        inside = (result > 0) & (np.maximum(first, second) < 1)
        if inside.any():
            with np.errstate(all="ignore"):
                result[inside] = np.minimum(
                    self._cdf(first[inside], second[inside]), result[inside]
                )
        return plain(result)

    def pdf(self, u: ArrayLike, v: ArrayLike) -> Any:
        levels = together(u=probabilities("u", u), v=probabilities("v", v))
        scores = (np.clip(special.ndtri(level), -20, 20) for level in levels)
        return plain(np.exp(self._logpdf(*scores)))

    def __repr__(self) -> str:
        listed = ", ".join(
            f"{name}={value:.6g}" for name, value in vars(self).items() if name != "tail_dependence"
        )
        return f"{type(self).__name__}({listed})"


def _correlation(theta: float) -> float:
    if not -1 < finite("theta", theta) < 1:
        raise ValueError(f"theta must lie strictly between -1 and 1, not {theta}")
    return float(theta)


class NormalCopula(Copula):
    """The dependence of two normal variables with correlation ``theta``.

    >>> round(NormalCopula(0.5).cdf(0.5, 0.5), 6)
    0.333333
    """

    def __init__(self, theta: float) -> None:
        self.theta = _correlation(theta)

    def _cdf(self, u: Array, v: Array) -> Array:
        return bivariate_normal_cdf(special.ndtri(u), special.ndtri(v), self.theta)

    def _logpdf(self, y1: Array, y2: Array) -> Array:
        rest = 1 - self.theta**2
        return (y2**2 - (y2 - self.theta * y1) ** 2 / rest - math.log(rest)) / 2

    def _second(self, y: Array, w: Array) -> Array:
        return self.theta * y + math.sqrt(1 - self.theta**2) * w


class FGMCopula(Copula):
    """C = uv [1 + α(1 − uᵖ)(1 − v^q)]: Farlie, Gumbel and Morgenstern's if p = q = 1.

    >>> FGMCopula(1).cdf(0.5, 0.5)
    0.3125
    """

    def __init__(self, alpha: float, p: float = 1.0, q: float = 1.0) -> None:
        self.alpha, self.p, self.q = finite("alpha", alpha), positive("p", p), positive("q", q)
        low, high = self._limits(self.p, self.q)
        if not low <= self.alpha <= high:
            raise ValueError(
                f"alpha must lie from {low:.6g} to {high:.6g} for these p and q, not {alpha}"
            )

    @staticmethod
    def _limits(p: float, q: float) -> tuple[float, float]:
        return -1 / max(1, p * q), 1 / max(p, q)

    @staticmethod
    def _tilt(y: Array, power: float) -> Array:
        return 1 - (power + 1) * special.ndtr(y) ** power

    def _swapped(self) -> Copula:
        return FGMCopula(self.alpha, self.q, self.p)

    def _cdf(self, u: Array, v: Array) -> Array:
        return u * v * (1 + self.alpha * (1 - u**self.p) * (1 - v**self.q))

    def _logpdf(self, y1: Array, y2: Array) -> Array:
        bend = self.alpha * self._tilt(y1, self.p) * self._tilt(y2, self.q)
        return np.log(np.maximum(1 + bend, 1e-300))

    def _second(self, y: Array, w: Array) -> Array:
        """Bisects the conditional distribution, on whichever of its tails is the smaller."""
        lean, tail = self.alpha * self._tilt(y, self.p), special.ndtr(-np.abs(w))
        score = np.zeros(np.broadcast_shapes(np.shape(y), np.shape(w)))
        for step in 16 * 0.5 ** np.arange(48):
            log_v = special.log_ndtr(score)
            shift = -lean * np.exp(log_v) * np.expm1(self.q * log_v)
            too_low = np.where(w < 0, np.exp(log_v) + shift < tail, -np.expm1(log_v) - shift > tail)
            score += np.where(too_low, step, -step)
        return score


class StudentCopula(Copula):
    """The dependence of Student's bivariate law with ``df`` degrees of freedom.

    Extremes tend to coincide, in both tails, even when ``theta`` is 0.

    >>> round(StudentCopula(0.5, 4).tail_dependence, 4)
    0.2532
    """

    def __init__(self, theta: float, df: float) -> None:
        self.theta, self.df = _correlation(theta), finite("df", df)
        if self.df < 1:
            raise ValueError(f"df must be 1 or more, not {df}")
        reach = math.sqrt((self.df + 1) * (1 - self.theta) / (1 + self.theta))
        self.tail_dependence = float(2 * special.stdtr(self.df + 1, -reach))

    @staticmethod
    def _student(y: Array, df: float) -> Array:
        return -np.sign(y) * special.stdtrit(df, special.ndtr(-np.minimum(np.abs(y), 20)))

    def _spread(self, t: Array) -> Array:
        return np.hypot(math.sqrt(self.df), t) * math.sqrt((1 - self.theta**2) / (self.df + 1))

    def _cdf(self, u: Array, v: Array) -> Array:
        """The smaller probability times the mean of the other's conditional distribution."""
        from scipy.integrate import tanhsinh

        def conditional(share: Array, least: Array, limit: Array) -> Array:
            t = self._student(special.ndtri(share * least), self.df)
            return special.stdtr(self.df + 1, (limit - self.theta * t) / self._spread(t))

        least, limit = np.minimum(u, v), self._student(special.ndtri(np.maximum(u, v)), self.df)
        turn = np.clip(special.stdtr(self.df, limit / (self.theta or 1e-300)) / least, 0, 1)
        pieces = (
            tanhsinh(conditional, *ends, args=(least, limit), minlevel=4)
            for ends in ((0, turn), (turn, 1))
        )
        return least * sum(np.nan_to_num(piece.integral) for piece in pieces)

    def _logpdf(self, y1: Array, y2: Array) -> Array:
        def log_density(t: Array, df: float) -> Array:
            return (
                -(df + 1) / 2 * np.log1p(t * t / df)
                - special.betaln(df / 2, 0.5)
                - math.log(df) / 2
            )

        t1, t2 = self._student(y1, self.df), self._student(y2, self.df)
        given = log_density((t2 - self.theta * t1) / self._spread(t1), self.df + 1)
        return given - np.log(self._spread(t1)) - log_density(t2, self.df)

    def _second(self, y: Array, w: Array) -> Array:
        t1 = self._student(y, self.df)
        t2 = self.theta * t1 + self._spread(t1) * self._student(w, self.df + 1)
        return -np.sign(t2) * special.ndtri(special.stdtr(self.df, -np.abs(t2)))

    def _grid(self, y: Array) -> tuple[Array, Array]:
        """For an extreme ``y``, V leaps from one tail to the other; the nodes crowd there."""
        t = self._student(y, self.df)
        leap = special.ndtri(special.stdtr(self.df + 1, -self.theta * t / self._spread(t)))
        even = np.linspace(-14, 14, 561)
        nodes = np.clip(leap, -3, 3) + even - np.tanh(even)
        weights = np.exp(-(nodes**2) / 2) * np.tanh(even) ** 2
        return nodes, weights / weights.sum(axis=-1, keepdims=True)


class ClaytonCopula(Copula):
    """C = (u^−θ + v^−θ − 1)^(−1/θ) for θ > 0: low values tend to coincide, and high ones do not.

    >>> ClaytonCopula(1).tail_dependence
    0.5
    """

    def __init__(self, theta: float) -> None:
        self.theta = positive("theta", theta)
        self.tail_dependence = 2 ** (-1 / self.theta)

    def _log_cdf(self, log_u: Array, log_v: Array) -> Array:
        low, high = np.minimum(log_u, log_v), np.maximum(log_u, log_v)
        extra = -np.exp(self.theta * (low - high)) * np.expm1(self.theta * high)
        return low - np.log1p(extra) / self.theta

    def _cdf(self, u: Array, v: Array) -> Array:
        return np.exp(self._log_cdf(np.log(u), np.log(v)))

    def _logpdf(self, y1: Array, y2: Array) -> Array:
        log_u, log_v, theta = special.log_ndtr(y1), special.log_ndtr(y2), self.theta
        return (
            math.log1p(theta)
            - (theta + 1) * (log_u + log_v)
            + (2 * theta + 1) * self._log_cdf(log_u, log_v)
        )

    def _second(self, y: Array, w: Array) -> Array:
        rise = np.log(np.expm1(-self.theta / (1 + self.theta) * special.log_ndtr(w)))
        return special.ndtri_exp(
            -np.logaddexp(0, rise - self.theta * special.log_ndtr(y)) / self.theta
        )
