"""The Levi-Civita field, as an ordered group like the others."""

from __future__ import annotations

import inspect
import math
from collections.abc import Iterable
from functools import partial
from typing import Any

from ordgroups._reals import is_real_number, rational_value, to_scalar
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import describe, is_expression
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.base import Group, ambient, common_group, includes
from ordgroups.groups.components import Components, Cut, LeadingComponent, Path
from ordgroups.groups.elements import Element
from ordgroups.groups.layers import Layer
from ordgroups.groups.numbers import QQ, RR, is_real
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.groups.series import polynomials
from ordgroups.groups.series.hahn import Hahn
from ordgroups.groups.series.hahn_series import HahnElement
from ordgroups.groups.series.levi_civita import functions
from ordgroups.groups.series.levi_civita.formulas import from_formula
from ordgroups.groups.series.levi_civita.lazy_sums import (
    ONE,
    ZERO,
    LazySum,
    atom,
    collected,
    constant,
    tidy,
)
from ordgroups.groups.series.levi_civita.number import LeviCivitaNumber
from ordgroups.groups.series.levi_civita.zero_tests import leading_term
from ordgroups.groups.series.rational_function_element import RationalFunction
from ordgroups.groups.series.rational_functions import RationalFunctions
from ordgroups.groups.series.series_element import SeriesElement
from ordgroups.groups.series.sympy_forms import DEFAULT_SYMBOL, choose_symbol
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit
from ordgroups.groups.structure import structure_of


