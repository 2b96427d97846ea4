"""`Real`: terms, behind Python's operators."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from decimal import Decimal

from ordgroups.errors import InputError, UndecidedError
from ordgroups.gmp import mpq
from ordgroups.inputs.expressions import Expression, check_depth, is_expression
from ordgroups.inputs.numbers import to_rational
from ordgroups.lazy import is_instance
from ordgroups.reals import bridge, checked, printing, signs, sums
from ordgroups.reals.atoms import Terms
from ordgroups.reals.enclosures import try_enclose
from ordgroups.reals.intervals import Interval, arithmetic
from ordgroups.reals.writing import to_sympy

_BOX_BITS = 64
_BOXES = arithmetic(_BOX_BITS)


class Real:
    """An exact real number. Make one with `RR(...)`.

    It mixes with integers and rationals in `+`, `-`, `*`, `/`, `**` and comparisons.
    `sympy.sympify(x)` and `float(x)` go back.
    """

    # `_box` is a rigorous enclosure that sums pass on. Most comparisons need nothing more.
    __slots__ = ("_box", "_hash", "_terms")

    def __init__(self, terms: Terms, box: Interval | None = None) -> None:
        self._terms = terms
        self._box = box
        self._hash: int | None = None

    def _plain(self) -> mpq | None:
        return sums.plain(self._terms)

    def _rational(self) -> mpq | None:
        return signs.rational(self._terms)

    def _enclosure(self) -> Interval | None:
        if self._box is None:
            self._box = try_enclose(self._terms, _BOX_BITS)
        return self._box

    def _compare(self, other: Real) -> int:
        x, y = self._box or self._enclosure(), other._box or other._enclosure()
        if x and y:
            if x[1] < y[0]:
                return -1
            if y[1] < x[0]:
                return 1
        if self._terms == other._terms:
            return 0
        self._box = other._box = None  # They may have widened along a chain of sums.
        return signs.sign(sums.subtract(self._terms, other._terms))

    def __add__(self, other: object) -> Real:
        if (y := _operand(other)) is None:
            return NotImplemented
        box = _BOXES.add(self._box, y._box) if self._box and y._box else None
        return Real(sums.add(self._terms, y._terms), box)

    __radd__ = __add__

    def __sub__(self, other: object) -> Real:
        if (y := _operand(other)) is None:
            return NotImplemented
        box = _BOXES.sub(self._box, y._box) if self._box and y._box else None
        return Real(sums.subtract(self._terms, y._terms), box)

    def __rsub__(self, other: object) -> Real:
        y = _operand(other)
        return NotImplemented if y is None else y - self

    def __neg__(self) -> Real:
        return Real(sums.scale(self._terms, -1), self._box and _BOXES.neg(self._box))

    def __pos__(self) -> Real:
        return self

    def __abs__(self) -> Real:
        return Real(checked.absolute(self._terms))

    def __mul__(self, other: object) -> Real:
        y = _operand(other)
        return NotImplemented if y is None else Real(checked.multiply(self._terms, y._terms))

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Real:
        y = _operand(other)
        return NotImplemented if y is None else Real(checked.divide(self._terms, y._terms))

    def __rtruediv__(self, other: object) -> Real:
        y = _operand(other)
        return NotImplemented if y is None else y / self

    def __pow__(self, other: object) -> Real:
        y = _operand(other)
        return NotImplemented if y is None else Real(checked.real_power(self._terms, y._terms))

    def __rpow__(self, other: object) -> Real:
        y = _operand(other)
        return NotImplemented if y is None else y**self

    def __lt__(self, other: object) -> bool:
        y = _operand(other)
        return NotImplemented if y is None else self._compare(y) < 0

    def __le__(self, other: object) -> bool:
        y = _operand(other)
        return NotImplemented if y is None else self._compare(y) <= 0

    def __gt__(self, other: object) -> bool:
        y = _operand(other)
        return NotImplemented if y is None else self._compare(y) > 0

    def __ge__(self, other: object) -> bool:
        y = _operand(other)
        return NotImplemented if y is None else self._compare(y) >= 0

    def __eq__(self, other: object) -> bool:
        try:
            y = _operand(other)
        except InputError:
            return False
        return NotImplemented if y is None else self._compare(y) == 0

    def __bool__(self) -> bool:
        return signs.sign(self._terms) != 0

    def __hash__(self) -> int:
        # Equal numbers can differ in form, so the hash goes by the value.
        if self._hash is None:
            q = self._rational()
            self._hash = hash(float(self) if q is None else q)
        return self._hash

    def __float__(self) -> float:
        return signs.nearest_float(self._terms)

    def __floor__(self) -> int:
        return signs.floor(self._terms)

    def __ceil__(self) -> int:
        return -(-self).__floor__()

    def __int__(self) -> int:
        return self.__floor__() if self >= 0 else self.__ceil__()

    def __round__(self, places: int | None = None) -> int | Real:
        """Exact, with a half going to the even neighbour."""
        unit = mpq(10) ** -(places or 0)
        shifted = self / unit + sums.HALF
        whole = shifted.__floor__()
        whole -= whole % 2 == 1 and shifted == whole
        return whole if places is None else to_real(whole * unit)

    def __format__(self, specification: str) -> str:
        return format(float(self), specification) if specification else repr(self)

    def _sympy_(self) -> Expression:
        return to_sympy(self._terms)

    def __reduce__(self) -> tuple[object, ...]:
        return Real, (self._terms,)

    def __repr__(self) -> str:
        return printing.text(self._terms)


NOUGHT = Real({})


def to_real(value: object) -> Real:
    """Convert a number or a sympy expression exactly, or raise `InputError`."""
    if isinstance(value, Real):
        return value
    if is_expression(value):
        check_depth(value)
        return evaluate(value, {})
    return Real(sums.constant(to_rational(value)))


def _operand(value: object) -> Real | None:
    if type(value) is Real:
        return value
    if isinstance(value, numbers.Real | Decimal) or is_instance(value, "sympy", "Expr"):
        return to_real(value)
    return None


def enclosure(x: Real | int | mpq, bits: int) -> Interval:
    """A rigorous interval around x, from at least `bits` of precision."""
    if not isinstance(x, Real):
        return arithmetic(bits).number(x)
    for factor in (1, 4, 32):
        if box := try_enclose(x._terms, factor * bits):
            return box
    raise UndecidedError(f"{x} has no finite enclosure at {32 * bits:,} bits. Rescale it.", repr(x))


def _reader(point: Mapping[Expression, Real]) -> bridge.Reader:
    return bridge.Reader({x: value._terms for x, value in point.items()})


def evaluate(expression: Expression, point: Mapping[Expression, Real]) -> Real:
    """The exact value of a sympy expression at a point."""
    return Real(_reader(point).read(expression))


def holds(condition: Expression, point: Mapping[Expression, Real]) -> bool:
    """Decide a sympy condition at a point, by our own signs."""
    return _reader(point).holds(condition)


def as_expression(x: Real | int | mpq) -> Expression:
    """An equal sympy expression."""
    return to_real(x)._sympy_()
