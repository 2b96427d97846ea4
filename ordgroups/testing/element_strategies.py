"""Hypothesis strategies for groups and their elements, which shrink towards zero and small numbers.

Each group builds the strategy for its own elements, from the kit of numbers that is defined here.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from hypothesis import strategies as st

from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.base import sample_groups
from ordgroups.groups.conversion import require_group
from ordgroups.groups.lex import Lex
from ordgroups.groups.numbers import QQ, ZZ
from ordgroups.groups.protocol import E, GroupElement, OrderedAbelianGroup
from ordgroups.groups.reversed import Reversed
from ordgroups.groups.series.hahn import Hahn
from ordgroups.groups.strategy_kit import StrategyKit
from ordgroups.groups.structure import small_positive_elements
from ordgroups.groups.subgroups.quotient import Quotient
from ordgroups.groups.subgroups.subgroup import ConvexSubgroup
from ordgroups.groups.theory.invariants import archimedean_rank
from ordgroups.testing.search import require_strategy

Strategy = st.SearchStrategy
_Recipe = Callable[[], OrderedAbelianGroup[Any]]

# Small values make ties and zeros likely, and huge ones pass every machine word.
_SMALL = st.integers(-3, 3)
_EDGES = st.builds(  # Where machine integers wrap, and floats begin to round.
    lambda bits, sign, step: sign * 2**bits + step,
    st.sampled_from([7, 8, 15, 16, 24, 31, 32, 53, 63, 64, 127, 128]),
    st.sampled_from([1, -1]),
    st.integers(-1, 1),
)
_INTEGERS = st.one_of(_SMALL, st.integers(-100, 100), st.integers(-(2**130), 2**130), _EDGES)
_RATIONALS = st.builds(mpq, _INTEGERS, st.one_of(st.integers(1, 6), st.integers(1, 2**70)))
_PLACES = st.sampled_from([0, 0, 0, *range(12)])  # In a list of groups. The first is favoured.
_KIT = StrategyKit(st, small_integers=_SMALL, integers=_INTEGERS, rationals=_RATIONALS)


def groups(archimedean: bool | None = None) -> Strategy[OrderedAbelianGroup[Any]]:
    """Draw the library's groups, nested ones too. It shrinks to `ZZ`, or else to `Lex(ZZ, ZZ)`.

    Args:
        archimedean: `True` for groups without infinitesimals alone, and `False` for those with.

    Raises:
        InputError: `archimedean` is not `True`, `False` or `None`.

    >>> from ordgroups.testing import counterexample
    >>> counterexample(lambda G: "1/2" in G, groups())
    ZZ
    """
    if archimedean not in (None, True, False):
        raise InputError(f"archimedean is {short(archimedean)}. Pass True, False or None.")

    return _groups(archimedean)


@st.composite
def _groups(draw: st.DrawFn, archimedean: bool | None) -> OrderedAbelianGroup[Any]:
    """Take a plain group, Archimedean or not, or else a nested one."""
    # All three are always drawn. Shrinking one then leaves the later draws of a test as they are.
    kind, k, recipe = draw(st.sampled_from(range(4))), draw(_PLACES), draw(_nested_recipes())
    if kind >= 2 and archimedean in (None, _is_archimedean(nested := recipe())):
        return nested
    plain = _plain_groups_that_are(kind == 0 if archimedean is None else archimedean)
    return plain[k % len(plain)]


def _is_archimedean(G: OrderedAbelianGroup[Any]) -> bool:
    return archimedean_rank(G) <= 1


@cache
def _plain_groups_that_are(archimedean: bool) -> list[OrderedAbelianGroup[Any]]:
    first: OrderedAbelianGroup[Any] = ZZ if archimedean else Lex(ZZ, ZZ)
    others = [G for G in _plain_groups() if _is_archimedean(G) == archimedean]
    return [first, *(G for G in others if first != G)]


@cache
def _nested_recipes() -> Strategy[_Recipe]:
    """Draw functions that build nested groups, so that a group that is not used costs nothing."""
    plain = st.sampled_from(_plain_groups()).map(lambda G: lambda: G)
    indices = st.sampled_from([None, ZZ, QQ, Lex(ZZ, ZZ)])

    def nested(inner: Strategy[_Recipe]) -> Strategy[_Recipe]:
        return st.one_of(
            inner.map(lambda G: lambda: Reversed(G())),
            st.lists(inner, min_size=2, max_size=3).map(lambda Gs: lambda: Lex(*(G() for G in Gs))),
            st.builds(lambda G, index: lambda: Hahn(G(), index), inner, indices),
        )

    shallow = plain | nested(plain)
    sections = st.builds(lambda G, k: lambda: _section(G(), k), shallow, st.integers(0, 60))
    return st.one_of(nested(plain), nested(shallow), sections, nested(plain | sections))


def _section(G: OrderedAbelianGroup[GroupElement], k: int) -> OrderedAbelianGroup[GroupElement]:
    """Choose a convex subgroup or a quotient of G, by a number. It has a positive element."""
    kernels = [ConvexSubgroup(G, a) for a in (*small_positive_elements(G), G.zero)]
    found: list[OrderedAbelianGroup[GroupElement]] = [*kernels, *(Quotient(G, H) for H in kernels)]
    found = [H for H in found if small_positive_elements(H)]
    return found[k % len(found)]


_plain_groups = cache(sample_groups)  # Built on first use, and once, because they need sympy.


def elements(G: OrderedAbelianGroup[E], elements: Strategy[object] | None = None) -> Strategy[E]:
    """A strategy of elements, with many ties and with values at the edges of machine words.

    Args:
        G: An ordered group.
        elements: For a group of your own, a strategy of values that it converts.

    Raises:
        InputError: `G` is no group, or needs `elements`.

    >>> from ordgroups.testing import counterexample
    >>> counterexample(lambda a: a + a == a, elements(ZZ))
    1
    """
    if isinstance(G, st.SearchStrategy):
        raise InputError(
            "G is a strategy. To draw a group first, use groups().flatmap(lambda G: …)."
        )
    require_group(G, "G")
    if elements is None:
        return _KIT.elements(G)
    require_strategy(elements, "elements=")
    return elements.map(G)


def nonnegative_elements(
    G: OrderedAbelianGroup[E], elements: Strategy[object] | None = None
) -> Strategy[E]:
    """Draw elements of `G` that are at least zero. A negative draw is negated, not discarded.

    Args:
        G: An ordered group.
        elements: For a group of your own, a strategy of values that it converts.

    Raises:
        InputError: `G` is no group, or needs `elements`.

    >>> from ordgroups.testing import counterexample
    >>> counterexample(lambda a: a > 0, nonnegative_elements(ZZ))
    0
    """
    return _elements(G, elements).map(lambda a: -a if a < G.zero else a)


_elements = elements  # A name that the parameter `elements` does not hide.
