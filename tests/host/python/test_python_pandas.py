"""The index gives the times and comes back; columns serve as signals, regressors and keys."""
import datetime

import numpy as np
import pytest

from support.fleets import MODEL
from support.models import TREND

sd = pytest.importorskip("sigdec")
pd = pytest.importorskip("pandas")
pytestmark = pytest.mark.filterwarnings("error::sigdec.SigdecWarning")

LINE = {"components": [TREND]}
GRIDS = {
    "days": pd.date_range("2024-02-10", periods=40, name="day"),
    "month ends": pd.date_range("2020-01-31", periods=40, freq="M"),
    "hours into summer": pd.date_range("2024-03-29 13:00", periods=40, freq="H", tz="Europe/Paris"),
    "hours in autumn": pd.date_range("2024-10-26 12:00", periods=40, freq="H", tz="Europe/Paris"),
    "days into summer": pd.date_range("2024-02-23", periods=40, tz="Europe/Paris"),
    "days across spring": pd.date_range("2024-03-20", periods=40, tz="Europe/Paris"),
    "quarters": pd.period_range("2001Q1", periods=40, freq="Q"),
    "durations": pd.timedelta_range(0, periods=40, freq="250ms"),
    "integers": pd.Index(np.arange(40) * 5 + 100, name="step"),
    "floats": pd.Index(np.arange(40) / 4)}


@pytest.mark.parametrize("name", GRIDS)
def test_the_index_comes_back_with_its_gaps_and_the_horizon(name):
    grid = GRIDS[name]
    line = pd.Series(np.arange(40.0), grid)
    result = sd.decompose(line.iloc[np.r_[0:7, 10:35]], {**LINE, "horizon": 5})
    pd.testing.assert_index_equal(result.fit.index, grid)
    np.testing.assert_allclose(result.fit, line, atol=1e-8)
    assert result.observed.isna().sum() == 8
    assert sd.decompose(line, LINE).fit.index is grid


def test_labels_are_rows_and_dates_are_times():
    assert list(sd.decompose(pd.Series([1, 2, 3], list("cab")), LINE).fit.index) == list("cab")
    days = [datetime.date(2024, 1, day) for day in (1, 2, 3, 5, 6)]
    assert len(sd.decompose(pd.Series([1, 2, 3, 5, 6], days), LINE).fit) == 6
    by_row = {**LINE, "data": {"time": False}}
    assert len(sd.decompose(pd.Series([1, 2, 3, 5, 6], days), by_row).fit) == 5


@pytest.mark.parametrize("form", ["2024-01-0{}", "2024-01-0{}T06:00:00+02:00"])
def test_iso_text_is_dates(form):
    frame = pd.DataFrame({"day": [form.format(day) for day in (1, 2, 3, 5, 6)], "y": 1.0})
    for y in (frame, frame.set_index("day")):
        assert sd.decompose(y, LINE).fit.index[3] == pd.Timestamp(form.format(4))
    with pytest.raises(sd.InputError, match="holds no times"):
        sd.decompose(frame.assign(day="1/2/24"), {**LINE, "data": {"time": "day"}})


def test_the_data_block_applies():
    y = pd.Series([3, 1, 5, -999, 2, 4], [2, 0, 2, 3, 1, 4])
    with pytest.warns(sd.SigdecWarning) as caught:
        result = sd.decompose(y, {**LINE, "data": {"duplicates": "sum", "missing": [-999]}})
    np.testing.assert_array_equal(result.observed, [1, 2, 8, np.nan, 4])
    assert any("position 2" in str(warning.message) for warning in caught)


@pytest.mark.parametrize("dtype", ["Int64", "Float64", object])
def test_pandas_own_missing_value(dtype):
    y = pd.Series([1, 2, pd.NA, 4, 5], dtype=dtype)
    assert sd.decompose(y, LINE).fit[2] == pytest.approx(3)
    assert sd.decompose(pd.DataFrame({"a": y, "b": y}), LINE).fit["b"][2] == pytest.approx(3)


def test_a_frame_gives_signals_regressors_and_times():
    random = np.random.default_rng(0)
    price, holiday = random.normal(size=40), random.random(40) < 0.2
    frame = pd.DataFrame({"day": GRIDS["days"], "note": "text", "a": 5 - 3 * price + 2 * holiday,
                          7: 4 * price, "price": price, "holiday": holiday})
    model = {"components": [TREND, {"class": "basis", "columns": ["price", "holiday"]}]}
    result = sd.decompose(frame, model)
    assert list(result.fit) == ["a", 7] and result.fit.index.equals(GRIDS["days"])
    np.testing.assert_allclose(result.to_frame()["basis", 7], 4 * price, atol=1e-3)

    named = {**model, "data": {"columns": ["a"], "time": "day"}}
    one = sd.decompose(frame.astype({"day": str}), named)
    np.testing.assert_allclose(one["trend"], 5, atol=1e-3)
    assert one.fit.index.equals(GRIDS["days"])
    with pytest.raises(sd.InputError, match='"price"'):
        sd.decompose(frame.rename(columns={"price": "prize"}), named)


@pytest.mark.parametrize("y, words", [
    (pd.Series([1, 2, 3], pd.to_datetime(["2024-01-01", None, "2024-01-03"])), "NaT"),
    (pd.Series([], dtype=float), "no rows"),
    (pd.DataFrame({"a": list("xyz"), "b": list("xyz")}), "no column of numbers"),
    (pd.DataFrame({"shop": list("xyz"), "sales": 1.0}), "map_series")])
def test_bad_tables(y, words):
    with pytest.raises(sd.InputError, match=words):
        sd.decompose(y, MODEL)


def test_map_series_skips_a_bad_series_and_refuses_a_bad_model(long_table):
    long_table.loc[long_table["shop"] == 97, "sales"] = np.nan
    with pytest.warns(sd.SigdecWarning, match="skipped series 97"):
        fleet = sd.map_series(sd.decompose, long_table.sort_values("date", kind="stable"), MODEL)
    assert list(fleet) == [key for key in range(100, 88, -1) if key != 97]
    assert isinstance(fleet.failures[97], sd.InputError)
    for key, result in fleet.items():
        alone = long_table[long_table["shop"] == key].set_index("date")["sales"]
        assert result == sd.decompose(alone, MODEL)
    with pytest.raises(sd.InputError, match="none of 2 series.*smoth"):
        sd.map_series(sd.validate, {1: [1, 2], 2: [3, 4]}, {"components": [{"class": "smoth"}]})


def test_keys_may_be_a_level_of_the_index(long_table):
    assert (sd.map_series(sd.decompose, long_table.set_index(["shop", "date"]), MODEL, by="shop")
            == sd.map_series(sd.decompose, long_table, MODEL))
    assert long_table["shop"].nunique() == 12
