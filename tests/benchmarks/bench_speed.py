"""sigdec beside its fastest peers, in one run. Every answer is checked before its time counts."""
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import scipy.linalg
from sklearn.isotonic import isotonic_regression

import cvxopt_models
from measuring import (PROGRAM, SHARED, measure, megabytes, milliseconds, print_header, print_row,
                       run_case, seconds_of, stl_seconds)

MILLION = 1_000_000


def compare(work, run, peer, peer_seconds, least, aim, key="solve_seconds"):
    ratio = peer_seconds / run[key]
    verdict = "aim met" if ratio >= aim else "met" if ratio >= least else "**missed**"
    print_row(work, milliseconds(run[key]), megabytes(run), peer, milliseconds(peer_seconds),
              f"{ratio:.3g}×", f"{least}× / {aim}×", verdict)


def run_checked_case(folder, name):
    summary, parts, expected = run_case(folder, name)
    if "objective" in expected:
        assert abs(summary["objective"] / expected["objective"] - 1) <= 1e-6, name
    else:
        assert summary["objective"] <= expected["objective_at_most"], name
    return summary, parts


def against_stl(folder):
    summary, parts = run_checked_case(folder, "co2")
    compare("`co2`", summary, "R `stl`", stl_seconds(folder, parts.numbers("observed"), 52), 1, 2)
    summary, parts = run_checked_case(folder, "traffic")
    stl = stl_seconds(folder, np.log(parts.numbers("observed")), 168)
    compare("`traffic`", summary, "R `stl`", stl, 1, 2)
    compare("`strings`", run_checked_case(folder, "strings")[0], "7 of that `stl`", 7 * stl, 1, 2)


def against_cvxopt(folder):
    for name in ("degradation", "upper_envelope"):
        summary, parts = run_checked_case(folder, name)
        seconds, optimum = seconds_of(getattr(cvxopt_models, name)(parts.numbers("observed")), 3)
        assert abs(optimum / summary["objective"] - 1) <= 1e-5, (name, optimum)
        compare(f"`{name}`", summary, "CVXOPT", seconds, 20, 100)


def against_kernels(folder):
    random = np.random.default_rng(0)
    y = np.linspace(0, 10, MILLION) + random.standard_normal(MILLION)
    bands = 1600.0 * np.array([[1], [-4], [6]]) * np.ones(MILLION)
    bands[1, [1, -1]] = -2 * 1600
    bands[2, [0, 1, -2, -1]] = 1600 * np.array([1, 5, 5, 1])
    bands[2] += 1
    seconds, answer = seconds_of(lambda: scipy.linalg.solveh_banded(bands, y), 9)
    run = measure(folder, {"components": [{"class": "smooth", "weight": 1600}]}, y, 9)
    assert np.allclose(run["fit"], answer, rtol=0, atol=1e-8)
    compare("`smooth`, T = 1e6", run, "`solveh_banded`", seconds, 2, 4)

    seconds, answer = seconds_of(lambda: isotonic_regression(y), 9)
    run = measure(folder, {"components": [{"class": "monotone"}]}, y, 9)
    assert np.allclose(run["fit"], answer, rtol=0, atol=1e-9)
    compare("`monotone`, T = 1e6", run, "`isotonic_regression`", seconds, 1.5, 3)

    y -= 5
    for part, tau in [({"class": "sparse"}, 0.5), ({"class": "quantile", "tau": 0.8}, 0.8)]:
        run = measure(folder, {"components": [part]}, y, mode="mprox")
        assert np.allclose(run["fit"], y - np.clip(y, tau - 1, tau))
        compare(f"`{part['class']}`, one `mprox`, T = 1e6", run, "`memcpy`",
                run["memcpy_seconds"], 0.5, 1, key="mprox_seconds")


def whole_process(folder):
    command = [PROGRAM, "run", SHARED / "cases" / "co2" / "model.json", "-o", "parts.csv"]
    seconds, _ = seconds_of(
        lambda: subprocess.run(command, cwd=folder, check=True, stderr=subprocess.DEVNULL), 101)
    print(f"\nThe whole process on `co2`, file to file: {milliseconds(seconds)}"
          " (target 15 ms, aim 8 ms).")


def traffic_at_scale(folder):
    """The model of `traffic`, on a generated series with the same kinds of parts."""
    model = json.loads((SHARED / "cases" / "traffic" / "model.json").read_text())
    del model["data"]
    print_header("`traffic`'s model, rows", "time", "iterations", "doubles per entry")
    seconds = []
    for rows in (MILLION, 10 * MILLION):
        random = np.random.default_rng(1)
        t = np.arange(rows)
        knots = np.arange(0, rows + 20_000, 20_000)
        level = (7 + 0.6 * np.sin(2 * np.pi * t / 24) + 0.2 * np.sin(2 * np.pi * t / 168)
                 + 0.1 * np.sin(2 * np.pi * t / 8760) + 0.2 * random.standard_normal(rows)
                 + np.interp(t, knots, 0.1 * random.standard_normal(len(knots)))
                 - (random.random(rows // 24 + 1) < 0.003)[t // 24])
        level[random.random(rows) < 0.001] = np.nan
        run = measure(folder, model, np.exp(level), 3)
        assert run["status"] == "optimal"
        seconds.append(run["solve_seconds"])
        print_row(f"{rows:,}", milliseconds(seconds[-1]), run["iterations"],
                  f"{run['peak_bytes'] / 8 / rows:.1f}")
    print(f"\nTen times the rows cost {seconds[1] / seconds[0]:.1f} times as much"
          " (target: at most 12, in under 25 doubles).")


def main(folder):
    print_header("work", "sigdec", "peak memory", "peer", "its time", "ratio", "target / aim", "")
    against_kernels(folder)
    if not (SHARED / "cases").is_dir():
        print(f"\nSkipped the known cases: there are none in {SHARED}.")
        return
    against_stl(folder)
    against_cvxopt(folder)
    whole_process(folder)
    traffic_at_scale(folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
