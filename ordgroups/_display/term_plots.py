"""Plots of the terms of a decomposition as sparsity patterns: one small matrix for each term.

All the panels are drawn on one pair of axes. Each is a unit square, and y increases downwards, as
the row index does.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ordgroups._display.canvas import (
    PLAIN_TEXT,
    POINTS_PER_INCH,
    RESIDUAL_COLOUR,
    add_colour_bar,
    axes_or_new,
    fit_to_figure,
    mpl,
    terms_title,
)
from ordgroups._support.text import clip, label, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.typing import ColorType

MAX_PANELS = 8  # The most panels that are drawn, counting that of the residual.
_PANELS_ACROSS = 4  # The most panels side by side.
_X_SPACING = 1.25  # From the left edge of one panel to that of the next.
_Y_SPACING = 1.45  # From the top of one panel to that of the next, which leaves space for a title.
_MAX_LABELLED_LINES = 12  # With more rows or columns, neither labels nor values are written.
_MAX_LINES_OF_BOXES = 50  # With more rows or columns, the cells are drawn as dots.

NonzeroCells = Sequence[tuple[int, int, object]]  # Each is (row index, column index, value).
Panel = tuple[object, NonzeroCells]  # A term: its weight, and the matrix that it multiplies.


def draw_patterns(
    ax: Axes | None,
    terms: Sequence[Panel],
    relative_weights: Sequence[float] | None,
    labels: tuple[Sequence[object], Sequence[object]],
    total: str,
    residual: tuple[str, NonzeroCells] | None,
) -> Axes:
    """Draw a panel for each of the heaviest terms, and one for the residual.

    Args:
        ax: The axes to draw on, or `None` for a new figure.
        terms: The first terms, heaviest first.
        relative_weights: Their weights divided by the largest, which set the shades of blue. It
            is `None` if the group has no ratios.
        labels: The labels of the rows, and those of the columns.
        total: The number of all the terms, for the title, as in "30 permutations".
        residual: The residual's largest entry as text ("" if that is unknown), and its cells. It
            is `None` if there is no residual.
    """
    blues = mpl.colors.LinearSegmentedColormap.from_list("weight", ["#9ecae1", "#08306b"])
    shown = terms[: MAX_PANELS - 1 if residual else MAX_PANELS]
    panels: list[tuple[str, NonzeroCells, ColorType]] = [
        (clip(str(weight), 16), cells, blues(relative_weights[k] if relative_weights else 0.7))
        for k, (weight, cells) in enumerate(shown)
    ]
    if residual:
        largest, cells = residual
        title = f"residual\nup to {clip(largest, 10)}" if largest else "residual"
        panels.append((title, cells, RESIDUAL_COLOUR))

    across = max(min(len(panels), _PANELS_ACROSS), 1)
    down = max(math.ceil(len(panels) / across), 1)
    ax = axes_or_new(ax, (7.5, 1.3 + 1.9 * down))
    side = _panel_side_in_points(ax, across, down)
    rows, columns = labels
    for k, (title, cells, colour) in enumerate(panels):
        left, top = _X_SPACING * (k % across), _Y_SPACING * (k // across)
        _draw_pattern(ax, (left, top), (len(rows), len(columns)), cells, colour, side)
        font_size = min(side / 8, 10)
        ax.text(
            left + 0.5, top - 0.04, title, ha="center", va="bottom", size=font_size, **PLAIN_TEXT
        )

    ax.set(xticks=[], yticks=[])
    if panels:
        _label_rows_and_columns(ax, rows, columns, across, down, side)
    ax.tick_params(length=0)
    right, bottom = _X_SPACING * across - 0.23, _Y_SPACING * down - 0.43
    ax.set(xlim=(-0.02, right), ylim=(bottom, -0.35), aspect="equal")
    ax.set_frame_on(False)
    ax.set_title(terms_title(len(shown), total), size="medium")
    if relative_weights:
        heaviest, _ = shown[0]
        add_colour_bar(ax, "weight", blues, {0: "0", 1: clip(str(heaviest), 12)})
    return fit_to_figure(ax)


def _panel_side_in_points(ax: Axes, across: int, down: int) -> float:
    """Estimate the side of a panel in a grid of `across` by `down`, to choose font sizes by."""
    pixels = min(0.75 * ax.bbox.width / (_X_SPACING * across), ax.bbox.height / (1.5 * down))
    return POINTS_PER_INCH / ax.figure.dpi * pixels


def _label_rows_and_columns(
    ax: Axes, rows: Sequence[object], columns: Sequence[object], across: int, down: int, side: float
) -> None:
    """Write the labels to the left of the grid of panels and under it, if they would be legible."""
    most_lines = max(len(rows), len(columns), 1)
    font_size = min(0.8 * side / most_lines, 8)
    if font_size < 3.5 or most_lines > _MAX_LABELLED_LINES:
        return
    row_names = [label(row, 14) for row in rows]
    ys = _cell_centres(len(rows), down, _Y_SPACING)
    ax.set_yticks(ys, row_names * down, size=font_size, **PLAIN_TEXT)
    column_names = [label(column, 14) for column in columns]
    xs = _cell_centres(len(columns), across, _X_SPACING)
    rotation = 90 if any(len(name) > 2 for name in column_names) else 0
    ax.set_xticks(xs, column_names * across, size=font_size, rotation=rotation, **PLAIN_TEXT)


def _cell_centres(cells: int, panels: int, spacing: float) -> list[float]:
    """Return the centres of the cells along one axis, which has `panels` panels of `cells` each."""
    return [spacing * panel + (k + 0.5) / cells for panel in range(panels) for k in range(cells)]


def _draw_pattern(
    ax: Axes,
    top_left: tuple[float, float],
    shape: tuple[int, int],
    cells: NonzeroCells,
    colour: ColorType,
    side: float,
) -> None:
    """Draw a matrix as a unit square with its nonzero cells filled. `side` is its size in points.

    A cell's value is written in it if that is legible. The value 1 is left out, except in the
    residual.
    """
    left, top = top_left
    height, width = (1 / max(n, 1) for n in shape)
    corners = [(left + j * width, top + i * height) for i, j, _ in cells]
    if max(shape) <= _MAX_LABELLED_LINES:
        for (x, y), (_, _, value) in zip(corners, cells):
            text = short(value)
            font_size = min(1.4 * side * width / len(text), 0.8 * side * height, 8)
            if font_size >= 4 and (text != "1" or colour == RESIDUAL_COLOUR):
                ax.text(
                    x + width / 2,
                    y + height / 2,
                    text,
                    ha="center",
                    va="center",
                    color="white",
                    size=font_size,
                    **PLAIN_TEXT,
                )
    if max(shape) <= _MAX_LINES_OF_BOXES:
        boxes = [mpl.patches.Rectangle(corner, width, height) for corner in corners]
        ax.add_collection(mpl.collections.PatchCollection(boxes, color=colour, linewidth=0))
    elif corners:
        xs, ys = zip(*corners)
        ax.scatter(xs, ys, s=min(1.5, 600 / len(corners)), color=colour, linewidths=0)
    ax.add_patch(mpl.patches.Rectangle(top_left, 1, 1, fill=False, edgecolor="0.5"))
