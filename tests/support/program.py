"""Runs the built program in a scratch folder, and reads what it writes."""
import csv
import io
import json
import os
import subprocess
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SIGDEC_BUILD_DIR", ROOT / "build"))
PROGRAM = BUILD / "bin" / "sigdec"
PLUGINS = BUILD / "lib" / "sigdec" / "plugins"


class Parts(dict):
    """A parts table: the cells of each column, by its header."""

    def __init__(self, text):
        header, *rows = csv.reader(io.StringIO(text))
        super().__init__({name: [row[i] for row in rows] for i, name in enumerate(header)})

    def numbers(self, name):
        return np.array([float(cell or "nan") for cell in self[name]])


class Program:
    def __init__(self, folder):
        self.folder = folder

    def __call__(self, *arguments, status=0, stdin=None, env=None, program=PROGRAM):
        """Runs a command, which must end with `status`."""
        environment = {**os.environ, "SIGDEC_PLUGIN_PATH": "",
                       "XDG_DATA_HOME": str(self.folder / "user-data"), **(env or {})}
        result = subprocess.run([program, *map(str, arguments)], cwd=self.folder, input=stdin,
                                env=environment, capture_output=True, text=True, timeout=600)
        assert result.returncode == status, result.stderr or result.stdout
        return result

    def write(self, name, content):
        """Saves text, bytes, or anything else as JSON."""
        if not isinstance(content, (str, bytes)):
            content = json.dumps(content)
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def write_signal(self, name, y):
        """Saves a counter `t` and the columns y (or y1, y2, ...). NaN is an empty cell."""
        y = np.asarray(y, float).reshape(len(y), -1)
        names = ["y"] if y.shape[1] == 1 else [f"y{i + 1}" for i in range(y.shape[1])]
        rows = [[str(t)] + ["" if np.isnan(v) else repr(float(v)) for v in row]
                for t, row in enumerate(y)]
        return self.write(name, "".join(",".join(row) + "\n" for row in [["t", *names], *rows]))

    def read_json(self, name):
        return json.loads((self.folder / name).read_text())

    def run(self, model, *arguments, **options):
        """Solves a model, given as a path or a dict. Returns the parts and the summary."""
        path = self.write("model.json", model) if isinstance(model, dict) else model
        result = self("run", path, *arguments, "--summary", "summary.json", **options)
        return Parts(result.stdout), self.read_json("summary.json")
