"""Fixtures for the tests that run the program as its users do."""
import os
from pathlib import Path

import pytest

from support.program import ROOT, Program


@pytest.fixture
def sigdec(tmp_path):
    return Program(tmp_path)


@pytest.fixture(scope="session")
def shared():
    folder = Path(os.environ.get("SIGDEC_SHARED_DIR", ROOT.parent / "shared")).resolve()
    if not (folder / "cases").is_dir():
        pytest.skip(f"no known answers and public data in {folder}")
    return folder


def pytest_sessionfinish(session, exitstatus):
    """Lets CTest show a file as skipped when any of its tests was."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if exitstatus in (0, 5) and reporter.stats.get("skipped"):
        session.exitstatus = 77
