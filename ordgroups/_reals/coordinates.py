"""Coordinates over Q for finitely many real numbers, so that their relations are linear algebra.

Each monomial is split into an algebraic factor and a transcendental one. The algebraic factors are
written in a basis of a number field. The products of that basis with the transcendental factors
then span all the numbers.

A linear relation among the coordinates always holds among the numbers. The converse needs those
products to be linearly independent, which only a theorem can promise:

- Besicovitch: radicals of integers are independent over Q.
- Lindemann–Weierstrass: the exponentials of distinct algebraic numbers are independent over the
  algebraic numbers. It follows that π is transcendental, and so are exp, log, sin, cos, atan and
  asin at an algebraic point, but for their one trivial value.
- Baker: 1 and logarithms of algebraic numbers are independent over the algebraic numbers, provided
  that the logarithms are independent over Q.

A test of independence answers False where no theorem applies. The numbers may be independent even
so. References: Besicovitch (1940), "On the linear independence of fractional powers of integers";
Baker (1975), "Transcendental Number Theory".
"""

from __future__ import annotations

import math
from collections.abc import Collection, Hashable, Sequence
from contextlib import suppress
from functools import lru_cache

from ordgroups._inputs.exact_numbers import to_rational
from ordgroups._reals import algebraic, cyclotomic, sums
from ordgroups._reals.atoms import (
    BRACKETS,
    MAX_RECURSION_DEPTH,
    PI,
    Atom,
    FormalSum,
    Monomial,
    all_powers,
    as_atom,
    split_monomial,
)
from ordgroups._reals.enclosures import enclosed_sign
from ordgroups._reals.function_table import BASIC_FUNCTIONS
from ordgroups._reals.normal_form import Normalizer
from ordgroups._reals.notation import to_sympy
from ordgroups._reals.real import Real
from ordgroups._reals.signs import current_budget, proof_work_limit
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import standard_sympy

_MAX_FIELD_DEGREE = 36  # The largest degree for which a primitive element is sought.
_NONZERO_TEST_BITS = 1024

# A vector over Q, by the labels of its basis. A label that is absent has the coordinate 0.
_SparseVector = dict[Hashable, mpq]
# One such vector for each of a list of numbers, all in the same basis.
SparseVectors = list[_SparseVector]


def coordinates(reals: Sequence[Real]) -> tuple[SparseVectors, bool]:
    """Return a vector over Q for each number, and whether their basis is proved independent."""
    forms = _shared_normal_forms([x._terms for x in reals])
    factors = {m: split_monomial(m, _is_algebraic_or_cosine) for x in forms for m in x}
    in_field = _number_field_coordinates(list(dict.fromkeys(m for m, _ in factors.values())))
    if in_field is None:  # The monomials themselves serve as a spanning set.
        return [dict(x.items()) for x in forms], False
    vectors: SparseVectors = [{} for _ in forms]
    for x, vector in zip(forms, vectors):
        for m, c in x.items():
            algebraic_factor, other_factor = factors[m]
            for label, q in in_field[algebraic_factor].items():
                vector[other_factor, label] = vector.get((other_factor, label), mpq(0)) + c * q
    return vectors, _are_independent_over_algebraics({m for _, m in factors.values()})


def _shared_normal_forms(numbers: list[FormalSum]) -> list[FormalSum]:
    """Put the numbers in normal form together, so that they use the same atoms.

    They are left as they are if that is too much work, or if it brings in complex atoms.
    """
    with suppress(sums.TooLarge, RecursionError), proof_work_limit():
        all_terms = {m: c for x in numbers for m, c in x.items()}
        normalizer = Normalizer(all_terms, current_budget(), search=True)
        normal = [normalizer.normalize(x) for x in numbers]
        if not any(a.kind == "cis" for x in normal for a, _ in all_powers(x)):
            return normal
    return numbers


@lru_cache(maxsize=4096)
def _is_algebraic_or_cosine(a: Atom) -> bool:
    """Extend `algebraic.is_algebraic` to the cosines of rational multiples of π."""
    if a.kind == "cos":
        return sums.rational_ratio(a.inner, sums.from_atom(PI)) is not None
    if a.kind in BRACKETS and a.depth <= MAX_RECURSION_DEPTH:
        return all(_is_algebraic_or_cosine(b) for m in a.inner for b, _ in m.factors)
    return algebraic.is_algebraic(a)


