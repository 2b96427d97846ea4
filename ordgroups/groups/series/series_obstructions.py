"""Quick proofs that a quotient or a root of Hahn series does not have finite support.

The series are read as Laurent polynomials. An identity h = k·g or h = gⁿ survives reduction modulo
a prime, and the substitution of numbers for variables, so one failure there disproves it. The
coefficients of g do reduce: they are polynomials in the given ones, over powers of n and of a
leading coefficient, and those are kept nonzero.

The primes and the points are drawn from a fixed seed. They decide only whether a proof is found:
`True` is always proved, and `False` proves nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, islice, pairwise
from math import gcd, prod
from random import Random
from typing import Any

import gmpy2

from ordgroups._support.lazy import flint
from ordgroups.groups.series.series import Pairs
from ordgroups.groups.series.series_coordinates import Laurent, laurent_polynomials
from ordgroups.groups.series.series_residues import Residues
from ordgroups.groups.series.series_ring import SeriesRing

Sparse = dict[int, int]  # A Laurent polynomial in one variable modulo a prime, by exponent.

_LARGE = 2**61  # The large primes start here.
_SMALL = 100  # The primes whose whole field is searched start here.
_PRIMES = 400  # How many primes are tried, to find those that the coefficients reduce modulo.
_POWER_TESTS = 40  # A polynomial that is no n-th power passes each with a chance of about 1/n.
_WORK = 3 * 10**6  # The operations modulo a prime that one test may take, roughly.
_DENSE_DEGREE = 10**5  # Up to this degree, polynomials are simply divided.
_VARIABLES = 8  # Divisibility is tested in at most so many variables, one at a time.
_MULTIPLICITY = 8  # Zeros are compared up to this order.


def disproves_quotient(ring: SeriesRing, h: Pairs, k: Pairs) -> bool:
    """Try to prove that k does not divide h, even over the field of fractions of the numbers."""
    if (found := laurent_polynomials(ring, h, k)) is None:
        return False
    top, bottom = found
    # The Newton polytope of h is the sum of those of k and h/k, so it is nowhere the narrower.
    widths = _widths(bottom)
    if any(a < b for a, b in zip(_widths(top), widths)):
        return True
    rng, residues = Random(0), Residues([c for _, c in top + bottom])
    variables = [j for j, width in enumerate(widths) if width][:_VARIABLES]

    def images(start: int, tries: int) -> Iterator[tuple[Sparse, Sparse, int]]:
        """Give h and k modulo primes, with numbers for all variables but one."""
        for p, (a, b) in islice(_reductions(found, residues, start, 2, rng), tries):
            for j in variables:
                point = [1 if n == j else rng.randrange(1, p) for n in range(len(widths))]
                yield _in_one_variable(a, j, point, p), _in_one_variable(b, j, point, p), p

    answers = [_leaves_remainder(*image) for image in images(_LARGE, 1)]
    if any(answers) or None not in answers:
        return any(answers)
    tries = _WORK // (4 * _SMALL * len(variables) * len(top + bottom))
    return any(_lacks_a_zero(*image) for image in images(_SMALL, min(tries, 40)))


def disproves_root(ring: SeriesRing, h: Pairs, n: int) -> bool:
    """Try to prove that h, of two or more terms, is not its dominant term times an n-th power."""
    if len(h) <= n:  # Hajós's lemma: a zero of order n, away from 0, takes more than n terms.
        return True
    if (found := laurent_polynomials(ring, h)) is None:
        return False
    # The Newton polytope of h is n times that of its root.
    columns = list(zip(*(v for v, _ in found[0])))
    if any(min(column) % n or max(column) % n for column in columns):
        return True
    rng, residues = Random(0), Residues([c for _, c in found[0]])
    tries = min(_POWER_TESTS, 1 + _WORK // (30 * len(columns) * len(found[0])))
    for p, (terms,) in islice(_reductions(found, residues, _LARGE, 2 * n, rng), tries):
        point = [rng.randrange(1, p) for _ in columns]
        value = sum(_in_one_variable(terms, 0, point, p).values()) * pow(terms[0][1], -1, p)
        if pow(value, (p - 1) // n, p) > 1:  # Euler's criterion for an n-th power.
            return True
    return False


def _widths(terms: Laurent) -> list[int]:
    """Measure the Newton polytope along each axis."""
    return [max(column) - min(column) for column in zip(*(v for v, _ in terms))]


def _reductions(
    polynomials: list[Laurent], residues: Residues, start: int, step: int, rng: Random
) -> Iterator[tuple[int, list[Laurent]]]:
    """Reduce the polynomials modulo primes p ≡ 1 (mod step) that keep the last one's first term."""
    primes = filter(gmpy2.is_prime, count(start - start % step + 1, step))
    for p in islice(primes, _PRIMES if residues.exist else 0):
        if (values := residues.modulo(p, rng)) is not None:
            unread = iter(values)
            reduced = [[(v, next(unread)) for v, _ in terms] for terms in polynomials]
            if reduced[-1][0][1]:
                yield p, reduced


