"""The monograph's search on its switching signal: 21 weights, 21 heights and 10 draws."""
import json
import os
import tempfile
from pathlib import Path

from measuring import SHARED, print_header, print_row, seconds_of
from support.program import Program

GRIDS = {"smooth.weight": {"log": [0.1, 1e6], "count": 21},
         "switch.values.1": {"linear": [0.1, 2], "count": 21}}


def search(sigdec, *settings):
    before = os.times().children_user
    seconds, _ = seconds_of(lambda: sigdec(
        "tune", SHARED / "cases/switching/model.json", "-o", "best.json", "--summary", "s.json",
        "--threads", 2, "--set", f"tune={json.dumps(GRIDS)}", *settings))
    summary = sigdec.read_json("s.json")
    weight, height = summary["best"].values()
    assert len(summary["trials"]) == 441
    assert abs(height - 0.7816) <= 0.095 or "solver.search=0" in settings
    return (f"{weight:.3g}", height, f"{summary['test_mse']:.4f}", f"{seconds:.1f} s",
            f"{os.times().children_user - before:.1f} s")


def main():
    print_header("4,410 solves on two threads", "weight", "height", "test MSE", "time",
                 "processor time")
    with tempfile.TemporaryDirectory() as folder:
        sigdec = Program(Path(folder))
        print_row("default", *search(sigdec))
        for effort in (1, 0):
            print_row(f"search {effort}", *search(sigdec, "--set", f"solver.search={effort}"))


if __name__ == "__main__":
    main()
