"""Linear forms in the symbols, homogeneous inequalities, and Farkas certificates."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd
from operator import mul, neg
from typing import NamedTuple

SymbolNames = tuple[str, ...]  # The name of each symbol. Forms and points keep this order.
LinearForm = tuple[int, ...]  # The coefficient of each symbol: (2, -1) is 2a - b.
IntegerPoint = tuple[int, ...]  # An integer value for each symbol.


class Inequality(NamedTuple):
    """The statement `form > 0` if it is strict, and `form ≥ 0` otherwise."""

    form: LinearForm
    strict: bool

    def negation(self) -> Inequality:
        """Return the inequality that holds exactly where this one fails."""
        return Inequality(tuple(map(neg, self.form)), not self.strict)

    def holds_at(self, point: IntegerPoint) -> bool:
        # An integer is positive if it is at least 1, and `strict` counts as 1 or 0.
        return sum(map(mul, self.form, point)) >= self.strict


# Pairs (multiplier, inequality) whose sum is 0 > 0. So no ordered group satisfies them all.
FarkasCertificate = tuple[tuple[int, Inequality], ...]


def satisfies(point: IntegerPoint, inequalities: Iterable[Inequality]) -> bool:
    return all(inequality.holds_at(point) for inequality in inequalities)


def l1_norm(vector: LinearForm | IntegerPoint) -> int:
    """Add up the absolute values. This is the measure by which a form or a point is small."""
    return sum(map(abs, vector))


def scaled(point: IntegerPoint, factor: int) -> IntegerPoint:
    """Multiply a point by a positive integer. It then meets the same homogeneous inequalities."""
    return point if factor == 1 else tuple([factor * x for x in point])


def primitive(vector: Sequence[int]) -> tuple[int, ...]:
    """Divide a form or a point by the gcd of its entries. That changes no sign."""
    common = gcd(*vector)
    return tuple([x // common for x in vector] if common > 1 else vector)
