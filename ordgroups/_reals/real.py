"""The class `Real`, which puts Python's operators on a formal sum, and its conversions."""

from __future__ import annotations

import inspect
import math
import numbers
import operator
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import TypeVar, overload

from ordgroups._display import latex
from ordgroups._display.latex import Typeset
from ordgroups._inputs.arrays import is_array
from ordgroups._inputs.exact_numbers import to_rational, warn_of_rounded_fraction
from ordgroups._inputs.operands import (
    COMPARISONS,
    SympyHook,
    as_nonfinite_float,
    base_before_rounding,
    elementwise,
    is_number,
)
from ordgroups._reals import correct_rounding, elementary, from_sympy, notation, signs, sums
from ordgroups._reals.atoms import FormalSum, atoms_innermost_first, depth
from ordgroups._reals.correct_rounding import formatted, recognize_rational
from ordgroups._reals.enclosures import try_enclose
from ordgroups._reals.intervals import Interval, arithmetic
from ordgroups._reals.notation import to_sympy
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import check_depth, is_expression
from ordgroups._support.text import is_too_large_to_print
from ordgroups.errors import InputError, UndecidedError

T = TypeVar("T")
_Variable = TypeVar("_Variable", bound="sympy.Basic")

_CACHED_BITS = 64  # The precision of the enclosure that each `Real` keeps.
_CACHED_ARITHMETIC = arithmetic(_CACHED_BITS)


def _broadcast(operation: Callable[[object], T], other: object) -> T:
    """Apply an operation to each item of an array. For other operands, return `NotImplemented`."""
    result = elementwise(operation, other) if is_array(other) else NotImplemented
    return result  # type: ignore[return-value]  # Operators are annotated for a single number.


def _operator(method: Callable[[Real, Real], T]) -> Callable[[Real, object], T]:
    """Make an operator such as `__add__` from a method on two reals. It converts its operand."""

    def forward(self: Real, other: object) -> T:
        y = other if type(other) is Real else _as_operand(other)
        return _broadcast(lambda x: forward(self, x), other) if y is None else method(self, y)

    return forward


def _reflected(method: Callable[[Real, Real], T]) -> Callable[[Real, object], T]:
    """Make a reflected operator such as `__radd__` from a method on two reals."""
    return _operator(lambda x, y: method(y, x))


def _takes_over_from_sympy(_: Real, left: sympy.Expr, name: str) -> bool:
    """Say whether we, and not sympy, should work out an operator with sympy on its left.

    sympy's exact arithmetic may stand. Its comparisons, and its arithmetic with floats, are not
    exact, so we take those over if we can read the left side. `name` is the name of the operator.
    """
    if name not in COMPARISONS and not left.is_Float:
        return False
    with suppress(InputError):
        return as_nonfinite_float(left) is not None or to_real(left) is not None
    return False


