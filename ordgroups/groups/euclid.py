"""Long division and Euclid's algorithm in any ordered group, by repeated doubling.

Doubling is not always cheap: among rationals under multiplication it squares. So both give up when
the numbers inside an element grow long, as well as when the quotients do.
"""

from __future__ import annotations

import gc
import sys
from abc import ABC, abstractmethod
from typing import NoReturn

import gmpy2

from ordgroups.groups.elements import Element, data_of
from ordgroups.groups.protocol import E

QUOTIENT_BITS = 100  # `divide` gives up on a longer quotient.
_LONG_BYTES = 4096  # A number or a text that takes more memory than this is huge.
_DEPTH = 4  # How many references deep to look for one inside a user's value.


class SymbolicElement(ABC):
    """An element that stands for many at once, so that it has no one ratio to another."""

    __slots__ = ()

    @abstractmethod
    def refuse_ratios(self) -> NoReturn:
        """Raise the error that says why a method that needs ratios cannot run on this element."""


def holds_huge_number(element: object) -> bool:
    """Say whether a very long number or text lies within a few references of any coordinate."""
    reached = _plain_values(element)
    for _ in range(_DEPTH):
        atoms = (x for x in reached if isinstance(x, int | str | bytes | gmpy2.mpz | gmpy2.mpq))
        if any(sys.getsizeof(x) > _LONG_BYTES for x in atoms):
            return True
        reached = gc.get_referents(*(x for x in reached if not callable(x)))
    return False


def _plain_values(element: object) -> list[object]:
    """List what is left when the library's elements and tuples are unpacked, to any depth."""
    found, waiting = [], [element]
    while waiting:
        if isinstance(x := waiting.pop(), Element):
            waiting += data_of([x])
        elif isinstance(x, tuple):
            waiting += x
        else:
            found.append(x)
    return found


def divide(a: E, b: E) -> tuple[int, E] | None:
    """Return the quotient and the remainder of positive a by positive b.

    `None` means that the quotient is infinite, or too long to find.
    """
    doublings = [b]
    while doublings[-1] <= a:
        if len(doublings) > QUOTIENT_BITS or holds_huge_number(doublings[-1]):
            return None
        doublings.append(doublings[-1] + doublings[-1])
    quotient = 0
    for step in reversed(doublings[:-1]):
        quotient *= 2
        if step <= a:
            a, quotient = a - step, quotient + 1
    return quotient, a


def euclid(a: E, b: E, zero: E) -> tuple[E, E] | None:
    """Run Euclid's algorithm on a, b ≥ 0, and return the last two remainders.

    The first is the greatest common divisor. The second is at most zero, so in a lawful group it is
    zero. `None` means that the algorithm gave up, as it must if the ratio is irrational or
    infinite.
    """
    bits_left = 2 * QUOTIENT_BITS
    while not b <= zero:
        if bits_left <= 0 or (found := divide(a, b)) is None:
            return None
        a, b, bits_left = b, found[1], bits_left - max(found[0].bit_length(), 1)
    return a, b
