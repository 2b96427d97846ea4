"""Tell Hypothesis's `from_type` how to draw a `Matrix`, and each class of elements.

All the elements of one class come from one group, so that two of them add and compare.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import cache, partial
from typing import Any, get_args

from hypothesis import strategies as st

from ordgroups._reals import Real
from ordgroups._support.gmp import mpq
from ordgroups.groups.custom import CustomElement, CustomGroup
from ordgroups.groups.lex import Lex, LexElement
from ordgroups.groups.numbers import QQ, RR, ZZ
from ordgroups.groups.reversed import Reversed, ReversedElement
from ordgroups.groups.series.hahn import Hahn
from ordgroups.groups.series.hahn_series import HahnElement
from ordgroups.groups.series.levi_civita.field import LeviCivita
from ordgroups.groups.series.levi_civita.number import LeviCivitaNumber
from ordgroups.groups.series.rational_function_element import RationalFunction
from ordgroups.groups.series.rational_functions import RationalFunctions
from ordgroups.groups.subgroups.lattice import LatticeElement, OrderedLattice
from ordgroups.groups.subgroups.quotient import QuotientElement
from ordgroups.groups.subgroups.subgroup import ConvexSubgroup
from ordgroups.matrices.matrix import Matrix
from ordgroups.testing.element_strategies import Strategy, elements
from ordgroups.testing.problem_strategies import nonnegative_matrices

_GROUPS: dict[type, Callable[[], Any]] = {
    Real: lambda: RR,
    LexElement: lambda: Lex(ZZ, ZZ),
    LatticeElement: lambda: OrderedLattice([[1, 1], [1, 0]]),
    ReversedElement: lambda: Reversed(ZZ),
    HahnElement: lambda: Hahn(QQ),
    RationalFunction: lambda: RationalFunctions("ε"),
    LeviCivitaNumber: LeviCivita,
    QuotientElement: lambda: (G := Lex(ZZ, ZZ)) / ConvexSubgroup(G, (0, 1)),
    CustomElement: lambda: CustomGroup(0, operator.add, operator.neg, operator.le),
}


@cache
def _group_for(kind: type) -> tuple[Any, Strategy[object] | None]:
    """Return the group for a class of elements, and the values for it if it cannot draw them."""
    build = _GROUPS.get(kind, lambda: QQ if kind is mpq else ZZ)
    return build(), st.integers() if kind is CustomElement else None


def _matrices(annotation: object) -> Strategy[Any]:
    """Draw nonnegative matrices over `ZZ`, or for `Matrix[E]` over the group for E."""
    G, values = _group_for((*get_args(annotation), int)[0])
    return nonnegative_matrices(G, elements=values)


def _elements(kind: type, _: object) -> Strategy[Any]:
    return elements(*_group_for(kind))


def register() -> None:
    """Register the types. No group is built until one is asked for."""
    st.register_type_strategy(Matrix, _matrices)
    for kind in _GROUPS:
        st.register_type_strategy(kind, partial(_elements, kind))
