"""Models as dictionaries."""
from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Union

import numpy as np

from . import _native
from ._errors import InputError

PathLike = Union[str, "os.PathLike[str]"]
ModelLike = Union[Mapping[str, Any], PathLike]
Folders = Union[PathLike, Sequence[PathLike]]


class Model(dict[str, Any]):
    """A model: a plain dictionary that also knows the folder to which its paths are relative.

    It is made from a mapping, whose paths are relative to the working directory, or from a file.
    """

    def __init__(self, source: ModelLike) -> None:
        self.folder: Path = Path.cwd()
        self._origin: str = "model"
        self._comments: dict[str, list[str]] = {}
        if isinstance(source, Mapping):
            super().__init__(json.loads(_to_json(source)))
            if isinstance(source, Model):
                vars(self).update(vars(source))
        elif isinstance(source, (str, os.PathLike)):
            super().__init__(json.loads(_native.read_model(os.fsencode(source))))
            self.folder = Path(source).absolute().parent
            self._origin = os.fsencode(source).decode(errors="replace")
        else:
            raise TypeError(f"a model is a dict or a path, not {type(source).__name__}")

    def __str__(self) -> str:
        return _native.model_text(_to_json(self), self._comments)

    def save(self, path: PathLike, *, plugin_dirs: Folders = ()) -> None:
        """Writes a file that runs from where it is saved, with the comments of `suggest`."""
        target = Path(path).resolve()
        text = open_session(self, plugin_dirs).text_for(os.fsencode(target.parent), self._comments)
        with tempfile.TemporaryDirectory(dir=target.parent) as folder:
            draft = Path(folder, "model.json")
            draft.write_text(text, encoding="utf-8")
            draft.replace(target)

    def _data_key(self, key: str) -> Any:
        block = self.get("data")
        return block.get(key) if isinstance(block, dict) else None

    def _replaced_by(self, text: str, comments: dict[str, list[str]]) -> Model:
        model = Model(json.loads(text))
        model.folder, model._comments = self.folder, comments
        return model


def open_session(model: Model, plugin_dirs: Folders, threads: int | None = None) -> _native.Session:
    if threads is not None and threads < 1:
        raise InputError(f"threads must be at least 1, not {threads}")
    folders = [plugin_dirs] if isinstance(plugin_dirs, (str, os.PathLike)) else plugin_dirs
    return _native.Session(_to_json(model), model._origin, os.fsencode(model.folder),
                           [os.fsencode(folder) for folder in folders],
                           min(threads or 0, os.cpu_count() or 1))


def _plain(value: Any) -> Any:
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, np.floating):
        return float(value)
    if isinstance(value, range) or hasattr(value, "__array__"):
        return np.asarray(value).tolist()
    raise TypeError(f"a value of type {type(value).__name__} has no place in it")


def _to_json(model: Mapping[str, Any]) -> str:
    try:
        return json.dumps(model, default=_plain, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"model: {error}; use finite numbers, text, lists and arrays") from None
