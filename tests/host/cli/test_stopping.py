"""Runs that end early, and the progress line."""
import os
import pty
import signal
import subprocess
import time
from contextlib import contextmanager

import numpy as np

from support.models import TREND, UNRULY, save_problem
from support.program import PROGRAM, Parts

ENDLESS = {"method": "admm", "rho_scale": 1e6, "max_iterations": 10**6}


@contextmanager
def started(sigdec, fault, stderr=subprocess.PIPE):
    model = save_problem(sigdec, TREND, {"class": "unruly", "fault": fault}, solver=ENDLESS)
    command = [PROGRAM, "run", model, *UNRULY, "-o", "parts.csv", "--summary", "s.json"]
    with subprocess.Popen(command, cwd=sigdec.folder, stderr=stderr, text=True,
                          env={**os.environ, "TERM": "xterm"}) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for_the_solve(process):
    assert "solving\n" in iter(process.stderr.readline, "")


def test_an_iteration_limit_is_a_status(sigdec):
    model = save_problem(sigdec, TREND, {"class": "sparse", "weight": 0.01},
                         solver={"method": "bcd", "max_iterations": 2})
    parts, summary = sigdec.run(model, status=3)
    assert (summary["status"], summary["iterations"]) == ("max_iterations", 2)
    assert np.isfinite(parts.numbers("fit")).sum() == 60


def test_ctrl_c_writes_what_there_is(sigdec):
    with started(sigdec, "slow") as process:
        wait_for_the_solve(process)
        time.sleep(0.3)
        process.send_signal(signal.SIGINT)
        told = process.stderr.read()
        assert process.wait() == 3
    assert "Interrupted" in told and "\x1b" not in told
    assert sigdec.read_json("s.json")["status"] == "interrupted"
    assert np.isfinite(Parts((sigdec.folder / "parts.csv").read_text()).numbers("fit")).sum() == 60


def test_a_second_ctrl_c_kills_and_spares_the_earlier_result(sigdec):
    earlier = sigdec.write("parts.csv", "earlier")
    with started(sigdec, "hangs") as process:
        wait_for_the_solve(process)
        process.send_signal(signal.SIGINT)
        time.sleep(0.5)
        assert process.poll() is None
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
    assert earlier.read_text() == "earlier" and not (sigdec.folder / "s.json").exists()


def test_a_terminal_shows_progress(sigdec):
    screen, terminal = pty.openpty()
    with started(sigdec, "slow", stderr=terminal):
        os.close(terminal)
        shown = b""
        while b"\x1b[K" not in shown and len(shown) < 10_000:
            shown += os.read(screen, 1000)
    os.close(screen)
    assert b"\radmm: iteration " in shown
