"""Sizing: the mean of one variable at which a model just meets its target."""

import copy
from functools import cache

import numpy as np
from scipy.optimize import brentq

from .._errors import ConvergenceError
from .._inputs import Seed, one_of
from ..laws.affine import Affine
from ..laws.normal import Normal
from ..margins.model import Model, require_model
from .indices import METHODS, indices
from .result import Design, checked_design, target_index


def _moved(model: Model, name: str, mean: float, hold: str) -> Model:
    """A shift or a stretch leaves the copula alone, so nothing needs solving again."""
    law = model.variables[name]
    stretch = mean / law.mean() if hold == "cv" else 1.0
    moved = copy.copy(model)
    moved._laws = model._laws | {
        name: Normal(mean, stretch * law.std())
        if isinstance(law, Normal)
        else Affine(law, mean - stretch * law.mean(), stretch)
    }
    return moved


def size_to_target(
    model: Model,
    variable: str,
    target: float,
    *,
    hold: str = "cv",
    method: str = "form",
    seed: Seed = 1,
) -> Design:
    """Moves the mean of ``variable`` to the nearest value that gives the reliability ``target``.

    Its law keeps its shape, and either its "cv" or its "sd", as ``hold`` says. ``method`` is
    "linear", "form" or "sorm". The mean keeps its sign, unless the sd is held and the law
    reaches across zero within six standard deviations.

    >>> from reliabook import Model, Normal
    >>> model = Model(lambda r, s: r - s, {"r": Normal(100, 5), "s": Normal(100, 10)})
    >>> round(size_to_target(model, "r", 0.9999).values["r"], 2)
    146.05
    """
    law = require_model(model).variables[one_of("variable", variable, model._names)]
    wanted, start, sd = target_index(target), law.mean(), law.std()
    one_of("method", method, METHODS)
    if not np.isfinite([start, sd]).all():
        raise ValueError(f"{variable} must have a finite mean and sd to be sized")
    if one_of("hold", hold, ("cv", "sd")) == "cv" and not start:
        raise ValueError(f"{variable} has mean 0, and so no cv to hold; use hold='sd'")

    def mean_at(step: float) -> float:
        if hold == "sd" and abs(start) < 6 * sd:
            return float(start + sd * np.sinh(step))
        return float(start * np.exp(step))

    @cache
    def surplus(step: float) -> float:
        trial = _moved(model, variable, mean_at(step), hold)
        return indices(trial, method, searching=True).system(False) - wanted

    reached, directions, last = [surplus(0.0)], [1, -1], 0.0
    for step in np.geomspace(0.005, 25, 60):
        for sign in tuple(directions):
            try:
                reached.append(surplus(sign * step))
            except ValueError:  # beyond the margin's domain
                directions.remove(sign)
                continue
            if reached[-1] * reached[0] <= 0:
                root = brentq(surplus, sign * last, sign * step, xtol=1e-13)
                if abs(surplus(root)) > 1e-4:
                    raise ConvergenceError(
                        f"the reliability jumps past the target at {variable} = {mean_at(root):.6g}"
                    )
                sized = _moved(model, variable, mean_at(root), hold)
                return checked_design(sized, {variable: mean_at(root)}, target, method, seed)
        last = step
    if reached[0] > 0:
        raise ValueError(f"every value of {variable} tried beats the target, so none is the size")
    raise ValueError(
        f"no value of {variable} was found to reach target {target} (β = {wanted:.3g}); the best "
        f"gave β = {max(reached) + wanted:.3g}. Reduce the scatter, or size another variable."
    )
