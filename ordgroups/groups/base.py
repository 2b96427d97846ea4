"""`Group`, the base class of the library's own groups.

To add a group, follow the steps in `groups/__init__.py`. A user's group need not inherit from it:
it only has to satisfy `protocol.py`.

Methods that start with an underscore are how a group answers for itself. Other code asks through
plain functions, such as those of `structure.py`, which also accept a user's group.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from contextlib import suppress
from fractions import Fraction
from operator import attrgetter
from typing import Any, Generic

from ordgroups._reals import Real, Scalar, SparseVectors
from ordgroups._support import limits
from ordgroups._support.frozen import Frozen
from ordgroups._support.squaring import multiple
from ordgroups._support.text import short
from ordgroups._support.three_valued import provably_equal
from ordgroups.errors import InputError
from ordgroups.groups.columns import Elements, IntegerColumns, NotPackable
from ordgroups.groups.components import Components, Cut, LeadingComponent, Path
from ordgroups.groups.conversion import convert, require_group
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.source_text import call_source
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit, no_strategy_error


class Group(Frozen, ABC, Generic[E]):
    """A library group. It is immutable, and determined by the arguments that it was built from.

    A subclass must define `zero` and `__call__`, and `_arguments` if its constructor takes any.
    Everything else has a default, which says only what follows from the operations, or refuses.
    A user's plain class gets the same defaults.
    """

    _depth = 0  # How many levels of other groups this one is built on.
    _built_on: tuple[Group[Any], ...] = ()  # The library groups among its arguments.
    _is_number_ring = False  # Whether the elements multiply with each other, as numbers do.
    _sample_order = 100  # Where `_samples` stand in `testing.groups()`, which shrinks to the least.

    # Whether `_components` gives real numbers: `int`, `mpq` or `Real`. That is enough for
    # `archimedean_class`, `hahn_embedding`, `Subgroup`, `ConvexSubgroup` and a quotient by that.
    _has_real_components = False

    @property
    @abstractmethod
    def zero(self) -> E:
        """The neutral element."""

    @abstractmethod
    def __call__(self, value: object) -> E:
        """Convert `value` exactly, or raise `InputError`."""

    def __contains__(self, value: object) -> bool:
        try:
            self(value)
        except InputError:
            return False
        return True

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Group) or type(self) is not type(other):
            return NotImplemented  # A subgroup on the right may still be the whole of us.
        return self is other or self._arguments() == other._arguments()

    def __hash__(self) -> int:
        return hash((type(self).__name__, self._arguments()))

    def __reduce__(self) -> str | tuple[object, ...]:
        return type(self), self._arguments()

    def __repr__(self) -> str:
        return f"{type(self).__name__}({short(list(self._arguments()))[1:-1]})"

    # How it is built, and what it mixes with.

    def _arguments(self) -> tuple[object, ...]:
        """Return the arguments of the constructor. Equality, hashing, pickles and text use them."""
        return ()

    def _ambient(self) -> OrderedAbelianGroup[E]:
        """Return the group that our elements belong to. For a subgroup it is the whole group."""
        return self

    def _build_on(self, *groups: object) -> None:
        """Check the groups that this one is built on, and that they do not nest too deeply."""
        for group in groups:
            require_group(group, f"An argument of {type(self).__name__}")
        self._built_on = tuple(G for G in groups if isinstance(G, Group))
        self._depth = 1 + max((G._depth for G in self._built_on), default=0)
        if self._depth > limits.NESTING:
            raise InputError(f"Groups nest past the limit of {limits.NESTING}. Flatten them.")

    def _note_foreign_operand(self, other: object) -> None:
        """Hear that one of our elements is being compared with something that it cannot read.

        The symbols of a proof must know, even deep inside a tuple, so the news is passed down.
        """
        for group in self._built_on:
            group._note_foreign_operand(other)

    def _extends(self, other: OrderedAbelianGroup[Any]) -> bool:
        """Say whether our elements include those of another group, as `QQ` includes `ZZ`."""
        return False

    def _multiplies_by(self, other: OrderedAbelianGroup[Any]) -> bool:
        """Say whether `*` takes one of our elements and one of `other` to one of ours.

        `ZZ` is never asked about, since integers multiply the elements of every group.
        """
        return self._is_number_ring and (provably_equal(other, self) or self._extends(other))

    def _tuple_factors(self) -> tuple[OrderedAbelianGroup[Any], ...]:
        """List the groups of the coordinates, if a plain tuple is read as one of our elements."""
        return ()

    # Its components and Archimedean classes, in the terms of `components.py`.

    def _lack_error(self, what: str) -> InputError:
        """Make the error for a question that this group cannot answer."""
        return InputError(
            f"{self} lacks {what}, which cannot be found from its operations alone. Build the "
            "group from ZZ, QQ, RR, Lex, Hahn, Reversed or OrderedLattice."
        )

    def _leading_component(self, a: E) -> LeadingComponent | None:
        """Return the first nonzero component of `a`, or `None` for zero."""
        if a == self.zero:
            return None
        if not self._has_real_components:
            raise self._lack_error("known Archimedean classes")
        return next(LeadingComponent(*c) for c in self._components(a, None, True) if c[1] != 0)

    def _count_classes(self, start: Path, cut: Cut) -> float:
        """Count the classes from the path `start` down to the cut. It may be `math.inf`."""
        raise self._lack_error("a count of its Archimedean classes")

    def _coefficient_generators(self, path: Path) -> list[Scalar] | None:
        """List generators of the group of the leading coefficients at a path.

        `None` means that this group of reals is not finitely generated.
        """
        raise self._lack_error("known generators for each Archimedean class")

    def _truncate(self, a: E, cut: Path) -> E:
        """Return a simple element that agrees with `a` above the cut. If zero does, it is zero."""
        leading = self._leading_component(a)
        return a if leading and leading.path < cut else self.zero

    def _divide(self, a: E, n: int, cut: Cut) -> E | None:
        """Return an x for which n·x agrees with `a` above the cut, or `None` if there is none.

        Here n is at least 2, and `a` is not zero. The default tries the elements' own `/`, and
        checks its answer by adding it up again.
        """
        value: Any = a
        if getattr(a, "_has_own_division", True):  # Or its `/` would only ask us again.
            with suppress(TypeError, ValueError):
                part = convert(self, Fraction(value, n) if isinstance(value, int) else value / n)
                if multiple(n, part, self.zero) == a:
                    return part
        raise InputError(
            f"{self} lacks a division of {short(a)} by {short(n)}. Multiply the other side "
            "instead, or give its elements a / that is exact."
        )

    def _components(self, a: E, cut: Cut, ordered: bool) -> Components:
        """List the pairs (path, value) of `a` above the cut, by ascending path.

        The values must add path by path, and zeros may be left out. If `ordered` is true, they must
        also give the order. If not, they need only identify `a`, so a lattice may give its integer
        coordinates. By default the element is its own only component.

        Number the paths by dominance, and not by where the values are stored: the coordinate that
        decides the order first has the least path. Keep those for which `is_above(path, cut)`.
        """
        return [((), a)]

    def _component_groups(self, cut: Cut) -> list[Group[Any]]:
        """List the innermost groups, from which the components above the cut come."""
        return [self]

    def _check_hahn_embedding(self) -> None:
        """Raise `InputError` unless each element has finitely many components, all real."""
        if not self._has_real_components:
            raise InputError(
                f"The Archimedean classes of {short(self)} cannot be found from its operations "
                "alone. Build the group from ZZ, QQ, RR, Lex, Hahn, Reversed or OrderedLattice."
            )

    def _check_subgroups(self) -> None:
        """Raise `InputError` unless linear algebra on components decides subgroup membership."""
        if not self._has_real_components:
            raise InputError(
                f"Membership in a subgroup of {short(self)} cannot be decided from its "
                "operations alone. Use the group itself, or an OrderedLattice in its place."
            )

    def _rational_coordinates(self, values: list[E]) -> SparseVectors:
        """Write the values as rational vectors that have the same linear relations.

        Only a group whose components are its own elements, and not real numbers, is asked.
        """
        raise self._lack_error("rational coordinates")

    def _small_elements(self, near: Path) -> list[E]:
        """List a few small elements from several classes, for random matrices and strategies.

        If the classes are endless, choose some around the path `near`. The default tries 1, 2 and
        3.
        """
        found = []
        for n in (1, 2, 3):
            with suppress(InputError):
                found.append(convert(self, n))
        if found := [x for x in found if x != self.zero]:
            return found
        raise InputError(
            f"{self} lacks elements to draw from: it converts none of 1, 2 and 3. Draw a matrix "
            "over ZZ, and multiply it by a positive element of yours."
        )

    # What makes it quick to solve over, and easy to test.

    def _integer_columns(self, values: Elements) -> IntegerColumns:
        """Write the values in coordinates whose lexicographic order is the order of the group.

        There is at least one value. Raise `NotPackable` if the values have no such coordinates.
        """
        raise NotPackable

    def _real_columns(self, values: Elements) -> tuple[IntegerColumns, list[Real]] | None:
        """Write real numbers as integer combinations of a few reals, and list those reals too.

        This is for `RR`, whose coordinates do not give its order. Other groups return `None`.
        """
        return None

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        """Build a strategy that reaches every Archimedean class and shrinks towards zero.

        The default refuses. A guess might draw from a small part of the group only, and then a
        law would pass unchecked.
        """
        raise no_strategy_error(self)

    def _source(self) -> str:
        """Write the call that builds this group, or the name of a group that pickles by name."""
        if isinstance(name := self.__reduce__(), str):
            return name
        return call_source(type(self).__name__, self._arguments())

    @classmethod
    def _samples(cls) -> list[Group[Any]]:
        """List a few groups of this class for `testing.groups()` to draw and to build on.

        Each must be nontrivial, and have a strategy and known Archimedean classes.
        """
        return []


def ambient(group: OrderedAbelianGroup[E]) -> OrderedAbelianGroup[E]:
    """Return the group whose elements `group` uses: itself, unless it is a subgroup."""
    return group._ambient() if isinstance(group, Group) else group


def note_foreign_operand(group: object, other: object) -> None:
    """Tell a group that a value over it is called unequal to `other`, without a look at either."""
    if isinstance(group, Group):
        group._note_foreign_operand(other)


def sample_groups() -> list[Group[Any]]:
    """Collect the `_samples` of every class of group in this package, the simplest first."""
    classes: set[type[Group[Any]]] = set()
    waiting = Group.__subclasses__()
    while waiting:
        kind = waiting.pop()
        waiting += kind.__subclasses__()
        if "_samples" in vars(kind) and kind.__module__.startswith("ordgroups.groups."):
            classes.add(kind)
    in_order = sorted(classes, key=attrgetter("_sample_order", "__name__"))
    return [group for kind in in_order for group in kind._samples()]
