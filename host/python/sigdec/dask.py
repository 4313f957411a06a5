"""Many series, and the trials of a tuning, on a Dask cluster.

Every task is a pure function of its arguments, so Dask may run it again after it loses a worker,
and the results equal those of one machine.
"""
from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from itertools import chain
from typing import Any, TypeVar

import distributed

from . import _native
from ._calls import Holdout, Search
from ._errors import InputError, warn
from ._fleet import Fleet, Outcome, Result, attempt, check_failures, split
from ._model import Folders, Model, ModelLike
from ._results import Tuning

__all__ = ["map_series", "tune"]

_Item = TypeVar("_Item")
_TASKS_PER_THREAD = 4
_MOST_SERIES_PER_TASK = 200


def map_series(function: Callable[..., Result], series: Any, model: ModelLike, *,
               by: Hashable = None, client: Any = None, series_per_task: int | None = None,
               **options: Any) -> Fleet[Result]:
    """As sigdec.map_series, on the workers of `client`, by default the current one."""
    if series_per_task is not None and series_per_task < 1:
        raise InputError(f"series_per_task must be at least 1, not {series_per_task}")
    client, loaded = client or distributed.get_client(), Model(model)
    items = split(series, loaded, by)
    size = series_per_task or min(_share_of(client, len(items)), _MOST_SERIES_PER_TASK)

    def solve_series(part: Sequence[tuple[Hashable, Any]]) -> list[Outcome[Result]]:
        return [attempt(function, item, loaded, options) for item in part]

    fleet = Fleet(_spread(client, solve_series, items, size))
    warn(check_failures(fleet))
    return fleet


def tune(y: Any, model: ModelLike, *, client: Any = None, holdout: float = 0.2,
         repeats: int | None = None, block: int | str | None = None, tail: int | str | None = None,
         seed: int = 0, plugin_dirs: Folders = ()) -> Tuning:
    """As sigdec.tune, with the trials on the workers of `client`, by default the current one."""
    client = client or distributed.get_client()
    task = y, Model(model), Holdout(holdout, repeats, block, tail, seed), plugin_dirs
    search = Search(*task, threads=None)

    def score_trials(batches: Sequence[int]) -> list[_native.Trial]:
        return Search(*task, threads=1).session.score(batches)

    trials = _spread(client, score_trials, range(search.batches), _share_of(client, search.batches))
    result = search.pick_best(trials)
    warn(result.warnings)
    return result


def _share_of(client: Any, count: int) -> int:
    """The items of a task: few enough that the load evens out and a lost worker costs little."""
    threads = max(1, int(sum(client.nthreads().values())))
    return max(1, math.ceil(count / (_TASKS_PER_THREAD * threads)))


class _Task:
    """Opaque to Dask, which would search lists and dicts for its own keys, and rebuild them."""

    def __init__(self, work: Callable[[Any], list[Any]], items: Sequence[Any]) -> None:
        self.work, self.items = work, items

    def run(self) -> list[Any]:
        return self.work(self.items)


def _spread(client: Any, work: Callable[[Sequence[_Item]], list[Result]], items: Sequence[_Item],
            size: int) -> list[Result]:
    """The results of `work` on slices of the items, joined in order.

    The slices travel inside their tasks: data that was scattered would be lost with its worker.
    """
    futures = [client.submit(_Task(work, items[start:start + size]).run, pure=False)
               for start in range(0, len(items), size)]
    try:
        return list(chain.from_iterable(client.gather(futures)))
    finally:
        client.cancel(futures)
