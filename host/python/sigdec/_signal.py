"""From arrays and pandas objects to the core's signal, and back to the same kind of object."""
from __future__ import annotations

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import InputError
from ._model import Model


def is_pandas(value: Any, *kinds: str) -> bool:
    """Whoever holds a pandas object has imported pandas, so this need not."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and any(isinstance(value, getattr(pandas, kind)) for kind in kinds)


def read_signal(y: Any, model: Model, session: _native.Session) -> ArraySignal | PandasSignal:
    """Gives y to the session."""
    if is_pandas(y, "Series", "DataFrame"):
        return PandasSignal(y, model, session)
    return ArraySignal(y, session)


def _floats(values: Any, place: str) -> NDArray[np.float64]:
    if getattr(getattr(values, "dtype", None), "kind", "f") in "cmM":
        raise InputError(f"{place} holds {values.dtype}, not real numbers")
    is_masked = isinstance(values, np.ma.MaskedArray)
    try:
        if is_pandas(values, "Series"):
            values = values.to_numpy(float if values.dtype.kind == "f" else object, na_value=np.nan)
        floats = np.asarray(values, dtype=float)
        return np.where(values.mask, np.nan, floats) if is_masked else floats
    except (TypeError, ValueError) as error:
        raise InputError(f"{place} must hold numbers, with NaN for a gap: {error}") from None


class ArraySignal:
    def __init__(self, y: Any, session: _native.Session) -> None:
        values = _floats(y, "y")
        if values.ndim not in (1, 2) or values.size == 0:
            raise InputError(f"y has the shape {values.shape}; give T values, or T rows of columns")
        self.is_flat = values.ndim == 1
        columns = values.reshape(len(values), -1).T
        names = ["y"] if self.is_flat else [str(i) for i in range(len(columns))]
        session.columns_among(names, False)
        session.read(names, [(i, column.tobytes()) for i, column in enumerate(columns)], [], None,
                     True)

    def parts(self, solved: _native.Decomposition) -> dict[str, Any]:
        return {name: values[:, 0] if self.is_flat else values
                for name, values in _arrays(solved).items()}


class PandasSignal:
    def __init__(self, y: Any, model: Model, session: _native.Session) -> None:
        from . import _index

        is_table = is_pandas(y, "DataFrame")
        frame = y if is_table else y.to_frame("y" if y.name is None else y.name)
        if is_table:
            _refuse_long_table(frame, model)
        names = [str(label) for label in frame.columns]
        if len(set(names)) < len(names):
            raise InputError("y has two columns of one name; rename one")
        self.labels = dict(zip(names, frame.columns))
        time = _time_column(frame, model) if is_table else None
        self.index = _index.as_times(frame.index if time is None else _index.parse_dates(
            frame.set_index(frame.iloc[:, time]).index, names[time]))
        times = None if model._data_key("time") is False else _index.native_times(self.index)
        self.gives_times = times is not None

        chosen, regressors = session.columns_among(names, is_table)
        values = chosen or [i for i in range(len(names)) if i != time and i not in regressors
                            and (len(names) == 1 or _holds_numbers(frame.iloc[:, i]))]
        if not values:
            raise InputError("y has no column of numbers to decompose; name one in data.columns")

        def columns(positions: list[int]) -> list[tuple[int, bytes]]:
            return [(i, _floats(frame.iloc[:, i], f"y: column {names[i]!r}").tobytes())
                    for i in positions]

        session.read(names, columns(values), columns(regressors), times, bool(chosen))
        self.is_flat = len(values) == 1

    def parts(self, solved: _native.Decomposition) -> dict[str, Any]:
        from . import _index

        pandas = sys.modules["pandas"]
        arrays = _arrays(solved)
        index = _index.result_index(self.index, solved, len(arrays["fit"]), self.gives_times)
        labels = [self.labels.get(name, name) for name in solved.columns]
        return {name: pandas.Series(values[:, 0], index, name=name) if self.is_flat
                else pandas.DataFrame(values, index, labels) for name, values in arrays.items()}


def _holds_numbers(column: Any) -> bool:
    kind = sys.modules["pandas"].api.types.infer_dtype(column, skipna=True)
    return kind in ("integer", "floating", "mixed-integer-float", "decimal")


def _arrays(solved: _native.Decomposition) -> dict[str, NDArray[np.float64]]:
    return {name: np.frombuffer(solved.signal(k)).reshape(len(solved.columns), -1).T
            for k, name in enumerate(solved.names)}


def label_of(frame: Any, column: Any) -> Any:
    """The label of a column that a model names, by name or position from 1; None when absent."""
    if type(column) is int:
        return frame.columns[column - 1] if 1 <= column <= frame.shape[1] else None
    return next((label for label in frame.columns if str(label) == column), None)


def _refuse_long_table(frame: Any, model: Model) -> None:
    by, pivot = (label_of(frame, model._data_key(key)) for key in ("by", "pivot"))
    if by is not None and frame[by].nunique(dropna=False) > 1:
        raise InputError("data.by makes many series; use sigdec.map_series")
    if pivot is not None:
        raise InputError("data.pivot is for files; reshape y with DataFrame.pivot")


def _time_column(frame: Any, model: Model) -> int | None:
    """That of data.time; or else, where the index has no dates, the only column that has."""
    named = model._data_key("time")
    if named is False:
        return None
    labels = [label_of(frame, column) for column in (named if isinstance(named, list) else [named])]
    if len(labels) > 1 and any(label is not None for label in labels):
        raise InputError("data.time names several columns; join them with pandas.to_datetime")
    if labels and labels[0] is not None:
        return list(frame.columns).index(labels[0])
    if isinstance(named, str) and frame.index.name is None and frame.index.dtype.kind in "iu":
        raise InputError(f"data.time: y has no column {named!r}; correct it, or remove the key")
    dated = [i for i, dtype in enumerate(frame.dtypes) if dtype.kind == "M"]
    return dated[0] if len(dated) == 1 and frame.index.dtype.kind in "iu" else None
