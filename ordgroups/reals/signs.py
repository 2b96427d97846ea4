"""Decisions about terms: the sign, the value as a rational, and the nearest float."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

import gmpy2

from ordgroups.display.text import short
from ordgroups.errors import InputError, UndecidedError
from ordgroups.gmp import mpq
from ordgroups.reals import algebraic, printing, sums
from ordgroups.reals.atoms import UNIT, Terms, walk
from ordgroups.reals.enclosures import (
    enclosed_sign,
    fixed_point,
    nearby_rational,
    try_enclose,
)
from ordgroups.reals.identities import Prover

DEFAULT_BITS = 1 << 16
_FIRST_TRY_BITS = 256
_ALWAYS_AFFORDABLE_BITS = 2048
# MPFR takes far longer over these, so they get a fraction of the budget.
_SLOWNESS = {"gamma": 16, "erf": 4, "erfc": 8}

_budget: ContextVar[int] = ContextVar("budget", default=DEFAULT_BITS)


@contextmanager
def budget(bits: int) -> Iterator[None]:
    if not isinstance(bits, int) or not 2 <= bits <= 1 << 30:
        raise InputError(f"bits={short(bits)} is no precision. Pass an int from 2 to 2**30.")
    token = _budget.set(bits)
    try:
        yield
    finally:
        _budget.reset(token)


def current_budget() -> int:
    return _budget.get()


def sign(x: Terms) -> int:
    """−1, 0 or 1, with proof. Raises `UndecidedError` where the budget gives none."""
    if not x:
        return 0
    if found := _evident_sign(x) or _refine(x, 64, min(_FIRST_TRY_BITS, _budget.get())):
        return found
    limit = _limit(x)
    for search in (False, True):
        with suppress(sums.TooLarge):
            prover = Prover(x, _budget.get(), search)
            normal = prover.normal(x)
            if prover.vanishes(normal):
                return 0
            if found := _evident_sign(normal) or _refine(normal, 64, min(limit, 1024)):
                return found
            if algebraic.all_algebraic(normal):
                x, limit = normal, algebraic.precision_limit(normal, _budget.get())
                break
    if found := _refine(x, 2 * _FIRST_TRY_BITS, limit):
        return found
    raise _undecided("sign", x, limit)


def _undecided(what: str, x: Terms, bits: int) -> UndecidedError:
    shown = printing.text(x)
    return UndecidedError(
        f"The {what} of {shown} is not settled at {bits:,} bits, and no rule proves it exactly. "
        f"Try harder inside `with RR.budget(bits={4 * _budget.get()}):`, or simplify it by hand.",
        shown,
    )


def _evident_sign(x: Terms) -> int:
    """The sign of terms that all have it by their form, however small they are."""
    signs = {(1 if c > 0 else -1) if m.positive else 0 for m, c in x.items()}
    return signs.pop() if len(signs) == 1 else 0


def _precisions(first: int, last: int) -> Iterator[int]:
    while first < last:
        yield first
        first *= 2
    yield last


def _refine(x: Terms, first: int, last: int) -> int:
    return next(filter(None, (enclosed_sign(x, bits) for bits in _precisions(first, last))), 0)


def _limit(x: Terms) -> int:
    bits = _budget.get()
    slowness = max((_SLOWNESS.get(a.kind, 1) for a, _ in walk(x)), default=1)
    return max(bits // slowness, min(bits, _ALWAYS_AFFORDABLE_BITS))


def rational(x: Terms) -> mpq | None:
    """The value of x if it is a rational in disguise.

    The candidate may have as many digits as everything written in x together.
    """
    if (q := sums.plain(x)) is not None:
        return q
    rest = {m: c for m, c in x.items() if m is not UNIT}
    if algebraic.is_canonical(rest):
        return None
    unit = sums.content(rest)
    rest = sums.scale(rest, 1 / unit)
    digits = 64 + sums.height(rest)
    for a, exponent in set(walk(rest)):
        written = a.argument.bit_length() if a.kind == "integer" else sums.height(a.inner)
        digits += written * min(int(abs(exponent)) + 1, 4096)
    limit = max(_limit(x), 1024)
    guess = nearby_rational(rest, min(digits, limit // 8), limit)
    if guess is None or sign(sums.subtract(rest, sums.constant(guess))):
        return None
    return guess * unit + x.get(UNIT, 0)


def floor(x: Terms) -> int:
    """The greatest integer that is at most x."""
    if (q := sums.plain(x)) is not None:
        return int(q // 1)
    scaled = fixed_point(x, 8, max(_limit(x), 64))
    if scaled is None:
        raise _undecided("whole part", x, _limit(x))
    nearest = (scaled + 128) >> 8
    return nearest - (sign(sums.subtract(x, sums.constant(nearest))) < 0)


def nearest_float(x: Terms) -> float:
    """The correctly rounded float."""
    limit = max(_limit(x), _ALWAYS_AFFORDABLE_BITS)
    with gmpy2.context():  # Rounds to nearest, whatever the caller has set.
        for bits in _precisions(64, limit):
            if (box := try_enclose(x, bits)) and float(box[0]) == float(box[1]):
                return float(box[1]) + 0.0
        if (q := rational(x)) is not None:
            return float(q)
    raise _undecided("nearest float", x, limit)
