"""Time and memory of each class that is not dense by nature, at 100,000 and 1,000,000 rows."""
import json
import tempfile
from pathlib import Path

import numpy as np

from measuring import measure, megabytes, milliseconds, print_header, print_row

PARTS = [
    {"class": "free"},
    {"class": "bounds", "lower": 0},
    {"class": "small"},
    {"class": "sparse"},
    {"class": "quantile", "tau": 0.9},
    {"class": "huber", "threshold": 0.2},
    {"class": "close_entries"},
    {"class": "smooth", "weight": 1e4},
    {"class": "smooth", "order": 4, "weight": 1e12},
    {"class": "trend_filter", "order": 1, "weight": 10},
    {"class": "trend_filter", "weight": 1e4},
    {"class": "trend_filter", "order": 3, "weight": 1e4},
    {"class": "polynomial", "degree": 3},
    {"class": "periodic", "period": 168},
    {"class": "periodic_smooth", "period": 8760, "zero_mean": True},
    {"class": "quasi_periodic", "period": 168},
    {"class": "fourier", "period": 365.25, "harmonics": 5},
    {"class": "monotone"},
    {"class": "composite", "terms": [{"penalty": "abs", "order": 1}, {"penalty": "square"}]},
    {"class": "group_sparse"},
    {"class": "finite_set", "values": [-1, 0, 1]},
    {"class": "markov", "values": [-1, 1], "transition_cost": [[0, 1], [1, 0]]},
    {"class": "single_jump"},
    {"class": "piecewise_constant", "weight": 5},
    {"class": "piecewise_constant", "max_jumps": 5},
    {"class": "cardinality", "max_nonzeros": 100},
    {"class": "log_huber", "threshold": 0.2},
]
VECTOR_CLASSES = {"close_entries", "group_sparse"}


def signal(rows, columns):
    """A slow wave, steps and noise, with a gap in every fifty entries."""
    random = np.random.default_rng(0)
    t = np.arange(rows)[:, None]
    y = np.sin(t / 3000) + t // 7000 % 2 + 0.3 * random.standard_normal((rows, columns))
    return np.where(random.random(y.shape) < 0.02, np.nan, y)


def run_checked(folder, part, rows):
    y = signal(rows, 3 if part["class"] in VECTOR_CLASSES else 1)
    run = measure(folder, {"components": [part]}, y, repeats=3)
    assert run["status"] in ("optimal", "converged"), part
    assert np.isfinite(run["fit"]).all(), part
    # The objective holds the squared residual, and cannot be above that of a constant.
    assert np.nansum((y.T.ravel() - run["fit"]) ** 2) <= run["objective"] * (1 + 1e-9) + 1e-9, part
    constant = part.get("values", [0])[-1]
    assert run["objective"] <= np.nansum((y - constant) ** 2), part
    return run


def main(folder):
    print_header("class", "parameters", "1e5 rows", "1e6 rows", "ratio", "memory, 1e5", "1e6")
    for part in PARTS:
        short, long = (run_checked(folder, part, rows) for rows in (100_000, 1_000_000))
        parameters = json.dumps({key: value for key, value in part.items() if key != "class"})
        print_row(f"`{part['class']}`", parameters[1:-1].replace('"', ""),
                  milliseconds(short["solve_seconds"]), milliseconds(long["solve_seconds"]),
                  f"{long['solve_seconds'] / short['solve_seconds']:.1f}",
                  megabytes(short), megabytes(long))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
