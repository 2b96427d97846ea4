"""Rigorous intervals around terms. Where `cis` atoms occur, the real part is enclosed."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

import gmpy2

from ordgroups import limits
from ordgroups.gmp import mpq
from ordgroups.reals import intervals
from ordgroups.reals.atoms import Atom, Monomial, Terms
from ordgroups.reals.intervals import Interval, Unbounded, arithmetic, strict_sign

_KEPT_BITS = 1024  # A monomial keeps enclosures up to this precision, and one finer.


def enclose(x: Terms, bits: int) -> Interval:
    """An interval that holds x, from arithmetic at `bits`. May raise `Unbounded`."""
    ops = arithmetic(bits)
    total = intervals.ZERO
    for m, c in x.items():
        total = ops.add(total, ops.mul(ops.number(c), _enclose_monomial(m, bits)))
    return total


def try_enclose(x: Terms, bits: int) -> Interval | None:
    """Like `enclose`, with `None` where this precision gives no finite interval."""
    try:
        return enclose(x, bits)
    except Unbounded:
        return None


def enclosed_sign(x: Terms, bits: int) -> int:
    """The sign of x if this precision shows it, and otherwise 0."""
    box = try_enclose(x, bits)
    return strict_sign(box) if box else 0


def fixed_point(x: Terms, places: int, most_bits: int) -> int | None:
    """An integer within 2 of x·2^places, if `most_bits` of precision give one."""
    bits = 1 << (places + 32).bit_length()
    while bits <= most_bits:
        if box := try_enclose(x, bits):
            ops = arithmetic(bits)
            if gmpy2.get_exp(box[0]) > limits.POWER_BITS:
                return None
            if ops.up.mul_2exp(ops.width(box), places) <= 1:
                return int(ops.down.rint_floor(ops.down.mul_2exp(box[0], places)))
        bits *= 2
    return None


def nearby_rational(x: Terms, denominator_bits: int, most_bits: int) -> mpq | None:
    """The only rational with so small a denominator that x could equal. It remains to be proved."""
    places = 2 * denominator_bits + 48
    scaled = fixed_point(x, places, most_bits)
    if scaled is None:
        return None
    guess = Fraction(scaled, 1 << places).limit_denominator(1 << denominator_bits)
    close = abs(guess * (1 << places) - scaled) <= 2
    return mpq(guess.numerator, guess.denominator) if close else None


def _enclose_monomial(m: Monomial, bits: int) -> Interval:
    if box := m.enclosures.get(bits):
        return box
    ops = arithmetic(bits)
    box, angle = intervals.ONE, None
    for a, exponent in m.factors:
        if a.kind in ("exp", "cis"):
            argument = ops.mul(ops.number(exponent), enclose(a.inner, bits))
            if a.kind == "exp":
                box = ops.mul(box, ops.exp(argument))
            else:
                angle = ops.add(angle or intervals.ZERO, argument)
        else:
            box = ops.mul(box, ops.power(_enclose_atom(a, bits), exponent))
    if angle:
        box = ops.mul(box, ops.cos(angle))
    if bits > _KEPT_BITS:
        m.enclosures = {b: kept for b, kept in m.enclosures.copy().items() if b <= _KEPT_BITS}
    m.enclosures[bits] = box
    return box


@lru_cache(maxsize=256)
def _enclose_atom(a: Atom, bits: int) -> Interval:
    ops = arithmetic(bits)
    if a.kind == "integer":
        return ops.number(a.argument)
    if a.kind == "pi":
        return ops.pi()
    if a.kind == "root":
        return _enclose_root(a, bits)
    inner = enclose(a.inner, bits)
    box: Interval = inner if a.kind in ("base", "held") else getattr(ops, a.kind)(inner)
    return box


def _horner(coefficients: Sequence[int], x: Interval, bits: int) -> Interval:
    ops = arithmetic(bits)
    value = intervals.ZERO
    for c in coefficients:
        value = ops.add(ops.mul(value, x), ops.number(c))
    return value


def _enclose_root(a: Atom, bits: int) -> Interval:
    """Narrow the isolating interval: by interval Newton steps where they apply, else by halves."""
    polynomial, low, high, _ = a.argument
    degree = len(polynomial) - 1
    derivative = [c * (degree - k) for k, c in enumerate(polynomial[:-1])]
    work = bits + 32 + 2 * max(low.denominator.bit_length(), high.denominator.bit_length())
    ops = arithmetic(work)
    left_sign = 1 if sum(c * low ** (degree - k) for k, c in enumerate(polynomial)) > 0 else -1
    box = ops.number(low)[0], ops.number(high)[1]
    if bits > 128:
        box = intervals.meet(box, _enclose_atom(a, bits // 2))
    while low < (middle := ops.middle(box)) < high and box[0] < middle:
        value, slope = _horner(polynomial, (middle, middle), work), _horner(derivative, box, work)
        if strict_sign(slope):
            box = intervals.meet(box, ops.sub((middle, middle), ops.div(value, slope)))
        if not strict_sign(value):
            break
        side = (middle, box[1]) if strict_sign(value) == left_sign else (box[0], middle)
        box = intervals.meet(box, side)
    return box
