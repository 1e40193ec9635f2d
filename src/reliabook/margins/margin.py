"""One margin, given as a sympy expression or a function, behind a checked vectorised call."""

import inspect
import sys
from collections.abc import Callable, Collection, Mapping
from types import FunctionType
from typing import Any

import numpy as np

from .._inputs import Array

_HOW_TO_VECTORISE = (
    "It is called with whole arrays: use numpy (np.sqrt, np.minimum, np.where) in place of math, "
    "min, max and if, or wrap the function in np.vectorize."
)


class Margin:
    """``uses`` names the variables that it takes; ``expression`` is None for a function."""

    def __init__(self, name: str, given: Any, variables: Collection[str]) -> None:
        self.name, self.expression = name, None
        self._label = "the margin" if name == "margin" else f"margin {name!r}"
        sympy = sys.modules.get("sympy")
        if sympy and isinstance(given, sympy.Basic):
            self.expression = self._checked(given)
            needed = self.uses = sorted({symbol.name for symbol in given.free_symbols})
            self._function = _compiled(given, self.uses)
        elif callable(given):
            needed, self.uses = _arguments(given, variables)
            self._function = given
        else:
            raise ValueError(
                f"{self._label} must be a sympy expression or a function of the variables, "
                f"not the {type(given).__name__} {given!r}"
            )
        if missing := [variable for variable in needed if variable not in variables]:
            raise ValueError(
                f"{self._label} uses {', '.join(missing)}, with no law in variables "
                f"(which has {', '.join(variables)})"
            )
        if not self.uses:
            raise ValueError(f"{self._label} uses none of the variables {', '.join(variables)}")

    def _checked(self, given: Any) -> Any:
        import sympy as sp

        if not isinstance(given, sp.Expr) or given.atoms(sp.core.function.AppliedUndef):
            raise ValueError(
                f"{self._label} must be an explicit expression that is positive when the part "
                f"works, such as strength - load, not {given}"
            )
        return given

    def __getstate__(self) -> dict[str, Any]:
        """A compiled expression cannot be pickled, so the other process compiles it again."""
        return vars(self) | ({} if self.expression is None else {"_function": None})

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if self.expression is not None:
            self._function = _compiled(self.expression, self.uses)

    def __call__(self, values: Mapping[str, Array], *, keep: bool = True) -> Array:
        """The margin at each point; NaN is passed on, for the caller to judge.

        A function may change its arguments in place, so it gets copies unless ``keep`` is false.
        """
        try:
            if self.expression is not None:
                result = self._function(*[values[name] for name in self.uses])
            elif keep:
                result = self._function(**{name: values[name].copy() for name in self.uses})
            elif len(values) == len(self.uses):
                result = self._function(**values)
            else:
                result = self._function(**{name: values[name] for name in self.uses})
        except (TypeError, ValueError) as error:
            if not any(sign in str(error) for sign in ("scalar", "truth value", "__round__")):
                raise
            raise ValueError(
                f"{self._label} is written for single numbers ({error}). {_HOW_TO_VECTORISE}"
            ) from error
        result, shape = np.asarray(result), values[self.uses[0]].shape
        if result.dtype.kind not in "fiu":
            raise ValueError(
                f"{self._label} must return real numbers, positive when the part works, "
                f"not values of type {result.dtype}"
            )
        if result.shape != shape:
            raise ValueError(
                f"{self._label} must return one value for each point, shape {shape}, "
                f"but returned shape {result.shape}. {_HOW_TO_VECTORISE} "
                "Give several margins as a dict."
            )
        return result.astype(float, copy=False)

    def undefined(self, values: Mapping[str, Array], position: int) -> ValueError:
        where = ", ".join(f"{name} = {values[name][position]:.6g}" for name in self.uses[:12])
        return ValueError(
            f"{self._label} returned NaN at {where}. Define it for every value that the laws "
            "allow, or choose laws that stay in its domain (lognormal for a positive quantity)."
        )


def _compiled(expression: Any, names: list[str]) -> Callable[..., Any]:
    import sympy as sp

    slots = {name: sp.Symbol(f"_x{i}") for i, name in enumerate(names)}
    renamed = expression.xreplace({s: slots[s.name] for s in expression.free_symbols})
    return sp.lambdify(list(slots.values()), renamed, ["scipy", "numpy"], docstring_limit=0)


def _arguments(function: Any, variables: Collection[str]) -> tuple[list[str], list[str]]:
    """The names that the function requires, and the variables that it will be given."""
    target = function.pyfunc if isinstance(function, np.vectorize) else function
    named, required, takes_all = _parameters(target)
    return required, list(variables) if takes_all else [n for n in named if n in variables]


def _parameters(function: Any) -> tuple[list[str], list[str], bool]:
    """Those that can be named, those of them with no default, and whether it takes any others."""
    if type(function) is FunctionType and not vars(function):  # a wrapper has __wrapped__
        # A design search builds thousands of models, and inspect would take a third of its time.
        code = function.__code__
        unusual = code.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS)
        if not (unusual or code.co_posonlyargcount or code.co_kwonlyargcount):
            names = list(code.co_varnames[: code.co_argcount])
            return names, names[: len(names) - len(function.__defaults__ or ())], False
    parameters = inspect.signature(function).parameters.values()
    takes_all = any(p.kind is p.VAR_KEYWORD for p in parameters)
    if not takes_all and any(p.kind in (p.POSITIONAL_ONLY, p.VAR_POSITIONAL) for p in parameters):
        raise ValueError("a margin function must take its variables by name: def g(load, strength)")
    named = [p for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
    return [p.name for p in named], [p.name for p in named if p.default is p.empty], takes_all
