"""An element of a nested group, flattened to its numbers in order of dominance."""

from __future__ import annotations

from typing import Any

from ordgroups.groups.base import ambient
from ordgroups.groups.hahn import Hahn
from ordgroups.groups.lattice import WeightedVectors
from ordgroups.groups.lex import Lex
from ordgroups.groups.opposite import Reversed
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup

Path = tuple[object, ...]


def leaves(group: OrderedAbelianGroup[GroupElement]) -> list[OrderedAbelianGroup[GroupElement]]:
    """The groups at the bottom of a nesting."""
    group = ambient(group)
    if isinstance(group, Lex):
        return [leaf for factor in group.factors for leaf in leaves(factor)]
    if isinstance(group, Hahn | Reversed):
        return leaves(group.coefficients if isinstance(group, Hahn) else group.base)
    return [group]


def components(group: Any, a: Any, weighted: bool = True) -> list[tuple[Path, Any]]:
    """The pairs (path, leaf value). They add path by path, and the first nonzero one is the sign.

    Without `weighted`, a lattice gives integers that identify an element but do not order it.
    """
    group = ambient(group)
    if isinstance(group, Reversed):
        return [(path, -x) for path, x in components(group.base, a.value, weighted)]
    if isinstance(group, WeightedVectors):
        return [((k,), x) for k, x in enumerate(a._data.sums if weighted else a._identity())]
    if isinstance(group, Lex):
        parts = [(k, factor, x) for k, (factor, x) in enumerate(zip(group.factors, a))]
    elif isinstance(group, Hahn):
        parts = [(index, group.coefficients, x) for index, x in a.items()]
    else:
        return [((), a)]
    return [((k, *path), leaf) for k, G, x in parts for path, leaf in components(G, x, weighted)]
