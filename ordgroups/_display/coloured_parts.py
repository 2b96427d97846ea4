"""A space, drawn with each part in the colour of the treatment that it receives.

`draw_graph_of_f` draws the graph of the responsiveness f, `draw_raster` a table of cells, and
`draw_regions` a plane region. A treatment is known by its rank, which is its position in order of
increasing potency, counted from 0. Higher ranks get darker colours.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from ordgroups._display.canvas import (
    PLAIN_TEXT,
    add_colour_bar,
    add_legend,
    axes_or_new,
    fit_to_figure,
    height_in_points,
    matplotlib,
    mpl,
    swatch,
    use_whole_ticks,
)
from ordgroups._support.lazy import numpy
from ordgroups._support.text import label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.path import Path
    from matplotlib.typing import ColorType
    from numpy.typing import NDArray

MAX_NAMED_BARS = 30  # With more members or classes, the axis counts them and names none.
_MAX_LEGEND_ENTRIES = 14  # More treatments get a colour bar, and no lines at their thresholds.
_MAX_TICKS = 8  # On a colour bar, or along a side of a raster.
_MAX_LINES_WITH_VALUES = 10  # A raster with more rows or columns has no numbers in its cells.
_THRESHOLD_LABEL_GAP = 11  # The least distance between two labels of thresholds, in points.
_MOST_SHIFT = 0.05  # How far smoothing may move a border, as a fraction of the side of the plot.
_SMOOTHED = "Smoothed borders: the parts\nfollow these curves in steps"

Outline = Sequence[tuple[float, float]]  # The vertices of a polygon, in order.
Grid = Sequence[Sequence[float]]  # A table of floats, row by row.


class Legend(NamedTuple):
    """What the legend says about the treatments.

    Attributes:
        names: The treatments, by rank.
        thresholds: For each, the value of f at which it starts, as text, or "" if it has none.
        conditions: For each, who gets it, as in "f ≥ 3", or "".
    """

    names: Sequence[object]
    thresholds: Sequence[str]
    conditions: Sequence[str]


class GraphPiece(NamedTuple):
    """A piece of the graph of f, through the points (xs[k], ys[k]), with its treatment's rank."""

    rank: int
    xs: Sequence[float]
    ys: Sequence[float]


class SampledGrid(NamedTuple):
    """Values of f on a grid: `heights[i][j]` is f(xs[j], ys[i]), or NaN where f is not known."""

    xs: Sequence[float]
    ys: Sequence[float]
    heights: Grid


def draw_graph_of_f(
    ax: Axes | None,
    legend: Legend,
    arcs: Sequence[GraphPiece],
    thresholds: Sequence[float],
    axis_titles: tuple[str, str],
    whole_axes: tuple[bool, bool] = (False, False),
    bars: Sequence[tuple[float, float, str]] = (),
) -> Axes:
    """Draw the graph of f or of a density, with the area under it coloured by treatment.

    Each of the ascending `thresholds` is marked by a dashed line, unless they are many.
    `whole_axes` says of the x-axis, and of the y-axis, whether it holds whole numbers. `bars`
    has the two ends and the name of each step, if the names are to replace the numbers below.
    """
    ax = axes_or_new(ax)
    colours = _treatment_colours(legend)
    _add_treatment_legend(ax, legend, colours)
    for rank, xs, ys in arcs:
        ax.fill_between(xs, ys, color=colours[rank], linewidth=0)
        ax.plot(xs, ys, color="0.15", linewidth=1)
    ax.margins(x=0)
    if all(y >= 0 for arc in arcs for y in arc.ys):
        ax.set_ylim(bottom=0)
    for axis, is_whole in zip((ax.xaxis, ax.yaxis), whole_axes):
        if is_whole:
            use_whole_ticks(axis)
    if bars:
        _name_bars(ax, bars)
    marked = thresholds if len(thresholds) < _MAX_LEGEND_ENTRIES else ()
    _draw_thresholds(ax, marked, [text for text in legend.thresholds if text])
    return _title_and_fit(ax, *axis_titles)