class LeviCivita(Group[LeviCivitaNumber]):
    """The field of series in ε with real coefficients and rational indices, which may be endless.

    Only finitely many terms lie below any order. They are computed on demand, so no order has to be
    chosen, and every term that is shown is right. Its elements are of the class `LeviCivitaNumber`.

    Build them by arithmetic on `gen`. Or call the field with a number, an elementary sympy formula
    in its symbol, a Hahn series or what makes one, an element of Q(ε), or a function that gives the
    coefficient of εⁿ for n = 0, 1, 2, ….

    Args:
        symbol: The infinitesimal, as a name or a sympy `Symbol`.

    Raises:
        InputError: The symbol is no name.

    >>> L = LeviCivita()
    >>> e = L.gen
    >>> (1 / (1 - e)).coefficient(100), e.sin() / e < 1, L(lambda n: n % 3)
    (1, True, ε + 2·ε^2 + ε^4 + 2·ε^5 + ε^7 + …)
    """

    _has_coercions = _is_number_ring = True
    _sample_order = 7

    def __init__(self, symbol: object = DEFAULT_SYMBOL) -> None:
        self._symbol = choose_symbol(symbol, [])
        self._name: str = getattr(self._symbol, "name", self._symbol)
        self._zero = LeviCivitaNumber(self, ZERO)

    @property
    def symbol(self) -> Any:
        """The infinitesimal, as a sympy symbol."""
        return sympy.Symbol(self._symbol) if isinstance(self._symbol, str) else self._symbol

    @property
    def gen(self) -> LeviCivitaNumber:
        """The infinitesimal, as an element of the field."""
        return LeviCivitaNumber(self, constant(1, index=1))

    @property
    def zero(self) -> LeviCivitaNumber:
        """The neutral element."""
        return self._zero

    def __call__(self, value: object) -> LeviCivitaNumber:
        if isinstance(value, LeviCivitaNumber) and value._group is self:
            return value
        return LeviCivitaNumber(self, self._read(value))

    def _read(self, value: Any) -> LazySum:
        if is_real_number(value) or isinstance(value, str):
            return constant(value)
        if is_expression(value):
            try:
                return from_formula(value, self.symbol)
            except InputError as error:
                raise type(error)(f"{describe(value)} is not in {self}: {error}") from error
        if isinstance(value, Element):
            return self._read_series(value)
        if inspect.isroutine(value) or isinstance(value, partial) or hasattr(value, "cache_info"):
            return atom("sequence", parameter=value)
        if callable(value):  # A polynomial, say, or one of sympy's functions.
            raise InputError(
                f"{short(value)} is some f that may be a function of ε or of n. Pass f(L.symbol) "
                "for the first, or lambda n: f(n) for the sequence of coefficients."
            )
        return _finite(Hahn(RR, QQ, symbol=self._symbol)(value).items())

    def _read_series(self, x: Element[Any]) -> LazySum:
        """Convert an element of another group of series in our symbol, or a constant one."""
        if self._join(x.group) is None:
            if isinstance(x, SeriesElement) and x in RR:
                return constant(RR(x))
            raise InputError(
                f"{short(x)} is in {short(x.group)}, and is no series in {self._name} with real "
                "coefficients and rational indices. Build it from the field's .gen."
            )
        if isinstance(x, RationalFunction):
            top, bottom = (_finite(polynomials.to_terms(side).items()) for side in x._data)
            return top * functions.power(bottom, -1)
        data: LazySum = _finite(x.items()) if isinstance(x, HahnElement) else x._data
        return data

    def _join(self, other: OrderedAbelianGroup[Any]) -> Group[Any] | None:
        """Hold the reals, Q(ε), and each real Hahn series whose indices turn out to be rational."""
        if isinstance(other, Hahn):
            if not all(G is None or is_real(G) for G in (other.coefficients, other.index)):
                return None
        elif not isinstance(other, RationalFunctions | LeviCivita):
            return self if is_real(other) else None
        is_ours = other._symbol == self._symbol or other.symbol == self.symbol
        return self if is_ours else None

    def _includes(self, other: OrderedAbelianGroup[Any]) -> bool:
        whole = ambient(other)
        if not isinstance(whole, Hahn) or (whole.index is not None and includes(QQ, whole.index)):
            return common_group(self, whole) is self
        generators = structure_of(other)._generating_set()
        return generators is not None and all(x in self for x in generators)

    def _leading_component(self, a: LeviCivitaNumber) -> LeadingComponent | None:
        first = leading_term(a._data)
        return first and LeadingComponent((to_scalar(first[0]),), to_scalar(first[1]))

    def _layers(self, start: Path, cut: Cut) -> list[Layer]:
        """List the greatest class, if any. The indices are dense, so endless ones follow."""
        (reals,) = RR._layers((), None)
        first = [reals._replace(path=start, elements=[self.gen ** QQ(start[0])])] if start else []
        return [*first, reals._replace(elements=[], times=math.inf)]

    def _truncate(self, a: LeviCivitaNumber, cut: Path) -> LeviCivitaNumber:
        return LeviCivitaNumber(self, _finite(functions.first_terms(a._data, QQ(cut[0]))))

    def _divide(self, a: LeviCivitaNumber, n: int, cut: Cut) -> LeviCivitaNumber:
        return a / n

    def _components(self, a: LeviCivitaNumber, cut: Cut, ordered: bool) -> Components:
        """List the coefficients above the cut. Without one, the element is its own component."""
        if cut is None:
            return [((), a)]
        return [((i,), c) for i, c in functions.first_terms(a._data, QQ(cut[0]))]

    def _component_groups(self, cut: Cut) -> list[Group[Any]]:
        return [self if cut is None else RR]

    def _check_hahn_embedding(self) -> None:
        raise InputError(
            f"{self} has elements of infinite support, such as 1/(1 − ε). They are Hahn series "
            "already: read them with .coefficient(index)."
        )

    def _small_elements(self, near: Path) -> list[LeviCivitaNumber]:
        powers = [QQ(near[0]) + k for k in (-1, 0, 1)] if near else [0, mpq(1, 2), 1]
        return [self.gen**k for k in powers]

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        """Draw at most three terms, each a rational times a power of ε or an endless series."""
        st, e = kit.st, self.gen
        half = mpq(1, 2)
        shapes = [self(1), e, 1 / e, e**half, e * e, 1 / (1 - e), (2 + e) ** half, e.exp(), e.sin()]
        places = st.integers(0, len(shapes) - 1)
        terms = st.lists(st.builds(lambda q, k: q * shapes[k], kit.rationals, places), max_size=3)
        sums: ElementStrategy = terms.map(lambda chosen: sum(chosen, self._zero))
        return sums

    @classmethod
    def _samples(cls) -> list[Group[Any]]:
        return [cls()]

    def _arguments(self) -> tuple[object, ...]:
        return (self._symbol,)

    def __repr__(self) -> str:
        return "LeviCivita()" if self._symbol == DEFAULT_SYMBOL else super().__repr__()


def _finite(terms: Iterable[tuple[Any, Any]]) -> LazySum:
    """Make a sum from pairs (index, coefficient), or raise unless the indices are rational."""
    found = []
    for i, c in terms:
        if not is_real_number(i) or (q := rational_value(to_scalar(i))) is None:
            raise InputError(
                f"The index {short(i)} is not known to be rational, as those of the Levi-Civita "
                "field are. Keep such a series finite, and in its own Hahn group."
            )
        found.append(((ONE, q), tidy(c)))
    return collected(found)


SeriesElement._field_in = LeviCivita
