"""The package as the build leaves it, for these tests and the processes that they start."""
import os
import sys

import pytest

from support.program import BUILD

sys.path.insert(0, str(BUILD / "python"))
os.environ.update(PYTHONPATH=str(BUILD / "python"), SIGDEC_PLUGIN_PATH="", MPLBACKEND="agg")


@pytest.fixture
def long_table():
    import pandas as pd

    from support.fleets import shop
    return pd.concat([
        pd.DataFrame({"shop": 100 - i, "date": pd.date_range("2024-01-01", periods=50 + i),
                      "sales": shop(i, 50 + i)[0]}) for i in range(12)], ignore_index=True)
