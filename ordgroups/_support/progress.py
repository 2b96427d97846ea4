"""Progress bars on standard error, drawn by tqdm when the user passes `progress=True`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from ordgroups._support.lazy import require

T = TypeVar("T")
Advance = Callable[[int], object]  # Moves a bar on by the number of steps just done.


def no_progress(steps: int) -> None:
    """Do nothing. This is the `Advance` to use where no bar is shown."""


@contextmanager
def progress_bar(shown: bool, title: str, unit: str, total: int | None = None) -> Iterator[Advance]:
    """Open a bar if `shown`, and yield the function that advances it.

    `unit` names the steps that are counted. `total` is their number, or `None` if it is unknown.
    """
    if not shown:
        yield no_progress
        return
    with require("tqdm").tqdm(desc=title, unit=f" {unit}", total=total) as bar:
        yield bar.update


def with_progress(items: Iterable[T], shown: bool, title: str, unit: str) -> Iterable[T]:
    """Return the same items. If `shown`, a bar counts them as they are taken."""
    if not shown:
        return items
    counted: Iterable[T] = require("tqdm").tqdm(items, desc=title, unit=f" {unit}")
    return counted
