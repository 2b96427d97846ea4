"""The sign of a real number: shown by an enclosure if it is nonzero, and proved if it is zero.

An enclosure that excludes 0 gives the sign. A nonzero number has one at some precision, but zero
has none, so it needs a proof. No method is known that finds a proof for every zero made of exp, log
and the like. `sign` tries these steps, the cheapest first:

1. Form. The empty sum is 0, and a sum of terms that are all evidently positive is positive.
2. Enclosures at low precision (`enclosures.py`). Nearly every comparison ends here.
3. Machin-like formulas, such as 4·atan(1/5) − atan(1/239) = π/4, by a product of Gaussian integers.
4. Sines and cosines of rational multiples of π, by exact arithmetic in a cyclotomic field
   (`cyclotomic.py`). Where this applies, it proves the number either zero or nonzero.
5. A normal form in which the laws of exp, log and the trigonometric functions cancel
   (`normal_form.py`). What remains is a polynomial in the other atoms, with algebraic
   coefficients, and it is zero if each coefficient is. For those, `algebraic.py` uses a
   separation bound: a nonzero algebraic number is at least a computable distance from 0, so an
   enclosure within that distance proves zero. For radicals of primes it uses Besicovitch's theorem,
   by which they cancel in form or not at all.
6. Enclosures at rising precision, up to the budget. After that, `UndecidedError`.

No step assumes that different atoms are independent, so no sign rests on a conjecture such as
Schanuel's, or on a theorem of transcendence. Those of Lindemann–Weierstrass and Baker are needed
only to prove linear independence, in `coordinates.py`.

The *budget* limits the work spent on one sign, and `RR.budget` sets it. It is a number of bits,
which limits the precision of enclosures, and in proportion the size of exact proofs. It is kept in
a context variable, so each thread has its own.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from contextvars import ContextVar

from ordgroups._reals import algebraic, cyclotomic, notation, sums
from ordgroups._reals.atoms import (
    MAX_RECURSION_DEPTH,
    PI,
    FormalSum,
    all_powers,
    as_atom,
    depth,
    enclosure_cost,
)
from ordgroups._reals.enclosures import enclosed_sign, try_enclose
from ordgroups._reals.normal_form import Normalizer
from ordgroups._support.gmp import mpq
from ordgroups._support.squaring import whole_power
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError

_LOW_BITS = 256  # Enclosures up to this precision come before any attempt at a proof.
_MEDIUM_BITS = 1024
_FEW_TERMS = 8  # For a longer sum, a proof costs more than the enclosures up to `_MEDIUM_BITS`.
_MAX_PRODUCT_BITS = 2**20  # The longest product of Gaussian integers.

DEFAULT_BITS = 1 << 16
ALWAYS_AFFORDABLE_BITS = 2048  # However slow a number is, its share is not cut below this.
_PRODUCTS_PER_BIT = 3  # The products of terms that a proof may take, for each bit of the budget.
# The budget is divided into one more share for each so many of these in a number.
_FUNCTIONS_PER_SHARE = 256
_SLOW_FUNCTIONS_PER_SHARE = 8
_LEVELS_PER_SHARE = 4096  # Levels of plain arithmetic are quick, but all are in memory at once.

_budget: ContextVar[int] = ContextVar("budget", default=DEFAULT_BITS)


def sign(x: FormalSum) -> int:
    """Return the sign of x, as −1, 0 or 1. The answer is always proved.

    Raises:
        UndecidedError: Within the budget, no enclosure excludes 0 and no proof of zero is found.
    """
    if not x:
        return 0
    if found := _sign_by_form(x) or _sign_by_enclosures(x, 64, min(_LOW_BITS, current_budget())):
        return found
    limit = precision_limit(x)
    if found := _sign_of_large_sum(x, limit):
        return found
    if _arctangents_cancel(x):
        return 0
    is_zero = cyclotomic.is_zero(x, current_budget()) if _has_cosine(x) else None
    if is_zero is None:
        return _sign_by_normal_form(x, limit)
    # Once x is known to be nonzero, some precision must show its sign, so it gets more bits.
    return 0 if is_zero else _sign_at_high_precision(x, 4 * limit)


def _sign_by_form(x: FormalSum) -> int:
    """Return the sign that all the terms have by their form, or 0 if there is no such sign.

    This works for terms that are too small for any enclosure to tell from zero.
    """
    signs = {(1 if c > 0 else -1) if m.is_positive else 0 for m, c in x.items()}
    return signs.pop() if len(signs) == 1 else 0


def _sign_by_enclosures(x: FormalSum, first_bits: int, last_bits: int) -> int:
    """Double the precision until an enclosure shows the sign. Return 0 if none does."""
    for bits in doubling_precisions(first_bits, last_bits):
        if found := enclosed_sign(x, bits):
            return found
    return 0


def _sign_of_large_sum(x: FormalSum, limit: int) -> int:
    """Try further enclosures of a deep or long sum, ahead of any proof. Return 0 if they fail."""
    # Deep nesting loses bits at each level. That is a far likelier cause of failure than a zero.
    if depth(x) > MAX_RECURSION_DEPTH and (found := _sign_by_enclosures(x, 2 * _LOW_BITS, limit)):
        return found
    if len(x) > _FEW_TERMS:
        return _sign_by_enclosures(x, 2 * _LOW_BITS, min(limit, _MEDIUM_BITS))
    return 0


def _has_cosine(x: FormalSum) -> bool:
    """Say whether a cosine occurs in x. The sine of a rational multiple of π is stored as one."""
    return any(a.kind == "cos" for a, _ in all_powers(x))


def _sign_by_normal_form(x: FormalSum, limit: int) -> int:
    """Decide the sign from the normal form of x, or failing that at high precision.

    The first normal form uses only the identities that show in the form of x. The second also
    searches for hidden relations among its logarithms and its angles, which is slower.
    """
    with proof_work_limit():
        for search in (False, True):
            with suppress(sums.TooLarge, RecursionError):
                normalizer = Normalizer(x, current_budget(), search)
                normal = normalizer.normalize(x)
                if normalizer.vanishes(normal):
                    return 0
                # Large terms may have cancelled, and left a sign that is easy to see.
                bits = min(limit, _MEDIUM_BITS)
                if found := _sign_by_form(normal) or _sign_by_enclosures(normal, 64, bits):
                    return found
                if algebraic.all_algebraic(normal):  # It is cheap to enclose, and gets more bits.
                    x, limit = normal, algebraic.algebraic_precision_limit(normal, current_budget())
                    break
    return _sign_at_high_precision(x, limit)


def _sign_at_high_precision(x: FormalSum, limit: int) -> int:
    """Return the sign that an enclosure of at most `limit` bits shows, or raise."""
    if found := _sign_by_enclosures(x, 2 * _LOW_BITS, limit):
        return found
    raise undecided_error("sign", x, limit)


def _arctangents_cancel(x: FormalSum) -> bool:
    """Try to prove that x is zero, as a rational combination of π and arctangents of rationals.

    atan(p/q) is the argument of the Gaussian integer q + p·i. So an integer combination of such
    arctangents and π is, modulo π, the argument of a product of Gaussian integers. If that product
    is real, the combination is a multiple of π. If it also lies between −1 and 1, it is zero.

    False means only that no proof was found. x must not be the empty sum.
    """
    multiple = sums.scale(x, 1 / sums.content(x))  # Its coefficients are integers.
    arctangents = []  # A pair (q, n) for each term n·atan(q), with n > 0.
    for m, c in multiple.items():
        a = as_atom({m: mpq(1)})
        if a and a.kind == "atan" and (q := sums.as_rational(a.inner)):
            arctangents.append((q if c > 0 else -q, int(abs(c))))
        elif a is not PI:
            return False
    interval = try_enclose(multiple, 128)
    if not (interval and -1 < interval[0] <= interval[1] < 1):
        return False
    if sum(sums.bit_size(q) * n for q, n in arctangents) > _MAX_PRODUCT_BITS:
        return False
    product = 1, 0
    for q, n in arctangents:
        factor = whole_power((q.denominator, q.numerator), n, _gaussian_product, (1, 0))
        product = _gaussian_product(product, factor)
    return product[1] == 0


def _gaussian_product(z: tuple[int, int], w: tuple[int, int]) -> tuple[int, int]:
    """Multiply two Gaussian integers, each given as (real part, imaginary part)."""
    (a, b), (c, d) = z, w
    return a * c - b * d, a * d + b * c


@contextmanager
def precision_budget(bits: int) -> Iterator[None]:
    """Set the budget to this many bits within a block."""
    if not isinstance(bits, int) or not 2 <= bits <= 1 << 30:
        raise InputError(f"bits={short(bits)} is no precision. Pass an int from 2 to 2**30.")
    token = _budget.set(bits)
    try:
        yield
    finally:
        _budget.reset(token)


def current_budget() -> int:
    """Return the budget that is in force, in bits."""
    return _budget.get()


def proof_work_limit() -> AbstractContextManager[None]:
    """Limit the algebra within a block to what one proof may take. See `sums.work_limit`."""
    return sums.work_limit(_PRODUCTS_PER_BIT * max(_budget.get(), DEFAULT_BITS))


def precision_limit(x: FormalSum) -> int:
    """Return the highest precision at which to enclose x.

    An ordinary number gets the whole budget. One with slow functions, many functions or deep
    nesting gets a share of it, so that the time and the memory stay bounded.
    """
    bits, levels = _budget.get(), depth(x)
    if levels <= MAX_RECURSION_DEPTH:
        functions = {a for a, _ in all_powers(x) if not a.is_arithmetic}
        slow = sum(a.enclosure_cost > 1 for a in functions)
        shares = slow // _SLOW_FUNCTIONS_PER_SHARE + len(functions) // _FUNCTIONS_PER_SHARE + 1
    elif all(a.is_arithmetic for m in x for a, _ in m.factors):
        shares = levels // _LEVELS_PER_SHARE + 1
    else:
        shares = min(levels // _FUNCTIONS_PER_SHARE + 1, 8)
    return max(bits // enclosure_cost(x) // shares, min(bits, ALWAYS_AFFORDABLE_BITS))


def doubling_precisions(first: int, last: int) -> Iterator[int]:
    """Yield first, 2·first, 4·first, … while they are below `last`, and then `last`."""
    while first < last:
        yield first
        first *= 2
    yield last


def undecided_error(what: str, x: FormalSum, bits: int) -> UndecidedError:
    """Make the error which says that `what`, such as the sign of x, is not settled at `bits`."""
    shown = notation.to_text(x)
    return UndecidedError(
        f"The {what} of {shown} is not settled at {bits:,} bits, and no rule proves it exactly. "
        f"Try harder inside `with RR.budget(bits={4 * _budget.get()}):`, or simplify it by hand.",
        shown,
    )
