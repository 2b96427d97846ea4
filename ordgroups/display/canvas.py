"""What all plots share. Text is set literally, never as Matplotlib's mathematics."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ordgroups.lazy import require

LITERAL = {"parse_math": False, "usetex": False}


def matplotlib(module: str) -> Any:
    return require(f"matplotlib.{module}", extra="plot")


def axes(ax: Any, size: tuple[float, float] = (7.5, 4.5)) -> Any:
    """The caller's axes, or new ones."""
    return (
        matplotlib("pyplot").subplots(figsize=size, layout="constrained")[1] if ax is None else ax
    )


def legend(ax: Any, title: str, colours: Sequence[object], names: Sequence[str]) -> None:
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
