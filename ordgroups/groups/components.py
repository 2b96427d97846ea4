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

from typing import Any, NamedTuple

from ordgroups._reals import Real, Scalar, SparseVectors, coordinates, to_real
from ordgroups._support.gmp import mpq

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


def component_coordinates(values: list[Any]) -> tuple[SparseVectors, bool]:
    """Write the values that some elements have at one path as rational vectors.

    Also say whether their basis is proved independent.
    """
    if hasattr(values[0], "group"):  # They are elements that stand as their own components.
        return values[0].group._rational_coordinates(values), True
    if any(isinstance(x, Real) for x in values):
        return coordinates(list(map(to_real, values)))
    return [{0: mpq(x)} for x in values], True
