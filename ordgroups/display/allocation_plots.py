"""Pictures of allocations. Treatments come by rank, and stronger ones are darker."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ordgroups.display.canvas import LITERAL, axes, legend, matplotlib
from ordgroups.display.text import label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.typing import ColorType

_KEYED = 10


class Arc(NamedTuple):
    """Points along f that go to the treatment of one rank."""

    rank: int
    xs: Sequence[float]
    ys: Sequence[float]


def _palette(ax: Axes, names: Sequence[object]) -> list[ColorType]:
    """A colour for each rank, entered in a key."""
    last = max(len(names) - 1, 1)
    colours = [matplotlib("cm").viridis_r(0.03 + 0.9 * k / last) for k in range(len(names))]
    keyed: Sequence[int] = range(len(names))
    if len(names) > _KEYED:
        keyed = [k * last // (_KEYED - 1) for k in range(_KEYED)]
    title = "treatment" if len(keyed) == len(names) else f"{_KEYED} of {len(names):,} treatments"
    legend(ax, title, [colours[k] for k in keyed[::-1]], [label(names[k]) for k in keyed[::-1]])
    return colours


def _name_axes(ax: Axes, across: str, up: str) -> None:
    ax.set_xlabel(across, **LITERAL)
    ax.set_ylabel(up, **LITERAL)


def profile(
    ax: Axes | None,
    names: Sequence[object],
    curves: Sequence[Arc],
    thresholds: Sequence[float],
    titles: tuple[str, str],
) -> Axes:
    """The graph of f, shaded by treatment, with the thresholds dashed."""
    ax = axes(ax)
    colours = _palette(ax, names)
    for rank, xs, ys in curves:
        ax.fill_between(xs, ys, color=colours[rank], linewidth=0)
        ax.plot(xs, ys, color="0.15", linewidth=1)
    for level in thresholds if len(thresholds) < _KEYED else ():
        ax.axhline(level, color="0.45", linestyle="--", linewidth=0.8)
    ax.margins(x=0)
    if all(y >= 0 for _, _, ys in curves for y in ys):
        ax.set_ylim(bottom=0)
    _name_axes(ax, *titles)
    return ax


def raster(
    ax: Axes | None,
    names: Sequence[object],
    ranks: list[list[float]],
    rows: Sequence[object],
    columns: Sequence[object],
) -> Axes:
    """A map of cells. A cell outside the field has the rank NaN, and stays blank."""
    ax = axes(ax)
    scheme = matplotlib("colors").ListedColormap(_palette(ax, names))
    ax.imshow(ranks, scheme, vmin=-0.5, vmax=len(names) - 0.5, interpolation="nearest")
    ax.set_aspect("equal" if 1 / 3 < len(rows) / max(len(columns), 1) < 3 else "auto")
    for set_ticks, labels in ((ax.set_yticks, rows), (ax.set_xticks, columns)):
        marks = range(0, len(labels), len(labels) // _KEYED + 1)
        set_ticks(marks, [label(labels[k], 10) for k in marks], **LITERAL)
    _name_axes(ax, "column", "row")
    return ax


def regions(
    ax: Axes | None, names: Sequence[object], parts: Sequence[object], titles: tuple[str, str]
) -> Axes:
    """A map of polygons, given for each rank."""
    ax = axes(ax)
    for colour, polygons in zip(_palette(ax, names), parts):
        shapes = matplotlib("collections").PolyCollection(polygons, color=colour, linewidths=0.3)
        ax.add_collection(shapes)
    ax.margins(0)
    ax.autoscale_view()
    stretch = ax.dataLim.height / ax.dataLim.width
    ax.set_aspect("equal" if 1 / 4 < stretch < 4 else "auto")
    _name_axes(ax, *titles)
    return ax
