"""The monograph's examples, by what a reader would take from their results."""
import json

import numpy as np
import pytest


@pytest.fixture
def solve(sigdec, shared):
    def solve_case(name):
        folder = shared / "cases" / name
        expected = json.loads((folder / "expected.json").read_text())
        return *sigdec.run(folder / "model.json"), expected
    return solve_case


def component(summary, name):
    return next(entry for entry in summary["components"] if entry["name"] == name)


@pytest.mark.parametrize("name", ["co2", "co2_reversed"])
def test_co2(solve, name):
    parts, summary, expected = solve(name)
    trend, season = parts.numbers("trend"), parts.numbers("season")
    objective = (np.nansum((parts.numbers("observed") - trend - season) ** 2)
                 + 1e4 * np.sum(np.diff(trend, 2) ** 2) + np.sum((season[52:] - season[:-52]) ** 2))
    assert objective == pytest.approx(expected["objective"], rel=1e-6)
    assert summary["objective"] == pytest.approx(objective, rel=1e-9)
    assert summary["status"] == "optimal"
    assert abs(season.mean()) < 0.1, "the level belongs to the trend"


def test_traffic_finds_the_storms(solve):
    parts, summary, expected = solve("traffic")
    assert summary["objective"] == pytest.approx(expected["objective"], rel=1e-6)
    days = np.array([time[:10] for time in next(iter(parts.values()))])
    found = {entry["time"][:10]: entry["factor"]
             for entry in component(summary, "outliers")["outliers"]}
    for day, factor in expected["outlier_factors"].items():
        assert parts.numbers("outliers")[days == day] == pytest.approx([factor] * 24, abs=0.01)
        assert found[day] == pytest.approx(factor, abs=0.01)


def test_strings_finds_the_three_outages(solve):
    _, summary, expected = solve("strings")
    assert summary["objective"] <= expected["objective_at_most"]
    jumps = component(summary, "outage")["jumps"]
    assert sorted(jump["column"] for jump in jumps) == sorted(expected["outages"])
    for jump in jumps:
        outage = expected["outages"][jump["column"]]
        assert jump["row"] // 652 == outage["row"] // 652
        assert jump["factor"] - 1 == pytest.approx(outage["change"], abs=0.015)


def test_switching_finds_every_switch(solve):
    parts, summary, expected = solve("switching")
    assert summary["objective"] <= expected["objective_at_most"] * (1 + 1e-9)
    assert (summary["status"], summary["convex"]) == ("converged", False)
    assert list(np.flatnonzero(np.diff(parts.numbers("switch"))) + 1) == expected["switches_at"]
    changes = component(summary, "switch")["state_changes"]
    assert [change["row"] for change in changes] == expected["switches_at"]
