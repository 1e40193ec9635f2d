"""Least weight, against the course's structures and problems with known answers."""

import numpy as np
import pytest
from scipy import stats
from structures import torus, truss
from support import close

import reliabook as rb
from reliabook.audit.rows import reference_rows
from reliabook.audit.topic6 import computed, optimum
from reliabook.audit.waffle import waffle
from reliabook.design import solvers


@pytest.mark.parametrize(
    "row", reference_rows("topic6"), ids=lambda row: row["id"][:11] + row["quantity"]
)
def test_reference(row):
    rel = 1e-6 if row["quantity"].startswith("optimum_") else 1e-8
    assert computed(row["table"], row["quantity"], row["case"]) == close(row["recomputed"], rel)


@pytest.mark.parametrize(
    ("corrected", "weight", "simulated"), [(False, 1906.875, 0.9949), (True, 2032.590, 0.9958)]
)
def test_waffle_optima(corrected, weight, simulated):
    design = optimum(corrected)
    assert design.weight == close(weight, 1e-6)
    assert design.active == ("reliability", "d ≥ 0.0015", "c ≥ 0.003")
    assert design.simulation.reliability == pytest.approx(simulated, abs=2e-4)
    assert not design.warnings


def test_a_proposed_design_is_told_what_it_breaks():
    design = waffle().assess({"d0": 5.5e-3, "d": 2e-3, "b": 0.16, "c": 0.011}, "linear")
    assert [text.split()[-1] for text in design.warnings[:2]] == ["depth.", "0.15."]
    assert "misses its target" in design.warnings[2]


@pytest.mark.parametrize("solver", ["constrained", "penalty", "global"])
def test_truss(solver):
    design = truss().solve("linear", solver)
    assert design.weight == close(51190.5, 1e-6)
    assert list(design.values.values()) == close([8.32002, 0.515385], 1e-4)


def test_truss_by_form_and_in_steel():
    assert truss().solve().weight == close(47450, 1e-3)
    assert list(truss(modulus=1.9e6).solve("linear").values.values()) == close(
        [5.66837, 0.162979], 1e-4
    )


@pytest.mark.parametrize("solver", ["constrained", "global"])
def test_columns_alone_have_no_optimum(solver):
    with pytest.raises(ValueError, match="no finite optimum"):
        truss(shell=False).solve("linear", solver)


@pytest.mark.parametrize(
    ("method", "wall", "mass", "rel", "warned"),
    [("linear", 6.544244e-3, 139.226, 1e-5, True), ("sorm", 6.603419e-3, 140.485, 5e-5, False)],
)
def test_torus(method, wall, mass, rel, warned):
    design = torus().solve(method)
    assert [*design.values.values(), design.weight] == close([0.084608, wall, mass], rel)
    assert design.active == ("reliability", "diameter")
    assert bool(design.warnings) == warned


def test_the_penalty_agrees_on_four_dimensions():
    smooth = waffle(True, float)
    assert smooth.solve("linear", "penalty").weight == close(smooth.solve("linear").weight, 1e-6)


def plate(a, b):
    return rb.Model(lambda s: a * b - s, {"s": rb.Normal(10, 2)})


def problem(**changes):
    given = {
        "weight": lambda a, b: a + 4 * b,
        "model": plate,
        "bounds": {"a": (1, 20), "b": (1, 20)},
    }
    return rb.DesignProblem(**given | {"target": stats.norm.cdf(3)} | changes)


@pytest.mark.parametrize("seed", range(6))
def test_closed_form_in_any_units_from_any_start(seed):
    rng = np.random.default_rng(seed)
    unit, heavy, start = 10 ** rng.uniform([-6, -9, -1.5], [6, 9, 1.5])
    design = problem(
        weight=lambda a, b: heavy * (a + 4 * b),
        model=lambda a, b: plate(a / unit, b / unit),
        bounds={"a": (0, None), "b": (0, np.inf)},
        start={"a": unit * start, "b": unit * start},
    ).solve(seed=seed)
    assert list(design.values.values()) == close([8 * unit, 2 * unit], 1e-4)


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
def test_a_side_constraint_in_any_units(scale):
    design = problem(constraints={"square": lambda a, b: scale * (b - a)}).solve()
    assert list(design.values.values()) == close([4, 4], 1e-6)
    assert design.active == ("reliability", "square")


