import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg
from support import close

import reliabook as rb


@given(st.floats(-9, 1), st.floats(-6, 6))
def test_a_duplicated_system_with_one_crew_however_stiff(log_ratio, log_mu):
    mu = 10**log_mu
    lam = mu * 10**log_ratio
    model = rb.MarkovModel({(0, 1): 2 * lam, (1, 2): lam, (1, 0): mu, (2, 1): mu}, up=[0, 1])
    assert model.unavailability() == close(2 * lam**2 / (mu**2 + 2 * lam * mu + 2 * lam**2))
    assert model.mean_time_to_failure() == close((3 * lam + mu) / (2 * lam**2))


@given(st.integers(0, 1000), st.floats(0, 5))
def test_any_chain_against_the_matrix_exponential(seed, t):
    rates = np.random.default_rng(seed).exponential(size=(4, 4)) * (1 - np.eye(4))
    model = rb.MarkovModel({(i, j): rates[i, j] for i, j in np.ndindex(4, 4) if i != j}, up=[0, 1])
    generator = rates - np.diag(rates.sum(axis=1))
    assert list(model.probabilities(t).values()) == pytest.approx(
        linalg.expm(generator * t)[0], abs=1e-12
    )
    assert model.reliability(t) == close(linalg.expm(generator[:2, :2] * t)[0].sum())


def test_three_routes_for_one_unit():
    t = np.array([0, 3, 10, 500])
    exact = rb.availability(100, 10, t)
    assert rb.MarkovModel({("on", "off"): 0.01, ("off", "on"): 0.1}, "on").availability(t) == close(
        exact
    )
    simulated = rb.simulate_availability(
        rb.Exponential(mean=100), rb.Exponential(mean=10), t, 100_000
    )
    assert simulated == close(exact, 0.004)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rb.availability(100, -1), "mean_repair"),
        (lambda: rb.MarkovModel({(0, 1): -1}, [0]), "rate from 0 to 1"),
        (lambda: rb.MarkovModel({(0, 0): 1}, [0]), "different states"),
        (lambda: rb.MarkovModel({(0, 1): 1}, ["on"]), "up has 'on', which is not among the states"),
    ],
)
def test_impossible_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
