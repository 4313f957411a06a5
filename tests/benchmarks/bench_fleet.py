"""Fleets of daily series, file to file, against a loop over R's robust stl."""
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from measuring import PROGRAM, median_run, megabytes, milliseconds, print_header, print_row
from support.fleets import MODEL, shop, write_years
from support.program import BUILD

SERIES = 10_000
CHECKED = 100

# The loop is also timed by itself, since base R reads and writes tables slowly.
STL_LOOP = """
fleet <- read.csv("fleet.csv", colClasses = c("character", "character", "numeric"))
sales <- split(fleet$sales, factor(fleet$shop, unique(fleet$shop)))
times <- system.time(parts <- lapply(sales, function(y)
  stl(ts(y, frequency = 7), s.window = "periodic", robust = TRUE)$time.series))
write.csv(cbind(fleet, do.call(rbind, parts)), "stl.csv", row.names = FALSE, quote = FALSE)
cat(times[["elapsed"]], times[["user.self"]] + times[["sys.self"]])
"""


def timed(folder, *command):
    printed = subprocess.check_output(
        ["/usr/bin/time", "-f", "%e %U %S %M", "-o", "time", *command], cwd=folder)
    wall, user, system, peak = map(float, (folder / "time").read_text().split())
    return {"wall": wall, "processor": user + system, "peak_bytes": 1024 * peak, "printed": printed}


def run_sigdec(folder, *options):
    command = [PROGRAM, "run", "model.json", "--quiet", "-o", "parts.csv", *options]
    return median_run([timed(folder, *command) for _ in range(3)], "wall")


def run_dask(folder, count):
    """From a long table in memory to results at the client. Counts the time of every process."""
    sys.path.insert(0, str(BUILD / "python"))
    import distributed
    import sigdec.dask

    table = pd.read_csv(folder / "fleet.csv", parse_dates=["date"], nrows=365 * count)
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1",
                                  dashboard_address=None, scheduler_kwargs={"dashboard": False},
                                  local_directory=str(folder)) as cluster:
        with distributed.Client(cluster) as client:
            def clocks():
                workers = sum(client.run(time.process_time).values())
                return np.array([time.perf_counter(), time.process_time() + workers,
                                 time.process_time()])

            sigdec.dask.map_series(sigdec.decompose, table[:365 * 8], MODEL)
            start = clocks()
            fleet = sigdec.dask.map_series(sigdec.decompose, table, MODEL)
            spent = dict(zip(["wall", "processor", "client"], clocks() - start))
    written = pd.read_csv(folder / "parts.csv", nrows=len(table), float_precision="round_trip")
    assert np.array_equal(np.concatenate([result.fit for result in fleet.values()]), written["fit"])
    return spent


def trend_error(table):
    """The RMS distance from the true trends, over the first series."""
    truth = np.concatenate([shop(i, 365)[1] for i in range(CHECKED)])
    return np.sqrt(np.mean((pd.read_csv(table, nrows=len(truth))["trend"] - truth) ** 2))


def print_run(name, count, run):
    print_row(name, f"{count:,}", milliseconds(run["wall"]), milliseconds(run["processor"] / count),
              megabytes(run) if "peak_bytes" in run else "")


def main(folder):
    (folder / "model.json").write_text(json.dumps(MODEL))
    (folder / "loop.R").write_text(STL_LOOP)
    print_header("work", "series of 365 days", "time", "processor time a series", "peak memory")
    for count in (SERIES // 10, SERIES):
        write_years(folder / "fleet.csv", count)
        ours = run_sigdec(folder)
        print_run(f"sigdec, file to file, {len(os.sched_getaffinity(0))} cores", count, ours)
        print_run("the same with `--summary`", count, run_sigdec(folder, "--summary", "s.json"))
        assert json.loads((folder / "s.json").read_text())["counts"] == {"optimal": count}
    dask = run_dask(folder, SERIES // 5)
    print_run("`sigdec.dask`, pandas to pandas, 2 workers", SERIES // 5, dask)
    print_run("its client and scheduler alone", SERIES // 5, {**dask, "processor": dask["client"]})
    peer = timed(folder, "Rscript", "loop.R")
    loop = dict(zip(["wall", "processor"], map(float, peer["printed"].split())))
    print_run("R's robust `stl`, file to file", SERIES, peer)
    print_run("its loop alone, without files", SERIES, loop)

    errors = [trend_error(folder / name) for name in ("parts.csv", "stl.csv")]
    assert errors[0] < 0.3, errors
    print(f"\nsigdec is {peer['wall'] / ours['wall']:.1f} times as fast file to file (target: 5), "
          f"and {loop['wall'] / ours['wall']:.1f} times as fast as the loop alone. "
          f"RMS error of the trend: {errors[0]:.2f}, and {errors[1]:.2f} for stl.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
