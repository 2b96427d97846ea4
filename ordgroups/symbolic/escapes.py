"""Warn when turning a symbol into text or into sympy may hide a branch from the proof.

Once a symbol has become text or a sympy expression, the function can branch on it without making
a comparison that the search sees. The proof does not cover such a branch.
"""

from __future__ import annotations

from collections.abc import Collection
from enum import Enum


class Escape(Enum):
    """What the function did with a symbol. Each value completes the phrase "a symbol …"."""

    SYMPY = "turned into a sympy expression"
    TEXT = "written as text"
    INTEGER = "tried as a Python integer"
    FOREIGN = "compared with something that is no element"


# The last sentences of the warning.
ESCAPE_CURE = (
    "Use only +, - and comparisons inside the function, with abs, maximum and minimum. "
    "Print or convert elements after the run."
)


def describe_escapes(escapes: Collection[Escape]) -> tuple[str, ...]:
    """Write a clause for each escape, to follow the words "does not cover"."""
    return tuple(f"what depends on a symbol {way.value}" for way in Escape if way in escapes)