def draw_raster(
    ax: Axes | None,
    legend: Legend,
    ranks: Grid,
    shared_cells: Mapping[tuple[int, int], Sequence[tuple[int, float]]],
    heights: Grid,
    labels: tuple[Sequence[object], Sequence[object]],
) -> Axes:
    """Draw a table of cells, each in the colour of its treatment.

    Args:
        ax: The axes to draw on, or `None` for a new figure.
        legend: The treatments and their thresholds.
        ranks: The rank of each cell's treatment. It is NaN if the cell has none, or several.
        shared_cells: For each (row, column) with several treatments, the pairs (rank, fraction of
            the cell). Such a cell is drawn in vertical stripes of those widths.
        heights: The value of f in each cell, or NaN where it is not known.
        labels: The labels of the rows, and those of the columns.
    """
    ax = axes_or_new(ax)
    colours = _treatment_colours(legend)
    _add_treatment_legend(ax, legend, colours)
    colour_map = mpl.colors.ListedColormap(colours)
    ax.imshow(ranks, colour_map, vmin=-0.5, vmax=len(colours) - 0.5, interpolation="nearest")
    for (i, j), stripes in shared_cells.items():
        left, top = j - 0.5, i - 0.5  # The cell is the unit square centred at x = j, y = i.
        for rank, width in stripes:
            stripe = mpl.patches.Rectangle((left, top), width, 1, color=colours[rank], linewidth=0)
            ax.add_patch(stripe)
            left += width
    rows, columns = labels
    ax.set_aspect("equal" if 1 / 3 < len(rows) / max(len(columns), 1) < 3 else "auto")
    _show_raster_values(ax, heights)
    ys, row_names = _spaced_ticks(rows)
    ax.set_yticks(ys, row_names, size="small", rotation=0, **PLAIN_TEXT)
    xs, column_names = _spaced_ticks(columns)
    rotation = 90 if max(map(len, column_names)) > 4 else 0
    ax.set_xticks(xs, column_names, size="small", rotation=rotation, **PLAIN_TEXT)
    return _title_and_fit(ax, "column", "row")


def draw_regions(
    ax: Axes | None,
    legend: Legend,
    parts: Sequence[Sequence[Outline]],
    samples: SampledGrid,
    levels: Sequence[float],
    axis_titles: tuple[str, str],
) -> Axes:
    """Draw a plane region coloured by treatment, under the contour lines of f.

    `parts[k]` holds the polygons that receive the treatment of rank k. If their borders only
    approximate level curves of f, `levels` has the values of f on those curves, and otherwise it
    is empty. The curves are drawn as the borders if they are close to them, and a note says so.
    """
    ax = axes_or_new(ax)
    colours = _treatment_colours(legend)
    ranks = [rank for rank, polygons in enumerate(parts) if polygons]
    fills, paths = [colours[k] for k in ranks], [_as_one_path(parts[k]) for k in ranks]
    ax.add_collection(mpl.collections.PathCollection(paths, color=fills, linewidths=0.3))
    if bands_match_parts(samples, levels, [parts[k] for k in ranks]):
        _draw_bands(ax, samples, levels, fills, mpl.path.Path.make_compound_path(*paths))
        # The legend then gives the levels of the curves that are drawn.
        texts = {k: f"f ≳ {x}" for k, x in zip(ranks[1:], _write_levels(levels, samples))}
        legend = legend._replace(conditions=[texts.get(k, "") for k in range(len(parts))])
    _add_treatment_legend(ax, legend, colours)
    ax.margins(0)
    ax.autoscale_view()
    aspect_ratio = ax.dataLim.height / ax.dataLim.width
    ax.set_aspect("equal" if 1 / 4 < aspect_ratio < 4 else "auto")
    _draw_contours(ax, samples)
    return _title_and_fit(ax, *axis_titles)


def _as_one_path(polygons: Sequence[Outline]) -> Path:
    """Join polygons into one path, so that antialiasing shows no seams between them."""
    path = mpl.path.Path
    vertices, codes = [], []
    for polygon in polygons:
        vertices += [*polygon, polygon[0]]
        codes += [path.MOVETO, *[path.LINETO] * (len(polygon) - 1), path.CLOSEPOLY]
    return path(vertices, codes)


