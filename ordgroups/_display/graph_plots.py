"""Plots of circuits and paths as a directed graph: in layers if it has no cycle, or on a circle."""

from __future__ import annotations

import math
import textwrap
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from graphlib import CycleError, TopologicalSorter
from itertools import islice
from statistics import fmean
from typing import TYPE_CHECKING, Any

from ordgroups._display.canvas import (
    PLAIN_TEXT,
    RESIDUAL_COLOUR,
    add_legend,
    axes_or_new,
    fit_to_figure,
    height_in_points,
    mpl,
    terms_title,
)
from ordgroups._support.text import clip, count, label, listing

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.patches import Patch

MAX_TERMS = 8  # The most terms that are drawn. Each has one of `_COLOURS`.
MAX_RESIDUAL_ENTRIES = 12  # The most entries of the residual that are drawn.
_MAX_LABELLED_NODES = 30  # With more nodes, there are no labels, and lines replace arrows.
_MAX_UPRIGHT_LABELS = 10  # With more nodes, the labels run along the radii.
_MAX_LEGEND_CHARACTERS = 36  # If a term is longer, the legend gives only the weights.
_MAX_BACKGROUND_EDGES = 300  # Grey lines, for the other entries of the matrix.
# Mostly Okabe and Ito's colours, which the colour-blind tell apart. Red is for the residual.
_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#000000", "#56b4e9", "#8c510a", "#999999")

PlotPosition = tuple[float, float]  # x and y, in the coordinates of the axes' data.
NodePair = tuple[Hashable, Hashable]  # A directed edge: the labels of its tail and its head.


def draw_terms(
    ax: Axes | None,
    terms: Sequence[Any],
    weights: Sequence[str],
    relative_weights: Sequence[float] | None,
    edges: Iterable[NodePair],
    residual: Sequence[tuple[NodePair, str]],
    residual_size: int,
    noun: str,
) -> Axes:
    """Draw the heaviest terms in colour, the residual dashed, and the other entries in grey.

    Args:
        ax: The axes to draw on, or `None` for a new figure.
        terms: All the circuits and paths, heaviest first. Each unpacks as (weight, nodes), and
            its `.mapping` sends a node to the next. Their classes belong to a higher layer.
        weights: The weights of the first `MAX_TERMS` terms, as text.
        relative_weights: Those weights divided by the largest, which set the widths of the
            lines. It is `None` if the group has no ratios.
        edges: The nonzero cells of the matrix.
        residual: The entries of the residual to draw, each as its cell and its value in text.
        residual_size: The number of entries in the whole residual.
        noun: What the title calls a term.
    """
    ax, shown = axes_or_new(ax), terms[:MAX_TERMS]
    steps = [*(step for term in shown for step in term.mapping.items()), *(e for e, _ in residual)]
    graph = _GraphDrawing(ax, steps)

    handles: list[Artist] = []
    for k, (term, colour) in enumerate(zip(shown, _COLOURS)):
        width = 1 + 2 * relative_weights[k] if relative_weights else 2
        handles.append(graph.draw_term(list(term.mapping.items()), colour, width))
    title, names = _legend_of_terms(shown, weights)
    legend_width = 0.3 if all(len(name) < 15 for name in names) else 0.42
    if residual:
        handles.append(graph.draw_residual(edge for edge, _ in residual))
        names.append(_legend_of_residual([value for _, value in residual], residual_size))
    graph.draw_background(edges)
    half_width, half_height = graph.draw_nodes()

    add_legend(ax, title, handles, names, max_width=legend_width)
    ax.update_datalim([(-half_width, -half_height), (half_width, half_height)])
    ax.margins(0)
    ax.set_aspect("auto" if graph.is_layered else "equal", adjustable="datalim")
    ax.set_title(terms_title(len(shown), count(len(terms), noun)), size="medium")
    ax.set_axis_off()
    return fit_to_figure(ax)


