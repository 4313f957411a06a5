"""A small signal and model, for tests of everything around the solver."""
import numpy as np

from support.program import BUILD

TREND = {"name": "trend", "class": "smooth", "weight": 100}
UNRULY = ("--plugin-dir", BUILD / "tests" / "unruly")


def wave(rows=60, columns=1):
    """Positive, with gaps at rows 5, 20 and 21."""
    y = 10 + np.sin(np.arange(rows) / 6)[:, None] * np.arange(1, columns + 1)
    y += np.random.default_rng(0).normal(0, 0.1, y.shape)
    y[[5, 20, 21]] = np.nan
    return y


def model_of(*components, **keys):
    return {"data": {"file": "data.csv"}, "components": list(components or [TREND]), **keys}


def save_problem(sigdec, *components, y=None, **keys):
    """Saves data.csv and model.json, and returns the model's path."""
    sigdec.write_signal("data.csv", wave() if y is None else y)
    return sigdec.write("model.json", model_of(*components, **keys))
