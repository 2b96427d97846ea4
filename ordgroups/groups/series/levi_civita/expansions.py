"""The terms of a lazy series below an order. Each atom keeps its own, and goes on from there.

A function g of a series satisfies a linear differential equation in θ = ε·d/dε, such as θg = g·θu
for g = exp u. That gives each coefficient from the earlier ones, as in J. C. P. Miller's recurrence
for a power. Only indices that can occur are visited, so a sparse series stays cheap.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from operator import index, mul
from threading import RLock
from typing import Any

import gmpy2

from ordgroups._inputs.exact_numbers import warn_of_rounded_fraction
from ordgroups._reals import Real, coefficients, scalar_at
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import flint
from ordgroups.errors import InputError
from ordgroups.groups.series.levi_civita.lazy_sums import (
    Index,
    LazySum,
    Number,
    SeriesAtom,
    is_plain_zero,
    tidy,
)

GridTerms = dict[int, Number]  # Coefficients by ascending index, times a common denominator.

_LOCK = RLock()  # Atoms are shared between threads.
_FLINT_PAIRS = 300  # From this many pairs of rational terms on, FLINT multiplies dense series.
_DENSE_TERMS = 20
_STEPS_PER_TERM = 30  # For storing it. So the limit on work bounds the memory too.
_OPEN_SEQUENCES: set[SeriesAtom] = set()  # Those whose function is being called.


class OutOfWork(Exception):
    """The steps that were allowed are used up."""


@dataclass
class Work:
    """A budget of steps. One step is about one product of two short rationals."""

    steps: float

    def spend(self, steps: float) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise OutOfWork


def terms_below(x: LazySum, order: Index, work: Work) -> Iterator[tuple[Index, Number]]:
    """Give the nonzero terms (index, coefficient) below an order, ascending."""
    with _LOCK:
        _extend_all(x, order, work)
        found = _on_grid(x, order, x.grid, work)
    return ((mpq(k, x.grid), c) for k, c in found.items() if c != 0)


def coefficient_at(x: LazySum, place: Index, work: Work) -> Number:
    """Return one coefficient."""
    if (place * x.grid).denominator != 1:
        return mpq(0)
    with _LOCK:
        _extend_all(x, place + mpq(1, x.grid), work)
        total: Number = mpq(0)
        for (a, s), c in x.terms.items():
            k: Any = (place - s) * a.grid  # A whole `mpq` finds the key of its `int`.
            if k in a.terms:
                total += c * a.terms[k]
        return tidy(total)


def _extend_all(x: LazySum, order: Index, work: Work) -> None:
    """Extend the atoms as far as x needs them, by a stack of our own, since chains are long."""

    def lacking(y: LazySum, order: Index) -> list[tuple[SeriesAtom, Index]]:
        return [(a, order - s) for a, s in y.shifts.items() if a.order < order - s]

    stack = lacking(x, order)
    while stack:
        a, order = stack[-1]
        if a.order >= order:
            stack.pop()
        elif missing := [need for y in a.arguments for need in lacking(y, order)]:
            stack += missing
        else:
            work.spend(30)
            _extend(a, order, work)


def _on_grid(x: LazySum, order: Index, grid: int, work: Work) -> GridTerms:
    """Add up the terms below an order, which its atoms must have already."""
    total: GridTerms = {}
    stop = index(math.ceil(order * grid))
    for (a, s), c in x.terms.items():
        start, stride, is_one = int(s * grid), grid // a.grid, type(c) is mpq and c == 1
        count, term = 1, c
        for k, term in a.terms.items():
            if (k := start + k * stride) >= stop:
                break
            term = term if is_one else term * c
            total[k] = total[k] + term if k in total else term
            count += 1
        work.spend(count * _cost(term, term))
    return {k: total[k] for k in sorted(total) if not is_plain_zero(total[k])}


def _extend(a: SeriesAtom, order: Index, work: Work) -> None:
    """Find the terms of an atom from its old order up to a new one."""
    start, stop = (index(math.ceil(x * a.grid)) for x in (a.order, order))
    if a.kind == "sequence":
        _extend_sequence(a, stop, work)
        return
    inputs = [_on_grid(x, order, a.grid, work) for x in a.arguments]
    if a.kind == "product":
        found = _product(inputs[0], inputs[1], start, stop, work)
    elif a.kind in ("cos", "sin"):
        parts = ((k, z.re if a.kind == "cos" else z.im) for k, z in inputs[0].items())
        found = {k: c for k, c in parts if k >= start and not is_plain_zero(c)}
    else:
        found = _solve(a, inputs, start, stop, work)
    a.terms.update(found)
    a.order = mpq(stop, a.grid)


def _extend_sequence(a: SeriesAtom, stop: int, work: Work) -> None:
    """Call the user's function for each new term. It may read the earlier terms of its series."""
    if a in _OPEN_SEQUENCES:
        raise InputError(
            f"Term {a.order} of the sequence depends on itself or on a later one. Let it read only "
            "the terms before it."
        )
    _OPEN_SEQUENCES.add(a)
    try:
        for n in range(a.order, stop):
            value, place = a.parameter(n), f"Term {n} of the sequence"
            if not a.has_rounded_terms:  # One warning is enough.
                a.has_rounded_terms = warn_of_rounded_fraction(value, place)
            c = tidy(scalar_at(value, place))
            if not is_plain_zero(c):
                a.terms[n] = c
            a.order = n + 1
            work.spend(_STEPS_PER_TERM * _size(c) + _cost(c, c))
    finally:
        _OPEN_SEQUENCES.discard(a)