def bands_match_parts(
    samples: SampledGrid, levels: Sequence[float], parts: Sequence[Sequence[Outline]]
) -> bool:
    """Say whether every piece of each part lies in or near its band, as far as the samples show.

    Band k is where f lies between `levels[k - 1]` and `levels[k]`, and it stands for `parts[k]`.
    The optimal parts are such bands, and computed parts of small tiles follow them in steps. The
    bands are no fair picture where a plateau of f is shared, where the tiles are coarse, or where f
    has a peak that is too narrow for the grid of samples.
    """
    if not levels or len(levels) != len(parts) - 1 or any(a >= b for a, b in pairwise(levels)):
        return False
    heights = numpy.asarray(samples.heights)
    bands = numpy.where(numpy.isfinite(heights), numpy.digitize(heights, levels), numpy.nan)
    if not all((bands == k).any() for k in range(len(parts))):
        return False

    # Find the lowest and the highest band near each sample. `fmin` and `fmax` pass over NaN.
    reach = round(_MOST_SHIFT * len(samples.xs))
    lowest = highest = numpy.pad(bands, reach, mode="edge")
    windows = numpy.lib.stride_tricks.sliding_window_view
    for axis in (0, 1):
        lowest = numpy.fmin.reduce(windows(lowest, 2 * reach + 1, axis), axis=-1)
        highest = numpy.fmax.reduce(windows(highest, 2 * reach + 1, axis), axis=-1)

    x0, y0 = float(samples.xs[0]), float(samples.ys[0])
    dx, dy = float(samples.xs[1]) - x0, float(samples.ys[1]) - y0
    for k, polygons in enumerate(parts):
        is_far = ~((lowest <= k) & (k <= highest))
        for polygon in polygons:
            if _meets([((x - x0) / dx, (y - y0) / dy) for x, y in polygon], is_far):
                return False
    return True


def _meets(polygon: Outline, marked: NDArray[Any]) -> bool:
    """Say whether a marked sample lies in a polygon, or is the nearest to one of its corners.

    Each corner is given as (column, row). They count because a small polygon may hold no sample.
    """
    columns, rows = [round(x) for x, _ in polygon], [round(y) for _, y in polygon]
    left, bottom = min(columns), min(rows)
    box = marked[bottom : max(rows) + 1, left : max(columns) + 1]
    if not box.any():
        return False
    points = numpy.argwhere(box.T) + numpy.array([left, bottom])
    return bool(marked[rows, columns].any() or mpl.path.Path(polygon).contains_points(points).any())


def _draw_bands(
    ax: Axes,
    samples: SampledGrid,
    levels: Sequence[float],
    colours: Sequence[ColorType],
    domain: Path,
) -> None:
    """Fill the bands between level curves of f, within the domain, and add a note that says so."""
    heights = numpy.ma.masked_invalid(samples.heights)
    edges = [heights.min(), *levels, numpy.nextafter(heights.max(), math.inf)]
    bands = ax.contourf(samples.xs, samples.ys, heights, edges, colors=colours, antialiased=True)
    bands.set_clip_path(domain, ax.transData)
    ax.set_title(_SMOOTHED, size="x-small", color="0.35", loc="left")


def _write_levels(levels: Sequence[float], samples: SampledGrid) -> list[str]:
    """Round distinct levels to about 1% of the range of f, or finer if two would look alike."""
    heights = numpy.ma.masked_invalid(samples.heights)
    places = 2 - round(math.log10(heights.max() - heights.min()))
    while len({round(level, places) for level in levels}) < len(levels):
        places += 1
    return [f"{round(level, places):.15g}" for level in levels]


def _treatment_colours(legend: Legend) -> list[ColorType]:
    """Return a colour for each rank, from light to dark."""
    n = len(legend.names)
    light_to_dark = matplotlib("cm").viridis_r  # Matplotlib's types do not declare this name.
    return [light_to_dark(0.03 + 0.85 * rank / max(n - 1, 1)) for rank in range(n)]


