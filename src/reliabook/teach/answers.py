"""The kinds of answer that an exercise can ask for, and how each is judged.

A numerical answer becomes a list of bands, each with its verdict. The site looks a value up in
the same list, so the rules are written once.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from .._display import num
from .._inputs import finite
from . import typed_formulas
from .typed_numbers import readings

CORRECT = "Correct."


class Verdict(NamedTuple):
    right: bool
    message: str


class Band(NamedTuple):
    low: float
    high: float
    right: bool
    message: str


class Number:
    """A quantity, right within 1%: three significant figures always pass.

    ``mistakes`` maps a message to the value that the mistake gives. Set ``rtol`` only where the
    question itself needs another precision, as a simulation does.
    """

    def __init__(
        self,
        label: str,
        value: Any,
        unit: str = "",
        *,
        mistakes: Mapping[str, Any] | None = None,
        rtol: float | None = None,
    ) -> None:
        self.label, self.unit, self.value = label, unit, finite("the expected value", value)
        self._rtol = 0.01 if rtol is None else rtol
        self._agreement = 1e-5 if rtol is None else rtol / 2
        self.unreadable = (
            f"Type one number{f', in {unit}' if unit else ''}. "
            "Forms like 0.95, 0,95, 95 %, 3/8, 2e-5 and 2×10^-5 all work."
        )
        self.bands = [self._band(self.value, CORRECT, right=True)]
        for message, wrong in (mistakes or {}).items():
            if self.bands[0].low <= float(wrong) <= self.bands[0].high:
                raise ValueError(f"{label}: the mistake {message!r} gives the right answer")
            self.bands.append(self._band(float(wrong), message))
        self.bands += self._common_mistakes()

    def _size(self, value: float) -> float:
        """What the tolerance is a fraction of."""
        return abs(value) or 1e-7

    def _band(self, value: float, message: str, *, right: bool = False, widen: float = 1) -> Band:
        slack = widen * self._rtol * self._size(value)
        return Band(value - slack, value + slack, right, message)

    def _near_miss(self) -> Band:
        """A wide tolerance marks an answer that is simulated or searched for, not rounded."""
        if self._rtol >= 0.05:
            advice = f"Not within {self._rtol:.0%}. If you simulated, take more samples."
        else:
            advice = "Close. Carry more digits through the work."
        return self._band(self.value, advice, widen=3)

    def _common_mistakes(self) -> list[Band]:
        advice = f"the answer is asked in {self.unit}" if self.unit else "check the units"
        return [
            self._near_miss(),
            self._band(-self.value, "The size is right, but not the sign."),
            *(
                self._band(
                    self.value * 10.0**power, f"Out by a factor of {10 ** abs(power)}: {advice}."
                )
                for power in (-6, -3, -2, -1, 1, 2, 3, 6)
            ),
        ]

    def judge(self, answer: Any) -> Verdict:
        values = readings(answer, self.unit) if isinstance(answer, str) else [float(answer)]
        if not values:
            return Verdict(False, self.unreadable)
        for band in self.bands:
            for value in values:
                if band.low <= value <= band.high:
                    note = f" (Read as {value:g}.)" if len(values) > 1 else ""
                    return Verdict(band.right, band.message + note)
        return Verdict(
            False, f"Not yet: that is too {'high' if values[0] > self.value else 'low'}."
        )

    def agrees(self, solved: Any) -> bool:
        """Whether a worked solution reaches the expected value."""
        return abs(float(solved) - self.value) <= self._agreement * self._size(self.value)

    def shown(self) -> str:
        digits = max(4, math.ceil(2 - math.log10(self._rtol)))
        return f"{num(self.value, digits)} {self.unit}".strip()


class Probability(Number):
    """A probability, judged on the smaller of P and 1 − P: 0.999 does not pass for 0.9999."""

    def __init__(
        self,
        label: str,
        value: Any,
        *,
        mistakes: Mapping[str, Any] | None = None,
        rtol: float | None = None,
    ) -> None:
        if not 0 <= float(value) <= 1:
            raise ValueError(f"{label}: a probability must lie from 0 to 1, not {value}")
        super().__init__(label, value, mistakes=mistakes, rtol=rtol)

    def _size(self, value: float) -> float:
        return min(abs(value), abs(1 - value)) or 1e-300

    def _common_mistakes(self) -> list[Band]:
        other = "That is the probability of the opposite event: P in place of 1 − P."
        bands = [self._band(1 - self.value, other, widen=3)]
        if self.value > 0.9:
            coarse = "Near 1, a probability is judged by 1 − P: get three figures of that right."
            bands.append(Band(self.value - 0.01, 1, False, coarse))
        else:
            bands.append(self._near_miss())
        if self.value < 0.01:
            bands.append(
                Band(0.99, 1, False, "A small probability is wanted here: not 1 minus it.")
            )
        percent = "That looks like a percentage: add the % sign, or divide by 100."
        impossible = "A probability lies between 0 and 1."
        return [
            *bands,
            Band(99 * self.value, 101 * self.value, False, percent),
            Band(-1e300, -1e-300, False, impossible),
            Band(1 + 1e-15, 1e300, False, impossible),
        ]


class Count(Number):
    """A whole number, which must be exact."""

    def __init__(
        self, label: str, value: Any, unit: str = "", *, mistakes: Mapping[str, Any] | None = None
    ) -> None:
        if value != int(value):
            raise ValueError(f"{label}: a count must be a whole number, not {value}")
        super().__init__(label, value, unit, mistakes=mistakes, rtol=1e-12)

    def _common_mistakes(self) -> list[Band]:
        rounding = "Not quite. The answer is a whole number; if you rounded, check which way."
        return [Band(self.value - 1, self.value + 1, False, rounding)]

    def shown(self) -> str:
        return f"{num(int(self.value))} {self.unit}".strip()


class Choice:
    """One right option among several; ``wrong`` maps each other option to why it fails."""

    def __init__(self, label: str, right: str, wrong: Mapping[str, str]) -> None:
        if not wrong or right in wrong:
            raise ValueError(f"{label}: give at least one wrong option, unlike the right one")
        self.label, self.value = label, right
        verdicts = {option: Verdict(False, why) for option, why in wrong.items()}
        self.options = dict(sorted((verdicts | {right: Verdict(True, CORRECT)}).items()))

    def judge(self, answer: Any) -> Verdict:
        return self.options.get(answer, Verdict(False, "Choose one of the options."))

    def agrees(self, solved: Any) -> bool:
        return bool(solved == self.value)

    def shown(self) -> str:
        return self.value


class Formula:
    """A sympy expression, judged by equivalence at points scattered around ``at``.

    The site has no sympy, so there the reader gives the formula's value at ``at``.
    """

    def __init__(
        self,
        label: str,
        value: sp.Expr,
        at: Mapping[sp.Symbol, float],
        *,
        mistakes: Mapping[str, sp.Expr] | None = None,
    ) -> None:
        if missing := value.free_symbols - set(at):
            raise ValueError(f"{label}: at must give a value for {sorted(map(str, missing))}")
        self.value, self._mistakes = value, dict(mistakes or {})
        self.label = f"{label}, in terms of {', '.join(map(str, at))}"
        factors = np.random.default_rng(0).uniform(0.6, 1.1, (8, len(at)))
        self._points = [
            {str(name): x * f for (name, x), f in zip(at.items(), row, strict=True)}
            for row in factors
        ]
        where = ", ".join(
            f"{sp.pretty(s) if '_' not in s.name else s} = {x:g}" for s, x in at.items()
        )
        self.on_site = Number(
            f"{label}, evaluated at {where}",
            value.subs(at),
            mistakes={message: wrong.subs(at) for message, wrong in self._mistakes.items()},
        )

    def _values(self, formula: Any) -> list[float]:
        if isinstance(formula, str):
            return [typed_formulas.evaluate(formula, point) for point in self._points]
        expression = sp.sympify(formula, strict=True).doit()
        if unknown := {str(s) for s in expression.free_symbols} - set(self._points[0]):
            raise ValueError(f"The answer should not depend on {', '.join(sorted(unknown))}.")
        values = [
            complex(expression.evalf(subs={s: point[str(s)] for s in expression.free_symbols}))
            for point in self._points
        ]
        return [value.real if value.imag == 0 else math.nan for value in values]

    def judge(self, answer: Any) -> Verdict:
        try:
            given = self._values(answer)
        except ValueError as error:
            return Verdict(False, str(error))
        for message, formula in {CORRECT: self.value, **self._mistakes}.items():
            if np.allclose(given, self._values(formula), rtol=1e-9, atol=0):
                return Verdict(message == CORRECT, message)
        return Verdict(False, "Not yet: that formula gives other values than the right one.")

    def agrees(self, solved: Any) -> bool:
        return self.judge(solved).right

    def shown(self) -> str:
        return self.on_site.shown()


Part = Number | Choice | Formula