@pytest.mark.parametrize("solver", ["constrained", "penalty"])
def test_surplus_reliability_is_not_punished(solver):
    design = problem(bounds={"a": (5, 20), "b": (5, 20)}).solve(solver=solver)
    assert design.active == ("a ≥ 5", "b ≥ 5")


def test_a_dimension_may_be_negative():
    design = problem(
        model=lambda a, b: plate(a + 12, b),
        weight=lambda a, b: a + 12 + 4 * b,
        bounds={"a": (-10, 10), "b": (1, 20)},
    ).solve()
    assert list(design.values.values()) == close([-4, 2], 1e-4)


def test_overlapping_margins_are_counted_once():
    def twice(a, b):
        return rb.Model(
            {"x": lambda s: a * b - s, "y": lambda s: 2 * (a * b - s)}, {"s": rb.Normal(10, 2)}
        )

    assert problem(model=twice).solve("linear").weight == close(16, 1e-6)
    beta = stats.norm.ppf(stats.norm.cdf(3) ** 0.5)
    assert problem(model=twice, independent=True).solve("linear").weight == close(
        4 * (10 + 2 * beta) ** 0.5, 1e-6
    )


def test_a_search_that_cannot_settle_gives_no_design():
    rng = np.random.default_rng(0)
    task = solvers.Task(lambda x: x.sum(), lambda x: -rng.random(1) - 1, np.zeros(2), np.ones(2))
    with pytest.raises(rb.ConvergenceError):
        solvers.constrained(task, np.full(2, 0.5))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bounds": {"a": (1, 3), "b": (1, 3)}}, "no feasible design.*a = 3, b = 3.*the target"),
        ({"constraints": {"never": lambda a, b: a - 30}}, "no feasible design.*never"),
        ({"constraints": {"test": lambda a, b: a > b}}, "must return a number"),
        ({"bounds": {"a": (3, 1), "b": (1, 3)}}, "bounds of a must rise"),
        ({"bounds": {"a": (0, None), "b": (1, 3)}}, "give it a value in start"),
        ({"start": {"a": 99}}, "start of a"),
        ({"weight": lambda a: a}, "weight must be a function that takes a, b"),
        ({"weight": lambda a, b: -a}, "weight must be greater than 0"),
        ({"weight": lambda a, b: np.ceil(a) + b}, "has steps"),
        ({"model": lambda a, b: a}, "must return an rb.Model"),
    ],
)
def test_bad_problems(changes, message):
    with pytest.raises(ValueError, match=message):
        problem(**changes).solve("linear", "constrained")


@pytest.mark.parametrize("seed", range(5))
def test_the_global_search_crosses_steps(seed):
    """With a whole number of a, b = 16/a, and a + 3b is least at a = 7."""
    found = problem(weight=lambda a, b: np.ceil(a) + 3 * b).solve("linear", seed=seed)
    assert found.weight == close(7 + 48 / 7, 1e-6)


def test_one_start_that_converges_is_enough():
    def search(task, start):
        if start[0] < 0:
            raise rb.ConvergenceError(f"lost from {start[0]}")
        return start

    task = solvers.Task(np.sum, np.ones_like, np.zeros(1), np.ones(1))
    assert solvers.best_end(search, task, list(np.array([[-1], [3], [2]]))) == [2]
    with pytest.raises(rb.ConvergenceError, match="lost from -1"):
        solvers.best_end(search, task, list(np.array([[-1], [-2]])))
