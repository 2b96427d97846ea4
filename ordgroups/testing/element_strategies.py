"""Hypothesis strategies for groups and their elements, which shrink towards zero and small numbers.

Each group builds the strategy for its own elements, from the kit of numbers that is defined here.
"""

from __future__ import annotations

from functools import cache
from typing import Any

from hypothesis import strategies as st

from ordgroups._support.gmp import mpq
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
from ordgroups.testing.search import require_strategy

Strategy = st.SearchStrategy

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
_KIT = StrategyKit(st, small_integers=_SMALL, integers=_INTEGERS, rationals=_RATIONALS)


def groups() -> Strategy[OrderedAbelianGroup[Any]]:
    """Draw the library's groups, nested ones too. The strategy shrinks to `ZZ`.

    >>> from ordgroups.testing import counterexample
    >>> counterexample(lambda G: "1/2" in G, groups())
    ZZ
    """
    plain = st.sampled_from(_plain_groups())

    def nested(
        inner: Strategy[OrderedAbelianGroup[GroupElement]],
    ) -> Strategy[OrderedAbelianGroup[GroupElement]]:
        return st.one_of(
            st.lists(inner, min_size=2, max_size=3).map(lambda factors: Lex(*factors)),
            st.builds(Hahn, inner, st.sampled_from([None, ZZ, QQ, Lex(ZZ, ZZ)])),
            st.builds(Reversed, inner),
        )

    shallow = plain | nested(plain)
    sections = shallow.flatmap(_sections)
    return st.one_of(plain, nested(plain), nested(shallow), sections, nested(plain | sections))


def _sections(G: OrderedAbelianGroup[GroupElement]) -> Strategy[OrderedAbelianGroup[GroupElement]]:
    """Draw a convex subgroup or a quotient of G. It always has a positive element."""
    kernels = [ConvexSubgroup(G, a) for a in (*small_positive_elements(G), G.zero)]
    found: list[OrderedAbelianGroup[GroupElement]] = [*kernels, *(Quotient(G, H) for H in kernels)]
    return st.sampled_from([H for H in found if small_positive_elements(H)])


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
