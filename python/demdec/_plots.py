"""Draws with Matplotlib what the command would draw. The command decides every point, fit, limit and label."""

from __future__ import annotations

import json
import math
import re
from typing import TYPE_CHECKING, Any, Literal

from ._call import Call
from ._frames import Statistics, files_of, require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Shape = dict[str, Any]

_MARKERS = "os^DvXP*"
_RING: dict[str, Any] = {"marker": "o", "markersize": 11, "markerfacecolor": "none", "linestyle": "none"}
_PANEL_INCHES = 5.6, 4.2
_LINE_WIDTH, _THIN = 1.2, 0.7


def plot(
    stats: Statistics, *, ax: Axes | None = None, x: str | None = None, group: str | None = None,
    per: Literal["shot", "round"] | None = None, fit: bool = False, collapse: bool = False, title: str | None = None,
    **flags: Any,
) -> Axes:
    """Draws logical error rates with their 95% intervals, as `demdec plot` does. Against `p`, it marks thresholds.

    Args:
        stats: As for `threshold`.
        ax: The axes to draw on; by default, those of a new figure.
        x: The key of the metadata on the horizontal axis, or `decoder`; `p` by default.
        group: The key with a curve for each value: `d`, or `p` if `x` is `d`.
        per: What a logical error rate is per: a shot by default, or with `fit` a round.
        fit: Draw rates against the distance, with the fits of `extrapolate` and their bands.
        collapse: Draw the scaling collapse of the threshold fit.
        title: Text above the axes.
        flags: Any other flags of the command, such as `decoders=["demdec"]` or `ymin=1e-6`.

    Returns:
        The axes. With `panels=True` they are the first panel's, and their `figure` holds the others.

    Raises:
        ValueError: An argument is wrong, or no row has the metadata that the figure needs.
    """
    require("matplotlib")
    if "out" in flags:
        raise ValueError("plot returns the axes, and writes no file. Call savefig on their figure.")
    if ax is not None and not hasattr(ax, "errorbar"):
        raise ValueError(f"ax must be Matplotlib's axes, not {type(ax).__name__}.")
    with Call() as call:
        choices = {"x": x, "group": group, "per": per, "fit": fit, "collapse": collapse}
        unused = call.place(".svg", "the figure")
        figure = json.loads(call.run("plot", {**flags, **choices, "out": unused}, files_of(call, stats, [x, group])))
    if ax is not None and len(figure["panels"]) > 1:
        raise ValueError("Several panels need a figure of their own, so they take no ax.")

    all_axes = _new_axes(len(figure["panels"]), figure["columns"], flags) if ax is None else [ax]
    for axes, panel in zip(all_axes, figure["panels"]):
        for shape in panel["shapes"]:
            _DRAWERS[shape["kind"]](axes, shape)
        _set_axis(axes, "x", panel["x"])
        _set_axis(axes, "y", panel["y"])
        axes.grid(alpha=0.2)
        axes.set_title(_plain(panel["title"] or title or axes.get_title()))
    if title is not None and figure["panels"][0]["title"]:
        all_axes[0].figure.suptitle(_plain(title))
    _add_legend(all_axes[0], figure)
    return all_axes[0]


def _new_axes(count: int, columns: int, flags: dict[str, Any]) -> list[Axes]:
    rows = math.ceil(count / columns)
    size = flags.get("width") or columns * _PANEL_INCHES[0], flags.get("height") or rows * _PANEL_INCHES[1]
    figure = require("matplotlib.pyplot").figure(figsize=size, layout="constrained")
    return [figure.add_subplot(rows, columns, index + 1) for index in range(count)]


def _set_axis(axes: Axes, letter: str, scale: Shape) -> None:
    axes.set(**{f"{letter}scale": "log" if scale["is_logarithmic"] else "linear"})
    if scale["ticks"]:
        axis = getattr(axes, f"{letter}axis")
        axis.set_ticks([tick["value"] for tick in scale["ticks"]], [_plain(tick["text"]) for tick in scale["ticks"]])
        axis.set_minor_formatter("")
    axes.set(**{f"{letter}label": _plain(scale["label"]), f"{letter}lim": scale["limits"]})


def _add_legend(axes: Axes, figure: Shape) -> None:
    """Its entries are empty lines on the axes, so that the user can draw it again."""
    for entry in figure["key"]:
        # Matplotlib leaves out a label that begins with an underscore.
        axes.plot([], [], label=re.sub("^_", " _", _plain(entry["text"])), **{**_line(entry), **_marker(entry)})
    marks = [mark for panel in figure["panels"] for shape in panel["shapes"] for mark in shape.get("marks", [])]
    if any(mark["is_estimate"] for mark in marks):
        axes.plot([], [], color="black", label="estimated, not counted", **_RING)
    if any(mark["is_upper_bound"] for mark in marks):
        axes.plot([], [], color="black", label="upper bound", marker=r"$\downarrow$", linestyle="none")
    axes.legend(fontsize="small", handlelength=3)


def _plain(text: str) -> str:
    """Users' text is not TeX."""
    return text.replace("$", r"\$")


def _line(shape: Shape, width: float = _LINE_WIDTH) -> dict[str, Any]:
    dashes = [length / 2 for length in shape["pen"]["dashes"]]
    return {"color": shape["pen"]["colour"], "linestyle": (0, dashes) if dashes else "-", "linewidth": width}


def _marker(shape: Shape) -> dict[str, Any]:
    pen = shape["pen"]
    return {"color": pen["colour"], "marker": _MARKERS[pen["shape"]], "markerfacecolor": pen["fill"], "markersize": 5}


def _draw_marks(axes: Axes, shape: Shape) -> None:
    """An upper bound has an arrow in place of its bar, and an estimate has a ring."""
    rates = [mark for mark in shape["marks"] if not mark["is_upper_bound"]]
    style = {**_marker(shape), "linestyle": "none", "elinewidth": _THIN, "capsize": 2}
    if rates:
        bars = [[mark["best"] - mark["low"] for mark in rates], [mark["high"] - mark["best"] for mark in rates]]
        axes.errorbar([mark["x"] for mark in rates], [mark["best"] for mark in rates], bars, **style)
    for mark in shape["marks"]:
        height = mark["high" if mark["is_upper_bound"] else "best"]
        if mark["is_upper_bound"]:
            axes.errorbar([mark["x"]], [height], [0.3 * height], uplims=True, **style)
        if mark["is_estimate"]:
            axes.plot(mark["x"], height, color=style["color"], **_RING)


def _draw_line(axes: Axes, shape: Shape) -> None:
    axes.plot(*zip(*shape["points"]), **_line(shape))


def _draw_band(axes: Axes, shape: Shape) -> None:
    columns = ([float(value) for value in column] for column in zip(*shape["points"]))
    axes.fill_between(*columns, color=shape["pen"]["colour"], alpha=0.15, linewidth=0)


def _draw_upright(axes: Axes, shape: Shape) -> None:
    axes.axvspan(shape["low"], shape["high"], color="black", alpha=0.06, linewidth=0)
    axes.axvline(shape["best"], **_line(shape, _THIN))


def _draw_level(axes: Axes, shape: Shape) -> None:
    axes.axhline(shape["value"], **_line(shape, _THIN))


_DRAWERS = {
    "marks": _draw_marks, "line": _draw_line, "band": _draw_band, "upright": _draw_upright, "level": _draw_level,
}