def _legend_of_terms(terms: Sequence[object], weights: Sequence[str]) -> tuple[str, list[str]]:
    """Return the legend's title and entries: the terms in full if they fit, else their weights.

    A term's nodes can still be found by its colour.
    """
    names = [repr(term) for term in terms]
    if all(len(name) <= _MAX_LEGEND_CHARACTERS for name in names):
        return "weight·(nodes)", names
    return "weight", [clip(weight, _MAX_LEGEND_CHARACTERS) for weight in weights]


def _legend_of_residual(values: Sequence[str], residual_size: int) -> str:
    """Write the legend's entry for the residual, which says so if only a part of it is drawn."""
    part = f" ({len(values)} of {residual_size:,} entries)" if residual_size > len(values) else ""
    return f"residual{part}:\n{listing(values, str, 3)}"


def _in_layers(edges: Sequence[NodePair]) -> dict[Hashable, PlotPosition]:
    """Place each node to the right of those that send to it, and near their mean height.

    This is Sugiyama's method, in one pass. A graph with a cycle gets no places.
    """
    senders: dict[Hashable, list[Hashable]] = {}
    for u, v in edges:
        senders.setdefault(u, [])
        senders.setdefault(v, []).append(u)
    order, layers = TopologicalSorter(senders), []
    with suppress(CycleError):
        order.prepare()
        while layer := order.get_ready():
            layers.append(layer)
            order.done(*layer)
    places: dict[Hashable, PlotPosition] = {}
    for i, layer in enumerate(layers):
        heights = {v: fmean([places[u][1] for u in senders[v]] or [0]) for v in layer}
        # Lone nodes zigzag, or an arrow that skips one would run through it.
        top = 1.5 + (0.6 * (-1) ** i if len(layer) == 1 and 0 < i < len(layers) - 1 else 0)
        for j, node in enumerate(sorted(layer, key=heights.__getitem__, reverse=True)):
            places[node] = 4 * i / (len(layers) - 1) - 2, top - 3 * (j + 0.5) / len(layer)
    return places


