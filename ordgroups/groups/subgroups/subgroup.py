"""Finitely generated subgroups, with membership decided by integer linear algebra."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from math import floor
from typing import Any

from ordgroups._inputs.sequences import as_items
from ordgroups._linear import relations
from ordgroups._reals import Real, Scalar
from ordgroups._support.text import short
from ordgroups._support.three_valued import all_hold, holds_for_all
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.base import Group, ambient
from ordgroups.groups.components import Cut, Path
from ordgroups.groups.conversion import convert, convert_at
from ordgroups.groups.numbers import QQ, RR
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit
from ordgroups.groups.structure import (
    coefficient_generators,
    component_groups,
    count_classes,
    divide_exactly,
    leading_component,
    rational_vectors,
    small_positive_elements,
)
from ordgroups.groups.subgroups.finitely_generated import FinitelyGenerated, needs_independence
from ordgroups.groups.subgroups.lattice import WeightOrderedVectors
from ordgroups.groups.subgroups.operations import SubgroupBase, has_rational_coordinates, includes


class Subgroup(FinitelyGenerated[E], SubgroupBase[E]):
    """The integer combinations of `generators` in `G`. Its elements are those of `G` itself.

    Subgroups of one group have `==` for the same elements, `<=` and `<` for inclusion, `&` for the
    intersection and `+` for the sum.

    `x in H` tests membership. If `H` is convex, `G / H` is the `Quotient` by it.

    Args:
        G: A library group.
        generators: Finitely many of its elements.

    Raises:
        InputError: A generator is not in `G`, or `G` is a user's group.
        UndecidedError: Membership rests on a linear independence that no known theorem gives.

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
        """Independent generators. Their number is the rank.

        Raises:
            UndecidedError: No known theorem gives the rank, as for the generators e and π.

        >>> from ordgroups import Lex, ZZ
        >>> Subgroup(Lex(ZZ, ZZ), [(2, 4), (3, 6), (1, 7)]).basis
        ((1, 2), (0, 5))
        """
        basis, independent = self._hermite_basis(self._generators)
        if not independent:
            raise needs_independence(f"The rank of {short(self)}")
        return tuple(basis)

    @cached_property
    def _canonical_basis(self) -> tuple[E, ...] | None:
        """The basis, if every equal subgroup has the same one. It makes `==` quick."""
        whole: OrderedAbelianGroup[Any] = ambient(self)
        with suppress(InputError):  # Past the limit on steps, FLINT still decides membership.
            if isinstance(whole, WeightOrderedVectors) or has_rational_coordinates(whole):
                return self.basis
        return None

    def __call__(self, value: object) -> E:
        a: E = convert(ambient(self), value)
        (target, *generators), independent = rational_vectors(self._inner, [a, *self._generators])
        combination = relations.is_integer_combination(target, generators)
        if combination or (not independent and self._is_multiple(a)):
            return a
        raise InputError(
            f"{short(value)} is not in {self}: it is no integer combination of the generators. "
            "Add it to them, or use the parent group."
        )

    def _is_multiple(self, a: object) -> bool:
        """Decide membership where the coordinates are not proved independent, or raise.

        That is possible in the trivial subgroup, and in one with a single real generator, by
        division.
        """
        nonzero = [g for g in self._generators if g != self.zero]
        if not nonzero:
            return bool(a == self.zero)
        if len(nonzero) == 1 and isinstance(a, Real):
            quotient = a / nonzero[0]
            return bool(quotient == floor(quotient))
        raise UndecidedError(
            f"Whether {short(a)} is in {self} hangs on a linear independence that no known theorem "
            "gives, whatever the budget. Write it as a combination of the generators.",
            short(a),
        )

    def _has_same_elements(self, other: OrderedAbelianGroup[E]) -> bool:
        if isinstance(other, Subgroup):
            ours, theirs = self._canonical_basis, other._canonical_basis
            if ours is not None and theirs is not None:
                return ours == theirs
            with suppress(UndecidedError):
                if self._generators == other._generators:
                    return True
        return super()._has_same_elements(other)

    def _includes(self, other: OrderedAbelianGroup[E]) -> bool:
        if isinstance(other, FinitelyGenerated):
            return self._holds(other._generating_set())
        if not isinstance(other, SubgroupBase):
            return self._fills(other)
        with suppress(UndecidedError):
            if self._includes(other.parent):
                return True

        def holds_the_rest() -> bool:
            generators = other._known_generators()
            return self._fills(other) if generators is None else self._holds(generators)

        return all_hold(lambda: self._holds(other._dominant_elements()), holds_the_rest)

    def _holds(self, elements: Sequence[E]) -> bool:
        """Say whether all these elements of the ambient group are ours."""

        def is_member(a: E) -> bool:
            try:
                return a in self
            except UndecidedError:
                # We may still have nothing as large as `a`.
                found = leading_component(self, a)
                ours = self._with_leading_components(self._generators)
                if found and all(x.path > found.path for x, _ in ours):
                    return False
                raise

        return holds_for_all(is_member, elements)

    def _fills(self, convex: OrderedAbelianGroup[E]) -> bool:
        """Say whether we include a convex subgroup of the ambient group, or that group itself.

        We do if we have each of its classes, with all the leading coefficients that occur there:
        an element can then be reduced to zero, class by class.
        """
        whole = ambient(self)
        samples = [
            found for found, _ in self._with_leading_components(small_positive_elements(convex))
        ]
        if any(coefficient_generators(whole, x.path) is None for x in samples):
            return False
        if (classes := count_classes(convex)) > len(self._generators):
            return False
        chain, generators = self._convex_chain
        inside = [x for x in chain if generators[x.positions[0]] in convex]
        return len(inside) == classes and holds_for_all(
            lambda x: generate_all(x.coefficients, coefficient_generators(whole, x.path)), inside
        )

    def _is_convex_in(self, G: OrderedAbelianGroup[E], top: E) -> bool:
        # An equal lattice may scale the coefficients otherwise, so the chain is found in G.
        chain = Subgroup(G, self._generators)._convex_chain[0]
        return count_classes(G, chain[0].path) == len(chain) and all(
            generate_all(x.coefficients, coefficient_generators(G, x.path)) for x in chain
        )

    def _intersection(self, other: SubgroupBase[E]) -> SubgroupBase[E]:
        """Take our side of each integer relation between our generators and the other's."""
        if not isinstance(other, Subgroup):
            return other._intersection(self)
        ours, both = self._generators, self._generators + other._generators
        vectors, independent = rational_vectors(self, both)
        if independent or self._hermite_basis(both)[1]:
            rows = relations.integer_relations(vectors)
            sides = ({k: n for k, n in row.items() if k < len(ours)} for row in rows)
            return self._span(other, [self._combine(side, ours) for side in sides])
        for larger, smaller in ((self, other), (other, self)):
            with suppress(UndecidedError):
                if includes(larger, smaller):
                    return smaller
        raise needs_independence(f"The intersection of {short(self)} and {short(other)}")

    def _sum(self, other: SubgroupBase[E]) -> SubgroupBase[E]:
        if not isinstance(other, Subgroup):
            return other._sum(self)
        return self._span(other, self._generators + other._generators)

    def _span(self, other: SubgroupBase[E], elements: Sequence[E]) -> Subgroup[E]:
        """Make the subgroup of our common parent that the elements generate, less needless ones."""
        return Subgroup(self._common_parent(other), self._hermite_basis(elements)[0])

    def _dominant_elements(self) -> Sequence[E]:
        return self._generators

    def _known_generators(self) -> Sequence[E]:
        return self._generators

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


def generate_all(reals: list[Scalar], needed: list[Scalar] | None) -> bool:
    """Say whether the needed reals are integer combinations of the given ones.

    `None` stands for a group of reals that is not finitely generated.
    """
    return needed is not None and Subgroup(RR, reals)._holds(list(map(RR, needed)))