def _product(x: GridTerms, y: GridTerms, start: int, stop: int, work: Work) -> GridTerms:
    """Find the terms of x·y from `start` up to `stop`."""
    x, y = ({k: c for k, c in z.items() if k >= 0} for z in (x, y))
    if not x or not y:
        return {}
    cost = _cost(x[max(x)], y[max(y)])
    is_long = min(len(x), stop - start) * len(y) > _FLINT_PAIRS and stop - start > 8
    is_dense = max(x) + max(y) < 8 * (len(x) + len(y))
    if is_long and is_dense and all(type(c) is mpq for z in (x, y) for c in z.values()):
        work.spend(4 * (len(x) + len(y)) * cost)
        (p, m), (q, n) = map(over_one_denominator, (x, y))
        whole = (p * q).coeffs()[start:stop]
        return {k: mpq(int(c), m * n) for k, c in enumerate(whole, start) if c}
    total: GridTerms = {}
    places = list(y)
    for i, c in x.items():
        row = places[bisect_left(places, start - i) : bisect_left(places, stop - i)]
        work.spend(1 + len(row) * cost)
        for j in row:
            total[i + j] = total[i + j] + c * y[j] if i + j in total else c * y[j]
    return {k: tidy(total[k]) for k in sorted(total) if not is_plain_zero(total[k])}


