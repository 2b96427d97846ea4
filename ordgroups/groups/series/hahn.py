"""Hahn groups of finite support: finite sums of terms c·ε^i, for an infinitesimal ε.

The index i comes from any ordered set and the coefficient c from any ordered group. The term with
the least index dominates.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import chain, compress
from typing import Any

from ordgroups._inputs.arrays import is_array
from ordgroups._inputs.exact_numbers import is_zero_number
from ordgroups._inputs.sequences import as_items
from ordgroups._linear.relations import is_dense
from ordgroups._reals import is_real_number, ratio
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.squaring import multiple
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import short
from ordgroups._support.three_valued import provably_equal
from ordgroups.errors import InputError, warn
from ordgroups.groups.base import Group, ambient, common_group, includes
from ordgroups.groups.columns import (
    MAX_COLUMNS,
    Elements,
    IntegerColumns,
    NotPackable,
    side_by_side,
)
from ordgroups.groups.components import Cut, Path
from ordgroups.groups.conversion import convert_at
from ordgroups.groups.elements import Element, data_of
from ordgroups.groups.layers import Layer, least_positive_in, times
from ordgroups.groups.lex import KeyedValues, LexicographicSum
from ordgroups.groups.numbers import QQ, ZZ, is_real
from ordgroups.groups.packing import integer_columns
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup
from ordgroups.groups.series.hahn_series import HahnElement
from ordgroups.groups.series.ring import SeriesRing
from ordgroups.groups.series.series_element import SeriesElement
from ordgroups.groups.series.sympy_forms import (
    DEFAULT_SYMBOL,
    choose_symbol,
    from_sympy,
    is_default_name,
)
from ordgroups.groups.series.terms import collect_terms
from ordgroups.groups.source_text import source
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit
from ordgroups.groups.structure import (
    component_groups,
    layers,
    leading_component,
    small_positive_elements,
)


class Hahn(LexicographicSum[HahnElement]):
    """Functions of finite support from an ordered index set to a group of coefficients.

    Indices come from the group `index`, or else are any mutually comparable values. An element
    is given as a dict, as `(index, coefficient)` pairs in which equal indices add up, or as a list
    of the coefficients at 0, 1, 2, …. If the coefficients are numbers, so is a constant series, and
    an element may also be a sympy expression in the symbol.

    Args:
        coefficients: The group of the coefficients. It may be another Hahn group.
        index: The group of the indices, if they come from one.
        symbol: The infinitesimal, as a name or a sympy `Symbol`. If the coefficients already use
            the default ε, this group takes ε₂.

    Raises:
        InputError: An argument is no group, or the symbol is no name or is in use.

    >>> H = Hahn(QQ, symbol="t")
    >>> H([5, 0, 7]), H({0: 1, 2: -3}) > 10**6 * H.gen, H(3) == 3
    (5 + 7·t^2, True, True)
    """

    def __init__(
        self,
        coefficients: OrderedAbelianGroup[GroupElement] = QQ,
        index: OrderedAbelianGroup[GroupElement] | None = None,
        *,
        symbol: object = "ε",
    ) -> None:
        self._build_on(coefficients, *([] if index is None else [index]))
        self._coefficients = coefficients
        self._index = index
        self._zero = HahnElement(self, ())

        whole = ambient(coefficients)
        # The groups with a symbol that the coefficients are built from, the outermost first.
        self._inner_rings: tuple[Any, ...] = ()
        if isinstance(whole, Hahn):
            self._inner_rings = (whole, *whole._inner_rings)
        elif isinstance(whole.zero, SeriesElement):
            self._inner_rings = (whole,)
        inner = [G._symbol for G in self._inner_rings]
        self._symbol = choose_symbol(symbol, [getattr(x, "name", x) for x in inner])
        self._ring = SeriesRing(index, coefficients, (self._symbol, *inner))
        self._is_number_ring = self._ring.is_numeric

    @property
    def coefficients(self) -> OrderedAbelianGroup[Any]:
        """The group of the coefficients."""
        return self._coefficients

    @property
    def index(self) -> OrderedAbelianGroup[Any] | None:
        """The group of the indices, or `None` if they come from no group."""
        return self._index

    @property
    def symbol(self) -> Any:
        """The infinitesimal, as a sympy symbol.

        >>> H = Hahn(QQ, symbol="t")
        >>> H((1 + H.symbol) ** 2)
        1 + 2·t + t^2
        """
        return sympy.Symbol(self._symbol) if isinstance(self._symbol, str) else self._symbol

    @property
    def gen(self) -> HahnElement:
        """The infinitesimal as an element, whose one term has the index 1 and the coefficient 1.

        >>> 3 - Hahn(QQ).gen
        3 - ε
        """
        try:
            term = self({1: 1})
        except InputError as error:
            raise InputError(
                f"{self} has no term with the index 1 and the coefficient 1. Build a term by "
                "calling the group on {index: coefficient}."
            ) from error
        cure = "Build a term by calling the group on {index: coefficient}."
        if not term or term.leading_index == self._ring.origin:
            raise InputError(f"In {self}, 1 is a neutral element, so it makes no ε. {cure}")
        if term < 0 or term.leading_index < self._ring.origin:
            warn(f"In {self}, 1 is negative, so {{1: 1}} is no positive infinitesimal. {cure}")
        return term

    @property
    def zero(self) -> HahnElement:
        """The neutral element."""
        return self._zero

    def __call__(self, value: object) -> HahnElement:
        if isinstance(value, HahnElement) and provably_equal(value.group, self):
            return value
        if isinstance(value, HahnElement):
            return self._from_other_series(value)
        if isinstance(value, Mapping):
            return self._from_terms(value.items(), value)
        if isinstance(value, list | tuple | range) or (is_array(value) and value.ndim == 1):
            items = as_items(value, "a series")
            are_pairs = any(isinstance(x, list | tuple) for x in items)
            return self._from_terms(items if are_pairs else enumerate(items), value)
        if is_zero_number(value):
            return self._zero
        if self._is_constant(value) or (self._is_number_ring and isinstance(value, str)):
            return self._constant(value)
        if isinstance(value, SeriesElement) and common_group(self, value.group) is not None:
            value = sympy.sympify(value)  # It lies in Q(ε) or the field, and may be a finite sum.
        if self._is_number_ring and is_expression(value):
            index = None if self._index is None else ambient(self._index)
            whole = Hahn(ambient(self._coefficients), index, symbol=self._symbol)
            if not isinstance(found := from_sympy(whole, value), HahnElement):
                raise InputError(
                    f"{short(value)} is no finite sum of powers in {self}. LeviCivita holds it."
                )
            return self(found)
        raise InputError(f"{short(value)} is not in {self}. Pass {{index: coefficient}}.")

    def _from_other_series(self, h: HahnElement) -> HahnElement:
        """Convert a series of another group: as a coefficient, or else term by term."""
        if not self._is_number_ring:
            return self._from_terms(h.items(), h)
        ours, theirs = self._ring.names[0], h._ring.names[0]
        if theirs in self._ring.names[1:] and isinstance(ambient(self._coefficients), Hahn):
            return self._constant(h)
        if ours in h._ring.names[1:] and isinstance(inner := h._as_constant(), HahnElement):
            return self(inner)
        # Over Q(ε) the default is ε₂, though no series in ε is among the coefficients.
        is_default = is_default_name(ours) and is_default_name(theirs)
        if ours == theirs or (is_default and not isinstance(ambient(h._group.coefficients), Hahn)):
            return self._from_terms(h.items(), h)
        if (value := h._as_constant()) is None:
            raise InputError(
                f"{short(h)} is a series in {theirs}, and those of {self} are in {ours}. To rename "
                "the symbol, pass its .items()."
            )
        return self._constant(value)

    def _from_terms(self, terms: Iterable[object], given: object) -> HahnElement:
        """Make a series from a caller's pairs. An error shows the value `given` that held them."""
        pairs = [self._convert_term(pair) for pair in terms]
        try:
            return HahnElement(self, collect_terms(pairs, self._coefficients.zero))
        except TypeError as error:
            raise InputError(
                f"{short(given)} is not in {self}: {error}. Use indices of one ordered kind."
            ) from error

    def _convert_term(self, pair: object) -> tuple[Any, Any]:
        """Check and convert a caller's pair (index, coefficient)."""
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(f"{short(pair)} is no (index, coefficient) pair. Pass a dict.")
        index, value = pair
        place = f"Index {short(index)}"
        return self._ring.read_index(index), convert_at(self._coefficients, value, place)

    def _constant(self, value: object) -> HahnElement:
        c = convert_at(self._coefficients, value, f"A coefficient of {self}")
        return self._from_pairs([(self._ring.origin, c)])

    def _is_constant(self, value: object) -> bool:
        """Say whether a value is of a kind that stands for a constant series, as a number does."""
        if isinstance(value, Element):
            return self._is_number_ring and value.group in self._inner_rings
        return self._is_number_ring and is_real_number(value)

    def _join(self, other: OrderedAbelianGroup[Any]) -> Group[Any] | None:
        """Join coefficients and indices with a series in our symbol, or coefficients with the rest.

        Indices from no group include the real numbers.
        """
        index = self._index
        if isinstance(other, Hahn) and other._symbol == self._symbol:
            theirs, indices = (
                other._coefficients,
                [G for G in (index, other._index) if G is not None],
            )
            if len(indices) == 2:
                if (index := common_group(*indices)) is None:
                    return None
            elif all(map(is_real, indices)):
                index = None
            else:
                return None
        elif self._is_number_ring and (is_real(other) or self._is_inner_ring(other)):
            theirs = other
        else:
            return None
        if (coefficients := common_group(self._coefficients, theirs)) is None:
            return None
        for group in (self, other):
            if not isinstance(group, Hahn) or group._symbol != self._symbol:
                continue
            if coefficients is group._coefficients and index is group._index:
                return group
        return Hahn(coefficients, index, symbol=self._symbol)

    def _is_inner_ring(self, other: Any) -> bool:
        """Say whether a group has series in a symbol of our coefficients, and none in ours."""
        if isinstance(other, Hahn):
            names = other._ring.names
        elif isinstance(other.zero, SeriesElement):
            names = [other.symbol.name]
        else:
            return False
        return names[0] in self._ring.names[1:] and self._ring.names[0] not in names

    def _includes(self, other: OrderedAbelianGroup[Any]) -> bool:
        if not isinstance(other, Hahn) or other._symbol != self._symbol:
            return super()._includes(other)
        has_indices = self._index is None or (
            other._index is not None and includes(self._index, other._index)
        )
        return has_indices and includes(self._coefficients, other._coefficients)

    def _multiplies_by(self, other: OrderedAbelianGroup[Any]) -> bool:
        return self._is_number_ring and (is_real(other) or other in (self, *self._inner_rings))

    def _to_pairs(self, a: HahnElement) -> KeyedValues:
        return a._data

    def _from_pairs(self, pairs: KeyedValues) -> HahnElement:
        zero = self._coefficients.zero
        return HahnElement(self, tuple((i, x) for i, x in pairs if x != zero))

    def _group_at(self, key: object) -> OrderedAbelianGroup[GroupElement]:
        return self._coefficients

    def _layers(self, start: Path, cut: Cut) -> list[Layer]:
        """Repeat the layers of the coefficients at each index from `start` to the cut."""
        if start and cut and start[0] == cut[0]:
            return self._layers_at(start[0], start[1:], cut[1:])
        if self._index is not None and not small_positive_elements(self._index):  # It is trivial.
            return self._layers_at(self._ring.origin, start[1:], cut[1:] if cut else None)
        first = self._layers_at(start[0], start[1:], None) if start else []
        last = self._layers_at(cut[0], (), cut[1:]) if cut else []
        listed, unlisted = self._indices_between(start, cut)
        middle = layers(self._coefficients) if unlisted else []
        return [
            *first,
            *(layer._replace(elements=[], times=layer.times * unlisted) for layer in middle),
            *(layer for i in listed for layer in self._layers_at(i, (), None)),
            *last,
        ]

    def _indices_between(self, start: Path, cut: Cut) -> tuple[list[Any], float]:
        """List the indices strictly between two paths, and count those that are left out.

        They are finitely many only if the gap is a multiple of a least positive index. If they are
        too many, only the last is listed, if there is a last.
        """
        index = self._index
        if not cut or index is None or (step := least_positive_in(layers(index))) is None:
            return [], math.inf
        end, count = index(cut[0]), math.inf
        gap = leading_component(index, end - index(start[0])) if start else None
        unit = leading_component(index, step)
        if gap and unit and gap.path == unit.path:
            count = int(ratio(gap.coefficient, unit.coefficient)) - 1
        listed = int(count) if count <= limits.LISTED_CLASSES else 1
        return [end - times(n, step, index.zero) for n in range(listed, 0, -1)], count - listed

    def _component_groups(self, cut: Cut) -> list[Group[Any]]:
        return component_groups(self._coefficients)

    def _small_elements(self, near: Path) -> list[HahnElement]:
        """Put small coefficients at three neighbouring indices, or at one if no step is known."""
        index: OrderedAbelianGroup[GroupElement] = ZZ if self._index is None else self._index
        indices = [near[0] if near else index.zero]
        if self._index is not None or isinstance(indices[0], int):
            for step in small_positive_elements(index)[-1:]:
                middle, offsets = index(indices[0]), (-1, 0, 1) if near else (0, 1, 2)
                indices = [middle + multiple(n, step, index.zero) for n in offsets]
        values = small_positive_elements(self._coefficients, near[1:])
        return [self._from_pairs([(i, x)]) for i in indices for x in values]

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        """Draw series of at most three terms."""
        indices = kit.small_integers if self._index is None else kit.elements(self._index)
        terms = kit.st.tuples(indices, kit.elements(self._coefficients))
        sums: ElementStrategy = kit.st.lists(terms, max_size=3).map(self)
        return sums

    def _integer_columns(self, values: Elements) -> IntegerColumns:
        """Give columns to each index that occurs, if the indices are all of one plain type."""
        data, zero = data_of(values), self._coefficients.zero
        if {type(i) for terms in data for i, _ in terms} not in ({int}, {mpq}, {str}, {float}):
            raise NotPackable
        rows = list(map(dict, data))
        indices = sorted(set(chain.from_iterable(rows)))
        if len(indices) > MAX_COLUMNS and not is_dense(
            sum(map(len, rows)), len(rows), len(indices)
        ):
            raise NotPackable

        def build(coefficients: tuple[GroupElement, ...]) -> HahnElement:
            nonzero_terms = compress(zip(indices, coefficients), coefficients)
            return HahnElement(self, tuple(nonzero_terms))

        by_index = ([row.get(i, zero) for row in rows] for i in indices)
        return side_by_side([integer_columns(self._coefficients, xs) for xs in by_index], build)

    def _arguments(self) -> tuple[object, ...]:
        return self._coefficients, self._index, self._symbol

    def __reduce__(self) -> tuple[object, ...]:
        return partial(type(self), symbol=self._symbol), (self._coefficients, self._index)

    def _source(self) -> str:
        symbol = "" if self._symbol == DEFAULT_SYMBOL else f", symbol={source(self._symbol)}"
        return f"Hahn({source(self._coefficients)}, {source(self._index)}{symbol})"

    def __repr__(self) -> str:
        index = "" if self._index is None else f", index={short(self._index)}"
        symbol = "" if self._symbol == DEFAULT_SYMBOL else f", symbol={short(self._symbol)}"
        return f"Hahn({short(self._coefficients)}{index}{symbol})"
