"""Reasoning with questions that may be undecided, such as whether two groups are equal."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

from ordgroups.errors import UndecidedError

T = TypeVar("T")


def provably_equal(first: object, second: object) -> bool:
    """Say whether two groups are known to be equal, and never raise `UndecidedError`.

    Use it where equality only opens a shortcut, and the long way round is right in either case.
    """
    try:
        return first is second or bool(first == second)
    except UndecidedError:
        return False


def holds_for_all(test: Callable[[T], bool], items: Iterable[T]) -> bool:
    """Compute `all(map(test, items))`, where a counterexample outweighs any undecided item.

    This is the conjunction of Kleene's three-valued logic.
    """
    undecided = None
    for item in items:
        try:
            if not test(item):
                return False
        except UndecidedError as error:
            undecided = undecided or error
    if undecided:
        raise undecided
    return True


def all_hold(*questions: Callable[[], bool]) -> bool:
    """Ask questions in turn, and join their answers as `holds_for_all` does."""
    return holds_for_all(lambda question: question(), questions)
