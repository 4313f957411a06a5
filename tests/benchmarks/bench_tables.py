"""Reading tables, and reading and writing them, against pandas."""
import json
import resource
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from measuring import BUILD, PROGRAM, milliseconds, print_header, print_row, seconds_of

RANDOM = np.random.default_rng(0)


def save_model(folder, **data):
    model = {"data": {"file": "data.csv", **data}, "components": [{"class": "small"}]}
    (folder / "model.json").write_text(json.dumps(model))


def processor_seconds(action):
    before = resource.getrusage(resource.RUSAGE_SELF)
    action()
    after = resource.getrusage(resource.RUSAGE_SELF)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare_reading(folder, title, frame, saving=None, reading=None, **data):
    """The best of three, in processor time; sigdec's includes finding the formats and the grid."""
    frame.to_csv(folder / "data.csv", **(saving or {}))
    save_model(folder, **data)
    command = [BUILD / "tests" / "sigdec_measure_reading", "model.json"]
    runs = [json.loads(subprocess.check_output(command, cwd=folder)) for _ in range(3)]
    assert np.isclose(runs[0]["sum"], frame.select_dtypes("number").sum().sum(), rtol=1e-9)
    ours = min(run["processor_seconds"] for run in runs)
    theirs = min(processor_seconds(lambda: pd.read_csv(folder / "data.csv", **(reading or {})))
                 for _ in range(3))
    print_row(title, milliseconds(ours), milliseconds(theirs), f"{theirs / ours:.1f}×")


def timed_frame(rows, columns):
    index = pd.date_range("2000-01-01", periods=rows, freq="min", name="time")
    return pd.DataFrame(RANDOM.normal(100, 10, (rows, columns)), index).add_prefix("y")


def compare_whole_run(folder):
    """One column in; a table of ten million values out."""
    frame = timed_frame(2_500_000, 1)
    frame.to_csv(folder / "data.csv")
    save_model(folder)
    command = [PROGRAM, "run", "model.json", "--quiet", "-o", "parts.csv"]
    ours, _ = seconds_of(lambda: subprocess.run(command, cwd=folder, check=True))

    def with_pandas():
        y = pd.read_csv(folder / "data.csv", index_col=0, parse_dates=True)["y0"]
        parts = pd.DataFrame({"observed": y, "fit": y / 2, "residual": y / 2, "small": y / 2})
        parts.to_csv(folder / "pandas.csv")

    theirs, _ = seconds_of(with_pandas)
    written = pd.read_csv(folder / "parts.csv", usecols=["observed"], float_precision="round_trip")
    assert np.array_equal(written["observed"], frame["y0"])
    print_header("file to file, elapsed", "sigdec run", "pandas", "ratio")
    print_row("2.5 million values in, 10 million out", milliseconds(ours), milliseconds(theirs),
              f"{theirs / ours:.1f}×")


def main(folder):
    dates = {"index_col": 0, "parse_dates": True}
    frame = timed_frame(1_000_000, 10)
    print_header("reading, processor time", "sigdec", "pandas", "ratio")
    compare_reading(folder, "10 million values of 17 digits", frame, reading=dates)
    compare_reading(folder, "10 million values of 3 decimals", frame.round(3), reading=dates)
    german = {"sep": ";", "decimal": ","}
    compare_reading(folder, "the same with decimal commas", frame.round(3), german,
                    {**dates, **german})
    days = pd.date_range("2023-01-01", periods=365).strftime("%Y-%m-%d")
    keys = [f"s{i}" for i in range(10_000)]
    index = pd.MultiIndex.from_product([keys, days], names=["id", "date"])
    fleet = pd.DataFrame({"y": RANDOM.normal(100, 10, len(index)).round(3)}, index)
    compare_reading(folder, "10,000 series of 365 days", fleet, reading={"parse_dates": ["date"]},
                    by="id")
    compare_whole_run(folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
