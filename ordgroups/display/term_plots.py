"""Pictures of decompositions. `shares` are weights against the heaviest, if they have ratios."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from ordgroups.display.canvas import LITERAL, axes, legend, matplotlib
from ordgroups.display.text import clip, count, label, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CIRCUITS = 8
PATTERNS = 8
_NAMED_NODES = 30
_BACKGROUND_EDGES = 300
_NAMED_LINES = 10
_PANELS_ACROSS = 4

Point = tuple[float, float]
Step = tuple[Hashable, Hashable]


def _caption(shown: int, total: str) -> str:
    return total if total.startswith(f"{shown} ") else f"The heaviest {shown} of {total}"


def circuits(
    ax: Axes | None,
    terms: Sequence[tuple[object, tuple[Hashable, ...]]],
    shares: Sequence[float] | None,
    edges: Iterable[Step],
    noun: str = "circuit",
) -> Axes:
    """The nodes of the heaviest circuits on a circle, with the other entries among them in grey."""
    ax, shown = axes(ax), terms[:CIRCUITS]
    nodes = list(dict.fromkeys(node for _, cycle in shown for node in cycle))
    turns = {node: 2 * math.pi * k / len(nodes) for k, node in enumerate(nodes)}
    place = {node: (math.sin(turn), math.cos(turn)) for node, turn in turns.items()}
    colours = matplotlib("cm").Dark2.colors[: len(shown)]
    used: Counter[Step] = Counter()
    collection = matplotlib("collections").LineCollection
    for k, (_, cycle) in enumerate(shown):
        width = 1 + 2 * shares[k] if shares else 2
        steps = list(getattr(shown[k], "mapping", {}).items())
        used.update(steps)
        if len(nodes) > _NAMED_NODES and len(cycle) > 1:
            lines = [(place[u], place[v]) for u, v in steps]
            ax.add_collection(collection(lines, colors=[colours[k]], linewidths=width / 3))
            continue
        for u, v in steps:
            _arrow(ax, place[u], place[v], used[u, v], colours[k], width)
    others = (
        (place[u], place[v]) for u, v in edges if u in place and v in place and not used[u, v]
    )
    ax.add_collection(collection(list(islice(others, _BACKGROUND_EDGES)), colors="0.9", zorder=0))
    for node in nodes if len(nodes) <= _NAMED_NODES else ():
        x, y = place[node]
        side = "center" if abs(x) < 0.1 else "left" if x > 0 else "right"
        ax.plot(x, y, "o", color="0.2", zorder=3)
        ax.text(1.2 * x, 1.26 * y, label(node, 12), ha=side, va="center", **LITERAL)
    legend(ax, "weight·(nodes)", colours, [clip(repr(term), 40) for term in shown])
    ax.set(xlim=(-1.7, 1.7), ylim=(-1.38, 1.38), aspect="equal")
    ax.set_title(_caption(len(shown), count(len(terms), noun)))
    ax.set_axis_off()
    return ax


def _arrow(ax: Axes, start: Point, end: Point, lane: int, colour: object, width: float) -> None:
    """Arrows on one edge bend by different amounts. A loop is a ring outside its node."""
    patches = matplotlib("patches")
    if start == end:
        centre = 1.08 * start[0], 1.08 * start[1]
        ax.add_patch(patches.Circle(centre, 0.08, fill=False, color=colour, linewidth=width))
        return
    arrow = patches.FancyArrowPatch(
        start,
        end,
        arrowstyle="-|>",
        connectionstyle=f"arc3,rad={0.2 * lane / math.dist(start, end) ** 0.7}",
        mutation_scale=14,
        shrinkA=5,
        shrinkB=5,
        color=colour,
        linewidth=width,
    )
    ax.add_patch(arrow)


def patterns(
    ax: Axes | None,
    shown: Sequence[tuple[object, Sequence[tuple[int, int, int]]]],
    shares: Sequence[float] | None,
    rows: Sequence[object],
    columns: Sequence[object],
    total: str,
) -> Axes:
    """One panel for each weight and its cells (row, column, count). A darker one is heavier."""
    across = max(min(len(shown), _PANELS_ACROSS), 1)
    down = max(math.ceil(len(shown) / across), 1)
    ax, patches = axes(ax, (7.5, 1.3 + 1.9 * down)), matplotlib("patches")
    width, height = 1 / max(len(columns), 1), 1 / max(len(rows), 1)
    for k, (weight, places) in enumerate(shown):
        left, top = 1.25 * (k % across), 1.4 * (k // across)
        colour = matplotlib("cm").Blues(0.45 + 0.55 * shares[k] if shares else 0.8)
        cells = [(left + j * width, top + i * height) for i, j, _ in places]
        for (x, y), (_, _, n) in zip(cells, places if max(len(rows), len(columns)) <= 12 else ()):
            if n != 1:
                ax.text(
                    x + width / 2,
                    y + height / 2,
                    clip(short(n), 6),
                    ha="center",
                    va="center",
                    color="white",
                    size="x-small",
                )
        if max(len(rows), len(columns)) <= 50:
            for corner in cells:
                ax.add_patch(patches.Rectangle(corner, width, height, color=colour, linewidth=0))
        elif cells:
            xs, ys = zip(*cells)
            ax.scatter(xs, ys, s=min(1.5, 600 / len(cells)), color=colour, linewidths=0)
        ax.add_patch(patches.Rectangle((left, top), 1, 1, fill=False, edgecolor="0.5"))
        ax.text(
            left + 0.5, top - 0.04, clip(short(weight), 20), ha="center", va="bottom", **LITERAL
        )
    if shown and max(len(rows), len(columns)) <= _NAMED_LINES:
        down_marks = [1.4 * p + (i + 0.5) * height for p in range(down) for i in range(len(rows))]
        side_marks = [
            1.25 * p + (j + 0.5) * width for p in range(across) for j in range(len(columns))
        ]
        names = [label(column, 14) for column in columns]
        angle = 90 if max(map(len, names)) > 2 else 0
        ax.set_yticks(down_marks, [label(row, 14) for row in rows] * down, size="small", **LITERAL)
        ax.set_xticks(side_marks, names * across, size="small", rotation=angle, **LITERAL)
    else:
        ax.set(xticks=[], yticks=[])
    ax.tick_params(length=0)
    ax.set(xlim=(-0.02, 1.25 * across - 0.23), ylim=(1.4 * down - 0.38, -0.25), aspect="equal")
    ax.set_frame_on(False)
    ax.set_title(_caption(len(shown), total))
    return ax
