"""The public names as a user meets them: types can be imported, and bad input is named."""

import functools
import inspect
import io
import typing

import numpy as np
import pandas as pd
import pytest

import reliabook as rb
from reliabook.teach import Table

LAW, LIFE = rb.Normal(10, 1), rb.Exponential(mean=10)
MODEL = rb.Model({"a": lambda r, s: r - s, "b": lambda r: r - 6}, {"r": LAW, "s": rb.Normal(6, 1)})
PAIR = rb.Joint(LAW, LAW, rb.NormalCopula(0.5))
RATES = {("on", "off"): 0.1, ("off", "on"): 1}
TWO, THREE = [0.1, 0.2], [0.1, 0.2, 0.3]


def classes_in(hint):
    if inspect.isclass(hint) and hint.__module__.startswith("reliabook"):
        yield hint
    for inner in typing.get_args(hint):
        yield from classes_in(inner)


def test_every_type_in_a_public_signature_can_be_imported():
    public = [getattr(rb, name) for name in rb.__all__ if name != "results"]
    public += [getattr(rb.results, name) for name in rb.results.__all__]
    members = [
        getattr(member, "fget", member)
        for item in filter(inspect.isclass, public)
        for name, member in inspect.getmembers(item)
        if not name.startswith("_")
    ]
    met = {
        kind
        for item in [*public, *filter(inspect.isfunction, members)]
        for name, hint in typing.get_type_hints(item).items()
        if not name.startswith("_")
        for kind in classes_in(hint)
    }
    assert rb.results.PairVerdict in met
    assert met - {*public, Table} == set()


def table(**options):
    return rb.read_table(io.BytesIO(b"a,b\n1,2\n3,4"), **options)


def design(**options):
    return rb.DesignProblem(lambda x: x, lambda x: MODEL, {"x": (1, 2)}, 0.9, **options)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: LAW.cdf("nine"), "x must hold only numbers"),
        (lambda: LAW.cdf(np.array([9 + 1j])), "x must hold only numbers"),
        (lambda: rb.hazard(LIFE, np.array([3], "timedelta64[h]")), "t must hold only numbers"),
        (lambda: rb.fit_law(np.ma.masked_less([-999, 1, 2, 4], 0)), "data .* missing value"),
        (lambda: rb.Normal(np.complex128(1j), 1), "mean must be a finite number"),
        (lambda: rb.Normal(10**400, 1), "mean must be a finite number"),
        (lambda: LAW.rvs(2.5), "size must be a whole number"),
        (lambda: LAW.rvs((2, -1)), "size must be a whole number"),
        (lambda: LAW.rvs(2, "x"), "random_state must"),
        (lambda: LAW.stats(2), "moments must"),
        (lambda: rb.fit_law(THREE).bootstrap(0.5), "figure must be a function"),
        (lambda: rb.gram_charlier_limit(1, unimodal="no"), "unimodal must be True or False"),
        (lambda: rb.margin_moments(MODEL, 2, truncate="no"), "truncate must be True or False"),
        (lambda: rb.margin_moments(MODEL, [2]), "order must"),
        (lambda: rb.margin_moments(MODEL).mixed("a", "c"), "second must be one of"),
        (lambda: rb.failure_probability(MODEL, "monte-carlo", progress="no"), "progress must"),
        (lambda: rb.failure_probability(MODEL, "form", "sorm"), "seed must"),
        (lambda: MODEL.evaluate(r=TWO, s=THREE), r"r has \(2,\), s has \(3,\)"),
        (lambda: rb.partial_factors(MODEL, 1.5), "nominal must be a dict"),
        (lambda: design(independent="no"), "independent must be True or False"),
        (lambda: design(start=1.5), "start must be a dict"),
        (lambda: rb.bivariate_normal_cdf(TWO, THREE, 0), r"h has \(2,\), k has"),
        (lambda: PAIR.cdf(9, np.nan), "y must hold only numbers"),
        (lambda: PAIR.pdf(TWO, THREE), "x has .* y has"),
        (lambda: PAIR.copula.pdf(TWO, THREE), "u has .* v has"),
        (lambda: rb.BivariatePearson("III", 1, 1).pdf(TWO, THREE), "x has .* y has"),
        (lambda: rb.BivariateGramCharlier(0.5, skew=0.3), "skew must be a pair"),
        (lambda: rb.BivariateGramCharlier(0.5, 0.3), "mixed must be a dict"),
        (lambda: rb.BivariateGramCharlier(0.5).regression(np.inf), "x must be finite"),
        (lambda: rb.dependence_table("tests.csv"), "table must be a DataFrame"),
        (lambda: rb.mission_failure(LIFE, TWO, THREE), "age has .* duration has"),
        (lambda: rb.MarkovModel(RATES, 1), "up must be a list"),
        (lambda: rb.MarkovModel(RATES, ["on"], "idle"), "start has 'idle'"),
        (lambda: rb.MarkovModel({}, ["on"]), "rates must"),
        (lambda: rb.confidence_bounds(10, 1, sides=True), "sides must"),
        (lambda: rb.allocate_equally(0.9, [["a", "b"]]), "parts must"),
        (lambda: rb.allocate_equally(0.9, ["a", "b"], 0.99), "fixed must be a dict"),
        (lambda: rb.allocate_life(5, 0.9, {"a": 1}, {1: 1}), "weights must name the parts"),
        (lambda: table(skip=3), "skip must be a list"),
        (lambda: table(missing=[-999]), "missing must list words"),
        (lambda: table(encoding=1251), "encoding must be a name"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_loose_input_with_one_meaning_is_accepted():
    assert rb.fit_law(["1", "2", "6"]).law.mean() == pytest.approx(3)
    assert rb.margin_moments(MODEL, 2, truncate=None).mean["a"] == pytest.approx(4)
    assert rb.allocate_equally(0.81, ["a", "b"], []).parts["a"] == pytest.approx(0.9)
    from_series, from_tuple = (
        rb.BivariateGramCharlier(0.5, skew=kind([0.1, 0.2])) for kind in (pd.Series, tuple)
    )
    assert from_series.density(1, 2) == from_tuple.density(1, 2)


def test_no_ages_give_no_efficiencies():
    simulated = rb.Efficiency(rb.Part("x", LIFE)).simulate(10)
    assert simulated.mean([]).shape == simulated.probability([], 0.5).shape == (0,)


def test_a_sized_law_says_what_it_is():
    model = rb.Model(lambda r: r - 1, {"r": rb.Uniform(1, 3)})
    sized = rb.size_to_target(model, "r", 0.75, hold="sd").model.variables["r"]
    assert repr(sized) == "-0.5 + 1 * Uniform(low=1, high=3)"


def test_a_margin_may_be_any_kind_of_function():
    def plain(r, s=4, *, extra=0):
        return r - s + extra

    def optional(r, s=4, unit=1):
        local = r - s
        return local * unit

    @functools.wraps(optional)
    def wrapped(*given, **named):
        return optional(*given, **named)

    for margin in (plain, optional, wrapped, functools.partial(optional, unit=1)):
        assert rb.Model(margin, MODEL.variables).evaluate() == 4
        assert rb.Model(margin, {"r": LAW, "local": LAW}).evaluate() == 6
        with pytest.raises(ValueError, match="uses r, with no law"):
            rb.Model(margin, {"s": LAW})
