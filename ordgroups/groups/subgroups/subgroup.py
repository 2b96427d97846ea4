"""The two kinds of subgroup: the span of some generators, and all that lies below a class.

Subgroups compare by their elements, whatever parents they name, if those have a common group.
"""

from __future__ import annotations

import operator
from abc import abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from ordgroups._inputs.exact_numbers import warn_of_rounded_fraction
from ordgroups._inputs.sequences import as_items
from ordgroups._linear.relations import integer_relations, integer_solution
from ordgroups._reals import require_rational
from ordgroups._support.text import short
from ordgroups._support.three_valued import all_hold, holds_for_all
from ordgroups.errors import InputError, UndecidedError, warn
from ordgroups.groups.base import Group, ambient, common_group, includes
from ordgroups.groups.components import Cut, Path, needs_independence
from ordgroups.groups.conversion import convert, convert_at, is_group
from ordgroups.groups.elements import scaled
from ordgroups.groups.layers import Layer, combination
from ordgroups.groups.numbers import QQ
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit
from ordgroups.groups.structure import (
    DerivedGroup,
    component_groups,
    divide_exactly,
    layers,
    leading_component,
    rational_vectors,
    small_positive_elements,
    structure_of,
    truncate,
)
from ordgroups.groups.subgroups.finitely_generated import FinitelyGenerated
from ordgroups.groups.subgroups.quotient import Quotient, not_a_subgroup, not_convex


class SubgroupBase(DerivedGroup[E]):
    """A group whose elements are some of those of its parent."""

    _inner: OrderedAbelianGroup[E]

    @property
    def parent(self) -> OrderedAbelianGroup[E]:
        """The group that this one lies in."""
        return self._inner

    @property
    def zero(self) -> E:
        """The neutral element."""
        return self._inner.zero

    def _ambient(self) -> OrderedAbelianGroup[E]:
        return ambient(self._inner)

    @abstractmethod
    def _dominant_element(self) -> E:
        """Return an element of our greatest Archimedean class, or zero if we are trivial."""

    def _cut_in(self, G: OrderedAbelianGroup[E]) -> Cut:
        """Return the cut of G that drops exactly this subgroup, or raise `InputError`."""
        if common_group(self, G) is None or not includes(G, self):
            raise not_a_subgroup(G, self)
        hull = ConvexSubgroup(G, self._dominant_element())
        if not includes(self, hull):
            raise not_convex(G, self)
        return hull._greatest_class

    def __eq__(self, other: Any) -> bool:
        """Say whether two groups have the same elements.

        >>> from ordgroups import QQ, ZZ
        >>> Subgroup(QQ, ["1/2", "1/3"]) == Subgroup(QQ, ["1/6"]), Subgroup(QQ, [1]) == ZZ
        (True, True)
        """
        if not is_group(other):
            return NotImplemented
        if self is other or common_group(ambient(self), ambient(other)) is None:
            return self is other
        return all_hold(lambda: includes(other, self), lambda: includes(self, other))

    __hash__ = Group.__hash__

    def __and__(self, other: OrderedAbelianGroup[E]) -> OrderedAbelianGroup[E]:
        """Return the subgroup of the elements that lie in both.

        >>> from ordgroups import Subgroup, ZZ
        >>> Subgroup(ZZ, [4]) & Subgroup(ZZ, [6])
        Subgroup(ZZ, (12,))
        """
        return _intersection(self, other) if self._is_operand(other) else NotImplemented

    __rand__ = __and__

    def __add__(self, other: OrderedAbelianGroup[E]) -> OrderedAbelianGroup[E]:
        """Return the least subgroup that holds both.

        >>> from ordgroups import Subgroup, ZZ
        >>> Subgroup(ZZ, [4]) + Subgroup(ZZ, [6])
        Subgroup(ZZ, (2,))
        """
        return _sum(self, other) if self._is_operand(other) else NotImplemented

    def __radd__(self, other: OrderedAbelianGroup[E] | int) -> OrderedAbelianGroup[E]:
        if isinstance(other, int):  # `sum` starts from 0.
            return self if other == 0 else NotImplemented
        return self.__add__(other)

    def __rtruediv__(self, other: Any) -> Any:
        """Return `Quotient(other, self)`, where `other` may be a group of the user's own.

        >>> from ordgroups import ConvexSubgroup, Lex, ZZ
        >>> G = Lex(ZZ, ZZ)
        >>> (G / ConvexSubgroup(G, (0, 1)))((3, 9))
        [(3, 0)]
        """
        return Quotient(other, self) if is_group(other) else NotImplemented


