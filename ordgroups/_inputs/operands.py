"""Let other libraries' numbers stand on either side of an operator with one of our elements."""

from __future__ import annotations

import inspect
import math
import numbers
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import partial
from types import FrameType
from typing import Generic, TypeVar

from ordgroups._inputs.arrays import Array, array_values, to_array
from ordgroups._inputs.exact_numbers import is_missing
from ordgroups._support.lazy import is_instance, numpy, require, sympy
from ordgroups._support.sympy_nodes import class_name, is_expression

T = TypeVar("T")

# The names of the special methods, such as "__lt__" and "__add__".
COMPARISONS = frozenset(f"__{name}__" for name in ("eq", "ne", "lt", "le", "gt", "ge"))
_ARITHMETIC = frozenset(
    f"__{name}__" for name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "divmod", "pow")
)
_SYMPY_INFINITIES = {"Infinity": math.inf, "NegativeInfinity": -math.inf, "NaN": math.nan}
_MAX_SYMPY_FRAMES = 6  # An operator of sympy converts its operand in fewer nested calls.


def is_number(value: object) -> bool:
    """Say whether a value is a number of any library. It may be one that cannot be read."""
    if isinstance(value, numbers.Number):
        return not is_instance(value, "numpy", "timedelta64")
    return is_instance(value, "numpy", "bool_") or is_instance(value, "flint", "fmpz", "fmpq")


def as_nonfinite_float(value: object) -> float | None:
    """Return an infinity or a NaN of any library as Python's own, and `None` for anything else."""
    if isinstance(value, int):
        return None
    if is_expression(value):
        return _SYMPY_INFINITIES.get(class_name(value))
    if not isinstance(value, numbers.Real | Decimal) or isinstance(value, numbers.Rational):
        return None
    if is_missing(value):
        return math.nan
    return next((end for end in (math.inf, -math.inf) if operator.eq(value, end)), None)


def compare_with_infinity(other: object, relation: Callable[[float, float], bool]) -> bool:
    """Apply a relation to something finite and ±∞. For other operands, give `NotImplemented`."""
    end = as_nonfinite_float(other)
    result: bool = NotImplemented if end is None or math.isnan(end) else relation(0, end)
    return result


def elementwise(operation: Callable[[object], object], array: Array) -> object:
    """Apply an operation to each item of an array. Return an array of booleans or of objects.

    NumPy's own loop over objects would first widen a narrow float, which changes its decimal.
    """
    results = numpy.empty(array.size, object)
    found = [operation(x) for x in array_values(numpy.asarray(to_array(array)).ravel())]
    results[:] = found
    are_booleans = found and all(type(x) is bool for x in found)
    return results.astype(bool if are_booleans else object).reshape(array.shape)


def base_before_rounding(base: object, caller: FrameType | None) -> object:
    """Return the exact base of a power, in an `__rpow__` that was called from the frame `caller`.

    Before Python 3.13, `Fraction ** x` rounds the fraction to a float before it hands it to x. The
    fraction itself is still in that frame.
    """
    if caller and caller.f_code is Fraction.__pow__.__code__:
        return caller.f_locals[caller.f_code.co_varnames[0]]
    return base


class SympyHook(Generic[T]):
    """A descriptor for the method `_sympy_`, which hides it from some of sympy's operators.

    In `expression < element`, Python asks sympy first. sympy converts the element by `_sympy_`, and
    then compares the two by their form, or compares and adds them as floats. If the conversion
    fails, sympy declines, and our exact reflected operator gets its turn. So the descriptor looks
    at the call stack, and fails on purpose inside such an operator.

    Args:
        write: Converts an element to sympy.
        takes_over: Given the element, the left operand and the name of the operator's method,
            says whether our operator should answer.
    """

    def __init__(
        self, write: Callable[[T], sympy.Expr], takes_over: Callable[[T, sympy.Expr, str], bool]
    ) -> None:
        self._write, self._takes_over = write, takes_over

    def __get__(self, element: T | None, owner: type) -> Callable[[], sympy.Expr]:
        if element is None:
            raise AttributeError("_sympy_")
        here = inspect.currentframe()
        caller = here.f_back if here else None
        if not ((found := _operator_of_sympy(caller)) and self._takes_over(element, *found)):
            return partial(self._write, element)
        if caller and caller.f_code.co_name == "sympify":
            # If the method were merely missing, `sympify` would go on to convert us to a float.
            raise require("sympy").SympifyError(element)
        raise AttributeError("_sympy_")


def _operator_of_sympy(frame: FrameType | None) -> tuple[sympy.Expr, str] | None:
    """Find the operator by which the code running in `frame` entered sympy.

    Return its left operand and the name of its method, or `None` if sympy was entered otherwise.
    """
    entry = None
    for _ in range(_MAX_SYMPY_FRAMES):
        if frame is None or not frame.f_globals.get("__name__", "").startswith("sympy."):
            break
        entry, frame = frame, frame.f_back
    else:
        return None
    if entry is None or not entry.f_code.co_argcount:
        return None
    # sympy wraps its operators in decorators, which hold the true method as `func`.
    name = getattr(entry.f_locals.get("func"), "__name__", entry.f_code.co_name)
    left = entry.f_locals.get(entry.f_code.co_varnames[0])
    return (left, name) if name in COMPARISONS | _ARITHMETIC and is_expression(left) else None
