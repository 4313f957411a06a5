"""What the benchmarks share: cold solves of sigdec, R's stl, and tables."""
import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from support.program import BUILD, PROGRAM, ROOT, Parts  # noqa: E402

SHARED = Path(os.environ.get("SIGDEC_SHARED_DIR", ROOT.parent / "shared")).resolve()

STL = """
arguments <- commandArgs(trailingOnly = TRUE)
y <- readBin(arguments[1], "double", file.size(arguments[1]) / 8)
y <- ts(approx(seq_along(y), y, seq_along(y), rule = 2)$y, frequency = as.numeric(arguments[2]))
seconds <- replicate(41, { start <- Sys.time(); stl(y, s.window = 7); Sys.time() - start })
cat(median(as.numeric(seconds)))
"""


def seconds_of(action, repeats=1):
    """The median time of `action`, and its last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = action()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def stl_seconds(folder, y, period):
    """The median time of R's stl, warm, on y with its gaps filled by straight lines."""
    np.asarray(y, float).tofile(folder / "stl.f64")
    (folder / "stl.R").write_text(STL)
    return float(subprocess.check_output(["Rscript", "stl.R", "stl.f64", str(period)], cwd=folder))


def median_run(runs, key="solve_seconds"):
    return sorted(runs, key=lambda run: run[key])[len(runs) // 2]


def measure(folder, model, y, repeats=5, mode="solve"):
    """The median of `repeats` fresh processes of the library on y, with its fit."""
    y = np.asarray(y, float).reshape(len(y), -1)
    y.T.tofile(folder / "y.f64")
    (folder / "measured.json").write_text(json.dumps(model))
    command = [BUILD / "tests" / "sigdec_measure", mode, "measured.json", "y.f64",
               str(y.shape[1]), "fit.f64"]
    runs = [json.loads(subprocess.check_output(command, cwd=folder)) for _ in range(repeats)]
    return {**median_run(runs, f"{mode}_seconds"), "fit": np.fromfile(folder / "fit.f64")}


def run_case(folder, name, repeats=11):
    """The median summary of fresh runs of a known case, its parts, and its known answer."""
    case = SHARED / "cases" / name
    command = ["/usr/bin/time", "-f", "%M", "-o", "peak", PROGRAM, "run", case / "model.json",
               "--quiet", "-o", "parts.csv", "--summary", "summary.json"]
    runs = []
    for _ in range(repeats):
        subprocess.run(command, cwd=folder, check=True, stderr=subprocess.DEVNULL)
        runs.append(json.loads((folder / "summary.json").read_text()))
    summary = {**median_run(runs), "peak_bytes": 1024 * int((folder / "peak").read_text())}
    return (summary, Parts((folder / "parts.csv").read_text()),
            json.loads((case / "expected.json").read_text()))


def print_row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*titles):
    print()
    print_row(*titles)
    print_row(*["---"] * len(titles))


def milliseconds(seconds):
    return f"{seconds * 1e3:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def megabytes(run):
    return f"{run['peak_bytes'] / 1e6:.0f} MB"
