"""Sympy's LaTeX, with the signs where a person would write them."""

from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter


def latex(expression: Any) -> str:
    return str(_Printer({"ln_notation": True}).doprint(expression))


def _excess_of_minuses(total: sp.Add) -> int:
    return sum(1 if term.could_extract_minus_sign() else -1 for term in total.args)


def _reads_better_negated(total: sp.Add) -> bool:
    if excess := _excess_of_minuses(total):
        return excess > 0
    # With a constant the author's order stands: 1 − p is as natural as f − 1.
    return not total.as_coeff_Add()[0] and bool(total.could_extract_minus_sign())


def _with_fewer_minuses(product: sp.Expr, *, in_sum: bool = False) -> sp.Expr:
    """The same product, with minus signs moved between its sums and its front.

    A term of a sum may keep a minus in front, where it reads as a subtraction.
    """
    if not (product.is_Mul and product.is_commutative):
        return product
    coefficient, rest = product.as_coeff_Mul()
    factors = [list(factor.as_base_exp()) for factor in sp.Mul.make_args(rest)]
    sums = [factor for factor in factors if factor[0].is_Add and factor[1].is_odd]
    if not sums:
        return product
    for factor in sums:
        if _reads_better_negated(factor[0]):
            factor[0], coefficient = -factor[0], -coefficient
    for factor in sums:
        if coefficient < 0 and not in_sum and not _excess_of_minuses(factor[0]):
            factor[0], coefficient = -factor[0], -coefficient
    powers = [base**exponent for base, exponent in factors]
    return sp.Mul(*[coefficient] * (coefficient != 1), *powers, evaluate=False)


class _Printer(LatexPrinter):
    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        """The terms of a sum; the positive ones go first if it would start with a minus."""
        ordered = super()._as_ordered_terms(expr, order)
        terms = [_with_fewer_minuses(term, in_sum=True) for term in ordered]
        if terms[0].could_extract_minus_sign():
            terms.sort(key=lambda term: term.could_extract_minus_sign())
        return terms

    def _print_Mul(self, expr: sp.Expr) -> str:
        tidy = _with_fewer_minuses(expr)
        return str(self._print(tidy) if tidy.is_Add else super()._print_Mul(tidy))
