"""Finitely generated groups: their classes and their division, by integer linear algebra."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from ordgroups._linear import relations as linear
from ordgroups._reals import Scalar
from ordgroups._support.squaring import multiple
from ordgroups._support.text import short
from ordgroups.errors import UndecidedError
from ordgroups.groups.base import Group
from ordgroups.groups.components import Cut, LeadingComponent, Path, component_coordinates
from ordgroups.groups.protocol import E
from ordgroups.groups.structure import components, leading_component, rational_vectors


class ClassGenerators(NamedTuple):
    """An Archimedean class of a finitely generated group, and the generators that lie in it."""

    path: Path
    positions: range  # Where they stand in the list that `_convex_chain` returns.
    coefficients: list[Scalar]  # Their leading coefficients.


class FinitelyGenerated(Group[E]):
    """A group that works out its classes and its division from a finite list of generators."""

    @abstractmethod
    def _generating_set(self) -> Sequence[E]:
        """List elements that generate the group. They need not be independent."""

    @cached_property
    def _convex_chain(self) -> tuple[list[ClassGenerators], list[E]]:
        """Find the chain of convex subgroups: the classes, greatest first, and new generators.

        The generators are sorted by class, so that those from any class on generate its convex
        subgroup. Each round takes the pending elements of the greatest class. The integer relations
        among their leading coefficients give the combinations that fall into smaller classes, and
        those join the pending elements.
        """
        classes: list[ClassGenerators] = []
        generators: list[E] = []
        pending = self._with_leading_components(self._generating_set())
        while pending:
            path = min(found.path for found, _ in pending)
            members = [x for found, x in pending if found.path == path]
            leading = [found.coefficient for found, _ in pending if found.path == path]
            vectors, independent = component_coordinates(leading)
            if not independent and len(members) > 1 and not self._lie_wholly_at(members, path):
                raise needs_independence(f"The chain of convex subgroups of {self}")
            first = len(generators)
            generators += members
            classes.append(ClassGenerators(path, range(first, len(generators)), leading))
            lower = (self._combine(row, members) for row in linear.integer_relations(vectors))
            pending = [pair for pair in pending if pair[0].path != path]
            pending += self._with_leading_components(list(lower)) if independent else []
        return classes, generators

    def _with_leading_components(self, elements: Sequence[E]) -> list[tuple[LeadingComponent, E]]:
        """Pair each nonzero element with its leading component, and drop the zeros."""
        return [(found, x) for x in elements if (found := leading_component(self, x))]

    def _lie_wholly_at(self, elements: Sequence[E], path: Path) -> bool:
        """Say whether the elements have no nonzero component at any other path.

        If so, an unknown relation among them gives zero, and cannot hide a smaller class.
        """
        return all(p == path or x == 0 for a in elements for p, x in components(self, a))

    def _combine(self, times: dict[int, int], elements: Sequence[E]) -> E:
        """Add up `times[k]` copies of `elements[k]`, for each k."""
        return sum((multiple(int(n), elements[k], self.zero) for k, n in times.items()), self.zero)

    def _hermite_basis(self, elements: Sequence[E]) -> tuple[list[E], bool]:
        """Reduce elements to a basis of their span, and say whether it is proved independent.

        The basis is in Hermite normal form. Where the components are rational, that is unique.
        """
        vectors, independent = rational_vectors(self, elements)
        keys: list[Any] = list(dict.fromkeys(key for vector in vectors for key in vector))
        keys.sort(key=itemgetter(0))
        basis = [self._combine(row, elements) for row in linear.basis_combinations(vectors, keys)]
        return basis, independent or self._lead_independently(basis)

    def _lead_independently(self, elements: Sequence[E]) -> bool:
        """Say whether the elements of each class have provably independent leading coefficients."""
        try:
            leading = [found for found, _ in self._with_leading_components(elements)]
        except UndecidedError:
            return False
        for _, members in groupby(sorted(leading, key=itemgetter(0)), key=itemgetter(0)):
            vectors, independent = component_coordinates([x.coefficient for x in members])
            if len(vectors) > 1 and (not independent or linear.relations(vectors)):
                return False
        return len(leading) == len(elements)

    def _generators_from(self, start: Path) -> list[E]:
        """List generators of the convex subgroup whose classes start at this path."""
        classes, generators = self._convex_chain
        return [generators[k] for entry in classes if entry.path >= start for k in entry.positions]

    def _count_classes(self, start: Path, cut: Cut) -> float:
        return sum(start <= x.path and (cut is None or x.path < cut) for x in self._convex_chain[0])

    def _coefficient_generators(self, path: Path) -> list[Scalar]:
        return next((x.coefficients for x in self._convex_chain[0] if x.path == path), [])

    def _divide(self, a: E, n: int, cut: Cut) -> E | None:
        """Solve n·x = a above the cut, as a relation among `a` and n times the generators.

        There is a solution exactly if some relation has the multiplier 1 on `a`. In Hermite normal
        form only the last relation can involve `a`, and its multiplier is the least possible.
        """
        generators = self._generating_set()
        vectors, independent = rational_vectors(self, [*generators, a], cut)
        multiples = [{key: n * q for key, q in vector.items()} for vector in vectors[:-1]]
        for relation in linear.integer_relations([*multiples, vectors[-1]])[-1:]:
            if relation.pop(len(generators), 0) == 1:
                return -self._combine(relation, generators)
        if independent:
            return None
        raise needs_independence(f"Whether {short(a)} divides by {short(n)} in {self}")

    def _small_elements(self, near: Path) -> list[E]:
        with suppress(UndecidedError):
            return self._convex_chain[1]
        return list(self._generating_set())


def needs_independence(question: str) -> UndecidedError:
    """Make the error for a question that rests on an unproved linear independence."""
    return UndecidedError(
        f"{question} hangs on a linear independence that no known theorem gives, whatever the "
        "budget. Use numbers such as radicals and logarithms of integers."
    )