class Subgroup(FinitelyGenerated[E], SubgroupBase[E]):
    """The integer combinations of `generators` in `G`. Its elements are those of `G` itself.

    Subgroups have `==` for the same elements, `<=` and `<` for inclusion, `&` for the intersection,
    `+` for the sum, and `q * H` for the multiples by a rational.

    `x in H` tests membership. If `H` is convex, `G / H` is the `Quotient` by it.

    Args:
        G: A library group.
        generators: Finitely many of its elements.

    Raises:
        InputError: A generator is not in `G`, or `G` is a user's group.
        UndecidedError: Membership rests on a linear independence that is not proved.

    >>> from ordgroups import QQ
    >>> G = Subgroup(QQ, ["1/2", "1/3"])
    >>> "1/6" in G, "1/4" in G
    (True, False)
    """

    _sample_order = 3

    def __init__(self, G: OrderedAbelianGroup[E], generators: object) -> None:
        self._build_on(G)
        for part in component_groups(G):
            part._check_subgroups()
        self._inner = G
        self._generators = tuple(
            convert_at(G, x, f"Generator {k}")
            for k, x in enumerate(as_items(generators, "a list of generators"))
        )

    @property
    def generators(self) -> tuple[E, ...]:
        """The generators, as elements of the parent."""
        return self._generators

    @cached_property
    def basis(self) -> tuple[E, ...]:
        """Positive elements that generate the subgroup freely, the greatest class first.

        Each convex subgroup is generated by the last few of them. If only that is undecided, an
        `InputWarning` says so.

        Raises:
            UndecidedError: The rank is not known, as for the generators e and π.
        """
        try:
            return super().basis
        except (UndecidedError, TypeError):
            generators, independent = self._reduced_generators
            if not independent:
                raise
        warn(f"The convex subgroups of {self} are undecided, so its basis may not show them.")
        return tuple(-a if a < self.zero else a for a in generators)

    def __call__(self, value: object, *more_coordinates: object) -> E:
        value = (value, *more_coordinates) if more_coordinates else value
        a: E = convert(ambient(self), value)
        if not self._is_member(a):
            raise InputError(
                f"{short(value)} is not in {self}: it is no integer combination of the generators. "
                "Add it to them, or use the parent group."
            )
        return a

    def _is_member(self, a: E) -> bool:
        """Reduce an element layer by layer. If that is undecided, try its rational coordinates."""
        with suppress(UndecidedError, TypeError):  # Indices of series need not be comparable.
            return self._coordinates_in(self._chain, a) is not None
        (target, *vectors), independent = rational_vectors(self, [a, *self._generators])
        if (found := integer_solution(vectors, target)) is not None or independent:
            return found is not None
        if a not in ConvexSubgroup(ambient(self), self._dominant_element()):
            return False
        raise needs_independence(f"Whether {short(a)} is in {self}")

    def _includes(self, other: OrderedAbelianGroup[E]) -> bool:
        if isinstance(other, Subgroup):
            with suppress(UndecidedError):
                if self._generators == other._generators:
                    return True
        elif isinstance(other, ConvexSubgroup):  # Its generators may be undecided.
            if other._generator not in self:
                return False
            with suppress(UndecidedError):
                if includes(self, other.parent):
                    return True
        generators = structure_of(other)._generating_set()
        return generators is not None and holds_for_all(self.__contains__, generators)

    def _dominant_element(self) -> E:
        return max((-a if a < self.zero else a for a in self._generators), default=self.zero)

    def _generating_set(self) -> Sequence[E]:
        return self._generators

    def _truncate(self, a: E, cut: Path) -> E:
        return Group._truncate(self, a, cut)  # The parent's truncation need not be one of ours.

    def _divide(self, a: E, n: int, cut: Cut) -> E | None:
        if cut is not None:
            return super()._divide(a, n, cut)
        part = divide_exactly(ambient(self), a, n)
        return part if part is not None and part in self else None

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        return kit.combinations(self._generators, self.zero)

    @classmethod
    def _samples(cls) -> list[Group[Any]]:
        return [Subgroup(QQ, ["1/2", "1/3"])]

    def _arguments(self) -> tuple[object, ...]:
        return self._inner, self._generators


