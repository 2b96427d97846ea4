"""The zero test for algebraic numbers, by a separation bound.

Write x = U/L, where U and L are algebraic integers in a field of degree at most D. Let u ≥ 1 bound
the absolute values of the conjugates of U, and l those of L. If x ≠ 0, the norm of U is a nonzero
integer. It is the product of U and at most D − 1 conjugates, so |x| ≥ 1/(l·u^(D−1)). An enclosure
that lies closer to 0 than that therefore proves x = 0. The bounds u and l are computed from the
form of x, without finding U and L.

This is the method of the BFMSS bound. Reference: Burnikel, Funke, Mehlhorn, Schirra and Schmitt
(2009), "A separation bound for real algebraic expressions".

The numbers here may contain `cis` atoms, and so be complex.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache
from math import lcm, perm, prod

import gmpy2

from ordgroups._reals import cyclotomic, sums
from ordgroups._reals.atoms import (
    CIS_PI,
    EMPTY_MONOMIAL,
    MAX_RECURSION_DEPTH,
    Atom,
    FormalSum,
    Monomial,
    all_powers,
    as_atom,
)
from ordgroups._reals.enclosures import enclose, enclosed_sign, nearby_rational
from ordgroups._reals.intervals import Unbounded, arithmetic, strict_sign
from ordgroups._support.gmp import mpq

IMAGINARY_UNIT = sums.from_atom(CIS_PI, sums.HALF)

# Radicals are cheap to enclose at high precision, so they get a multiple of the budget.
_BUDGET_FACTOR_FOR_RADICALS = 64
_BUDGET_FACTOR_WITH_CIS = 4  # A `cis` atom takes a cosine, which is slower.
_POWERS_PER_SHARE = 32  # The factor is divided into one more share for each so many powers.
_SIMPLIFY_PAST_BITS = 4096  # If the bound asks for more bits, try to simplify the number first.
_MAX_ELIMINATED_INDEX = 6  # Only radicals up to sixth roots are eliminated.
_MAX_BASES_TO_ELIMINATE = 3  # With more `base` atoms than this, `proves_zero` eliminates none.

# Upper bounds on (log₂ u, log₂ l), in the notation above. Both are at least zero.
ConjugateBounds = tuple[mpq, mpq]


@lru_cache(maxsize=4096)
def is_algebraic(a: Atom) -> bool:
    """Say whether the form of an atom shows that all its rational powers are algebraic."""
    if a.depth > MAX_RECURSION_DEPTH:
        return False
    if a.kind == "cis" and a is not CIS_PI:
        tangent = _tangent(a)
        return tangent is not None and all_algebraic(tangent)
    if a.kind in ("base", "unexpanded", "abs"):
        return all_algebraic(a.inner)
    return a is CIS_PI or a.kind in ("integer", "root_of")


def all_algebraic(x: FormalSum) -> bool:
    """Say whether every atom in x is algebraic by its form."""
    return all(is_algebraic(a) for m in x for a, _ in m.factors)


def has_only_prime_radicals(x: FormalSum) -> bool:
    """Say whether every atom in x is a small prime under a radical.

    Distinct monomials in such radicals are linearly independent over Q. So x is then zero only if
    it has no terms, and rational only if it is a constant term.
    Reference: Besicovitch (1940), "On the linear independence of fractional powers of integers".
    """
    return all(
        a.kind == "integer" and a.argument < sums.SMALL_PRIME_LIMIT for a, _ in all_powers(x)
    )


def algebraic_precision_limit(x: FormalSum, budget: int) -> int:
    """Return the highest precision at which to enclose an algebraic number.

    It is a multiple of the budget. A long expression gets a smaller multiple, to bound the time.
    """
    kinds = [a.kind for a, _ in all_powers(x)]
    factor = _BUDGET_FACTOR_WITH_CIS if "cis" in kinds else _BUDGET_FACTOR_FOR_RADICALS
    shares = len(kinds) // _POWERS_PER_SHARE + 1
    return budget * max(factor // shares, 1)


def proves_zero(x: FormalSum, budget: int) -> bool:
    """Try to prove that an algebraic number is zero.

    False means that it is not zero, or that the budget is too small to tell.
    """
    if not x or has_only_prime_radicals(x):
        return not x
    parts = [x]
    if any(a.kind == "cis" for m in x for a, _ in m.factors):
        # An enclosure bounds the real part. That of i·x gives the imaginary part, up to its sign.
        parts.append(sums.multiply(x, IMAGINARY_UNIT))
        if any(enclosed_sign(part, 128) for part in parts):
            return False
        if (answer := cyclotomic.is_zero(x, budget)) is not None:
            return answer
    return _is_within_separation_bound(x, parts, budget)


def _is_within_separation_bound(x: FormalSum, parts: list[FormalSum], budget: int) -> bool:
    """Try to enclose the real and imaginary `parts` of x so close to 0 that x must be zero."""
    log_u, log_l = _conjugate_bounds(x)
    # If each part is below 2^(−needed_bits) in size, then |x| < 1/(l·u^(D−1)).
    needed_bits = int((log_l + (degree_bound(x) - 1) * log_u) // 1) + 3
    bits, limit = 128, algebraic_precision_limit(x, budget)
    while bits <= limit:
        sums.charge_work(len(x) * bits // 2048)
        try:
            intervals = [enclose(part, bits) for part in parts]
        except Unbounded:
            bits *= 2
            continue
        if any(map(strict_sign, intervals)):
            return False
        widths = map(arithmetic(bits).width, intervals)  # Each interval contains 0.
        if all(not width or gmpy2.get_exp(width) <= -needed_bits for width in widths):
            return True
        if bits == 512 and needed_bits > _SIMPLIFY_PAST_BITS and _proves_zero_in_steps(x, budget):
            return True
        if needed_bits > limit and bits >= 512:
            break
        bits *= 2
    return False


def degree_bound(x: FormalSum) -> int:
    """Return D, an upper bound on the degree over Q of a field that contains each term of x.

    By the tower law, the product of the degrees that the atoms add is such a bound.
    """
    # For each atom, the n such that all its exponents are multiples of 1/n.
    indices: dict[Atom, int] = {}
    for a, exponent in all_powers(x):
        indices[a] = lcm(indices.get(a, 1), int(exponent.denominator))
    return (
        prod(n for a, n in indices.items() if a.kind == "base")
        * _degree_of_cis_atoms(indices)
        * _degree_of_polynomial_roots(indices)
        * _degree_of_integer_radicals(x, indices)
    )


def _degree_of_cis_atoms(indices: Mapping[Atom, int]) -> int:
    """Bound the degree that i, the roots of unity and the atoms cis(atan t) add."""
    cis_atoms = [a for a in indices if a.kind == "cis"]
    if not cis_atoms:
        return 1
    roots_of_unity = _totient_bound(lcm(4, 2 * indices.get(CIS_PI, 1)))
    # cis(atan t) is a square root of (1 + i·t)/(1 − i·t).
    return roots_of_unity * prod(2 * indices[a] for a in cis_atoms if a is not CIS_PI)


def _degree_of_polynomial_roots(indices: Mapping[Atom, int]) -> int:
    """Bound the degree that the `root_of` atoms add.

    k roots of one polynomial of degree d add at most d·(d − 1)·…·(d − k + 1).
    """
    counts = Counter(a.argument.coefficients for a in indices if a.kind == "root_of")
    return prod(perm(len(p) - 1, min(k, len(p) - 1)) for p, k in counts.items())


def _degree_of_integer_radicals(x: FormalSum, indices: Mapping[Atom, int]) -> int:
    """Bound the degree that the radicals of integers add, by the better of two counts.

    We may adjoin the radical of each prime, or each product of radicals that occurs in a monomial.
    For √2·√3·√5 the first count is 8, and the second is 2.
    """
    products = {
        tuple(factor for factor in m.factors if factor.atom.kind == "integer")
        for terms in (x, *(a.inner for a in indices))
        for m in terms
    }
    by_product = prod(lcm(*(int(e.denominator) for _, e in product)) for product in products)
    by_atom = prod(n for a, n in indices.items() if a.kind == "integer")
    return min(by_product, by_atom)


def _totient_bound(n: int) -> int:
    """Bound Euler's φ(n) from above, by the small prime factors of n."""
    for p, _ in sums.factor_rational(mpq(n)):
        if p < sums.SMALL_PRIME_LIMIT:
            n = n // p * (p - 1)
    return n


