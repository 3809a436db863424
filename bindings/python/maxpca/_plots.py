"""The plots. This module is imported when the first is asked for, since matplotlib is an extra."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

try:
    import matplotlib.pyplot as plt
except ImportError as error:
    raise ImportError("plots need matplotlib; install it, or install maxpca[plot]") from error

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ._display import Columns
    from ._fitted import Fitted
    from ._library import Floats, Wholes

SHADES: dict[str, Any] = {"cmap": "YlGnBu", "vmin": 0, "vmax": 1}
MOST_NAMES = 60
"""More names than these would overlap along the bars."""
LARGEST_DOT, SMALLEST_DOT, ALL_DOTS = 60, 2, 6000
"""Areas in square points. A map's dots share the last, so that many stations do not hide each other."""


def literal(text: str) -> str:
    """matplotlib would read what stands between two dollar signs as a formula."""
    return text.replace("$", r"\$")


def axes_or_new(ax: Axes | None) -> Axes:
    return ax or plt.subplots(layout="constrained")[1]


def components(fitted: Fitted) -> Figure:
    loadings = fitted.space.spread(fitted.summary["decoder"].T, fitted.variables)
    places = places_of(fitted)
    is_map = places is not None or len(fitted.space.shape) == 2
    columns = min(3, len(loadings)) if is_map else 1
    rows = math.ceil(len(loadings) / columns)
    size = (1 + 3.6 * columns, 3.2 * rows) if is_map else (9, 1.2 + 1.4 * rows)
    figure, grid = plt.subplots(rows, columns, figsize=size, sharex=not is_map, squeeze=False, layout="constrained")
    for unused in grid.flat[len(loadings) :]:
        unused.remove()
    panels = list(grid.flat[: len(loadings)])
    for number, (ax, values, leader) in enumerate(zip(panels, loadings, fitted.summary["leading_variables"], strict=True), 1):
        ax.set_title(literal(f"Component {number}, led by {leader}"), loc="left", fontsize="medium")
        if is_map:
            draw_map(ax, values, fitted.space.shape, places)
        else:
            draw_bars(ax, values, fitted.space.names)
    if is_map:
        is_beyond = np.nanmax(loadings) > 1
        figure.colorbar(panels[0].collections[0], ax=panels, label="drives by", extend="max" if is_beyond else "neither")
    return figure


def places_of(fitted: Fitted) -> Floats | None:
    """Each variable's longitude and latitude, if all that were fitted have them."""
    stations = fitted.summary["stations"] or {"name": [], "lon": [], "lat": []}
    known = dict(zip(stations["name"], zip(stations["lon"], stations["lat"], strict=True), strict=True))
    if not known.keys() >= set(fitted.variables):
        return None
    return np.array([known.get(name, (np.nan, np.nan)) for name in fitted.space.names]).T


def draw_map(ax: Axes, values: Floats, shape: tuple[int, ...], places: Floats | None) -> None:
    if places is None:
        ax.pcolormesh(values.reshape(shape), **SHADES)
        return
    east, north = places
    is_grid = len(shape) == 2 and min(shape) > 1 and np.isfinite(places).all()
    # A step of half the globe is the date line, across which a mesh would smear its cells.
    if is_grid and max(abs(np.diff(east.reshape(shape), axis=axis)).max() for axis in (0, 1)) < 180:
        ax.pcolormesh(east.reshape(shape), north.reshape(shape), values.reshape(shape), shading="nearest", **SHADES)
    else:
        area = min(LARGEST_DOT, ALL_DOTS / len(values) + SMALLEST_DOT)
        ax.scatter(east, north, c=values, s=area, edgecolors="0.5", linewidths=0.3, **SHADES)
    ax.set(xlabel="longitude", ylabel="latitude")


def draw_bars(ax: Axes, values: Floats, names: list[str]) -> None:
    ax.set(ylim=(0, max(1.05, float(np.nanmax(values)))), ylabel="drives by")
    if len(names) > MOST_NAMES:
        ax.stairs(np.nan_to_num(values), np.arange(len(names) + 1) - 0.5, fill=True)
    else:
        ax.bar(range(len(names)), values)
        ax.set_xticks(range(len(names)), map(literal, names), rotation=90, fontsize="small")


def elbow(ax: Axes | None, ranks: Wholes, loss: Floats, held_out_loss: Floats | None, suggested_rank: int | None) -> Axes:
    ax = axes_or_new(ax)
    ax.plot(ranks, loss, "o-", label="fitted rows")
    if held_out_loss is not None:
        ax.plot(ranks, held_out_loss, "s--", label="held-out rows")
    if suggested_rank is not None:
        ax.axvline(suggested_rank, color="0.5", linestyle=":", label="suggested")
    ax.set(xlabel="components", ylabel="loss", xticks=ranks, ylim=(0, None))
    ax.legend()
    return ax


def chi(ax: Axes | None, pairs: Columns) -> Axes:
    ax = axes_or_new(ax)
    ax.axline((0, 0), slope=1, color="0.5", linewidth=1)
    ax.plot(pairs["empirical"], pairs["reconstructed"], ".", alpha=0.5)
    ax.set(xlabel="χ in the data", ylabel="χ as rebuilt", xlim=(-0.02, 1.02), ylim=(-0.02, 1.02), aspect="equal")
    return ax


def return_levels(ax: Axes | None, levels: Columns, record: Columns, variable: str, unit: str, confidence: float) -> Axes:
    ax, order = axes_or_new(ax), np.argsort(levels["period"])
    period, level, lower, upper = (levels[name][order] for name in ("period", "level", "lower", "upper"))
    ax.plot(period, level, label="fit")
    ax.plot(record["period"], record["level"], "o", markersize=4, fillstyle="none", label="record")
    # The axis holds the curve and the record. A band that reaches far beyond them is cut.
    ax.margins(y=0.15)
    limits = ax.get_ylim()
    band = f"{100 * confidence:g}% interval"
    ax.fill_between(period, lower, upper, color="C0", alpha=0.2, linewidth=0, label=band)
    ax.set(xscale="log", xlabel=f"return period ({unit})", ylabel=literal(variable), ylim=limits)
    ax.legend()
    return ax


def losses(ax: Axes | None, curve: Columns) -> Axes:
    ax = axes_or_new(ax)
    for kind, label, style in (("occurrence", "largest event", "-"), ("aggregate", "year's total", "--")):
        (line,) = ax.plot(curve["return_period"], curve[kind], style, label=label)
        ends = curve[f"{kind}_low"], curve[f"{kind}_high"]
        ax.fill_between(curve["return_period"], *ends, color=line.get_color(), alpha=0.15, linewidth=0)
    ax.set(xscale="log", xlabel="return period (years)", ylabel="loss")
    ax.legend()
    return ax
