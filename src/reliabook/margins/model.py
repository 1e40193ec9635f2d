"""A reliability problem: margins, the laws of their variables, and correlations."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

import numpy as np

from .._display import Report, Table
from .._inputs import Array, Seed, finite, generator, numbers, plain, together, whole
from ..dependence.nataf import normal_copula_parameter
from ..laws.base import Law
from ..laws.scipy_laws import as_law
from .margin import Margin


class Model(Report):
    """A system that works while every margin is positive.

    ``margins`` is a sympy expression or a vectorised function that takes the variables by
    name, or a dict of those. ``variables`` maps names to laws, ours or scipy's. ``correlation``
    maps pairs of names to Pearson correlations, which are realised by a normal copula.

    >>> from reliabook import Normal
    >>> model = Model(lambda r, s: r - s, {"r": Normal(10, 1), "s": Normal(5, 1)})
    >>> model.evaluate(r=9, s=6)
    3.0
    """

    def __init__(
        self,
        margins: Any,
        variables: Mapping[str, Any],
        correlation: Mapping[tuple[str, str], float] | None = None,
    ) -> None:
        if not isinstance(variables, Mapping) or not variables:
            raise ValueError("variables must be a dict of laws by name, such as {'load': law}")
        self._laws = {
            str(name): as_law(law, f"variable {str(name)!r}") for name, law in variables.items()
        }
        named = margins if isinstance(margins, Mapping) else {"margin": margins}
        if not named:
            raise ValueError("margins must hold at least one margin")
        self._margins = [Margin(str(name), given, self._laws) for name, given in named.items()]
        self._pairs = _pairs(correlation, self._laws)
        used = {name for margin in self._margins for name in margin.uses}
        used |= {name for pair in self._pairs for name in pair}
        # The axes of standard normal space; a variable that nothing uses gets none.
        self._names = [name for name in self._laws if name in used]
        self._pearson, self._theta, self._mixing = self._copula()

    @property
    def variables(self) -> Mapping[str, Law]:
        return MappingProxyType(self._laws)

    def evaluate(self, /, **values: Any) -> Any:
        """The margin, or a dict of margins, at these values; the rest are at their means."""
        if unknown := set(values) - set(self._laws):
            raise ValueError(f"{', '.join(sorted(unknown))} is not among the model's variables")
        given = {
            n: numbers(n, values[n] if n in values else self._laws[n].mean()) for n in self._names
        }
        arrays = together(**given)
        found = self._at({n: array.ravel() for n, array in zip(self._names, arrays, strict=True)})
        by_name = {
            m.name: plain(z.reshape(arrays[0].shape))
            for m, z in zip(self._margins, found, strict=True)
        }
        return by_name if len(by_name) > 1 else by_name.popitem()[1]

    def sample(self, size: int, seed: Seed = None) -> dict[str, Array]:
        """Random values of every variable, with the model's correlations."""
        rng, count = generator(seed), whole("size", size, 1)
        drawn = self._draw(rng, count)
        return {n: drawn[n] if n in drawn else law.rvs(count, rng) for n, law in self._laws.items()}

    def _draw(self, rng: np.random.Generator, size: int) -> dict[str, Array]:
        if self._mixing is not None:
            return self._physical(rng.standard_normal((len(self._names), size)))
        return {name: self._laws[name]._draw(rng, size) for name in self._names}

    def _physical(self, u: Array) -> dict[str, Array]:
        """The variables at points of standard normal space, one point to a column."""
        scores = u if self._mixing is None else self._mixing @ u
        with np.errstate(all="ignore"):
            return {
                n: self._laws[n]._from_normal(y) for n, y in zip(self._names, scores, strict=True)
            }

    def _at(self, values: dict[str, Array], *, allow_nan: bool = False) -> list[Array]:
        with np.errstate(all="ignore"):
            found = [margin(values) for margin in self._margins]
        if not allow_nan:
            for margin, z in zip(self._margins, found, strict=True):
                if np.isnan(z.min(initial=0)):
                    raise margin.undefined(values, int(np.isnan(z).argmax()))
        return found

    def _copula(self) -> tuple[Array, Array, Array | None]:
        """The Pearson matrix, the copula's matrix, and its Cholesky factor if there is one."""
        pearson, theta = np.eye(len(self._names)), np.eye(len(self._names))
        for (first, second), rho in self._pairs.items():
            try:
                parameter = normal_copula_parameter(self._laws[first], self._laws[second], rho)
            except ValueError as error:
                raise ValueError(f"correlation of {first} and {second}: {error}") from None
            if abs(parameter) == 1:
                raise ValueError(
                    f"correlation {rho:g} makes {second} a function of {first}: write the margin "
                    "with one of them, or give a correlation strictly inside its range"
                )
            i, j = self._names.index(first), self._names.index(second)
            pearson[i, j] = pearson[j, i] = rho
            theta[i, j] = theta[j, i] = parameter
        if not self._pairs:
            return pearson, theta, None
        eigenvalues, vectors = np.linalg.eigh(theta)
        if eigenvalues[0] < 1e-12:
            involved = [n for n, x in zip(self._names, vectors[:, 0], strict=True) if abs(x) > 1e-6]
            raise ValueError(
                f"the correlations among {', '.join(involved)} contradict each other: their "
                "matrix must be positive definite (a pair that is not listed counts as 0)"
            )
        return pearson, theta, np.linalg.cholesky(theta)

    def _table(self) -> Table:
        notes = [f"Correlation of {a} and {b}: {rho:g}" for (a, b), rho in self._pairs.items()]
        title = f"Model of {', '.join(margin.name for margin in self._margins)}"
        rows = [(name, repr(law)) for name, law in self._laws.items()]
        return Table(rows, ("variable", "law"), title=title, notes=notes)


def _pairs(correlation: Any, laws: Mapping[str, Law]) -> dict[tuple[str, str], float]:
    if correlation is None:
        return {}
    if not isinstance(correlation, Mapping):
        raise ValueError("correlation must be a dict of pairs, such as {('load', 'strength'): 0.3}")
    pairs: dict[tuple[str, str], float] = {}
    for key, value in correlation.items():
        names = sorted(map(str, key)) if isinstance(key, tuple) else []
        if len(names) != 2 or names[0] == names[1] or not set(names) <= set(laws):
            raise ValueError(
                f"correlation key {key!r} must be a pair of different variables from "
                f"{', '.join(laws)}"
            )
        rho = finite(f"correlation {key!r}", value)
        if pairs.setdefault((names[0], names[1]), rho) != rho:
            raise ValueError(
                f"correlation of {names[0]} and {names[1]} is given twice, differently"
            )
    return {pair: rho for pair, rho in pairs.items() if rho}


def require_model(model: Any) -> Model:
    if not isinstance(model, Model):
        raise ValueError(
            f"model must be an rb.Model(margins, variables), not {type(model).__name__}"
        )
    return model
