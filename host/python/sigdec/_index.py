"""From a pandas index to the times of the observations, and from the grid back to an index."""
from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd  # type: ignore[import]

from . import _native

_DATED = pd.DatetimeIndex, pd.PeriodIndex
_ZONE = r":\d.*[Z+-]"


def as_times(labels: Any) -> Any:
    """An index or a column as an index, with any dates or durations in pandas' own type."""
    index = labels if isinstance(labels, pd.Index) else pd.Index(labels)
    if index.inferred_type == "string" and _is_iso(index[:1]) and _is_iso(index):
        try:
            index = pd.to_datetime(index, utc=index.str.contains(_ZONE).any() or None)
        except ValueError:
            return index
    if index.inferred_type in ("date", "datetime"):
        is_aware = any(getattr(time, "tzinfo", None) for time in index)
        return pd.to_datetime(index, utc=is_aware or None)
    return pd.to_timedelta(index) if index.inferred_type == "timedelta" else index


def only_dated_column(frame: Any) -> int | None:
    """Columns of text count only where none has the type of dates."""
    kinds = [dtype.kind for dtype in frame.dtypes]
    dated = [i for i, kind in enumerate(kinds) if kind == "M"] or [
        i for i, kind in enumerate(kinds)
        if kind == "O" and isinstance(as_times(frame.iloc[:, i]), _DATED)]
    return dated[0] if len(dated) == 1 else None


def _is_iso(texts: Any) -> bool:
    """Dates in any other form could be misread."""
    return bool(texts.str.match(r"\d{4}-\d\d", na=False).all())


def native_times(index: Any) -> _native.Times | None:
    """None for an index of labels, whose rows follow one another as they stand."""
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if isinstance(index, pd.TimedeltaIndex):
        index = pd.Timestamp(0) + index
    if isinstance(index, pd.DatetimeIndex):
        utc = _nanoseconds(index)
        minutes = (_nanoseconds(index.tz_localize(None)) - utc) // 60_000_000_000
        offsets = minutes.astype(np.int16).tobytes() if index.tz else b""
        return _native.Times(True, utc.tobytes(), offsets)
    if index.dtype.kind in "iuf":
        return _native.Times(False, index.to_numpy(float, na_value=np.nan).tobytes(), b"")
    return None


def result_index(index: Any, solved: _native.Decomposition, rows: int, gives_times: bool) -> Any:
    """The grid, horizon included, as an index of the same kind as `index`."""
    if not gives_times:
        beyond = pd.RangeIndex(len(index), rows)
        return index.append(beyond).rename(index.name) if len(beyond) else index
    if solved.numbers():
        grid = pd.Index(np.frombuffer(solved.numbers()))
        if index.dtype.kind in "iu" and (grid % 1 == 0).all():
            grid = grid.astype(np.int64)
    else:
        grid = _calendar_index(index, solved)
    return index if grid.equals(index) else grid.rename(index.name)


def _nanoseconds(index: Any) -> Any:
    return index.values.astype("datetime64[ns]").view(np.int64)


def _calendar_index(index: Any, solved: _native.Decomposition) -> Any:
    local = pd.DatetimeIndex(np.frombuffer(solved.local_times(), "datetime64[us]"))
    if isinstance(index, pd.PeriodIndex):
        periods = local.to_period(index.freq)
        return periods if periods.is_unique else local
    if isinstance(index, pd.TimedeltaIndex):
        return local - pd.Timestamp(0)
    if index.tz is None:
        return local
    # Days follow the local clock, also across a change of the clocks within a gap or the horizon.
    if (local - local.normalize()).nunique() == 1:
        return local.tz_localize(index.tz, np.ones(len(local), bool), "shift_forward")
    utc = local - pd.to_timedelta(np.frombuffer(solved.offsets(), np.int64), unit="min")
    return utc.tz_localize("UTC").tz_convert(index.tz)
