"""The terms of a quotient or a power of Hahn series, one at a time and in ascending order.

Both come from a linear recurrence. Each new term is a sum of products of earlier terms with the
terms of a fixed series: the divisor in long division, and the base in J. C. P. Miller's recurrence
for a power. The products wait in a heap, as in Johnson's sparse polynomial arithmetic, so indices
need only add and compare.

The gap lemma shows early that a result is too long. Cut the fixed series off at one of its indices
s > 0. The product of the newest term, at the index i, with the term at s lies at i + s. If nothing
from beyond the cut arrives first, only a further term in (i, i + s] can account for that product.
So the terms go on, at most s apart, until something from beyond the cut arrives.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from heapq import heappop, heappush
from typing import Any

from ordgroups._reals import Real, coefficients
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups.errors import InputError
from ordgroups.groups.elements import Element
from ordgroups.groups.series.terms import Pairs, times
from ordgroups.groups.structure import leading_component

_BITS_PER_STEP = 512  # A product of coefficients counts as one more step for each so many bits.
# A product in an expansion counts as so many steps if its index is not rational. An exact result
# has a last index, which ends a hopeless search, so it is given the longer time.
_SLOW_INDEX_STEPS = 20
_TERM_BITS = 2**11  # What a term inside a coefficient costs, as the length of a rational.
_MONOMIAL_BITS = 2**16  # The same for each monomial, such as π·√2, after the first of a real.


class TooLong(Exception):
    """The recurrence is past a size limit. The text says which, to follow "needs"."""


class Endless(Exception):
    """It is proved that the recurrence gives infinitely many terms."""


class _Product:
    """A product that waits in the heap: a term of the fixed series, times a term of the result."""

    __slots__ = ("factor", "index", "term")

    def __init__(self, index: Any, factor: int, term: int) -> None:
        self.index, self.factor, self.term = index, factor, term

    def __lt__(self, other: _Product) -> bool:
        return bool(self.index < other.index)


class _Products:
    """The products of a growing result with a fixed series, less its first term, by index.

    The fixed series starts at the index zero. Each of its terms walks along the result, and so has
    at most one product in the heap.
    """

    def __init__(self, fixed: Pairs, is_expansion: bool = False) -> None:
        self._shifts = shifts = [i for i, _ in fixed]
        self._indices: list[Any] = []
        self._heap: list[_Product] = []
        self._idle = list(range(1, len(fixed)))  # The factors that wait for the next term.
        self._steps = 0
        self._cost = (
            _SLOW_INDEX_STEPS if is_expansion and not isinstance(shifts[-1], int | mpq) else 1
        )
        self._cost += max(_cost_in_bits(c) for _, c in fixed) // _BITS_PER_STEP
        # The gap lemma says something only at the last index, and before a jump.
        self._cuts = [
            j
            for j in range(1, len(shifts))
            if j == len(shifts) - 1 or shifts[j] + shifts[j] < shifts[j + 1]
        ]

    def add_term(self, index: Any, coefficient: Any) -> None:
        """Record the next term of the result, or raise `TooLong`."""
        for j in self._idle:
            heappush(self._heap, _Product(index + self._shifts[j], j, len(self._indices)))
        self._idle = []
        self._indices.append(index)
        cost = self._cost + _cost_in_bits(coefficient) // _BITS_PER_STEP
        self._steps += cost * (len(self._shifts) - 1)
        if len(self._indices) > limits.SERIES_TERMS:
            raise _too_many_terms()
        if self._steps > limits.SERIES_STEPS:
            raise TooLong(f"more than the limit of {limits.SERIES_STEPS:,} steps of arithmetic")

    def least_index(self) -> Any:
        """Return the index of the next products, or `None` if there are none."""
        return self._heap[0].index if self._heap else None

    def take(self, index: Any) -> Iterator[tuple[int, int]]:
        """Remove the products at the least index, and give the positions of their two factors."""
        heap = self._heap
        while heap and (heap[0].index is index or heap[0].index == index):
            product = heappop(heap)
            j, n = product.factor, product.term
            if n + 1 < len(self._indices):
                heappush(heap, _Product(self._indices[n + 1] + self._shifts[j], j, n + 1))
            else:
                self._idle.append(j)
            yield j, n

    def check_gaps(self, stop: Any, q: mpq | None = None, last: Any = None) -> None:
        """Apply the gap lemma to the newest term, and raise `Endless` or `TooLong` if it tells.

        Args:
            stop: The index at which the recurrence stops or gets outside input, if there is one.
            q: The exponent, for a power. There the lemma holds only past the index q·s.
            last: An index that no term of a finite result can pass, if one is known.
        """
        count, newest = len(self._indices), self._indices[-1]
        if count & (count - 1):  # It is enough to look whenever the count has doubled.
            return
        too_many = False
        for cut in self._cuts:
            s = self._shifts[cut]
            if q is not None and not times(q.numerator, s) < times(q.denominator, newest):
                continue
            arrivals = [x.index for x in self._heap if x.factor > cut]
            end = min(arrivals if stop is None else [*arrivals, stop], default=None)
            if end is None or (last is not None and last + s < end):
                raise Endless
            if times(limits.SERIES_TERMS, s) < end - newest:
                if _is_infinitely_greater(end - newest, s):
                    raise Endless
                too_many = True
        if too_many:
            raise _too_many_terms()


def _cost_in_bits(c: Any) -> int:
    """Return the length of a rational that is about as slow to compute with as this coefficient."""
    if isinstance(c, int | mpq):
        return int(c.numerator.bit_length() + c.denominator.bit_length())
    if isinstance(c, Real):
        parts = coefficients(c).values()
        return sum(map(_cost_in_bits, parts)) + _MONOMIAL_BITS * (len(parts) - 1) + _TERM_BITS
    if hasattr(c, "items"):  # It is a series itself.
        return sum(_TERM_BITS + _cost_in_bits(x) for _, x in c.items())
    if not isinstance(c._data, tuple):  # It is a lazy series, whose cost comes later.
        return _MONOMIAL_BITS
    return sum(_TERM_BITS + int(x.bit_length()) for side in c._data for x in side.coeffs())


def _too_many_terms() -> TooLong:
    """Make the error for a result that is sure to pass the limit on terms."""
    return TooLong(f"more than the limit of {limits.SERIES_TERMS:,} terms")


def _is_infinitely_greater(a: Any, b: Any) -> bool:
    """Try to prove that a exceeds every multiple of b, for positive a and b."""
    with suppress(InputError):
        if isinstance(a, Element):
            first, second = leading_component(a.group, a), leading_component(a.group, b)
            return first is not None and second is not None and first.path < second.path
    return False


def long_division(h: Pairs, k: Pairs) -> Iterator[tuple[Any, Any]]:
    """Give the terms of h/k, for series that both start at the index zero.

    Raises:
        Endless: The division leaves a remainder.
        TooLong: A size limit is reached first.
    """
    products, found = _Products(k), list[Any]()
    last, zero = h[-1][0] - k[-1][0], h[0][1] - h[0][1]
    unread = list(reversed(h))
    while (index := products.least_index()) is not None or unread:
        rest = zero
        if unread and (index is None or not index < unread[-1][0]):
            index, rest = unread.pop()
        for j, n in products.take(index):
            rest = rest - k[j][1] * found[n]
        if rest == zero:
            continue
        if last < index:
            raise Endless
        found.append(rest / k[0][1])
        yield index, found[-1]
        products.add_term(index, found[-1])
        products.check_gaps(unread[-1][0] if unread else None, last=last)


def miller_recurrence(
    h: Pairs, weights: Sequence[int], q: mpq, first: Any, *, stop: Any = None, last: Any = None
) -> Iterator[tuple[Any, Any]]:
    """Give the terms of g = h^q, for a series h that starts at the index zero.

    Let D multiply each term by its weight, where weights add as indices do. Then h·Dg = q·g·Dh, and
    that gives each coefficient of g from the earlier ones.

    Args:
        h: The base.
        weights: An integer for each term of h: zero for the first, and such that no sum of the
            others is zero. If sums with one index have several weights, they are kept apart in the
            recurrence, which costs time.
        q: The exponent.
        first: The coefficient of g at zero.
        stop: Give only the terms below this index.
        last: In place of `stop`: give all terms, where a finite g must end at this index.

    Raises:
        Endless: There are infinitely many terms to give.
        TooLong: A size limit is reached first.
    """
    p, n = int(q.numerator), int(q.denominator)
    products, found, zero = _Products(h, stop is not None), [(0, first)], first - first
    # If no term follows `last` within the span of h, then none ever does.
    end = None if last is None else last + h[-1][0]
    yield h[0][0], first
    products.add_term(h[0][0], first)
    while (index := products.least_index()) is not None:
        if (end is not None and end < index) or (stop is not None and not index < stop):
            return
        sums: dict[int, Any] = {}
        for j, position in products.take(index):
            weight, c = found[position]
            total = weight + weights[j]
            sums[total] = sums.get(total, zero) + (p * weights[j] - n * weight) * h[j][1] * c
        parts = [(w, x / (n * w * h[0][1])) for w, x in sums.items() if x != zero]
        coefficient = sum((c for _, c in parts), zero)
        is_term = len(parts) == 1 or coefficient != zero
        if is_term:
            if last is not None and last < index:
                raise Endless
            yield index, coefficient
        for part in parts:
            found.append(part)
            products.add_term(index, part[1])
        if is_term:
            products.check_gaps(stop, q, last)
