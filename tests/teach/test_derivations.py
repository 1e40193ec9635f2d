"""Formulas are set as a person would write them, and keep their value."""

import random

import pytest
import sympy as sp
from sympy.parsing.sympy_parser import parse_expr

from reliabook.teach import equations

p, q, r = sp.symbols("p q r")


def typeset(expression):
    line = equations({"x": expression}).data.partition("&= ")[2].removesuffix(r"\end{aligned}")
    return line.replace(r"\left", "").replace(r"\right", "")


def read_back(text):
    for latex, python in [(r"\frac{", " over("), ("}{", ","), ("{", "("), ("}", ")"), ("^", "**")]:
        text = text.replace(latex, python)
    names = {"over": sp.Function("over"), "p": p, "q": q, "r": r}
    read = parse_expr(
        text.replace(r"\cdot", "*"), names, transformations=sp.parsing.sympy_parser.T[:6]
    )
    return read.replace(names["over"], lambda top, bottom: top / bottom)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (2 * p - p**2, "2 p - p^{2}"),
        (-p * (q * r - 1) / (q + 1), r"\frac{p (1 - q r)}{q + 1}"),
        (-1 / (p * (p - 1)), r"\frac{1}{p (1 - p)}"),
        (1 - (1 - p) * (1 - q), "1 - (1 - p) (1 - q)"),
        (1 / (p - q), r"\frac{1}{p - q}"),
        (r * (1 - p) * (1 - q), "r (1 - p) (1 - q)"),
        (p + q * (1 - p - r), "p - q (p + r - 1)"),
    ],
)
def test_signs_stand_where_a_person_would_put_them(expression, expected):
    assert typeset(expression) == expected


def any_formula(rng, depth):
    if not depth:
        return rng.choice([p, q, r, -p, -q, -r, sp.Integer(-2), sp.Integer(3)])
    a, b, c = (any_formula(rng, rng.randrange(depth)) for _ in range(3))
    return rng.choice([a + b - c, a * (b - c), a - b * c, -a / (b + c + 7), a * (b - c) ** 3])


@pytest.mark.parametrize("form", [sp.sympify, sp.factor])
def test_what_is_printed_has_the_value_of_what_was_derived(form):
    rng, at = random.Random(1), {p: sp.Rational(3, 7), q: sp.Rational(5, 11), r: sp.Rational(9, 13)}
    for _ in range(100):
        expression = form(any_formula(rng, 3))
        text = typeset(expression)
        assert read_back(text).subs(at) == expression.subs(at), text
        assert "+ -" not in text
        assert "- -" not in text
