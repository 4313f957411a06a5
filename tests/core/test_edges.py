"""Extreme weights, units and gaps, against limits and invariances that hold exactly."""
from fractions import Fraction

import numpy as np
import pytest

from support.objective import difference, objective, part, powers
from support.random_models import random_signal

METHODS = pytest.mark.parametrize("method", ["auto", "interior_point"])


def solve(sigdec, y, method, *components, **keys):
    sigdec.write_signal("y.csv", y)
    parts, summary = sigdec.run({"data": {"file": "y.csv"}, "components": components,
                                 "solver": {"method": method}, **keys})
    assert summary["status"] == "optimal"
    return parts, summary


def gappy_signal(rows=300):
    rng = np.random.default_rng(1)
    y = np.sin(np.arange(rows) / 25) + rng.normal(0, 0.1, rows)
    y[:rows // 20] = y[rows // 3:rows // 2] = y[-rows // 10:] = np.nan
    return y


def exact_smooth(y, order, weight):
    """Solves the banded normal equations in fractions."""
    d = difference(np.eye(len(y), dtype=int), order)
    known = ~np.isnan(y)
    a = (d.T @ d).astype(object) * Fraction(weight) + np.diag(known.astype(int))
    b = np.array([Fraction(value) for value in np.nan_to_num(y)])
    for i in range(len(y)):
        band = slice(i, i + order + 1)
        for k in range(i + 1, min(i + order + 1, len(y))):
            factor = a[k, i] / a[i, i]
            a[k, band] -= factor * a[i, band]
            b[k] -= factor * b[i]
    for i in reversed(range(len(y))):
        b[i] = (b[i] - a[i, i + 1:i + order + 1] @ b[i + 1:i + order + 1]) / a[i, i]
    return b.astype(float)


@METHODS
@pytest.mark.parametrize("weight", [2.0**-30, 1.0, 1e14])
def test_order_four_over_long_gaps(sigdec, method, weight):
    y = gappy_signal(120)
    terms = [{"penalty": "square", "order": 4}]
    parts, _ = solve(sigdec, y, method, {"class": "composite", "terms": terms, "weight": weight})
    expected = exact_smooth(y, 4, weight)
    assert parts.numbers("fit") == pytest.approx(expected, abs=1e-9 * np.abs(expected).max())


@METHODS
@pytest.mark.parametrize("order", [1, 2, 3, 4])
@pytest.mark.parametrize("unit", [1e-6, 1])
def test_a_huge_weight_leaves_a_polynomial(sigdec, method, order, unit):
    y = unit * gappy_signal()
    known, basis = ~np.isnan(y), powers(len(y), order - 1)
    z, (squares,) = np.linalg.lstsq(basis[known], y[known], rcond=None)[:2]
    parts, summary = solve(sigdec, y, method,
                           {"class": "trend_filter", "order": order, "weight": 1e14})
    assert parts.numbers("fit") == pytest.approx(basis @ z, abs=1e-9 * unit)
    assert summary["objective"] == pytest.approx(squares, rel=1e-6, abs=0)


def test_order_four_without_a_knot_in_twenty_thousand_rows(sigdec):
    y = gappy_signal(20_000)
    known, basis = ~np.isnan(y), powers(len(y), 3)
    parts, _ = solve(sigdec, y, "auto", {"class": "trend_filter", "order": 4, "weight": 1e14})
    cubic = basis @ np.linalg.lstsq(basis[known], y[known], rcond=None)[0]
    assert parts.numbers("fit") == pytest.approx(cubic, abs=1e-8)


@METHODS
def test_a_tiny_weight_leaves_the_data(sigdec, method):
    y = np.random.default_rng(2).normal(size=200)
    _, summary = solve(sigdec, y, method, {"class": "trend_filter", "order": 4, "weight": 1e-9})
    assert summary["objective"] == pytest.approx(1e-9 * np.abs(difference(y, 4)).sum(), rel=1e-6)


@METHODS
@pytest.mark.parametrize("unit, offset", [(1e-6, 0), (1e9, 0), (1, 1e6)])
def test_units_and_offsets_change_nothing(sigdec, method, unit, offset):
    def scaled_objective(unit, offset):
        y = unit * gappy_signal() + offset
        return solve(
            sigdec, y, method,
            {"class": "trend_filter", "order": 3, "weight": 40, "upper": 0.9 * unit + offset},
            {"class": "periodic_smooth", "period": 12, "weight": 1 / unit, "mean": 0},
            residual={"class": "quantile", "tau": 0.7})[1]["objective"] / unit

    assert scaled_objective(unit, offset) == pytest.approx(scaled_objective(1, 0), rel=1e-6)


@METHODS
@pytest.mark.parametrize("residual", ["small", "sparse"])
def test_an_optimum_of_zero(sigdec, method, residual):
    t = np.arange(100)
    y = 0.3 * t + (t % 4 == 0)
    y[40:60] = np.nan
    parts, summary = solve(sigdec, y, method, {"class": "trend_filter", "lower": -5},
                           {"class": "periodic", "period": 4}, residual={"class": residual})
    assert summary["objective"] < 1e-10
    assert parts.numbers("fit") == pytest.approx(0.3 * t + (t % 4 == 0), abs=1e-9)


@METHODS
def test_a_phase_that_is_never_observed(sigdec, method):
    y = np.tile([1.0, np.nan, 3.0, 7.0], 10)
    parts, _ = solve(sigdec, y, method, {"class": "periodic", "period": 4, "lower": 0})
    assert parts.numbers("fit") == pytest.approx(np.tile([1, 2, 3, 7], 10), abs=1e-9)


@METHODS
def test_components_that_trade_freely(sigdec, method):
    y = random_signal(np.random.default_rng(3), 84, 1)
    needed = [{"class": "smooth", "weight": 50}, {"class": "periodic", "period": 14}]
    spare = [{"class": "polynomial", "degree": 1}, {"name": "b", "class": "periodic", "period": 7}]
    residual = {"class": "sparse"}
    expected, _ = solve(sigdec, y, method, *needed, residual=residual)
    parts, _ = solve(sigdec, y, method, *spare, *needed, residual=residual)
    assert (objective({"components": spare + needed, "residual": residual}, parts)
            == pytest.approx(objective({"components": needed, "residual": residual}, expected)))
    assert np.abs(part(parts, "b")).max() < 10


def test_bounds_from_a_file_may_have_gaps(sigdec):
    sigdec.write("floor.csv", "floor\n" + "".join("5\n" if t == 3 else "NA\n" for t in range(8)))
    parts, _ = solve(sigdec, np.zeros(8), "auto", {"class": "monotone", "lower": "floor.csv"})
    assert list(parts.numbers("fit")) == pytest.approx([0, 0, 0, 5, 5, 5, 5, 5])


def test_a_bounded_residual_that_no_fit_can_meet_is_named(sigdec):
    sigdec.write_signal("y.csv", [0, 1, 0, 1])
    sigdec.write("model.json", {"data": {"file": "y.csv"},
                                "residual": {"class": "bounds", "lower": -0.1, "upper": 0.1},
                                "components": [{"class": "monotone"}]})
    message = sigdec("run", "model.json", status=2).stderr
    assert "contradict" in message and "residual" in message and "monotone" in message
