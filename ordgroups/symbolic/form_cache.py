"""A cache for the sums and differences of linear forms.

Each run of the function repeats most of the arithmetic of the run before it. With the cache, a
repeated sum costs one look-up in a dictionary, however many symbols there are.
"""

from __future__ import annotations

from collections.abc import Callable
from math import gcd, lcm
from operator import add, sub
from typing import NoReturn

from ordgroups._linear.inequalities import LinearForm

_MAX_CACHED_RESULTS = 200_000  # Sums and differences that one search may store.


class CachedForm:
    """A linear form with tables of its results: `a.plus[b]` is a + b, and `a.minus[b]` is a - b.

    It stands for `form / denominator`, in lowest terms. The denominator is positive, so the sign
    is that of the integer `form`, and inequalities need no fractions.

    The form has a coefficient for each of the n symbols. Those of defined unknowns follow, as far
    as the last that is not 0. So equal forms are equal tuples.

    It hashes and compares by identity, which is quick. Equal forms usually share one object, but
    need not. Without a `cache`, each result is computed afresh.
    """

    __slots__ = ("denominator", "form", "minus", "n", "plus")

    def __init__(
        self,
        form: LinearForm,
        cache: FormCache | None = None,
        denominator: int = 1,
        n: int | None = None,
    ) -> None:
        self.form, self.denominator, self.n = form, denominator, len(form) if n is None else n
        self.plus = _OperationTable(form, denominator, add, cache)
        self.minus = _OperationTable(form, denominator, sub, cache)

    def __array__(self, dtype: object = None, copy: object = None) -> NoReturn:
        """Refuse `numpy.ma`, which takes a symbol's `_data` for an array and would compare that."""
        raise TypeError("A masked array cannot be compared with a symbol. Use a plain array.")

    def times(self, numerator: int, denominator: int = 1) -> CachedForm:
        """Multiply by a fraction whose denominator is positive."""
        form, denominator = _in_lowest_terms(
            tuple([numerator * c for c in self.form]), denominator * self.denominator
        )
        return CachedForm(_trimmed(form, self.n), None, denominator, self.n)

    def __reduce__(self) -> tuple[object, ...]:
        # The tables stay out of a pickle.
        return CachedForm, (self.form, None, self.denominator, self.n)


def _trimmed(form: LinearForm, n: int) -> LinearForm:
    """Drop the trailing zeros that come after the n symbols."""
    end = len(form)
    while end > n and not form[end - 1]:
        end -= 1
    return form[:end]


def _in_lowest_terms(form: LinearForm, denominator: int) -> tuple[LinearForm, int]:
    """Cancel the factor that a positive denominator shares with all coefficients."""
    if denominator == 1 or (common := gcd(denominator, *form)) == 1:
        return form, denominator
    return tuple([c // common for c in form]), denominator // common


class FormCache:
    """The forms in n symbols that the runs of one search share.

    Attributes:
        free_entries: How many more results may be stored.
        zero: The form 0.
        symbols: The forms x₁, …, xₙ.
    """

    def __init__(self, n: int) -> None:
        self._interned: dict[tuple[LinearForm, int], CachedForm] = {}
        self._n = n
        self.free_entries = _MAX_CACHED_RESULTS
        self.zero = self.intern((0,) * n)
        self.symbols = [self.intern(tuple(int(i == j) for j in range(n))) for i in range(n)]

    def intern(self, form: LinearForm, denominator: int = 1) -> CachedForm:
        """Return the one shared object for `form / denominator`, which is in lowest terms."""
        if (shared := self._interned.get((form, denominator))) is None:
            shared = CachedForm(form, self, denominator, self._n)
            self._interned[form, denominator] = shared
        return shared

    def unknown(self, index: int) -> CachedForm:
        """Return the form that is just the defined unknown of this index."""
        return self.intern((0,) * index + (1,))


class _OperationTable(dict[CachedForm, CachedForm]):
    """The results of one operation with a fixed left operand, keyed by the right operand."""

    __slots__ = ("_cache", "_denominator", "_left", "_operation")

    def __init__(
        self,
        left: LinearForm,
        denominator: int,
        operation: Callable[[int, int], int],
        cache: FormCache | None,
    ) -> None:
        self._left, self._denominator = left, denominator
        self._operation, self._cache = operation, cache

    def __missing__(self, right: CachedForm) -> CachedForm:
        """Compute a result that is not in the table, and store it unless the cache is full."""
        form, denominator = self._compute(right)
        cache = self._cache
        if cache is None or cache.free_entries <= 0:
            return CachedForm(form, None, denominator, right.n)
        cache.free_entries -= 1
        self[right] = result = cache.intern(form, denominator)
        return result

    def _compute(self, right: CachedForm) -> tuple[LinearForm, int]:
        """Apply the operation over a common denominator. Return the form and its denominator."""
        first, second = self._left, right.form
        if len(first) != len(second):
            first += (0,) * (len(second) - len(first))
            second += (0,) * (len(first) - len(second))
        common = lcm(self._denominator, right.denominator)
        if common > 1:
            first = tuple([common // self._denominator * c for c in first])
            second = tuple([common // right.denominator * c for c in second])
        form = _trimmed(tuple(map(self._operation, first, second)), right.n)
        return _in_lowest_terms(form, common)
