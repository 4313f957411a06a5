"""Hides blocks of public series, and compares the suggested model's fill with two peers.

`suggest` sees only the series with its blocks already hidden. R's na.interp is told the periods.
"""
import io
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from measuring import SHARED, print_header, print_row
from support.program import Program

DRAWS = 10
SERIES = [("AirPassengers", [12], [3, 12]), ("co2_weekly_mlo", [365.25 / 7], [4, 26]),
          ("nyc_taxi", [48, 336], [6, 48]), ("taylor", [48, 336], [6, 48]), ("nile", [1], [2, 5])]

NA_INTERP = """
suppressMessages(library(forecast))
periods <- as.numeric(commandArgs(trailingOnly = TRUE))
fill <- function(y) as.numeric(na.interp(
  if (length(periods) > 1) msts(y, periods) else ts(y, frequency = periods)))
write.csv(sapply(read.csv("hidden.csv"), fill), "filled.csv", row.names = FALSE)
"""


def read_series(sigdec, name):
    """The series on its time grid, and the processor time of `suggest` on the whole file."""
    before = os.times().children_user
    sigdec("suggest", SHARED / f"data/{name}.csv", "-o", "m.json")
    seconds = os.times().children_user - before
    table = pd.read_csv(io.StringIO(sigdec("run", "m.json").stdout), index_col=0)
    return table["observed"], seconds


def hide_blocks(y, block, seed):
    """Hides a tenth of the series in runs that touch neither each other nor its ends."""
    starts = np.arange(block, len(y) - 2 * block, 2 * block)
    hidden = y.copy()
    count = max(1, round(0.1 * len(y) / block))
    for start in np.random.default_rng(seed).choice(starts, count, replace=False):
        hidden.iloc[start:start + block] = np.nan
    return hidden


def fill_by_sigdec(sigdec, y):
    sigdec.write("series.csv", y.to_csv())
    sigdec("suggest", "series.csv", "-o", "m.json")
    return sigdec.run("m.json")[0].numbers("fit")


def fill_by_r(sigdec, draws, periods):
    sigdec.write("hidden.csv", pd.DataFrame(np.transpose(draws)).to_csv(index=False, na_rep="NA"))
    sigdec.write("fill.R", NA_INTERP)
    subprocess.run(["Rscript", "fill.R", *map(str, periods)], cwd=sigdec.folder, check=True)
    return pd.read_csv(sigdec.folder / "filled.csv").values.T


def compare(sigdec, y, periods, block):
    draws = [hide_blocks(y, block, seed) for seed in range(DRAWS)]
    scored = np.isnan(draws) & y.notna().values
    fills = ([fill_by_sigdec(sigdec, draw) for draw in draws],
             [draw.interpolate() for draw in draws], fill_by_r(sigdec, draws, periods))
    errors = [np.sqrt(np.mean((np.array(fill) - y.values)[scored] ** 2)) for fill in fills]
    assert np.isfinite(errors).all()
    return [f"**{e:.4g}**" if e == min(errors) else f"{e:.4g}" for e in errors]


def main():
    print_header("series", "`suggest`, processor time", "block", "sigdec", "linear", "`na.interp`")
    with tempfile.TemporaryDirectory() as folder:
        sigdec = Program(Path(folder))
        for name, periods, blocks in SERIES:
            y, seconds = read_series(sigdec, name)
            for block in blocks:
                print_row(name, f"{seconds:.2f} s", block, *compare(sigdec, y, periods, block))


if __name__ == "__main__":
    main()