def _in_one_variable(terms: Laurent, j: int, point: list[int], p: int) -> Sparse:
    """Evaluate the terms at a point modulo p, and add them up by their power of the variable j."""
    sums: Sparse = {}
    for v, c in terms:
        value = c * prod(int(gmpy2.powmod(x, n % (p - 1), p)) for x, n in zip(point, v) if n)
        sums[v[j]] = (sums.get(v[j], 0) + value) % p
    return {n: c for n, c in sums.items() if c}


def _leaves_remainder(h: Sparse, k: Sparse, p: int) -> bool | None:
    """Say whether h/k leaves a remainder modulo p, or return `None` if that is too much work.

    If k is a polynomial in y = x^step, it must divide the part of h in each class of exponents
    modulo the step. High powers of y are reduced by repeated squaring.
    """
    if len(k) < 2 or not h:
        return bool(h) and not k
    low = min(k)
    step = gcd(*(n - low for n in k))
    degree = (max(k) - low) // step
    if max(max(h) - min(h), max(k) - low) <= _DENSE_DEGREE:
        return bool(_dense(h, 1, p) % _dense(k, 1, p))
    classes: dict[int, list[tuple[int, int]]] = {}
    for n in sorted(h, reverse=True):
        classes.setdefault(n % step, []).append((n // step, h[n]))
    gaps = [a - b for part in classes.values() for (a, _), (b, _) in pairwise(part)]
    if degree * (len(h) // 8 + 8 * sum(gap.bit_length() for gap in set(gaps))) > _WORK:
        return None
    if not gaps:  # Every part is a single term.
        return True
    modulus = _dense(k, step, p)
    y = flint.nmod_poly([0, 1], p)
    powers = {gap: y.pow_mod(gap, modulus) for gap in set(gaps)}
    for part in classes.values():
        rest: Any = flint.nmod_poly([part[0][1]], p)
        for (above, _), (n, c) in pairwise(part):  # Horner's rule.
            rest = (rest * powers[above - n] + c) % modulus
        if rest:
            return True
    return False


def _dense(f: Sparse, step: int, p: int) -> Any:
    """Write f, over its lowest power of x, as FLINT's polynomial in x^step."""
    return flint.nmod_poly([f.get(n, 0) for n in range(min(f), max(f) + 1, step)], p)


def _lacks_a_zero(h: Sparse, k: Sparse, p: int) -> bool:
    """Search a small field for a point where k vanishes to a higher order than h does.

    The cost does not depend on the degrees. The derivatives are those of x·d/dx.
    """

    def derivative(f: Sparse, order: int, x: int) -> int:
        return sum(c * pow(n, order, p) * pow(x, n % (p - 1), p) for n, c in f.items()) % p

    for x in range(1, p):
        for order in range(_MULTIPLICITY):
            if derivative(k, order, x):
                break
            if derivative(h, order, x):
                return True
    return False
