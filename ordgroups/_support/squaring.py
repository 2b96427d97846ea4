"""Integer powers by repeated squaring, and integer multiples by repeated doubling."""

from __future__ import annotations

from collections.abc import Callable
from operator import add
from typing import Any, TypeVar

T = TypeVar("T")


def whole_power(x: T, n: int, multiply: Callable[[T, T], T], one: T) -> T:
    """Raise x to the power n ≥ 0, in at most 2·log₂ n products."""
    result = x if n else one
    for bit in f"{n:b}"[1:]:
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, x)
    return result


def multiple(n: int, a: T, zero: T) -> T:
    """Return n·a for any integer n, by the double-and-add method."""
    x: Any = a
    return whole_power(a if n >= 0 else -x, abs(n), add, zero)
