"""Short plain text for numbers, labels and containers, whatever their size.

Every `repr` and error message is built from these functions. `short` is the one to call for an
arbitrary value. Numbers are never rounded: where something is left out, "…" marks the place. The
limits on length are lifted while `UNABRIDGED` is on.

That switch and `IN_DECIMALS` are context variables, because `repr` takes no arguments. One that a
matrix sets thus reaches the `repr` of each of its entries, and does not affect other threads.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from fractions import Fraction
from itertools import islice
from typing import Protocol, TypeVar

import gmpy2

from ordgroups._support.gmp import mpq

T = TypeVar("T")

_MAX_DIGITS = 40  # A number with more digits is abridged.
_MAX_DEPTH = 4  # Levels of nested containers whose items are shown.
_MAX_TREE_NODES = 3000  # An expression tree with this many nodes is not printed.
# The characters that separate or enclose labels in printed terms. A label with one is quoted.
_PUNCTUATION = frozenset(" ,'\"()[]{}⟨⟩→·×…–")


def clip(text: str, width: int) -> str:
    """Shorten text to `width` characters, if it is longer, by putting "…" for its middle."""
    if len(text) <= items_to_show(width):
        return text
    tail = (width - 1) // 3
    head = width - 1 - tail
    return f"{text[:head]}…{text[len(text) - tail :]}"


def integer(n: int) -> str:
    """Write an integer. Of a long one, give the first and last digits and the number of digits.

    gmpy2 does the conversion, because Python refuses to print more than 4,300 digits.
    """
    digits = str(abs(gmpy2.mpz(n)))
    if len(digits) > items_to_show(_MAX_DIGITS):
        digits = f"{digits[:8]}…{digits[-8:]}[{len(digits)} digits]"
    return f"-{digits}" if n < 0 else digits


def full_decimal(q: int | Fraction | mpq) -> str | None:
    """Write every digit of a rational, or return `None` if they do not end."""
    # The expansion terminates just when the denominator has no prime factor but 2 and 5.
    rest, twos = gmpy2.remove(gmpy2.mpz(q.denominator), 2)
    rest, fives = gmpy2.remove(rest, 5)
    if rest != 1:
        return None
    places = max(twos, fives)
    digits = str(abs(q.numerator) * gmpy2.mpz(10) ** places // q.denominator).zfill(places + 1)
    point = len(digits) - places
    return f"{'-' * (q < 0)}{digits[:point]}.{digits[point:]}".rstrip(".")


def full_rational(q: int | mpq) -> str:
    """Write a rational unabridged: as a decimal if `IN_DECIMALS` is on and it has one."""
    return (IN_DECIMALS.get() and full_decimal(q)) or str(gmpy2.mpq(q))


def decimal(q: int | Fraction | mpq) -> str | None:
    """Write a rational exactly as a decimal, in scientific notation if it is very large or small.

    Return `None` if the expansion does not terminate or has too many significant digits, and
    also for zero.
    """
    if q == 0 or (text := full_decimal(q)) is None:
        return None
    whole, _, decimals = text.lstrip("-").partition(".")
    significant = (whole + decimals).lstrip("0")
    digits, point = significant.rstrip("0"), len(significant) - len(decimals)
    if len(digits) > items_to_show(_MAX_DIGITS):
        return None
    if -4 < point <= 21:  # |q| = 0.digits × 10**point
        return text
    mantissa = f"{digits[0]}.{digits[1:]}".rstrip(".")
    return f"{'-' * (q < 0)}{mantissa}e{point - 1}"


def rational(q: int | Fraction | mpq) -> str:
    """Write a rational as an integer, a fraction or an exact decimal, whichever reads best.

    While `IN_DECIMALS` is on, a decimal is preferred. Otherwise a fraction of small numbers stays
    a fraction, and any other becomes a decimal if that is at most one character longer.
    """
    if q.denominator == 1:
        as_integer = integer(q.numerator)
        is_abridged = "…" in as_integer
        return (decimal(q) or as_integer) if is_abridged else as_integer  # 10**50 is "1e50".
    if IN_DECIMALS.get() and (as_decimal := decimal(q)):
        return as_decimal
    as_fraction = f"{integer(q.numerator)}/{integer(q.denominator)}"
    if max(abs(q.numerator), q.denominator) < 1000:
        return as_fraction
    as_decimal = decimal(q)
    return as_decimal if as_decimal and len(as_decimal) <= len(as_fraction) + 1 else as_fraction


def listing(
    items: Iterable[T], show: Callable[[T], str], limit: int = 8, separator: str = ", "
) -> str:
    """Write the first `limit` items with `show` and join them. End with "…" if there are more."""
    limit = items_to_show(limit)
    first = list(islice(items, limit + 1))
    texts = list(map(show, first[:limit]))
    if len(first) > limit:
        texts.append("…")
    return separator.join(texts)


def signed_sum(terms: Iterable[tuple[bool, str]]) -> str:
    """Write a sum as "a - b + c". Each term is (whether it is negative, its absolute value)."""
    signed = (f"{'-' if is_negative else '+'} {magnitude}" for is_negative, magnitude in terms)
    text = listing(signed, str, separator=" ")
    # The first term drops its plus sign, or the space after its minus sign.
    text = text[2:] if text.startswith("+") else text.replace("- ", "-", 1)
    return clip(text, 200) or "0"


def polynomial(terms: Iterable[tuple[int, int | mpq]], name: str) -> str:
    """Write a polynomial in the variable `name`, in Python's syntax.

    The terms are pairs (exponent, coefficient). They keep their order, and zeros are left out.
    """

    def monomial(exponent: int, coefficient: int | mpq) -> str:
        if exponent == 0:
            return rational(coefficient)
        power = name if exponent == 1 else f"{name}**{exponent}"
        factors = ("" if coefficient == 1 else rational(coefficient), power)
        return "*".join(filter(None, factors))

    return signed_sum((c < 0, monomial(k, -c if c < 0 else c)) for k, c in terms if c)


def short(value: object, depth: int = 0) -> str:
    """Write any value as `repr` would, but abridged, and with rationals as in mathematics.

    It is safe on a huge integer, a huge expression and a list that contains itself. `depth` is
    the number of containers that enclose the value.
    """
    if isinstance(value, int | Fraction | gmpy2.mpz | gmpy2.mpq) and not isinstance(value, bool):
        return rational(value)
    if isinstance(value, str):
        return repr(clip(str(value), 60))
    if isinstance(value, tuple | list | set | frozenset | Mapping):
        return _container(value, depth)
    try:
        if is_too_large_to_print(value):
            return "<a large expression>"
        on_one_line = " ".join(repr(value).split())
        return clip(on_one_line, 120)
    except (ValueError, RecursionError):  # It holds a huge integer, or nests too deeply.
        return f"<a large {type(value).__name__}>"


def is_too_large_to_print(value: object) -> bool:
    """Say whether an expression has too many nodes to print, following sympy's `.args`.

    A shared subexpression counts each time that it occurs. An expression that reuses its parts
    can be small in memory and exponentially long in print.
    """
    pending = [value]
    for _ in range(_MAX_TREE_NODES):
        if not pending:
            return False
        children = getattr(pending.pop(), "args", ())
        if isinstance(children, tuple):
            pending += children
    return True


def _container(value: Collection[object], depth: int) -> str:
    """Write the first items of a tuple, list, set or mapping, in its own brackets."""

    def show(item: object) -> str:
        return short(item, depth + 1)

    if depth >= _MAX_DEPTH:
        body = "…"
    elif isinstance(value, Mapping):
        body = listing(value, lambda key: f"{show(key)}: {show(value[key])}")
    else:
        body = listing(value, show)
    body = clip(body, 160)
    if isinstance(value, tuple):
        return f"({body},)" if len(value) == 1 else f"({body})"
    return f"[{body}]" if isinstance(value, list) else f"{{{body}}}"


def label(value: object, width: int = 30) -> str:
    """Write a label for a heading or an axis: on one line, and a string without its quotes."""
    text = str(value) if isinstance(value, str) else short(value)
    return clip("".join(c if c.isprintable() else " " for c in text), width)


def node_label(value: object) -> str:
    """Write a label that stands in a row with others, as in the cycle (a 'b c' d).

    It is quoted if it could be misread: as two labels, as punctuation, or as a number when it is
    a string.
    """
    if not isinstance(value, str):
        reads_as_one = as_factor(value) == short(value)
        return label(value) if reads_as_one else repr(label(value))
    text = clip(str(value), 30)
    if not text.isprintable() or "'" in text:
        return repr(text)
    looks_numeric = not text.strip("0123456789+-./")  # The empty string counts too.
    if looks_numeric or text.endswith(":") or not _PUNCTUATION.isdisjoint(value):
        return f"'{text}'"
    return text


def as_factor(value: object) -> str:
    """Write a value as a factor of a product, so in parentheses if it is a sum.

    A sum is recognised by a space outside all brackets.
    """
    text, depth = short(value), 0
    for character in text:
        depth += (character in "([{") - (character in ")]}")
        if character == " " and depth == 0:
            return f"({text})"
    return text


def count(n: int, noun: str, plural: str = "") -> str:
    """Write a number with its noun, as in "1 term" or "1,500 terms". `plural` may be irregular."""
    return f"{n:,} {noun if n == 1 else plural or noun + 's'}"


class Printer(Protocol):
    """The pretty-printer that IPython or Hypothesis passes to `_repr_pretty_`."""

    def text(self, text: str, /) -> object:
        """Append text to the output."""


# Write every item, digit and character. `sympy.latex` turns this on.
UNABRIDGED = ContextVar("unabridged", default=False)
# Write 12.5 and not 25/2. Results turn this on if their input was written in decimals.
IN_DECIMALS = ContextVar("in_decimals", default=False)


@contextmanager
def format_option(option: ContextVar[bool], is_on: bool = True) -> Iterator[None]:
    """Set one of the switches for the length of a `with` block."""
    token = option.set(is_on)
    try:
        yield
    finally:
        option.reset(token)


def items_to_show(limit: int) -> int:
    """Return `limit`, or a number too large to reach if the output is unabridged.

    Callers may add 1 to it and still pass it to `islice`, which takes at most `sys.maxsize`.
    """
    return sys.maxsize - 1 if UNABRIDGED.get() else limit
