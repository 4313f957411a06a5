"""Pictures of results, and their look in a notebook. matplotlib is imported only to draw."""
from __future__ import annotations

import base64
import importlib
import io
from collections.abc import Callable, Mapping
from html import escape
from typing import Any

import numpy as np


def shown_figure() -> Any:
    """A figure that pyplot knows of, and so shows."""
    try:
        pyplot = importlib.import_module("matplotlib.pyplot")
    except ImportError as error:
        raise ImportError("plots need matplotlib; install it") from error
    return pyplot.figure(constrained_layout=True)


def draw_parts(figure: Any, parts: Mapping[str, Any], components: list[str], index: Any) -> Any:
    names = ["fit", *components, "residual"]
    figure.set_size_inches(9, 0.6 + 1.4 * len(names))
    panels = figure.subplots(len(names), sharex=True)
    times = _positions(index, len(parts["fit"]))
    observed = _columns(parts["observed"])
    panels[0].plot(times, observed, ".", color="0.65", markersize=2.5)
    for panel, name in zip(panels, names):
        values = _columns(parts[name])
        if name == "residual":
            values = np.where(np.isnan(observed), np.nan, values)
        lines = panel.plot(times, values, linewidth=1)
        if f"{name}_lower" in parts and f"{name}_lower" not in components:
            lower, upper = (_columns(parts[f"{name}_{side}"]).T for side in ("lower", "upper"))
            for line, low, high in zip(lines, lower, upper):
                panel.fill_between(times, low, high, color=line.get_color(), alpha=0.25, lw=0)
        panel.set_ylabel(_literal(name))
        if name == "fit" and hasattr(parts["fit"], "columns") and len(lines) <= 10:
            panel.legend(lines, map(_literal, parts["fit"].columns), fontsize="small")
    figure.align_ylabels()
    return figure


def draw_trials(figure: Any, trials: list[dict[str, Any]], best: dict[str, Any],
                criterion: str) -> Any:
    figure.set_size_inches(1 + 3.5 * len(best), 3)
    scored = [trial for trial in trials if trial[criterion] is not None]
    errors = np.array([trial[criterion] for trial in scored])
    is_best = np.array([trial["values"] == best for trial in scored])
    panels = figure.subplots(1, len(best), sharey=True, squeeze=False)[0]
    for panel, path in zip(panels, best):
        values = [trial["values"][path] for trial in scored]
        if not all(type(value) in (int, float) for value in values):
            values = [_literal(value) for value in values]
        elif min(values) > 0 and max(values) >= 100 * min(values):
            panel.set_xscale("log")
        panel.plot(values, errors, ".", color="0.55")
        panel.plot(np.array(values)[is_best], errors[is_best], "o")
        panel.set_xlabel(_literal(path))
    panels[0].set_ylabel(criterion)
    return figure


def html_of(title: str, header: list[str], rows: list[list[str]], warnings: list[str],
            draw: Callable[[Any], Any]) -> str:
    def row(tag: str, cells: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    table = row("th", header) + "".join(row("td", cells) for cells in rows)
    notes = "".join(f"<p>Warning: {escape(warning)}</p>" for warning in warnings)
    return f"<div><p><b>{escape(title)}</b></p>{notes}{_image(draw)}<table>{table}</table></div>"


def _image(draw: Callable[[Any], Any]) -> str:
    """Nothing without matplotlib."""
    try:
        figure = importlib.import_module("matplotlib.figure").Figure(constrained_layout=True)
    except ImportError:
        return ""
    png = io.BytesIO()
    draw(figure).savefig(png, format="png")
    encoded = base64.b64encode(png.getvalue()).decode()
    return f'<img alt="A plot of the result" src="data:image/png;base64,{encoded}">'


def _columns(part: Any) -> Any:
    return np.asarray(part).reshape(len(part), -1)


def _literal(text: Any) -> str:
    """matplotlib reads what stands between dollars as a formula."""
    return str(text).replace("$", r"\$")


def _positions(index: Any, rows: int) -> Any:
    if hasattr(index, "to_timestamp"):
        index = index.to_timestamp()
    if hasattr(index, "tz_localize"):
        return index.tz_localize(None).to_numpy()
    if hasattr(index, "total_seconds"):
        return index.total_seconds().to_numpy()
    is_numeric = index is not None and index.dtype.kind in "iuf"
    return index.to_numpy(float) if is_numeric else np.arange(rows)
