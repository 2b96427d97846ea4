"""`Group` and `Element`, the base classes of the library's own groups and elements.

To add a group, follow the steps in `groups/__init__.py`. A user's group needs neither class: it
only has to satisfy `protocol.py`.

Methods that start with an underscore are how a group answers for itself. Other packages reach them
through plain functions, such as `ambient`, `pack` and `source`, which also accept a user's group.
"""

from __future__ import annotations

from operator import attrgetter
from typing import Any

from ordgroups._support import limits
from ordgroups._support.frozen import Frozen
from ordgroups._support.text import short
from ordgroups._support.three_valued import provably_equal
from ordgroups.errors import InputError
from ordgroups.groups.columns import HasColumns
from ordgroups.groups.components import ArchimedeanStructure
from ordgroups.groups.conversion import require_group
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.source_text import HasSource, call_source
from ordgroups.groups.strategy_kit import HasStrategy


class Group(Frozen, HasSource, HasStrategy, HasColumns, ArchimedeanStructure[E]):
    """A library group. It is immutable, and determined by the arguments that it was built from.

    A subclass must define `zero` and `__call__`, and `_arguments` if its constructor takes any.
    Everything else has a default, here or in one of the base classes.
    """

    _depth = 0  # How many levels of other groups this one is built on.
    _built_on: tuple[Group[Any], ...] = ()  # The library groups among its arguments.
    _is_number_ring = False  # Whether the elements multiply with each other, as numbers do.
    _sample_order = 100  # Where `_samples` stand in `testing.groups()`, which shrinks to the least.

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