class _GraphDrawing:
    """A drawing in progress. Its nodes stand in layers, or go clockwise round the unit circle."""

    def __init__(self, ax: Axes, edges: Sequence[NodePair]) -> None:
        distinct = list(dict.fromkeys(node for edge in edges for node in edge))
        self._ax = ax
        self._positions = _in_layers(edges)
        self.is_layered = bool(self._positions)
        for k, node in enumerate(() if self.is_layered else distinct):
            angle = 2 * math.pi * k / len(distinct)
            self._positions[node] = math.sin(angle), math.cos(angle)
        self._has_labels = len(distinct) <= _MAX_LABELLED_NODES
        self._has_few_nodes = len(distinct) <= _MAX_UPRIGHT_LABELS
        self._times_drawn: Counter[NodePair] = Counter()

    def draw_term(self, edges: Sequence[NodePair], colour: str, width: float) -> Artist:
        """Draw the edges of one circuit or path, and return its line for the legend."""
        if not self._has_few_nodes:
            width /= 1.5
        self._times_drawn.update(edges)
        if self._has_labels or len(edges) <= 1:
            for edge in edges:
                self._draw_arrow(edge, colour, width)
        else:
            segments = [(self._positions[u], self._positions[v]) for u, v in edges]
            self._ax.add_collection(
                mpl.collections.LineCollection(segments, colors=[colour], linewidths=width / 3)
            )
        return mpl.lines.Line2D([], [], color=colour, linewidth=width)

    def draw_residual(self, edges: Iterable[NodePair]) -> Artist:
        """Draw entries of the residual as dashed arrows, and return their line for the legend."""
        for edge in edges:
            self._times_drawn[edge] += 1
            self._draw_arrow(edge, RESIDUAL_COLOUR, 1.3, is_dashed=True)
        return mpl.lines.Line2D([], [], color=RESIDUAL_COLOUR, linestyle="--")

    def draw_background(self, edges: Iterable[NodePair]) -> None:
        """Draw in grey the edges that join two of the nodes and have not been drawn yet."""
        positions = self._positions
        undrawn = (
            (positions[u], positions[v])
            for u, v in edges
            if u in positions and v in positions and not self._times_drawn[u, v]
        )
        segments = list(islice(undrawn, _MAX_BACKGROUND_EDGES))
        self._ax.add_collection(mpl.collections.LineCollection(segments, colors="0.9", zorder=0))

    def draw_nodes(self) -> tuple[float, float]:
        """Draw each node as a dot with its label, unless there are too many.

        Return half the width and half the height that the picture needs, labels included.
        """
        if not self._has_labels:
            return (2.2, 1.6) if self.is_layered else (1.2, 1.2)
        ax, is_upright = self._ax, self._has_few_nodes
        font_size = min(max(height_in_points(ax) / 32, 5), 9) - (0 if is_upright else 1)
        longest_line = 0
        for node, (x, y) in self._positions.items():
            lines = textwrap.wrap(label(node, 26), 12) if is_upright else [label(node, 14)]
            longest_line = max([longest_line, *map(len, lines)])
            ax.plot(x, y, "o", color="0.2", zorder=3, markersize=font_size / 1.6)
            if self.is_layered:
                place, (horizontal, vertical, rotation) = (x, y + 0.07), ("center", "bottom", 0.0)
            else:
                place = 1.18 * x, 1.18 * y
                horizontal, vertical, rotation = _label_alignment(x, y, is_upright)
            ax.text(
                *place,
                "\n".join(lines),
                ha=horizontal,
                va=vertical,
                size=font_size,
                rotation=rotation,
                rotation_mode="anchor",
                path_effects=[mpl.patheffects.withStroke(linewidth=2, foreground="white")],
                **PLAIN_TEXT,
            )
        if self.is_layered:
            return 2.2 + 0.04 * longest_line, 1.7
        half_width = 1.3 + 0.075 * longest_line
        return half_width, 1.65 if is_upright else half_width

    def _draw_arrow(
        self, edge: NodePair, colour: str, width: float, is_dashed: bool = False
    ) -> None:
        """Draw an edge as a curved arrow, or a loop as a ring outside its node.

        Each further arrow on the same edge bends more, so that none hides another.
        """
        start, end = (self._positions[node] for node in edge)
        patch: Patch
        if start == end:
            patch = mpl.patches.Circle((1.08 * start[0], 1.08 * start[1]), 0.08, fill=False)
        else:
            n = self._times_drawn[edge]
            if self.is_layered:  # No arrow comes back, so both sides are free.
                bend = 0.08 + 0.16 * (n // 2) * (-1) ** n
            else:
                bend = 0.2 * n / math.dist(start, end) ** 0.7
            patch = mpl.patches.FancyArrowPatch(
                start,
                end,
                arrowstyle="-|>",
                connectionstyle=f"arc3,rad={bend}",
                mutation_scale=11,
                shrinkA=4,
                shrinkB=4,
            )
        patch.set(color=colour, linewidth=width, linestyle="--" if is_dashed else "-")
        self._ax.add_patch(patch)


def _label_alignment(x: float, y: float, is_upright: bool) -> tuple[str, str, float]:
    """Return the horizontal and vertical alignment and the rotation of a node's label.

    They make the label of the node at (x, y) extend away from the circle.
    """
    horizontal = "left" if x >= 0 else "right"
    if not is_upright:
        # On the left half, a further half turn keeps the text from being upside down.
        return horizontal, "center", math.degrees(math.atan2(y, x)) + (180 if x < 0 else 0)
    if abs(x) < 0.1:
        horizontal = "center"
    if abs(y) < 0.7:
        return horizontal, "center", 0
    return horizontal, "bottom" if y > 0 else "top", 0
