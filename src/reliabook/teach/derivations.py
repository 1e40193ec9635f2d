"""Showing a derivation, and tying its result to the library."""

import ast
import inspect
import textwrap
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from IPython.display import Markdown, Math

from .._display import num
from ._latex import latex


def equations(named: Mapping[Any, Any]) -> Math:
    """Results set one under another; a key is LaTeX or a sympy expression."""
    lines = [f"{_latex(name)} &= {_latex(value)}" for name, value in named.items()]
    return Math(r"\begin{aligned}" + r" \\[4pt] ".join(lines) + r"\end{aligned}")


def _latex(item: Any) -> str:
    return item if isinstance(item, str) else latex(item)


def confirm(derived: Any, library: Any, *, rtol: float = 1e-9) -> Markdown:
    """Raise unless the page's numbers equal the library's, so that the two cannot part."""
    ours, theirs = (np.ravel(np.asarray(values, dtype=float)) for values in (derived, library))
    if not (ours.size == theirs.size > 0 and np.allclose(ours, theirs, rtol=rtol, atol=0)):
        raise AssertionError(f"the page gives {ours}, but the library gives {theirs}")
    shown = ", ".join(num(value, 5) for value in theirs[:4]) + (", …" if theirs.size > 4 else "")
    closeness = f" within {num(100 * rtol, 2)}%" if rtol > 1e-3 else ""
    return Markdown(f"✓ The page and the library agree{closeness}: {shown}")


def listing(function: Callable[..., Any]) -> Markdown:
    """The source of a library function, without its docstring."""
    lines = textwrap.dedent(inspect.getsource(function)).splitlines()
    definition = ast.parse("\n".join(lines)).body[0]
    if isinstance(definition, ast.FunctionDef) and ast.get_docstring(definition):
        docstring = definition.body[0]
        del lines[docstring.lineno - 1 : docstring.end_lineno]
    return Markdown("```python\n" + "\n".join(lines) + "\n```")
