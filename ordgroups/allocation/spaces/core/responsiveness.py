"""The values of f on finitely many members: checked, sorted, and made exact on demand.

Floats of one type are in the same order as the decimals that they stand for. So they are ranked
as they are, and converted only when a mass is asked for.
"""

from __future__ import annotations

import copy
import math
import sys
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property, partial
from itertools import accumulate, pairwise
from typing import Any

from ordgroups._inputs import float_arrays
from ordgroups._inputs.arrays import Values, array_values
from ordgroups._inputs.exact_numbers import has_decimals, is_missing
from ordgroups._inputs.labels import Labels, positions
from ordgroups._inputs.sequences import is_collection
from ordgroups._reals import Scalar, scalar_at, scalars, to_scalar
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import numpy
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.conversion import convert
from ordgroups.groups.elements import Element
from ordgroups.groups.inference import infer_group, parse_entry
from ordgroups.groups.numbers import is_real
from ordgroups.groups.protocol import OrderedAbelianGroup

_WORTH_AN_ARRAY = 2000  # From this many floats on, NumPy sorts them, if it is loaded already.


class Responsiveness:
    """The value of f for each member, class or cell.

    A member's *position* is its index in the caller's order. A *span* is a range of places in the
    sorted order.

    Args:
        labels: The label of each member.
        values: The value of each member.
        noun: What errors call a member.
        missing_cure: What an error advises for a missing value.
        signed: Allow negative values.
        negative_cure: What an error advises first for a negative value.
        any_group: Allow tuples and elements of a library group, besides real numbers.
        group: The group to convert the values into. By default they decide.

    Attributes:
        group: Where the values lie, or `None` if they are real numbers.
    """

    group: OrderedAbelianGroup[Scalar] | None = None

    def __init__(
        self,
        labels: Labels,
        values: Values,
        noun: str,
        missing_cure: str,
        signed: bool,
        negative_cure: str = "",
        any_group: bool = False,
        group: OrderedAbelianGroup[Any] | None = None,
    ) -> None:
        self.labels, self._noun, self._signed = labels, noun, signed
        self._missing_cure, self._negative_cure = missing_cure, negative_cure
        self.is_decimal = has_decimals(values if isinstance(values, list) else list(values[:1]))
        # A list or a NumPy array, whose items compare as the exact values do.
        self._keys: Any
        if group is not None:
            self._keys = self._read_elements(array_values(values), group)
        elif isinstance(values, list):
            self._keys = self._read_list(values, any_group)
        else:
            self._keys = self._read_array(values)

    def _read_list(self, values: list[Any], any_group: bool) -> Any:
        """Check a list of values. Plain integers, or plain floats, are left unconverted."""
        kinds = set(map(type, values))
        if any_group and any(issubclass(kind, tuple | Element) for kind in kinds):
            parsed = self._convert_each(parse_entry, values)
            return self._read_elements(parsed, infer_group(parsed))
        if kinds == {float} and len(values) >= _WORTH_AN_ARRAY and "numpy" in sys.modules:
            return self._read_array(numpy.array(values))
        signed = self._signed
        if kinds in ({int}, {float}) and all(
            -math.inf < x < math.inf and (signed or x >= 0) for x in values
        ):
            return values
        return [self._read_number(k, x) for k, x in enumerate(values)]

    def _read_array(self, values: Any) -> Any:
        """Check a NumPy array of values all at once, and return it."""
        are_valid = ((values >= 0) | self._signed) & numpy.isfinite(values)
        for k in numpy.flatnonzero(~are_valid)[:1].tolist():
            self._read_number(k, array_values(values[k : k + 1])[0])  # Raises the fitting error.
        return values

    @property
    def zero(self) -> Scalar:
        return 0 if self.group is None else self.group.zero

    def _place(self, k: int) -> str:
        """Name the value at position k, for an error."""
        return f"The responsiveness of {self._noun} {short(self.labels[k])}"

    def _convert_each(self, function: Callable[[Any], Any], values: list[Any]) -> list[Any]:
        """Apply a function to each value. An error names the member."""
        done: list[Any] = []
        try:
            for value in values:
                done.append(function(value))
        except InputError as error:
            raise InputError(f"{self._place(len(done))}: {error}") from error
        return done

    def _read_elements(self, values: list[Any], group: OrderedAbelianGroup[Any]) -> list[Any]:
        """Convert the values into a group, and set `group` to it unless they are real numbers."""
        self.group = None if is_real(group) else group
        elements = self._convert_each(partial(convert, group), values)
        for k, element in enumerate(elements):
            if not self._signed and element < group.zero:
                raise self._negative_error(k, element)
        return elements

    def _negative_error(self, k: int, value: object) -> InputError:
        return InputError(
            f"{self._place(k)} is {short(value)}, which is negative. {self._negative_cure}"
            "If it is meant, pass signed=True to allocate, or to your Population or Cells."
        )

    def _read_number(self, k: int, value: object) -> Scalar:
        """Convert the value at position k to an exact real number, or say what is wrong with it."""
        with suppress(InputError):
            if (exact := to_scalar(value)) >= 0 or self._signed:
                return exact
        place = self._place(k)
        if is_missing(value):
            raise InputError(f"{place} is missing ({short(value)}). {self._missing_cure}")
        if is_collection(value):
            raise InputError(
                f"{place} is {short(value)}. Pass one flat list, as numpy.ravel makes."
            )
        raise self._negative_error(k, scalar_at(value, place))

    def without_caches(self) -> Responsiveness:
        """Return a copy that has worked nothing out yet."""
        duplicate = copy.copy(self)
        for name in ("sort_keys", "exact", "_positions", "_ascending"):
            vars(duplicate).pop(name, None)
        return duplicate

    @cached_property
    def sort_keys(self) -> list[Any]:
        """Stand-ins for the values, by position, which compare as the exact values do."""
        return self._keys if isinstance(self._keys, list) else array_values(self._keys)

    @cached_property
    def exact(self) -> list[Scalar]:
        """The exact values, by position."""
        return list(map(self.exact_value, self.sort_keys))

    def exact_value(self, key: Any) -> Scalar:
        """Return the value that a sort key stands for."""
        value: Scalar = to_scalar(key) if self.group is None else key
        return value

    @cached_property
    def _ascending(self) -> Values:
        """The sort keys, sorted."""
        values: Values = (
            sorted(self._keys) if isinstance(self._keys, list) else numpy.sort(self._keys)
        )
        return values

    def nth_smallest(self, k: int) -> Scalar:
        """Return the exact value that has k others before it, in ascending order."""
        return to_scalar(array_values(self._ascending[k : k + 1])[0])

    def typed_as_sum(self, total: Scalar, span: range) -> Scalar:
        """Give a mass the type that it would have if the values of its span were added one by one.

        So it is an `int` only if they all are. Python would divide an `int` to a float.
        """
        if type(total := to_scalar(total)) is not int:
            return total
        values = self._ascending[span.start : span.stop]
        if isinstance(values, list):
            return next(
                (total + 0 * x for x in map(to_scalar, values) if type(x) is not int), total
            )
        return mpq(total) if (numpy.asarray(values) % 1).any() else total

    def exact_ascending(self) -> Sequence[Scalar]:
        """List the exact values in ascending order."""
        values = self._ascending
        return scalars(values) if isinstance(values, list) else float_arrays.exact_values(values)

    def prefix_sums(self, stops: Sequence[int]) -> Sequence[Scalar]:
        """Add up the k least values exactly, for each of the ascending stops k."""
        values = self._ascending
        if not isinstance(values, list):
            return list(map(to_scalar, float_arrays.running_sums(values, stops)))
        add: Callable[[Any], Scalar] = (
            float_arrays.float_sum if values and type(values[0]) is float else sum
        )
        return list(accumulate(add(values[a:b]) for a, b in pairwise([0, *stops])))

    def positions_by_span(self, spans: Sequence[range]) -> list[tuple[list[int], list[int]]]:
        """List the members of each span, as a pair of lists of positions.

        The first has them all, in the caller's order. The second has the first and the last in the
        sorted order, and is empty for an empty span.
        """
        if isinstance(self._keys, list):
            order = self.order()
            runs = [order[span.start : span.stop] for span in spans]
            return [(sorted(run), run[:1] + run[-1:]) for run in runs]
        whole = numpy.argsort(self._keys, kind="stable")
        pieces = [whole[span.start : span.stop] for span in spans]
        return [(numpy.sort(x).tolist(), x[:1].tolist() + x[-1:].tolist()) for x in pieces]

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return positions(self.labels)

    def position(self, label: Hashable) -> int:
        """Find the position of a label, or raise `KeyError`."""
        if isinstance(self.labels, range) and type(label) is int and label in self.labels:
            return label
        return self._positions[label]

    def locate(self, labels: Iterable[Hashable]) -> list[int]:
        """Find the position of each label, or raise `InputError`."""
        found = []
        for label in labels:
            try:
                found.append(self.position(label))
            except (KeyError, TypeError):
                raise InputError(
                    f"There is no {self._noun} {short(label)}. The labels are "
                    f"{short(tuple(self.labels[:9]))}."
                ) from None
        return found

    def order(self) -> list[int]:
        """List the positions by ascending value. Among equals, the earlier comes first."""
        if not isinstance(self._keys, list):
            return list(numpy.argsort(self._keys, kind="stable").tolist())
        return sorted(range(len(self.labels)), key=self.sort_keys.__getitem__)

    def ranks(self, counts: Sequence[int]) -> list[int]:
        """Cut `order()` into runs of these lengths, and say for each position which run has it."""
        if not isinstance(self._keys, list):
            return self._ranks_of_array(counts)
        ranks, order = [0] * len(self.labels), self.order()
        for rank, (size, stop) in enumerate(zip(counts, accumulate(counts))):
            for k in order[stop - size : stop]:
                ranks[k] = rank
        return ranks

    def _ranks_of_array(self, counts: Sequence[int]) -> list[int]:
        """Compute `ranks` in NumPy, by a binary search among the values at the cuts.

        Only members that tie across a cut need their place in the order, so only they are sorted
        stably.
        """
        keys, ascending = self._keys, numpy.asarray(self._ascending)
        cuts = numpy.array([cut for cut in accumulate(counts) if cut < len(keys)], dtype=int)
        ranks = numpy.searchsorted(ascending[cuts], keys, "right")
        inner = cuts[cuts > 0]
        shared = ascending[inner][ascending[inner - 1] == ascending[inner]]
        tied = numpy.flatnonzero(numpy.isin(keys, shared))
        tied = tied[numpy.argsort(keys[tied], kind="stable")]
        values = keys[tied]
        earlier_equals = numpy.arange(len(tied)) - numpy.searchsorted(values, values)
        places = numpy.searchsorted(ascending, values) + earlier_equals
        ranks[tied] = numpy.searchsorted(cuts, places, "right")
        return list(ranks.tolist())
