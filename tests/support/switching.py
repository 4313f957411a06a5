"""Seeded signals that hide a nonconvex part under a smooth one, each with a model and its truth."""
import numpy as np

HEIGHT = 0.7816


def cosines(random, rows):
    t = np.arange(rows)[:, None]
    amplitudes = random.uniform(0.3, 1, 3)
    periods = random.uniform(100, 500, 3)
    phases = random.uniform(0, 2 * np.pi, 3)
    return (amplitudes * np.cos(2 * np.pi * t / periods + phases)).sum(axis=1)


def generate(kind, seed, rows=500):
    """Returns the signal, the true nonconvex part, and the model's components."""
    random = np.random.default_rng(seed)
    smooth = cosines(random, rows)
    if kind == "single_jump":
        size = random.choice([-1, 1]) * random.uniform(0.5, 1)
        truth = size * (np.arange(rows) >= random.integers(rows // 10, rows - rows // 10))
        part = {"weight": 0.2}
    else:
        truth = HEIGHT * (cosines(random, rows) > 0)
        part = {"values": [0, HEIGHT]}
    if kind == "markov":
        part["transition_cost"] = [[0, 0.1], [0.1, 0]]
    components = [{"class": "smooth", "weight": 320}, {"name": "part", "class": kind, **part}]
    return smooth + truth + 0.1 * random.standard_normal(rows), truth, components


def changes(part):
    return np.flatnonzero(np.diff(part)).tolist()


def is_recovered(part, truth):
    """Every change is on its true row and has its true sign, and there is no other."""
    return np.array_equal(np.sign(np.diff(part)), np.sign(np.diff(truth)))