class ConvexSubgroup(SubgroupBase[E]):
    """The elements x of `G` with `|x| ≤ n·|a|` for some n. They remain elements of `G`.

    It has `==`, `<=`, `<`, `&` and `+` as a `Subgroup` does, and `G / H` is the quotient by it.

    Args:
        G: A library group.
        a: An element of `G`. Zero gives the trivial subgroup.

    Raises:
        InputError: if `a` is not in `G`, or its Archimedean class is not known.

    >>> from ordgroups import Lex, ZZ
    >>> H = ConvexSubgroup(Lex(ZZ, ZZ), (0, 1))
    >>> (0, -10**9) in H, (1, 0) in H
    (True, False)
    """

    def __init__(self, G: OrderedAbelianGroup[E], a: object) -> None:
        self._build_on(G)
        self._inner, self._generator = G, convert_at(G, a, "The element a")
        found = leading_component(G, self._generator)
        # The path of the class of the generator, or `None` for the trivial subgroup.
        self._greatest_class: Cut = found.path if found else None

    def __call__(self, value: object, *more_coordinates: object) -> E:
        value = (value, *more_coordinates) if more_coordinates else value
        a = convert(self._inner, value)
        if not self._is_member(a):
            raise InputError(
                f"{short(value)} is not in {self}: it exceeds every multiple of "
                f"{short(self._generator)} in size. Use the parent group."
            )
        return a

    def _is_member(self, a: E) -> bool:
        """Say whether an element of the parent has no component above our greatest class."""
        try:
            return bool(truncate(self._inner, a, self._greatest_class) == self.zero)
        except TypeError:  # It is a series whose indices do not compare with ours.
            return False

    def _layers(self, start: Path, cut: Cut) -> list[Layer]:
        top = self._greatest_class
        return [] if top is None else layers(self._inner, max(start, top), cut)

    def _small_elements(self, near: Path) -> list[E]:
        """Take the parent's that lie inside, and the generator if none of them is in its class."""
        if self._greatest_class is None:
            return []
        inside = list(
            filter(
                self._is_member,
                small_positive_elements(self._inner, max(near, self._greatest_class)),
            )
        )
        leading = (leading_component(self._inner, x) for x in inside)
        return (
            inside
            if any(x and x.path == self._greatest_class for x in leading)
            else [self._generator, *inside]
        )

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        """Add a combination of small elements to an element of the parent, if that lies inside."""
        inside = kit.elements(self._inner).map(lambda x: x if x in self else self.zero)
        small = kit.combinations(small_positive_elements(self), self.zero, max_terms=2)
        sums: ElementStrategy = kit.st.builds(operator.add, small, inside)
        return sums

    def _arguments(self) -> tuple[object, ...]:
        return self._inner, self._generator

    def _dominant_element(self) -> E:
        return self._generator

    def _includes(self, other: OrderedAbelianGroup[E]) -> bool:
        """We hold what lies in our parent, if it has no class above our greatest."""

        def is_small() -> bool:
            if isinstance(other, SubgroupBase):
                return other._dominant_element() in self
            if not holds_for_all(self.__contains__, small_positive_elements(other)):
                return False
            return all(x.times == 1 and x.elements[0] in self for x in layers(other)[:1])

        return all_hold(is_small, lambda: includes(self._inner, other))