def over_one_denominator(x: GridTerms) -> tuple[Any, int]:
    """Write rational terms as one of FLINT's integer polynomials, over a denominator."""
    common = gmpy2.lcm(1, *(c.denominator for c in x.values()))
    whole = [0] * (max(x) + 1)
    for k, c in x.items():
        whole[k] = int(c.numerator * (common // c.denominator))
    return flint.fmpz_poly(whole), common


def _solve(a: SeriesAtom, inputs: list[GridTerms], start: int, stop: int, work: Work) -> GridTerms:
    """Find the terms of a function from `start` up to `stop`.

    Each has a recurrence k·gₖ = k·sₖ + Σ (α·j + β·i)·vⱼ·gᵢ, over i + j = k with j > 0. Here v is
    the first argument, and the source s is the last argument of log and atan, and otherwise zero.
    """
    first: Number
    alpha: Number
    first, alpha, beta = {
        "power": (mpq(1), a.parameter, -1),
        "exp": (mpq(1), 1, 0),
        "cis": (_Complex(mpq(1), mpq(0)), _Complex(0, 1), 0),
    }.get(a.kind, (None, 0, -1))
    if a.kind == "exp" and _is_dense_and_rational(inputs[0], stop):
        return _dense_exp(inputs[0], a.terms, start, stop, work)
    v = {j: c if beta else alpha * (j * c) for j, c in inputs[0].items() if j > 0}
    places = list(v)
    source = inputs[-1] if first is None else {}
    pending = {k: k * c for k, c in source.items() if k >= max(start, 1)}
    heapify(heap := list(pending))

    def pass_on(i: int, c: Number) -> None:
        """Add what one term contributes to the later ones."""
        row = places[bisect_left(places, start - i) : bisect_left(places, stop - i)]
        work.spend(4 + len(row) * _cost(c, v[row[-1]]) if row else 1)
        for j in row:
            term = (alpha * j - i) * v[j] * c if beta else v[j] * c
            if (k := i + j) in pending:
                pending[k] += term
            else:
                pending[k] = term
                heappush(heap, k)

    found = {} if start or first is None else {0: first}
    for i, c in (*a.terms.items(), *found.items()):
        pass_on(i, c)
    while heap:
        k = heappop(heap)
        if not is_plain_zero(c := pending.pop(k) * mpq(1, k)):
            found[k] = c = tidy(c) if type(c) is Real else c
            work.spend(_STEPS_PER_TERM)
            pass_on(k, c)
    return found


def _is_dense_and_rational(x: GridTerms, stop: int) -> bool:
    return len(x) >= max(_DENSE_TERMS, stop / 4) and all(type(c) is mpq for c in x.values())


def _dense_exp(u: GridTerms, known: GridTerms, start: int, stop: int, work: Work) -> GridTerms:
    """Run the recurrence of exp u in integers over common denominators, which saves the gcds."""
    below = gmpy2.lcm(*(c.denominator for c in u.values()))
    slopes = [(j * u.get(j, mpq(0)) * below).numerator for j in range(1, stop)]
    common, found = gmpy2.mpz(1), {}
    whole: list[Any] = []  # The coefficients so far, times `common`.
    for k in range(stop):
        if k == 0:
            c = mpq(1)
        elif k < start:
            c = known.get(k, mpq(0))
        else:
            c = mpq(sum(map(mul, slopes, reversed(whole))), k * below * common)
        if (factor := c.denominator // gmpy2.gcd(c.denominator, common)) > 1:
            common, whole = common * factor, [n * factor for n in whole]
        whole.append((c * common).numerator)
        work.spend(_STEPS_PER_TERM + k * _cost(common, below) / 4)
        if c and k >= start:
            found[k] = c
    return found


@dataclass(frozen=True)
class _Complex:
    """A coefficient of exp iu."""

    re: Number
    im: Number

    def __add__(self, other: _Complex) -> _Complex:
        return _Complex(self.re + other.re, self.im + other.im)

    def __mul__(self, other: Any) -> _Complex:
        if not isinstance(other, _Complex):
            return _Complex(self.re * other, self.im * other)
        a, b, c, d = self.re, self.im, other.re, other.im
        return _Complex(a * c - b * d, a * d + b * c)

    def __bool__(self) -> bool:
        return not (is_plain_zero(self.re) and is_plain_zero(self.im))


def _cost(x: Number, y: Number) -> int:
    """Estimate the steps that it takes to multiply two coefficients, and to add the product."""
    m, n = _size(x), _size(y)
    return (m + n) // 2 + m * n // 16


def _size(c: Number) -> int:
    if type(c) is Real:
        return 6 * sum(map(_size, coefficients(c).values()))
    if type(c) is _Complex:
        return 2 * (_size(c.re) + _size(c.im))
    return 1 + int(c.numerator.bit_length() + c.denominator.bit_length()) // 400
