"""Rewriting a lazy series: clearing its denominators, multiplying it out, and differentiating it.

Each step takes a `level`. The atoms below that level are left alone, as coefficients. So an
algebraic series becomes a polynomial in its roots over the rational functions, and a transcendental
one a polynomial in its exponentials and logarithms over the algebraic functions.
"""

from __future__ import annotations

from functools import reduce
from operator import mul
from typing import NamedTuple

from ordgroups._support.gmp import mpq
from ordgroups._support.squaring import whole_power
from ordgroups.groups.series.levi_civita.expansions import Work, over_one_denominator
from ordgroups.groups.series.levi_civita.lazy_sums import (
    ONE,
    ZERO,
    LazySum,
    SeriesAtom,
    angle_of,
    atom,
    atoms_of,
    collected,
    constant,
    evaluate,
    single,
)

_Fraction = tuple[LazySum, LazySum]
_HALF = mpq(1, 2)
_MOST_FACTORED = 60  # The degree up to which a polynomial under a root is factored.


class ExpMonomial(NamedTuple):
    """exp(exponent + roots + i·angle), times i if `is_imaginary`, times powers of other atoms."""

    exponent: LazySum = ZERO
    roots: LazySum = ZERO  # A root w^q stands here as q·log w, with 0 < q < 1.
    angle: LazySum = ZERO
    is_imaginary: bool = False
    powers: LazySum = ZERO  # The exponent of each such atom, as its coefficient in a sum.


ExpPolynomial = dict[ExpMonomial, LazySum]


