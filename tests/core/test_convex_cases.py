"""Every convex model with a known optimum reaches it, judged from the written parts alone."""
import json

import pytest

from support.objective import objective

CASES = ["bends", "co2", "co2_reversed", "cubic_pieces", "daily_sparse", "degradation", "outliers",
         "repeated_steps", "shifts", "smooth_order3", "solar_clipping", "solar_daily_energy",
         "solar_noon", "traffic", "upper_envelope", "vector", "wear"]


def load(shared, name):
    folder = shared / "cases" / name
    model = json.loads((folder / "model.json").read_text())
    model["data"]["file"] = str(folder / model["data"]["file"])
    return model, json.loads((folder / "expected.json").read_text())["objective"]


def check(sigdec, model, optimum):
    parts, summary = sigdec.run(model)
    assert summary["status"] == "optimal"
    assert objective(model, parts) == pytest.approx(optimum, rel=1e-6)
    assert summary["objective"] == pytest.approx(optimum, rel=1e-6)


def orders(components):
    """Each component comes first once, and the list is also taken backwards."""
    turns = [components[k:] + components[:k] for k in range(len(components))]
    return turns + [components[::-1]] * (len(components) > 2)


def test_no_convex_case_is_left_out(shared):
    answers = shared.glob("cases/*/expected.json")
    assert {f.parent.name for f in answers if "objective" in json.loads(f.read_text())} == {*CASES}


@pytest.mark.parametrize("name", CASES)
def test_default_settings_in_any_order(sigdec, shared, name):
    model, optimum = load(shared, name)
    for components in orders(model["components"])[::4 if name == "traffic" else 1]:
        check(sigdec, {**model, "components": components}, optimum)


@pytest.mark.parametrize("name", [name for name in CASES if name != "traffic"])
def test_interior_point(sigdec, shared, name):
    model, optimum = load(shared, name)
    check(sigdec, {**model, "solver": {"method": "interior_point"}}, optimum)
