"""The first term of a lazy series, or a proof that it is zero.

The order is doubled until a term shows. If none does soon, one of three proofs is tried.

1. A rational expression over Q is cancelled as an exact fraction.
2. Any other is multiplied out (see `rewriting.py`), and is zero if all its coefficients are. If it
   is transcendental, it may first be multiplied by a conjugate, or be divided by one of its terms
   and differentiated, as Hardy did.
3. An algebraic expression is zero if it has no term up to a separation bound. This is the bound of
   Burnikel, Funke, Mehlhorn, Schirra and Schmitt, with degrees in place of absolute values.

When the work runs out first, `UndecidedError` is raised. No value at a point is ever consulted.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import reduce
from operator import mul

import gmpy2

from ordgroups._reals import DEFAULT_BITS, current_budget
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.series import laurent, polynomials
from ordgroups.groups.series.levi_civita.expansions import (
    OutOfWork,
    Work,
    coefficient_at,
    terms_below,
)
from ordgroups.groups.series.levi_civita.lazy_sums import (
    ALGEBRAIC,
    RATIONAL,
    TRANSCENDENTAL,
    ZERO,
    LazySum,
    SeriesAtom,
    Term,
    atom,
    atoms_of,
    evaluate,
    unit_power,
)
from ordgroups.groups.series.levi_civita.rewriting import (
    ExpMonomial,
    ExpPolynomial,
    as_polynomial,
    conjugate,
    derivative,
    numerator,
)
from ordgroups.groups.series.polynomials import ReducedFraction

_STEPS_BEFORE_A_PROOF = 8  # Indices that are looked at first, unless their terms are costly.
_MOST_DERIVATIVES = 4


def leading_term(x: LazySum, share: float = 1) -> Term | None:
    """Return the first term of a series, or `None` if it is zero, within a share of the budget."""
    depth = max((a.depth for a in x.shifts), default=0)  # Each term of a long chain costs more.
    steps = share * limits.SIGN_STEPS * (1 + depth / 200) * current_budget() / DEFAULT_BITS
    try:
        return _first_term(x, Work(steps))
    except OutOfWork:
        raise UndecidedError(
            "A series shows no term, and ordgroups cannot prove that it is zero. Compare some "
            "coefficients, or allow more work with RR.budget."
        ) from None


def evident_term(x: LazySum) -> Term | None:
    """Return the first term if it lies at the least index that the form of x allows."""
    if x.first_term is None and x.terms:
        with suppress(OutOfWork, UndecidedError):
            if (c := coefficient_at(x, x.low, Work(limits.SIGN_STEPS / 10))) != 0:
                x.first_term = x.low, c
    return x.first_term


def _first_term(x: LazySum, work: Work, derivatives: int = _MOST_DERIVATIVES) -> Term | None:
    if x.is_finite:
        terms = sorted(x.terms.items(), key=lambda term: term[0][1])
        return next(((s, c) for (_, s), c in terms if c != 0), None)
    steps, bound, has_tried, allowed = 1, None, False, work.steps
    while x.first_term is None:
        order = x.low + mpq(steps, x.grid)
        if (first := next(terms_below(x, order, work), None)) is not None:
            x.first_term = first
            break
        x.vanishes_below = order
        if not has_tried and (steps == _STEPS_BEFORE_A_PROOF or work.steps < 0.98 * allowed):
            has_tried = True
            late = LazySum({key: c for key, c in x.terms.items() if key[1] >= order})
            if late.terms and _is_proved_zero(x - late, work, derivatives):
                x.first_term = _first_term(late, work, derivatives)  # It may lie very far out.
                break
            if x.level == RATIONAL and (fraction := _as_fraction(x, work)) is not None:
                found = laurent.leading_term(fraction)
                return found and (mpq(found[0], x.grid), found[1])
            if x.level != RATIONAL and _is_zero_by_rewriting(x, work, derivatives):
                return None
            if x.level != TRANSCENDENTAL:
                bound = _separation_bound(x)
        if bound is not None and order > bound:
            return None
        steps *= 2
        if bound is not None:
            steps = min(steps, int((bound - x.low) * x.grid) + 1)
    return x.first_term


@contextmanager
def _most_of(work: Work) -> Iterator[Work]:
    """Lend most of the work that is left to an attempt, which is given up if that is too little."""
    lent = Work(0.75 * work.steps)
    work.steps -= lent.steps
    with suppress(OutOfWork, UndecidedError):
        yield lent
    work.steps += max(lent.steps, 0)


def _is_proved_zero(x: LazySum, work: Work, derivatives: int) -> bool:
    with _most_of(work) as lent:
        return _first_term(x, lent, derivatives) is None
    return False


# 1. Exact fractions.


def _as_fraction(x: LazySum, work: Work) -> ReducedFraction | None:
    """Write x as a quotient of integer polynomials in ε^(1/grid), if it is one of modest size."""
    sums = [x, *(y for a in atoms_of(x) for y in a.arguments)]
    if any(type(c) is not mpq for y in sums for c in y.terms.values()):
        return None

    def charged(f: ReducedFraction) -> ReducedFraction:
        sizes = (len(p) * (1 + polynomials.coefficient_bits(p) // 400) ** 2 for p in f)
        work.spend(10 + sum(sizes) / 4)  # A gcd takes about quadratic time in the bits.
        return f

    def of_sum(y: LazySum, values: dict[SeriesAtom, ReducedFraction]) -> ReducedFraction:
        low = min(0, int(y.low * x.grid))
        tops: dict[SeriesAtom, dict[int, mpq]] = {a: {} for a in y.shifts}
        for (a, s), c in y.terms.items():
            tops[a][int(s * x.grid) - low] = c
        total = polynomials.fraction_from_terms({}, {0: 1})
        for a, top in tops.items():
            polynomials.check_degree(max(-low, *top))
            common = gmpy2.lcm(1, *(c.denominator for c in top.values()))
            whole = {k: (c * common).numerator for k, c in top.items()}
            factor = polynomials.fraction_from_terms(whole, {-low: common})
            term = polynomials.fraction_product(charged(factor), values[a])
            total = charged(polynomials.fraction_sum(total, term))
        return total

    def of_atom(a: SeriesAtom, inner: list[ReducedFraction]) -> ReducedFraction:
        if a.kind == "power":
            return polynomials.fraction_power(inner[0], int(a.parameter))
        one = polynomials.fraction_from_terms({0: 1}, {0: 1})
        return reduce(polynomials.fraction_product, inner, one)

    with suppress(InputError):  # It is past a limit on size.
        return evaluate(x, of_sum, of_atom)
    return None


# 2. Rewriting.


def _is_zero_by_rewriting(x: LazySum, work: Work, derivatives: int) -> bool:
    """Try to prove that x is zero, with most of the work that is left."""
    with _most_of(work) as lent:
        top = numerator(x, x.level, lent)
        left = _surviving_terms(as_polynomial(top, x.level, lent), lent, derivatives)
        if not left:
            return True
        if x.level == ALGEBRAIC or not derivatives:
            return False
        if (other := conjugate(top, left)) is not None:  # The product has one square root less.
            is_nonzero = _first_term(other, lent, 0) is not None
            return is_nonzero and _is_proved_zero(top * other, lent, derivatives - 1)
        if any(a.kind == "sequence" for a in atoms_of(x)):
            return False
        # A series whose derivative is zero is a constant, which is its coefficient at 0.
        has_logarithm = any(a.kind in ("log", "atan") for a in x.shifts)
        for y in [x] * has_logarithm + [_without_one_term(top, left, lent)]:
            if _is_proved_zero(derivative(y, lent), lent, derivatives - 1):
                return bool(coefficient_at(y, 0, lent) == 0)
    return False


def _surviving_terms(p: ExpPolynomial, work: Work, derivatives: int) -> ExpPolynomial:
    """Join the monomials that are equal though written differently, and drop those that cancel."""

    def are_equal(m: ExpMonomial, n: ExpMonomial) -> bool:
        work.spend(20)
        if (m.is_imaginary, m.powers) != (n.is_imaginary, n.powers):
            return False
        gaps = m.exponent + m.roots - n.exponent - n.roots, m.angle - n.angle
        return not any(_first_term(y, work, derivatives) for y in gaps)

    joined: ExpPolynomial = {}
    for m, c in p.items():
        key = next((n for n in joined if are_equal(m, n)), m)
        joined[key] = joined.get(key, ZERO) + c
    return {m: c for m, c in joined.items() if _first_term(c, work)}


def _without_one_term(x: LazySum, p: ExpPolynomial, work: Work) -> LazySum:
    """Divide x by a term of its polynomial, but for its logarithms and its angle.

    Differentiating then removes that term, or one of its logarithms. So take one that has most.
    """
    m = max(p, key=lambda m: sum(m.powers.terms.values()))
    factors = [atom("power", *log.arguments, parameter=-q) for (log, _), q in m.roots.terms.items()]
    if m.exponent.terms:
        factors.append(atom("exp", -m.exponent))
    if (found := _first_term(p[m], work)) is not None:
        factors.append(unit_power(p[m], found, mpq(-1)).scaled(1, -found[0]))
    return reduce(mul, factors, x)


# 3. The separation bound.


def _separation_bound(x: LazySum) -> mpq:
    """Return an index that the first term of x cannot pass, if x is algebraic and not zero.

    Write x = α/β, where α and β are integral over the polynomials in ε^(1/grid), and all their
    conjugates have degree at most u and l. If the roots in x generate a field of degree at most D,
    the norm of α is a nonzero polynomial of degree at most D·u. No conjugate of α has a negative
    index, and nor has β. So the first index of x is at most D·u.
    """

    def of_sum(y: LazySum, degrees: dict[SeriesAtom, tuple[mpq, mpq]]) -> tuple[mpq, mpq]:
        below = sum((degrees[a][1] for a in y.shifts), mpq(max(0, -y.low)))
        excess = (s + degrees[a][0] - degrees[a][1] for a, s in y.terms)
        return below + max(excess, default=0), below

    def of_atom(a: SeriesAtom, inner: list[tuple[mpq, mpq]]) -> tuple[mpq, mpq]:
        if a.kind != "power":
            return sum((u for u, _ in inner), mpq(0)), sum((low for _, low in inner), mpq(0))
        p, n = a.parameter.numerator, a.parameter.denominator
        above, below = inner[0] if p > 0 else inner[0][::-1]
        return abs(p) * (above + (n - 1) * below) / n, abs(p) * below  # ⁿ√(α/β) = ⁿ√(α·βⁿ⁻¹)/β

    roots: dict[LazySum, int] = {}
    for a in atoms_of(x):
        if a.kind == "power":
            base = a.arguments[0]
            roots[base] = math.lcm(roots.get(base, 1), int(a.parameter.denominator))
    return math.prod(roots.values()) * evaluate(x, of_sum, of_atom)[0]
