"""Laws that tie an element's components in Hahn's embedding to its sign and to addition.

Archimedean classes, subgroups and quotients are computed from a group's `_components`, which the
axioms never look at. `groups/components.py` defines components and their paths.
"""

from __future__ import annotations

from functools import reduce
from itertools import groupby, pairwise
from operator import add, itemgetter

from ordgroups.groups.components import Components
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.series.hahn_series import HahnElement
from ordgroups.groups.structure import components


def least_index_dominates(G: OrderedAbelianGroup[E], a: object) -> bool:
    """Say whether a Hahn series has the sign of its coefficient of least index.

    Ordering by the greatest index satisfies every axiom too, so the convention needs a law of its
    own. The law is true of zero, and of anything that is no Hahn series.
    """
    if not isinstance(a, HahnElement) or not a.items():
        return True
    _, coefficient = min(a.items(), key=itemgetter(0))
    return bool((a > a.group.zero) == (coefficient > coefficient - coefficient))


def components_give_the_order(G: OrderedAbelianGroup[E], a: E) -> bool:
    """Say whether the paths of `a` ascend, and `a` has the sign of its first nonzero component."""
    if _has_no_parts(G, a):
        return True
    found = components(G, a)
    if not all(first < second for (first, _), (second, _) in pairwise(found)):
        return False
    for _, value in found:
        if value != (zero := value - value):
            return bool((value > zero) == (a > G.zero))
    return False


def components_add(G: OrderedAbelianGroup[E], a: E, b: E) -> bool:
    """Say whether components add path by path, both those that give the order and the others."""
    if _has_no_parts(G, a) and _has_no_parts(G, b):
        return True
    total = a + b
    for ordered in (True, False):
        summands = components(G, a, ordered=ordered) + components(G, b, ordered=ordered)
        negated_total = [(path, -value) for path, value in components(G, total, ordered=ordered)]
        if not _cancel_at_each_path(summands + negated_total):
            return False
    return True


def _has_no_parts(G: OrderedAbelianGroup[E], a: E) -> bool:
    """Say whether `a` is zero or its own only component, so that the axioms cover it already."""
    found = components(G, a)
    return found[0][1] is a if len(found) == 1 else a == G.zero


def _cancel_at_each_path(terms: Components) -> bool:
    """Say whether the values at each path add up to zero. Paths need not be hashable."""
    for _, at_one_path in groupby(sorted(terms, key=itemgetter(0)), itemgetter(0)):
        total = reduce(add, (value for _, value in at_one_path))
        if total != total - total:
            return False
    return True