class Real(Typeset):
    """An exact real number. Make one with `RR(...)`.

    It mixes with the numbers of Python, gmpy2, NumPy, mpmath and sympy, on either side of an
    operator, and nothing goes through a float. `round` and `format` are correctly rounded.
    `sympy.sympify(x)` and `float(x)` go back.

    It has `+`, `-`, `*`, `/`, `//`, `%`, `**`, `abs` and the six comparisons. A comparison that
    cannot be proved either way raises `UndecidedError`.

    >>> from ordgroups import RR
    >>> root = RR(2) ** 0.5
    >>> root * root == 2, f"{root:.12f}"
    (True, '1.414213562373')
    """

    # `_terms` is the formal sum. `_interval` is an enclosure at low precision, or `None` if there
    # is none yet. Sums and differences pass it on, and most comparisons need nothing more.
    __slots__ = ("_hash", "_interval", "_terms")
    __array_priority__ = 1000  # NumPy then leaves its operators to us, and widens no float.

    def __init__(self, terms: FormalSum, interval: Interval | None = None) -> None:
        self._terms = terms
        self._interval = interval
        self._hash: int | None = None

    def _refresh_interval(self) -> Interval | None:
        """Compute and keep an enclosure at low precision. It is `None` if none is finite."""
        self._interval = interval = try_enclose(self._terms, _CACHED_BITS)
        return interval

    def _compare(self, other: Real) -> int:
        """Return the sign of self − other. The kept enclosures are tried first."""
        x = self._interval or self._refresh_interval()
        y = other._interval or other._refresh_interval()
        if x and y:
            if x[1] < y[0]:
                return -1
            if y[1] < x[0]:
                return 1
        if self._terms == other._terms:
            return 0
        self._interval = other._interval = None  # They may have widened along a chain of sums.
        return signs.sign(sums.subtract(self._terms, other._terms))

    def _plus(self, other: Real) -> Real:
        x, y = self._interval, other._interval
        total = elementary.wrap_if_growing(
            sums.add(self._terms, other._terms), min(self._terms, other._terms, key=len)
        )
        return Real(total, _CACHED_ARITHMETIC.add(x, y) if x and y else None)

    def _minus(self, other: Real) -> Real:
        x, y = self._interval, other._interval
        total = elementary.wrap_if_growing(
            sums.subtract(self._terms, other._terms), min(self._terms, other._terms, key=len)
        )
        return Real(total, _CACHED_ARITHMETIC.sub(x, y) if x and y else None)

    def _times(self, other: Real) -> Real:
        return Real(elementary.multiply(self._terms, other._terms))

    def _divided_by(self, other: Real) -> Real:
        return Real(elementary.divide(self._terms, other._terms))

    def _power(self, other: Real) -> Real:
        return Real(elementary.real_power(self._terms, other._terms))

    def _floor_divide(self, other: Real) -> int:
        return self._divided_by(other).__floor__()

    def _remainder(self, other: Real) -> Real:
        return self._divmod(other)[1]

    def _divmod(self, other: Real) -> tuple[int, Real]:
        whole = self._floor_divide(other)
        return whole, self - whole * other

    __add__, __radd__ = _operator(_plus), _reflected(_plus)
    __sub__, __rsub__ = _operator(_minus), _reflected(_minus)
    __mul__, __rmul__ = _operator(_times), _reflected(_times)
    __truediv__, __rtruediv__ = _operator(_divided_by), _reflected(_divided_by)
    __floordiv__, __rfloordiv__ = _operator(_floor_divide), _reflected(_floor_divide)
    __mod__, __rmod__ = _operator(_remainder), _reflected(_remainder)
    __divmod__, __rdivmod__ = _operator(_divmod), _reflected(_divmod)

    def __pow__(self, other: object) -> Real:
        warn_of_rounded_fraction(other, "The exponent")
        return _operator(Real._power)(self, other)

    def __rpow__(self, other: object) -> Real:
        here = inspect.currentframe()
        return _reflected(Real._power)(
            self, base_before_rounding(other, here.f_back if here else None)
        )

    def __neg__(self) -> Real:
        interval = self._interval
        return Real(sums.scale(self._terms, -1), interval and _CACHED_ARITHMETIC.neg(interval))

    def __pos__(self) -> Real:
        return self

    def __abs__(self) -> Real:
        return Real(elementary.absolute(self._terms))

    def _compare_with_any(self, other: object, relation: Callable[[float, float], bool]) -> bool:
        """Apply a comparison, such as `operator.lt`, with any number or array on the right."""
        if (nonfinite := as_nonfinite_float(other)) is not None:
            return relation(0, nonfinite)  # Every real compares with ±inf and NaN as 0 does.
        if (y := _as_operand(other)) is None:
            return _broadcast(lambda x: self._compare_with_any(x, relation), other)
        return relation(self._compare(y), 0)

    def __lt__(self, other: object) -> bool:
        return (
            self._compare(other) < 0
            if type(other) is Real
            else self._compare_with_any(other, operator.lt)
        )

    def __le__(self, other: object) -> bool:
        return (
            self._compare(other) <= 0
            if type(other) is Real
            else self._compare_with_any(other, operator.le)
        )

    def __gt__(self, other: object) -> bool:
        return (
            self._compare(other) > 0
            if type(other) is Real
            else self._compare_with_any(other, operator.gt)
        )

    def __ge__(self, other: object) -> bool:
        return (
            self._compare(other) >= 0
            if type(other) is Real
            else self._compare_with_any(other, operator.ge)
        )

    def __eq__(self, other: object) -> bool:
        """Compare by value. A number that cannot be read raises, and is not called unequal."""
        if type(other) is Real:
            return self._compare(other) == 0
        if is_array(other):
            return _broadcast(lambda x: self == x, other)
        return not _is_provably_not_real(other) and self._compare_with_any(other, operator.eq)

    def __ne__(self, other: object) -> bool:
        if is_array(other):
            return _broadcast(lambda x: self != x, other)
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else not equal

    def __bool__(self) -> bool:
        return signs.sign(self._terms) != 0

    def __hash__(self) -> int:
        # Equal numbers can differ in form, so the hash goes by the value: a rational hashes as
        # itself, and any other number as its nearest float.
        if self._hash is None:
            q = recognize_rational(self._terms, certain=True)
            self._hash = hash(correct_rounding.nearest_float(self._terms) if q is None else q)
        return self._hash

    def __float__(self) -> float:
        if math.isinf(nearest := correct_rounding.nearest_float(self._terms)):
            raise OverflowError(f"{self} is too large for a float. Use format(x, '.6e').")
        return nearest

    def __floor__(self) -> int:
        return correct_rounding.floor(self._terms)

    def __ceil__(self) -> int:
        return -(-self).__floor__()

    def __int__(self) -> int:
        return self.__floor__() if self >= 0 else self.__ceil__()

    __trunc__ = __int__

    @overload
    def __round__(self, places: None = None) -> int: ...
    @overload
    def __round__(self, places: int) -> Real: ...
    def __round__(self, places: int | None = None) -> int | Real:
        """Round exactly. A tie goes to the even neighbour."""
        if places is None:
            return correct_rounding.rounded(self._terms, 0)
        places = operator.index(places)
        return to_real(correct_rounding.rounded(self._terms, places) / mpq(10) ** places)

    def __format__(self, specification: str) -> str:
        return formatted(self._terms, specification) if specification else repr(self)

    _sympy_ = SympyHook(lambda x: to_sympy(x._terms), _takes_over_from_sympy)

    def __reduce__(self) -> tuple[object, ...]:
        # The atoms are pickled first, from the inside out. Each then refers only to atoms that
        # pickle has seen already, so deep nesting does not exhaust its stack.
        return _unpickle, (
            atoms_innermost_first(self._terms) if depth(self._terms) > 4 else (),
            self._terms,
        )

    def _typeset_(self) -> str:
        return latex.formula(self)

    def __repr__(self) -> str:
        return notation.to_text(self._terms)