@standard_sympy()
def _number_field_coordinates(numbers: list[Monomial]) -> dict[Monomial, _SparseVector] | None:
    """Write algebraic monomials in an independent basis, or return `None` if none is found."""
    if _are_independent_radicals(numbers):
        return {m: {m: mpq(1)} for m in numbers}
    as_sums = [{m: mpq(1)} for m in numbers]
    if vectors := cyclotomic.power_basis_coordinates(as_sums, current_budget()):
        return dict(zip(numbers, vectors))
    with suppress(sums.TooLarge, NotImplementedError, sympy.polys.polyerrors.BasePolynomialError):
        return _primitive_element_coordinates(numbers)
    return None


def _primitive_element_coordinates(numbers: list[Monomial]) -> dict[Monomial, _SparseVector] | None:
    """Write algebraic monomials in the basis 1, θ, θ², …, for a primitive element θ of their field.

    sympy finds θ, but it chooses among factors numerically. So each of its claims is proved here,
    and the result is `None` if one fails, or if the degree is too high.
    """
    irrational = [m for m in numbers if m.factors]
    total = dict.fromkeys(irrational, mpq(1))
    normal = Normalizer(total, current_budget(), search=False).normalize(total)
    if algebraic.degree_bound(normal) > _MAX_FIELD_DEGREE:
        return None
    values = [to_sympy({m: mpq(1)}) for m in irrational]
    minimal, weights, rows = sympy.primitive_element(values, ex=True, polys=True)
    theta = Real({m: mpq(int(w)) for w, m in zip(weights, irrational) if w})
    polynomials = {m: [to_rational(c) for c in row] for m, row in zip(irrational, rows)}
    # Each claim (x, p) says that x = p(θ). The first says that θ is a root of `minimal`.
    claims = [(Real({}), [to_rational(c) for c in minimal.all_coeffs()])]
    claims += [(Real({m: mpq(1)}), p) for m, p in polynomials.items()]
    if minimal.is_irreducible and all(x == _polynomial_at(p, theta) for x, p in claims):
        return {m: dict(enumerate(reversed(polynomials.get(m, [mpq(1)])))) for m in numbers}
    return None


def _polynomial_at(coefficients: list[mpq], x: Real) -> Real:
    """Evaluate a polynomial by Horner's rule. The highest coefficient comes first."""
    value = Real({})
    for c in coefficients:
        value = value * x + c
    return value


def _are_independent_radicals(monomials: Collection[Monomial]) -> bool:
    """Say whether distinct monomials are independent over Q, by Besicovitch's theorem.

    They must be products of radicals of pairwise coprime integers. No `integer` atom is a perfect
    power, so such integers behave as distinct primes do.
    """
    atoms = {a for m in monomials for a, _ in m.factors}
    return all(a.kind == "integer" for a in atoms) and _are_coprime([a.argument for a in atoms])


def _are_independent_over_algebraics(monomials: set[Monomial]) -> bool:
    """Say whether a theorem makes the monomials linearly independent over the algebraic numbers."""
    if len(monomials) == 1 and enclosed_sign(dict.fromkeys(monomials, mpq(1)), _NONZERO_TEST_BITS):
        return True  # A single nonzero number.
    atoms = {a for m in monomials for a, _ in m.factors}
    if len(atoms) <= 1 and all(map(_is_transcendental, atoms)):
        return True  # Distinct rational powers of one transcendental number.
    return _lindemann_weierstrass_applies(atoms) or _baker_applies(monomials, atoms)


def _is_transcendental(a: Atom) -> bool:
    """Say whether an atom is π, or an elementary function at a nontrivial algebraic point."""
    function = BASIC_FUNCTIONS.get(a.kind)
    if function is None or function.trivial_point is None:
        return a is PI
    offset = sums.subtract(a.inner, sums.constant(function.trivial_point))
    return algebraic.all_algebraic(a.inner) and enclosed_sign(offset, _NONZERO_TEST_BITS) != 0


def _lindemann_weierstrass_applies(atoms: set[Atom]) -> bool:
    """Say whether the atoms are exponentials of independent radicals.

    Distinct monomials in them are then the exponentials of distinct algebraic numbers.
    """
    exponents = [m for a in atoms for m in a.inner]
    return all(a.kind == "exp" for a in atoms) and _are_independent_radicals(exponents)


def _baker_applies(monomials: set[Monomial], atoms: set[Atom]) -> bool:
    """Say whether the monomials are among 1, π and the logarithms of pairwise coprime integers.

    π counts as a logarithm, because iπ = log(−1).
    """
    if not all(not m.factors or as_atom({m: mpq(1)}) for m in monomials):
        return False
    arguments = [sums.as_rational(a.inner) if a.kind == "log" else None for a in atoms - {PI}]
    return all(arguments) and _are_coprime([int(q) for q in arguments if q])


def _are_coprime(integers: list[int]) -> bool:
    """Say whether positive integers are pairwise coprime."""
    return math.lcm(*integers) == math.prod(integers)
