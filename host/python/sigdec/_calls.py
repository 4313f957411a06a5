"""The four things to do with one signal."""
from __future__ import annotations

import json
import operator
from dataclasses import dataclass
from typing import Any

from . import _native
from ._errors import InputError, warn
from ._model import Folders, Model, ModelLike, open_session
from ._results import Decomposition, Tuning, Validation
from ._signal import read_signal


def decompose(y: Any, model: ModelLike, *, intervals: float | None = None, replicates: int = 100,
              block: int | str | None = None, seed: int = 0, threads: int | None = None,
              plugin_dirs: Folders = ()) -> Decomposition:
    """Splits y into the components of a model.

    y is T values or T rows of columns: an array, a Series or a DataFrame. NaN is missing, and the
    index gives the times. The model is a dict or the path of a file.

    `intervals`, a level such as 0.9, adds bands from a bootstrap of `replicates` solves, which
    draws `block` rows (or a duration) together.
    """
    model = Model(model)
    session = open_session(model, plugin_dirs, threads)
    signal = read_signal(y, model, session)
    bootstrap = None if intervals is None else _native.Bootstrap(
        _share("intervals", intervals), _count("replicates", replicates, 2, 10**6),
        _rows(session, "block", block), _count("seed", seed, 0))
    solved = session.decompose(bootstrap)
    result = Decomposition(signal.parts(solved), json.loads(solved.summary))
    warn(result.warnings)
    return result


def validate(y: Any, model: ModelLike, *, holdout: float = 0.2, repeats: int | None = None,
             block: int | str | None = None, tail: int | str | None = None, seed: int = 0,
             threads: int | None = None, plugin_dirs: Folders = ()) -> Validation:
    """Measures how well a model predicts entries that it has not seen.

    Each of `repeats` draws (10) hides the share `holdout` of the known entries, in runs of `block`
    rows. With `tail` it hides that many last rows instead, once unless `repeats` says otherwise.
    Both lengths may be durations, such as "1 week".
    """
    model = Model(model)
    session = open_session(model, plugin_dirs, threads)
    read_signal(y, model, session)
    hidden = Holdout(holdout, repeats, block, tail, seed).native(session)
    result = Validation(json.loads(session.validate(hidden)))
    warn(result.warnings)
    return result


def tune(y: Any, model: ModelLike, *, holdout: float = 0.2, repeats: int | None = None,
         block: int | str | None = None, tail: int | str | None = None, seed: int = 0,
         threads: int | None = None, plugin_dirs: Folders = ()) -> Tuning:
    """Finds the values in the model's "tune" key with the least error, as `validate` measures it.

    Without that key it searches every weight.
    """
    search = Search(y, Model(model), Holdout(holdout, repeats, block, tail, seed), plugin_dirs,
                    threads)
    result = search.pick_best(search.session.score(range(search.batches)))
    warn(result.warnings)
    return result


def suggest(y: Any, *, threads: int | None = None, plugin_dirs: Folders = ()) -> Model:
    """A first model from the data alone. Print it to read what was chosen, and why."""
    placeholder = Model({"components": [{"class": "free"}]})
    session = open_session(placeholder, plugin_dirs, threads)
    read_signal(y, placeholder, session)
    text, comments, warnings = session.suggest()
    warn(warnings)
    return placeholder._replaced_by(text, comments)


@dataclass(frozen=True)
class Holdout:
    share: float
    repeats: int | None
    block: int | str | None
    tail: int | str | None
    seed: int

    def native(self, session: _native.Session) -> _native.Holdout:
        if self.tail is not None and self.block is not None:
            raise InputError("tail says what to hide by itself; leave out block")
        usual_repeats = 10 if self.tail is None else 1
        return _native.Holdout(
            _share("holdout", self.share),
            _count("repeats", usual_repeats if self.repeats is None else self.repeats, 1, 10**5),
            _rows(session, "block", self.block) or 1, _rows(session, "tail", self.tail),
            _count("seed", self.seed, 0))


class Search:
    """A tuning in batches of trials, which any process may score with the same outcome."""

    def __init__(self, y: Any, model: Model, holdout: Holdout, plugin_dirs: Folders,
                 threads: int | None) -> None:
        self.model = model
        self.session = open_session(model, plugin_dirs, threads)
        read_signal(y, model, self.session)
        self.batches = self.session.plan_tuning(holdout.native(self.session))

    def pick_best(self, trials: list[_native.Trial]) -> Tuning:
        best, summary = self.session.pick_best(trials)
        return Tuning(self.model._replaced_by(best, {}), json.loads(summary))


def _share(name: str, value: float) -> float:
    if not 0 < value < 1:
        raise InputError(f"{name} must lie strictly between 0 and 1, not {value}")
    return value


def _count(name: str, value: int, least: int, most: int = 2**63 - 1) -> int:
    if not least <= operator.index(value) <= most:
        raise InputError(f"{name} must be from {least} to {most}, not {value}")
    return value


def _rows(session: _native.Session, name: str, length: int | str | None) -> int:
    """0 for no length."""
    if length is None:
        return 0
    rows = round(session.rows_in(length)) if isinstance(length, str) else length
    return _count(f"{name}, in rows,", rows, 1, 10**9)