def _tangent(a: Atom) -> FormalSum | None:
    """Return the t of an atom cis(atan t), or `None` if its angle is not an arctangent."""
    angle = as_atom(a.inner)
    return angle.inner if angle and angle.kind == "atan" else None


def _conjugate_bounds(x: FormalSum) -> ConjugateBounds:
    """Bound the conjugates of U and L, for a way of writing the sum x as U/L.

    L is the product of the denominators of the distinct powers in x, times the common denominator
    of the coefficients. U is then bounded by the triangle inequality.
    """
    bounds = {factor: _conjugate_bounds_of_power(*factor) for m in x for factor in m.factors}
    denominator = gmpy2.lcm(1, *(c.denominator for c in x.values()))
    log_l = sum((bound[1] for bound in bounds.values()), mpq(0))
    # Over that product, a monomial has its own numerators and the other powers' denominators.
    largest = max(sum((bounds[f][0] - bounds[f][1] for f in m.factors), log_l) for m in x)
    coefficient_sum = int(sum(abs(c) * denominator for c in x.values()))
    return largest + coefficient_sum.bit_length(), log_l + int(denominator - 1).bit_length()


@lru_cache(maxsize=4096)
def _conjugate_bounds_of_power(a: Atom, exponent: mpq) -> ConjugateBounds:
    """Bound the conjugates of U and L, for a way of writing one power of an atom as U/L."""
    if a is CIS_PI:  # A root of unity.
        return mpq(0), mpq(0)
    if a.kind == "integer":
        log_u, log_l = mpq(a.argument.bit_length()), mpq(0)
    elif a.kind == "root_of":
        # L is the leading coefficient, which makes L·x integral. Cauchy's bound on roots gives u.
        coefficients = a.argument.coefficients
        log_u = mpq(max(map(abs, coefficients)).bit_length() + 1)
        log_l = mpq((abs(coefficients[0]) - 1).bit_length())
    elif a.kind == "cis":  # With t = U/L, cis(2·atan t) = (L + iU)/(L − iU).
        log_u = log_l = max(_conjugate_bounds(_tangent(a) or {})) + 1
        exponent = exponent / 2
    else:
        log_u, log_l = _conjugate_bounds(a.inner)
    if exponent < 0:
        log_u, log_l = log_l, log_u
    p, q = abs(exponent.numerator), exponent.denominator
    return p * (log_u + (q - 1) * log_l) / q, p * log_l  # (U/L)^(1/q) = (U·L^(q−1))^(1/q) / L