def numerator(x: LazySum, level: int, work: Work) -> LazySum:
    """Multiply x by nonzero series, until it has no denominator at the level."""
    one = constant(1)

    def of_sum(y: LazySum, parts: dict[SeriesAtom, _Fraction]) -> _Fraction:
        over: dict[LazySum, LazySum] = {}  # The numerator over each denominator.
        for (a, s), c in y.terms.items():
            top, bottom = parts[a]
            work.spend(20 + 4 * len(top.terms))
            over[bottom] = over.get(bottom, ZERO) + top.scaled(c, s)
        top, bottom = ZERO, one
        for d, n in over.items():
            top, bottom = top * d + n * bottom, bottom * d
        return top, bottom

    def of_atom(a: SeriesAtom, inner: list[_Fraction]) -> _Fraction:
        if a.level < level or a.kind not in ("product", "power"):
            return single(a), one
        if a.kind == "product":
            return inner[0][0] * inner[1][0], inner[0][1] * inner[1][1]
        if not a.is_root or (factors := _irreducible_factors(a.arguments[0])) is None:
            return power(a.arguments[0], inner[0], a.parameter)
        tops, bottoms = zip(*(power(w, (w, one), n * a.parameter) for w, n in factors), (one, one))
        return reduce(mul, tops), reduce(mul, bottoms)

    def power(w: LazySum, cleared: _Fraction, q: mpq) -> _Fraction:
        whole = int(q.numerator // q.denominator)
        part = q - whole
        pair = cleared if whole > 0 else cleared[::-1]
        top, bottom = (whole_power(y, abs(whole), mul, one) for y in pair)
        return top * atom("power", w, parameter=part) if part else top, bottom

    return evaluate(x, of_sum, of_atom)[0]


def _irreducible_factors(w: LazySum) -> list[tuple[LazySum, int]] | None:
    """Factor a short rational polynomial that starts with 1 into such, with multiplicities."""
    if not w.is_finite or any(type(c) is not mpq for c in w.terms.values()):
        return None
    terms = {int(s * w.grid): c for (_, s), c in w.terms.items()}
    if min(terms) < 0 or max(terms) > _MOST_FACTORED:
        return None
    factors = []
    for p, n in over_one_denominator(terms)[0].factor()[1]:
        scaled = (((ONE, mpq(k, w.grid)), mpq(int(c), int(p[0]))) for k, c in enumerate(p.coeffs()))
        factors.append((collected(scaled), n))
    return factors


def as_polynomial(x: LazySum, level: int, work: Work) -> ExpPolynomial:
    """Multiply out a series, with sines and cosines written by Euler's formula."""
    done: dict[SeriesAtom, ExpPolynomial] = {}
    one, half = constant(1), constant(_HALF)

    def of_sum(y: LazySum) -> ExpPolynomial:
        total: ExpPolynomial = {}
        for (a, s), c in y.terms.items():
            for m, factor in done[a].items():
                work.spend(20 + 4 * len(factor.terms))
                total[m] = total.get(m, ZERO) + factor.scaled(c, s)
        return {m: c for m, c in total.items() if c.terms}

    def multiply(p: ExpPolynomial, q: ExpPolynomial) -> ExpPolynomial:
        total: ExpPolynomial = {}
        for m, c in p.items():
            for n, d in q.items():
                work.spend(40 + 4 * len(c.terms) * len(d.terms))
                for key, term in reduced(*_monomial_product(m, n, c * d)).items():
                    total[key] = total.get(key, ZERO) + term
        return {m: c for m, c in total.items() if c.terms}

    def reduced(m: ExpMonomial, c: LazySum) -> ExpPolynomial:
        """Take a whole power out of the roots of a term, as in √w·√w = w."""
        for (log, _), q in m.roots.terms.items():
            if q >= 1:
                rest = m._replace(roots=m.roots - single(log))
                return multiply({rest: c}, of_sum(log.arguments[0]))
        return {m: c}

    for a in atoms_of(x, within=lambda a: a.level >= level and (a.is_root or a.kind == "product")):
        if a.level < level:
            done[a] = {ExpMonomial(): single(a)}
        elif a.kind == "product":
            done[a] = multiply(*map(of_sum, a.arguments))
        elif a.is_root and 0 < a.parameter < 1:
            done[a] = {ExpMonomial(roots=atom("log", *a.arguments).scaled(a.parameter)): one}
        elif a.kind == "exp":
            done[a] = {ExpMonomial(exponent=a.arguments[0]): one}
        elif a.kind in ("cos", "sin"):
            u, is_sine = angle_of(a), a.kind == "sin"
            done[a] = {ExpMonomial(angle=u, is_imaginary=is_sine): -half if is_sine else half}
            done[a][ExpMonomial(angle=-u, is_imaginary=is_sine)] = half
        else:
            done[a] = {ExpMonomial(powers=single(a)): one}
    return of_sum(x)


def _monomial_product(m: ExpMonomial, n: ExpMonomial, c: LazySum) -> tuple[ExpMonomial, LazySum]:
    """Multiply two monomials and a coefficient, which takes the sign of i·i."""
    product = ExpMonomial(
        m.exponent + n.exponent,
        m.roots + n.roots,
        m.angle + n.angle,
        m.is_imaginary != n.is_imaginary,
        m.powers + n.powers,
    )
    return product, -c if m.is_imaginary and n.is_imaginary else c


def conjugate(x: LazySum, p: ExpPolynomial) -> LazySum | None:
    """Change the sign of a square root in x, if its polynomial p has one, and no other atoms."""
    halves = [log for m in p for (log, _), q in m.roots.terms.items() if 2 * q == 1]
    if not halves or any(m.powers.terms for m in p):
        return None
    (root,) = atom("power", *max(halves, key=lambda a: a.depth).arguments, parameter=_HALF).shifts

    def of_sum(y: LazySum, values: dict[SeriesAtom, LazySum]) -> LazySum:
        return sum((values[a].scaled(c, s) for (a, s), c in y.terms.items()), ZERO)

    def of_atom(a: SeriesAtom, inner: list[LazySum]) -> LazySum:
        if a.kind == "product":
            return inner[0] * inner[1]
        return -single(a) if a is root else single(a)

    return evaluate(x, of_sum, of_atom)


def derivative(x: LazySum, work: Work) -> LazySum:
    """Apply θ = ε·d/dε."""

    def of_sum(y: LazySum, slopes: dict[SeriesAtom, LazySum]) -> LazySum:
        total = collected((key, c * key[1]) for key, c in y.terms.items())
        for (a, s), c in y.terms.items():
            work.spend(20 + 4 * len(slopes[a].terms))
            total += slopes[a].scaled(c, s)
        return total

    def of_atom(a: SeriesAtom, slopes: list[LazySum]) -> LazySum:
        if a.kind == "one":
            return ZERO
        first = a.arguments[0]
        if a.kind == "product":
            return slopes[0] * a.arguments[1] + first * slopes[1]
        if a.kind in ("power", "log", "atan"):
            below = first + constant(1) if a.kind == "atan" else first
            ratio = slopes[-1] * atom("power", below, parameter=mpq(-1))
            return (ratio * single(a)).scaled(a.parameter) if a.kind == "power" else ratio
        if a.kind == "cis":
            return slopes[0]  # Its cosine and sine need only the slope of the angle.
        if a.kind == "exp":
            return slopes[0] * single(a)
        return slopes[0] * (atom("cos", first) if a.kind == "sin" else -atom("sin", first))

    return evaluate(x, of_sum, of_atom)
