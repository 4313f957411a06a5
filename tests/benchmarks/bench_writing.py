"""Writing the parts table, against pandas' to_csv on the same ten million values."""
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from measuring import PROGRAM, milliseconds, print_header, print_row, seconds_of

ROWS = 2_500_000  # of four numbers each


def main(folder):
    y = np.cumsum(np.random.default_rng(0).normal(size=ROWS))
    pd.DataFrame({"y": y}).to_csv(folder / "data.csv", index=False)
    model = {"data": {"file": "data.csv"}, "components": [{"class": "smooth"}]}
    (folder / "model.json").write_text(json.dumps(model))

    command = [PROGRAM, "run", "model.json", "--quiet", "-o", "parts.csv"]
    ours = {name: seconds_of(lambda: subprocess.run(command + options, cwd=folder, check=True))[0]
            for name, options in [("all cores", []), ("one thread", ["--threads", "1"])]}
    parts = pd.read_csv(folder / "parts.csv", float_precision="round_trip")
    assert np.array_equal(parts["observed"], y)
    assert np.allclose(parts["fit"] + parts["residual"], y, rtol=0, atol=1e-9)
    theirs, _ = seconds_of(lambda: parts.to_csv(folder / "pandas.csv", index=False))

    print_header("10 million values", "sigdec: read, solve and write", "pandas: write", "ratio")
    for name, seconds in ours.items():
        print_row(name, milliseconds(seconds), milliseconds(theirs), f"{theirs / seconds:.1f}×")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
