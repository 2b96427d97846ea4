"""An element's real coordinates in Hahn's embedding, and the classes that they determine.

By Hahn's embedding theorem, an element of an ordered group is a family of real *components*, and
has the sign of the first that is not zero. Each component lies at a *path*, a tuple that says where
to find it. In `Lex(ZZ, Lex(QQ, RR))`, the element (0, (5, 7)) has the component 5 at the path (1,
0), and 7 at (1, 1). A plain number has one component, at the path ().

The path of the first nonzero component names the element's Archimedean class. Paths compare as
tuples do, and a lesser path is an infinitely larger class.

A *cut* is a path at which the chain of classes is broken off. It keeps the components at lesser
paths, which are *above* it, and drops the rest: that is the quotient by a convex subgroup. The cut
`()` drops everything, and the cut `None` nothing.

A group describes itself in these terms by methods of `Group`. Call them through `structure.py`.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ordgroups._reals import Real, Scalar, SparseVectors, as_expression, coordinates, to_real
from ordgroups._support.gmp import mpq
from ordgroups._support.sympy_nodes import standard_sympy
from ordgroups.errors import InputError, UndecidedError

Path = tuple[object, ...]  # Where a component lies.
Cut = Path | None  # The first path that is dropped, or `None` if none is.
Components = list[tuple[Path, Any]]  # Pairs (path, value), by ascending path.


class LeadingComponent(NamedTuple):
    """The first nonzero component of an element: where it lies, and its value."""

    path: Path
    coefficient: Scalar


def is_above(path: Path, cut: Cut) -> bool:
    """Say whether the cut keeps the component at this path."""
    return cut is None or path < cut


def cut_within(key: Any, cut: Cut) -> Cut:
    """Restrict a cut to the paths that start with `key`, and take that key off them.

    The result is `None` if the cut keeps all those paths, and `()` if it drops them all.
    """
    if not cut:
        return cut
    if key == cut[0]:
        return cut[1:]
    return None if key < cut[0] else ()


def coarser_cut(first: Cut, second: Cut) -> Cut:
    """Return whichever cut drops more."""
    if first is None or second is None:
        return second if first is None else first
    return min(first, second)


def component_coordinates(values: Sequence[Any]) -> tuple[SparseVectors, bool]:
    """Write the values that some elements have at one path as rational vectors.

    A linear relation among the vectors always holds among the values. Also say whether the converse
    is proved, which takes a basis that is known to be independent.
    """
    if hasattr(values[0], "group"):  # They are elements that stand as their own components.
        return values[0].group._rational_coordinates(values), True
    if not any(isinstance(x, Real) for x in values):
        return [{0: mpq(x)} for x in values], True
    reals = list(map(to_real, values))
    vectors, independent = coordinates(reals)
    with suppress(InputError, UndecidedError):
        for factor in () if independent else _common_factors(reals):
            if (scaled := coordinates([x * factor for x in reals]))[1]:
                return scaled
    return vectors, independent


def _common_factors(reals: list[Real]) -> Iterator[Real]:
    """Suggest factors that keep the relations among reals, and may bring them under a theorem.

    The inverse of one of them turns (π, π·e) into (1, e). Their denominators turn (1, log₂ 3) into
    (log 2, log 3).
    """
    yield 1 / next((x for x in reals if x != 0), to_real(1))
    with standard_sympy():
        denominators = dict.fromkeys(as_expression(x).as_numer_denom()[1] for x in reals)
    yield math.prod(map(to_real, denominators), start=to_real(1))


def needs_independence(question: str) -> UndecidedError:
    """Make the error for a question that rests on a linear independence that is not proved."""
    return UndecidedError(
        f"{question} hangs on a linear independence that ordgroups cannot prove, whatever the "
        "budget. Use numbers such as radicals and logarithms of integers."
    )