def _proves_zero_in_steps(x: FormalSum, budget: int) -> bool:
    """Try to prove x zero through numbers of lower degree, whose separation bounds are cheaper."""
    if cancels_by_components(x, budget, lambda part: proves_zero(part, budget)):
        return True
    with suppress(sums.TooLarge):
        if len({a for a, _ in all_powers(x) if a.kind == "base"}) <= _MAX_BASES_TO_ELIMINATE:
            simpler = eliminate_outer_radical(x, is_algebraic)
            if simpler is not None and degree_bound(simpler) < degree_bound(x):
                return proves_zero(simpler, budget)
    return False


def eliminate_outer_radical(x: FormalSum, is_wanted: Callable[[Atom], bool]) -> FormalSum | None:
    """Multiply x by a nonzero number, so as to remove its outermost radical.

    Write x = y − z, where y collects the terms with that radical, an n-th root. Then yⁿ − zⁿ is x
    times Σ yᵏ·zⁿ⁻¹⁻ᵏ, and yⁿ is free of the radical. If an enclosure shows that this cofactor is
    nonzero, the product is zero exactly when x is.

    Only a `base` atom that passes `is_wanted` is removed. The result is `None` if there is no
    such radical, or if the cofactor is not shown to be nonzero.
    """
    radicals = [
        power
        for m in x
        for power in m.factors
        if power.atom.kind == "base"
        and 1 < power.exponent.denominator <= _MAX_ELIMINATED_INDEX
        and is_wanted(power.atom)
    ]
    if not radicals:
        return None
    radical = max(radicals, key=lambda power: (power.atom.sort_key, power.exponent))
    y = {m: c for m, c in x.items() if radical in m.factors}
    z, n = sums.subtract(y, x), radical.exponent.denominator
    pairs = ((sums.power(y, mpq(k)), sums.power(z, mpq(n - 1 - k))) for k in range(n))
    cofactor = sums.linear_combination((mpq(1), sums.multiply(*pair)) for pair in pairs)
    parts = cofactor, sums.multiply(cofactor, IMAGINARY_UNIT)
    return sums.multiply(x, cofactor) if any(enclosed_sign(part, 256) for part in parts) else None


def cancels_by_components(x: FormalSum, budget: int, vanishes: Callable[[FormalSum], bool]) -> bool:
    """Try to prove x zero, by proving each of its components rational and adding up the values.

    The components share no atom. Taken together, their degrees would multiply. `vanishes` is the
    zero test that proves a component equal to its guessed value.
    """
    components = _components(x)
    if len(components) < 2:
        return False
    total = x.get(EMPTY_MONOMIAL, mpq(0))
    for monomials in components:
        part = {m: x[m] for m in monomials}
        value = nearby_rational(part, 64 + sums.coefficient_bits(part), budget)
        if value is None or not vanishes(sums.subtract(part, sums.constant(value))):
            return False
        total += value
    return total == 0


def _components(x: FormalSum) -> list[list[Monomial]]:
    """Find the connected components of x's monomials, where two are joined if they share an atom.

    The constant term is left out.
    """
    components: list[tuple[set[Atom], list[Monomial]]] = []
    for m in x:
        if m is not EMPTY_MONOMIAL:
            sums.charge_work(len(components) // 16 + m.depth)
            atoms, monomials = {a for a, _ in all_powers({m: x[m]})}, [m]
            for other in [component for component in components if component[0] & atoms]:
                components.remove(other)
                atoms, monomials = atoms | other[0], other[1] + monomials
            components.append((atoms, monomials))
    return [monomials for _, monomials in components]
