"""What all plots share. Text is set literally, never as Matplotlib's mathematics."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypedDict

from ordgroups.lazy import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class _Literal(TypedDict):
    parse_math: bool
    usetex: bool


LITERAL: _Literal = {"parse_math": False, "usetex": False}


def matplotlib(module: str) -> Any:
    return require(f"matplotlib.{module}", extra="plot")


def axes(ax: Axes | None, size: tuple[float, float] = (7.5, 4.5)) -> Axes:
    """The caller's axes, or new ones."""
    if ax is not None:
        return ax
    made: Axes = matplotlib("pyplot").subplots(figsize=size, layout="constrained")[1]
    return made


def legend(ax: Axes, title: str, colours: Sequence[object], names: Sequence[str]) -> None:
    """A key to the right of the plot."""
    if not names:
        return
    handles = [matplotlib("patches").Patch(color=colour) for colour in colours]
    # Names go in afterwards, since Matplotlib drops any that start with an underscore.
    box = ax.legend(
        handles, ["-"] * len(names), loc="center left", bbox_to_anchor=(1.01, 0.5), frameon=False
    )
    box.set_title(title)
    for text, name in zip(box.get_texts(), names):
        text.set(text=name, fontsize="small", **LITERAL)