def _unpickle(_: object, terms: FormalSum) -> Real:
    """Rebuild a `Real`. The first argument served only to order the atoms: see `__reduce__`."""
    return Real(terms)


REAL_ZERO = Real({})


def to_real(value: object) -> Real:
    """Convert a number or a sympy expression exactly, or raise `InputError`."""
    if isinstance(value, Real):
        return value
    if is_expression(value):
        check_depth(value)
        return evaluate(value, {})
    return Real(sums.constant(to_rational(value)))


def _as_operand(value: object) -> Real | None:
    """Convert a number or a sympy expression, and return `None` for any other type."""
    if type(value) is int:
        return Real(sums.constant(value))
    if isinstance(value, Real) or is_number(value) or is_expression(value):
        return to_real(value)
    return None


def _is_provably_not_real(value: object) -> bool:
    """Say whether a value is a complex number, has no finite value, or has free symbols.

    Such a value is unequal to every real. A constant expression that cannot be read raises
    `InputError`, since it might be real.
    """
    if not is_expression(value):
        return (
            isinstance(value, numbers.Complex)
            and not isinstance(value, numbers.Real)
            and value.imag != 0
        )
    try:
        to_real(value)
    except (elementary.NotReal, elementary.DivisionByZero):
        return True
    except InputError:
        if is_too_large_to_print(value) or not value.free_symbols:
            raise
        return True
    return False


def enclosure(x: Real | int | mpq, bits: int) -> Interval:
    """Return an interval that contains x, computed with at least `bits` of precision."""
    if not isinstance(x, Real):
        return arithmetic(bits).number(x)
    for factor in (1, 4, 32):
        if interval := try_enclose(x._terms, factor * bits):
            return interval
    raise UndecidedError(f"{x} has no finite enclosure at {32 * bits:,} bits. Rescale it.", repr(x))


def _reader(point: Mapping[_Variable, Real]) -> from_sympy.SympyReader:
    return from_sympy.SympyReader({x: value._terms for x, value in point.items()})


def evaluate(expression: sympy.Basic, point: Mapping[_Variable, Real]) -> Real:
    """Return the exact value of a sympy expression, where `point` gives each symbol its value."""
    return Real(_reader(point).read(expression))


def holds(condition: sympy.Basic, point: Mapping[_Variable, Real]) -> bool:
    """Decide a sympy condition exactly, where `point` gives each symbol its value."""
    return _reader(point).holds(condition)


def apply_function(name: str, x: Real) -> Real:
    """Apply an elementary function, by its name in sympy, such as "exp"."""
    return Real(elementary.FUNCTIONS[name](x._terms))


def as_expression(x: Real | int | mpq) -> sympy.Expr:
    """Return a sympy expression equal to x."""
    return to_sympy(to_real(x)._terms)