def _add_treatment_legend(ax: Axes, legend: Legend, colours: Sequence[ColorType]) -> None:
    """List the treatments and their thresholds, strongest on top, or give many a colour bar."""
    n, notes = len(legend.names), legend.conditions
    if n <= _MAX_LEGEND_ENTRIES:
        handles = [swatch(colour) for colour in reversed(colours)]
        names = [label(name) for name in reversed(legend.names)]
        add_legend(ax, "treatment", handles, names, notes[::-1] if any(notes) else ())
        return
    ranks = (k * (n - 1) // (_MAX_TICKS - 1) for k in range(_MAX_TICKS))
    ticks = {(k + 0.5) / n: f"{label(legend.names[k], 14)}   {notes[k]}" for k in ranks}
    add_colour_bar(ax, f"{n:,} treatments", mpl.colors.ListedColormap(colours), ticks)


def _title_and_fit(ax: Axes, x_title: str, y_title: str) -> Axes:
    """Finish a plot: give each axis its title, and make all the text fit in the figure."""
    ax.set_xlabel(x_title, **PLAIN_TEXT)
    ax.set_ylabel(y_title, **PLAIN_TEXT)
    return fit_to_figure(ax)


def _draw_thresholds(ax: Axes, levels: Sequence[float], texts: Sequence[str]) -> None:
    """Draw a dashed line at each level, with its text unless that would overlap the one below."""
    low, high = ax.get_ylim()
    background = {"facecolor": "white", "edgecolor": "none", "pad": 0.8, "alpha": 0.85}
    last_labelled = -math.inf
    for level, text in zip(levels, texts):
        ax.axhline(level, color="0.45", linestyle="--", linewidth=0.8)
        if (level - last_labelled) * height_in_points(ax) > _THRESHOLD_LABEL_GAP * (high - low):
            ax.text(
                0.015,
                level,
                text,
                transform=ax.get_yaxis_transform(),
                size="x-small",
                va="center",
                bbox=background,
                **PLAIN_TEXT,
            )
            last_labelled = level


def _name_bars(ax: Axes, bars: Sequence[tuple[float, float, str]]) -> None:
    """Part the bars by white lines, and name each below unless that would overlap the last name."""
    width, ticks = bars[-1][1], dict[float, str]()
    for start, stop, name in bars:
        if start:
            ax.axvline(start, color="white", linewidth=0.8, zorder=1.5)
        middle = (start + stop) / 2
        if middle - max(ticks, default=-width) > width / (MAX_NAMED_BARS + 1):
            ticks[middle] = name
    room = min((b - a for a, b in pairwise(ticks)), default=width) / width
    longest = max(len(line) for name in ticks.values() for line in name.split("\n"))
    rotation = 0 if longest < 45 * room else 90
    ax.set_xticks(list(ticks), list(ticks.values()), size="small", rotation=rotation, **PLAIN_TEXT)


def _spaced_ticks(labels: Sequence[object]) -> tuple[range, list[str]]:
    """Choose evenly spaced rows or columns to label, and return their indices and their text."""
    indices = range(0, len(labels), (len(labels) - 1) // _MAX_TICKS + 1)
    return indices, [label(labels[k], 12) for k in indices]


def _show_raster_values(ax: Axes, heights: Grid) -> None:
    """Show f as numbers in a small raster, and as contour lines in a large one that is smooth.

    A large noisy raster gets neither, because its contour lines would hide the colours.
    """
    grid = numpy.ma.masked_invalid(heights)
    n_rows, n_columns = grid.shape
    if max(n_rows, n_columns) <= _MAX_LINES_WITH_VALUES:
        halo = [mpl.patheffects.withStroke(linewidth=1.8, foreground="white")]
        font_size = min(height_in_points(ax) / max(n_rows, n_columns) / 3.5, 9)
        for i, j in numpy.argwhere(~numpy.ma.getmaskarray(grid)):
            text = f"{grid[i, j]:.4g}"
            ax.text(j, i, text, ha="center", va="center", size=font_size, path_effects=halo)
    elif min(n_rows, n_columns) > 1:
        # Smooth means that neighbours differ on average by less than half a standard deviation.
        mean_difference = max(abs(numpy.ma.diff(grid, axis=k)).mean() for k in (0, 1))
        if mean_difference < grid.std() / 2:
            _draw_contours(ax, SampledGrid(range(n_columns), range(n_rows), heights))


def _draw_contours(ax: Axes, samples: SampledGrid) -> None:
    """Draw labelled contour lines of f, unless it is constant or known at too few points."""
    heights = numpy.ma.masked_invalid(samples.heights)
    if heights.count() < 4 or not heights.min() < heights.max():
        return
    # A white halo keeps the lines and their labels visible on dark colours.
    halo = [mpl.patheffects.withStroke(linewidth=1.6, foreground="white", alpha=0.8)]
    contours = ax.contour(samples.xs, samples.ys, heights, 6, colors="0.15", linewidths=0.5)
    contours.set(path_effects=halo)
    for text in ax.clabel(contours, fontsize="x-small", fmt="%.6g"):
        text.set(path_effects=halo)