def _multiples(group: Group[E], factor: object) -> Group[E]:
    """Return q·G, as a subgroup of the parent of G."""
    warn_of_rounded_fraction(factor, "The factor")
    q = require_rational(factor)
    if (generators := group._generating_set() if q else ()) is None:
        if abs(q) == 1 or all(layer.is_divisible for layer in layers(group)):
            return group
        raise InputError(
            f"{short(group)} is neither finitely generated nor divisible, so its multiples are no "
            "group of the library's. Multiply its factors, as in Lex(2 * ZZ, QQ)."
        )
    parent = group.parent if isinstance(group, SubgroupBase) else group
    images = [scaled(ambient(group), a, q) for a in generators]
    return Subgroup(parent if all(a in parent for a in images) else ambient(group), images)


Group._multiples = staticmethod(_multiples)
Group._quotient = Quotient


def _intersection(A: SubgroupBase[E], B: OrderedAbelianGroup[E]) -> OrderedAbelianGroup[E]:
    """Intersect two groups, of which one holds the other or both can be given generators."""
    if isinstance(A, Subgroup) and isinstance(B, Subgroup):
        parent = _common_parent(A, B)
        ours = [parent(a) for a in A.generators]
        both = [*ours, *map(parent, B.generators)]
        vectors, independent = rational_vectors(parent, both)
        with suppress(UndecidedError):
            independent = independent or all(x.rank for x in layers(Subgroup(parent, both)))
        if independent:  # Take our side of each integer relation.
            sides = ([x.get(k, 0) for k in range(len(ours))] for x in integer_relations(vectors))
            return span(parent, [combination(side, ours, parent.zero) for side in sides])
    if nested := _nested(A, B):
        return nested[0]
    if isinstance(A, Subgroup) and isinstance(B, Subgroup):
        raise needs_independence(f"The intersection of {short(A)} and {short(B)}")
    for convex, other in ((A, B), (B, A)):
        if isinstance(convex, ConvexSubgroup) and isinstance(other, Subgroup):
            # Intersect with its parent, and drop the classes that are too large.
            inside = layers(_intersection(other, convex.parent))
            small = [a for layer in inside if layer.elements[0] in convex for a in layer.elements]
            return span(_common_parent(A, B), small)
    if isinstance(A, Subgroup) or structure_of(B)._generating_set() is not None:
        return _intersection(Subgroup(ambient(B), _generators_of(B)), A)
    return _intersection(Subgroup(ambient(A), _generators_of(A)), B)


def _sum(A: SubgroupBase[E], B: OrderedAbelianGroup[E]) -> OrderedAbelianGroup[E]:
    """Add two groups, of which one holds the other or both can be given generators."""
    # Of two equal groups, `_nested` calls the second the larger. Let that be one with generators.
    first, second = (B, A) if isinstance(A, Subgroup) else (A, B)
    if not isinstance(first, Subgroup) and (nested := _nested(first, second)):
        return nested[1]
    return span(_common_parent(A, B), [*_generators_of(A), *_generators_of(B)])


def _nested(
    A: OrderedAbelianGroup[E], B: OrderedAbelianGroup[E]
) -> tuple[OrderedAbelianGroup[E], OrderedAbelianGroup[E]] | None:
    """Return the smaller group and the larger, if one is known to include the other."""
    for smaller, larger in ((A, B), (B, A)):
        with suppress(UndecidedError):
            if includes(larger, smaller):
                return smaller, larger
    return None


def _common_parent(A: OrderedAbelianGroup[E], B: OrderedAbelianGroup[E]) -> OrderedAbelianGroup[E]:
    parents = (G.parent if isinstance(G, SubgroupBase) else G for G in (A, B))
    parent: OrderedAbelianGroup[E] = common_group(*parents)
    return parent


def span(parent: OrderedAbelianGroup[E], elements: Sequence[object]) -> Subgroup[E]:
    """Make the subgroup that some elements generate, without the needless ones."""
    return Subgroup(parent, Subgroup(parent, elements)._reduced_generators[0])


def _generators_of(group: OrderedAbelianGroup[E]) -> Sequence[E]:
    if (generators := structure_of(group)._generating_set()) is None:
        raise InputError(
            f"The result is neither of the two groups, and {short(group)} is not finitely "
            "generated. Put a Subgroup in its place."
        )
    return generators
