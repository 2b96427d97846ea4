"""Sparse polynomials over the integers, multiplied and cancelled through long integers.

A polynomial evaluated at a large power of two is one integer, and gmpy2 handles that in nearly
linear time. sympy's rings take minutes on a greatest common divisor of degree 3,000.
"""

from __future__ import annotations

from itertools import zip_longest

import gmpy2

from ordgroups import limits
from ordgroups.display.text import short
from ordgroups.errors import InputError
from ordgroups.gmp import mpq

Polynomial = dict[int, int]  # The nonzero coefficients, by power.

ONE: Polynomial = {0: 1}
_FEW_TERMS = 12


def _bits(p: Polynomial) -> int:
    return max(c.bit_length() for c in p.values())


def _check_size(bits: int, limit: int = limits.POLYNOMIAL_BITS) -> None:
    if bits > limit:
        raise InputError(
            f"A polynomial in ε needs {bits:,} bits, past the limit of {limit:,} for this step. "
            "Use lower powers or shorter coefficients."
        )


def check_degree(degree: int) -> None:
    if degree > limits.DEGREE:
        raise InputError(
            f"The degree {short(degree)} is past the limit of {limits.DEGREE:,}. "
            "Hahn(QQ) holds sums of powers of any size."
        )


def add(p: Polynomial, q: Polynomial) -> Polynomial:
    total = p | {k: p.get(k, 0) + c for k, c in q.items()}
    return {k: c for k, c in total.items() if c}


def negate(p: Polynomial) -> Polynomial:
    return {k: -c for k, c in p.items()}


def multiply(p: Polynomial, q: Polynomial) -> Polynomial:
    if not p or not q or q == ONE:
        return p if q else q
    width = _bits(p) + _bits(q) + min(len(p), len(q)).bit_length() + 1
    places = max(p) + max(q) + 1
    _check_size(min(places, len(p) * len(q)) * width)
    if min(len(p), len(q)) > _FEW_TERMS and len(p) * len(q) > places:
        return _digits(_at(p, width) * _at(q, width), width)
    product: Polynomial = {}
    for i, a in p.items():
        for j, b in q.items():
            product[i + j] = product.get(i + j, 0) + a * b
    return {k: c for k, c in product.items() if c}


def power(p: Polynomial, n: int) -> Polynomial:
    if p and n:
        check_degree(n * max(p))
        growth = (sum(map(abs, p.values())) - 1).bit_length()
        _check_size(n * growth * (1 if len(p) == 1 else n * (max(p) - min(p))) // 2)
    result = ONE
    for bit in bin(n)[2:]:
        result = multiply(result, result)
        result = multiply(result, p) if bit == "1" else result
    return result


def expand(top: Polynomial, bottom: Polynomial, stop: int) -> dict[int, mpq]:
    """The nonzero terms of the series of top/bottom, for the powers below `stop`."""
    low, bits = min(bottom), 0
    rest, series = {k - low: mpq(c) for k, c in top.items()}, dict[int, mpq]()
    for k in range(min(rest, default=stop), stop):
        if c := rest.pop(k, mpq(0)):
            series[k] = c = c / bottom[low]
            bits += len(bottom) * (64 + c.numerator.bit_length() + c.denominator.bit_length())
            _check_size(bits)
            for j, b in bottom.items():
                rest[k + j - low] = rest.get(k + j - low, mpq(0)) - c * b
    return series


def _at(p: Polynomial, width: int) -> int:
    """The value at 2^width, added up in pairs."""
    values = [gmpy2.mpz(p.get(k, 0)) for k in range(max(p) + 1)]
    while len(values) > 1:
        pairs = zip_longest(values[::2], values[1::2], fillvalue=0)
        values, width = [low + (high << width) for low, high in pairs], 2 * width
    value: int = values[0]
    return value


def _digits(n: int, width: int) -> Polynomial:
    """The polynomial with coefficients below 2^(width − 1) in size that has this value."""
    found, carry, half, side = {}, 0, 1 << width - 1, -1 if n < 0 else 1
    for k, digit in enumerate([*gmpy2.unpack(abs(n), width), 0]):
        carry, digit = divmod(digit + carry + half, 2 * half)
        if digit != half:
            found[k] = side * (digit - half)
    return found


def _content(p: Polynomial) -> int:
    common: int = gmpy2.gcd(0, *p.values())
    return common


def _divided(p: Polynomial, content: int, shift: int) -> Polynomial:
    return {k - shift: c // content for k, c in p.items()}


def _quotient(p: Polynomial, divisor: Polynomial, width: int) -> Polynomial | None:
    width = max(width, _bits(p) + 8)
    whole, rest = divmod(_at(p, width), _at(divisor, width))
    return (
        quotient if not rest and multiply(quotient := _digits(whole, width), divisor) == p else None
    )


def cancel(p: Polynomial, q: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Both over their greatest common divisor, for q ≠ 0.

    At a point above twice the coefficients of either, the divisor of the two values has the
    common factor for its digits, provided that what those digits spell does divide both.
    """
    if not p or q == ONE:
        return p, ONE
    content, shift = gmpy2.gcd(_content(p), _content(q)), min(min(p), min(q))
    p, q = _divided(p, content, shift), _divided(q, content, shift)
    if len(p) == 1 or len(q) == 1:
        return p, q
    width = min(_bits(p), _bits(q)) + 8
    while True:
        _check_size(
            min(max(p) * width + _bits(p), max(q) * width + _bits(q)), limits.CANCELLED_BITS
        )
        _check_size(max(max(p), max(q)) * width)
        factor = _digits(gmpy2.gcd(_at(p, width), _at(q, width)), width)
        if not max(factor):
            return p, q
        factor = _divided(factor, _content(factor), 0)
        if (top := _quotient(p, factor, width)) and (bottom := _quotient(q, factor, width)):
            return top, bottom
        width += width // 2 + 1
