"""Hahn's embedding theorem, for the groups whose images have finite support.

The theorem embeds every ordered Abelian group in a group of real series, with one index for each
Archimedean class. Here the series of an element is the list of its components. Reference: H. Hahn,
"Über die nichtarchimedischen Größensysteme" (1907).
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from ordgroups.groups.conversion import convert, require_group
from ordgroups.groups.numbers import RR
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup
from ordgroups.groups.series.hahn import Hahn
from ordgroups.groups.series.hahn_series import HahnElement
from ordgroups.groups.structure import component_groups, components

_TARGET = Hahn(RR)


def hahn_embedding(G: OrderedAbelianGroup[GroupElement]) -> Callable[[object], HahnElement]:
    """An additive, order-preserving function from `G` into `Hahn(RR)`.

    An index is the path to a coordinate. Two elements share a `leading_index` exactly when they
    share an Archimedean class.

    Args:
        G: A library group.

    Raises:
        InputError: `G` is a user's group, or holds Q(ε), whose elements have infinite support.

    >>> from ordgroups import Lex, Reversed, ZZ
    >>> hahn_embedding(Lex(ZZ, Lex(ZZ, Reversed(ZZ))))((0, (2, 5)))
    {(1, 0): 2, (1, 1): -5}
    """
    require_group(G, "G")
    for part in component_groups(G):
        part._check_hahn_embedding()
    return partial(_embed, G)


def _embed(group: OrderedAbelianGroup[GroupElement], value: object) -> HahnElement:
    """Map a value to the series of its components. A plain number goes to the index 0."""
    return _TARGET([(path or 0, x) for path, x in components(group, convert(group, value))])
