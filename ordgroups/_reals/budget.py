"""The precision budget, which limits the work spent on one sign. `RR.budget` sets it.

The budget is a number of bits. It limits the precision of enclosures, and in proportion the size
of exact proofs. It is kept in a context variable, so each thread has its own.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from ordgroups._reals import printing, sums
from ordgroups._reals.atoms import MAX_RECURSION_DEPTH, FormalSum, all_powers, depth, enclosure_cost
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError

DEFAULT_BITS = 1 << 16
ALWAYS_AFFORDABLE_BITS = 2048  # However slow a number is, its share is not cut below this.
_PRODUCTS_PER_BIT = 3  # The products of terms that a proof may take, for each bit of the budget.
# The budget is divided into one more share for each so many of these in a number.
_FUNCTIONS_PER_SHARE = 256
_SLOW_FUNCTIONS_PER_SHARE = 8
_LEVELS_PER_SHARE = 4096  # Levels of plain arithmetic are quick, but all are in memory at once.

_budget: ContextVar[int] = ContextVar("budget", default=DEFAULT_BITS)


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
    shown = printing.to_text(x)
    return UndecidedError(
        f"The {what} of {shown} is not settled at {bits:,} bits, and no rule proves it exactly. "
        f"Try harder inside `with RR.budget(bits={4 * _budget.get()}):`, or simplify it by hand.",
        shown,
    )
