"""Quotients, powers and the elementary functions of a lazy series, with their domains checked.

Each takes the first term or the standard part out of its argument, and applies the function to that
real number. What is left becomes an atom, whose coefficients are rational as often as can be.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from operator import mul

from ordgroups._reals import (
    DivisionByZero,
    Real,
    apply_function,
    coefficients,
    rational_value,
    to_real,
)
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.squaring import whole_power
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.series.levi_civita.expansions import OutOfWork, Work, terms_below
from ordgroups.groups.series.levi_civita.lazy_sums import (
    ZERO,
    Index,
    LazySum,
    Number,
    Term,
    atom,
    constant,
    single,
    tidy,
    unit_power,
)
from ordgroups.groups.series.levi_civita.zero_tests import leading_term
from ordgroups.groups.series.terms import coefficient_power

_MOST_MULTIPLIED = 16  # A higher whole power comes from Miller's recurrence.


def with_asked_work(find: Callable[[Work], Number]) -> Number:
    """Find terms that the user has asked for, or raise if they take far too much work."""
    try:
        return find(Work(limits.EXPANSION_STEPS))
    except OutOfWork:
        raise InputError(
            f"These terms take more than the limit of {limits.EXPANSION_STEPS:,} steps. Ask for "
            "lower indices."
        ) from None


def first_terms(x: LazySum, order: Index) -> list[Term]:
    """List the nonzero terms below an order."""
    return list(with_asked_work(lambda work: terms_below(x, order, work)))


def standard_part(x: LazySum) -> Number | None:
    """Return the coefficient at 0, or `None` if the series is infinite."""
    if x.low < 0 and x.first_term is None:  # Its first term may come long before the order 0.
        with suppress(UndecidedError):
            leading_term(x, share=0.1)
    if x.first_term is not None and x.first_term[0] < 0:
        return None
    terms = first_terms(x, mpq(1, x.grid))
    if not terms:
        return mpq(0)
    return None if terms[0][0] < 0 else terms[0][1]


def power(x: LazySum, exponent: Number) -> LazySum:
    """Raise a series to a real power. An odd root has the sign of x. An even one is positive."""
    q = rational_value(exponent)
    if q is not None and q.denominator == 1 and 0 <= q <= _MOST_MULTIPLIED:
        return whole_power(x, int(q), mul, constant(1))
    if (first := leading_term(x)) is None:
        if exponent < 0:
            raise DivisionByZero("Division by the zero series. Correct the expression.")
        return ZERO
    index, c = first
    if c < 0 and (q is None or q.denominator % 2 == 0):
        raise InputError(
            f"A negative series has no real power {short(exponent)}. Take abs() of it first."
        )
    if q is None:
        if index != 0:
            raise InputError(
                f"The power {short(exponent)} needs an index that is not known to be rational, so "
                "it lies outside the Levi-Civita field. Hahn(RR, index=RR) has such powers of ε."
            )
        return exp(log(x).scaled(exponent))
    if q.denominator == 1:
        scale = coefficient_power(c, int(q))
    else:
        scale = (-1 if c < 0 and q.numerator % 2 else 1) * abs(to_real(c)) ** q
    return unit_power(x, first, q).scaled(tidy(scale), index * q)


def _split(x: LazySum, name: str) -> tuple[Number, LazySum]:
    """Write a finite series as its standard part plus an infinitesimal."""
    if (c := standard_part(x)) is None:
        raise InputError(
            f"{name} of an infinitely large series lies outside the Levi-Civita field. Pass one "
            "that has a standard part."
        )
    return c, x - constant(c)


def _at(name: str, c: Number) -> Number:
    """Apply a function, by its name in sympy, to a real number."""
    return tidy(apply_function(name, to_real(c)))


def exp(x: LazySum) -> LazySum:
    """Return exp x. A rational multiple of a logarithm in x comes out as a power."""
    c, u = _split(x, "exp")
    factors = []
    for (a, s), multiple in u.terms.items():
        if a.kind == "log" and s == 0 and (q := _rational_part(multiple)):
            factors.append(power(a.arguments[0], q))
            u = u - single(a).scaled(q)
    return reduce(mul, factors, atom("exp", u) if u.terms else constant(1)).scaled(_at("exp", c))


def _rational_part(c: Number) -> Number:
    """Return the rational term in the form of a number, as 1 is in 1 + π."""
    (unit,) = coefficients(to_real(1))
    return coefficients(c).get(unit, 0) if isinstance(c, Real) else c


def log(x: LazySum) -> LazySum:
    first = leading_term(x)
    if first is None or first[1] < 0:
        raise InputError("The logarithm needs a positive series. Correct the expression.")
    if first[0] != 0:
        raise InputError(
            "The logarithm of an infinitely small or large series lies outside the Levi-Civita "
            "field, which has no log ε. Divide by the first power of ε beforehand."
        )
    w = unit_power(x, first, mpq(1))
    return constant(_at("log", first[1])) + (ZERO if w == constant(1) else atom("log", w))


def _cos_and_sin(u: LazySum) -> tuple[LazySum, LazySum]:
    if not u.terms:
        return constant(1), ZERO
    return atom("cos", cis := atom("cis", u)), atom("sin", cis)


def sin(x: LazySum) -> LazySum:
    c, u = _split(x, "sin")
    cosine, sine = _cos_and_sin(u)
    return cosine.scaled(_at("sin", c)) + sine.scaled(_at("cos", c))


def cos(x: LazySum) -> LazySum:
    c, u = _split(x, "cos")
    cosine, sine = _cos_and_sin(u)
    return cosine.scaled(_at("cos", c)) - sine.scaled(_at("sin", c))


def atan(x: LazySum) -> LazySum:
    if (c := standard_part(x)) is None:  # atan x = ±π/2 − atan(1/x)
        side = 1 if (first := leading_term(x)) and first[1] > 0 else -1
        return constant(2 * side * _at("atan", 1)) - atan(power(x, -1))
    u = (x - constant(c)) * power(constant(1) + x.scaled(c), -1)  # By the addition theorem.
    return constant(_at("atan", c)) + (atom("atan", u * u, u) if u.terms else ZERO)
