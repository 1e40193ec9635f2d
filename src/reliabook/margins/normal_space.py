"""A model seen from standard normal space, where searches and tolerances have no units."""

import numpy as np

from .._inputs import Array
from ..laws.normal import Normal
from .model import Model

_FEW = 2**14  # with fewer numbers than this, calls cost more than arithmetic


class NormalSpace:
    """Evaluates margins at points ``u``, one point to a column, and counts the evaluations."""

    def __init__(self, model: Model) -> None:
        self.model, self.dimension, self.evaluations = model, len(model._names), 0
        self._scales: Array | None = None
        self._columns = _normal_columns(model)

    def physical(self, u: Array) -> dict[str, Array]:
        if self._columns is None or u.size >= _FEW:
            return self.model._physical(u)
        means, sds = self._columns
        x = sds * u
        x += means
        return {name: x[i] for i, name in enumerate(self.model._names)}

    def margins(self, u: Array, *, allow_nan: bool = False) -> Array:
        self.evaluations += u.shape[1]
        return np.array(self.model._at(self.physical(u), allow_nan=allow_nan))

    @np.errstate(all="ignore")
    def margin(self, index: int, u: Array) -> Array:
        """One margin, with NaN outside its domain."""
        self.evaluations += u.shape[1]
        return self.model._margins[index](self.physical(u), keep=False)

    def weakest(self, u: Array, *, allow_nan: bool = False) -> Array:
        """The least margin, each divided by its spread in the first batch ever passed here."""
        values = self.margins(u, allow_nan=allow_nan)
        if len(values) == 1:
            return values[0]
        if self._scales is None:
            self._scales = np.array([[_spread(row)] for row in values])
        return (values / self._scales).min(axis=0)

    @property
    def block(self) -> int:
        """How many points to hold at once."""
        return block_size(self.dimension)


def _normal_columns(model: Model) -> tuple[Array, Array] | None:
    """The means and the sds of independent normal variables, which one step can map together."""
    laws = [law for name in model._names if type(law := model._laws[name]) is Normal]
    if model._mixing is not None or len(laws) < len(model._names):
        return None
    both = np.array([[law._mean for law in laws], [law._sd for law in laws]])
    return both[0, :, None], both[1, :, None]


def block_size(dimension: int) -> int:
    return min(max(2**20 // dimension, 2**10), 2**14)


def _spread(values: Array) -> float:
    finite = values[np.isfinite(values)]
    if not finite.size:
        return 1.0
    return float(np.ptp(np.quantile(finite, [0.05, 0.5])) or np.abs(finite).max() or 1.0)
