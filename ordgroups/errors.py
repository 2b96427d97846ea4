"""The library's errors. Each is picklable, and its message names the place and the cure."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Hashable
from typing import Any

_PASSED_OVER = ("ordgroups", "functools")


class InputError(ValueError):
    """The input is not what the function takes. The message names the place and the cure.

    >>> from ordgroups import ZZ
    >>> ZZ(2.5)  # doctest: +IGNORE_EXCEPTION_DETAIL
    Traceback (most recent call last):
    InputError: 5/2 is not a whole number.
    """


class NegativeEntryError(InputError):
    """A matrix has a negative entry.

    Args:
        message: The place and the cure.
        cell: The labels `(row, column)` of the entry, kept as `.cell`.

    >>> from ordgroups import circuit_decomposition
    >>> try:
    ...     circuit_decomposition([[0, -1], [-1, 0]])
    ... except NegativeEntryError as error:
    ...     error.cell
    (0, 1)
    """

    def __init__(self, message: str, cell: tuple[Hashable, Hashable] = (None, None)) -> None:
        super().__init__(message)
        self.cell = cell


class UnbalancedError(InputError):
    """Line sums that should agree do not.

    Args:
        message: The place and the cure.
        lines: The labels of the lines that differ, worst first, kept as `.lines`.
        tol: The least tolerance that accepts them, kept as `.tol`.

    >>> from ordgroups import circuit_decomposition
    >>> try:
    ...     circuit_decomposition([[0, 5], [3, 0]])
    ... except UnbalancedError as error:
    ...     error.lines, error.tol
    ((0, 1), 2)
    """

    def __init__(self, message: str, lines: tuple[Hashable, ...] = (), tol: Any = None) -> None:
        super().__init__(message)
        self.lines = lines
        self.tol = tol


class TorsionError(InputError):
    """A group has no linear order, because some nonzero element has a multiple that is zero.

    Args:
        message: The fact and the cure.
        element: That element as a vector, kept as `.element`.
        order: Its order, kept as `.order`.

    >>> from ordgroups import levi_order
    >>> try:
    ...     levi_order(1, [[3]])
    ... except TorsionError as error:
    ...     error.order
    3
    """

    def __init__(self, message: str, element: tuple[int, ...] = (), order: int = 0) -> None:
        super().__init__(message)
        self.element = element
        self.order = order


class UndecidedError(ArithmeticError):
    """Neither an enclosure nor a proof settled a question within the budget.

    Args:
        message: The question and the cure.
        expression: What was in question, kept as `.expression`.
        bounds: `(low, high)` where an allocation fell short of its `rtol`, kept as `.bounds`.

    >>> from sympy import Rational, cos
    >>> from ordgroups import RR
    >>> with RR.budget(bits=64):  # doctest: +IGNORE_EXCEPTION_DETAIL
    ...     RR(cos(Rational(1, 10**100))) < 1
    Traceback (most recent call last):
    UndecidedError: The sign is not settled at 64 bits.
    """

    def __init__(
        self, message: str, expression: Any = None, bounds: tuple[Any, Any] | None = None
    ) -> None:
        super().__init__(message)
        self.expression = expression
        self.bounds = bounds


class VerificationError(AssertionError):
    """A claimed answer is wrong. The message gives the first thing that fails.

    >>> from ordgroups import verify_circuits
    >>> verify_circuits([[2]], [(1, [0])])  # doctest: +IGNORE_EXCEPTION_DETAIL
    Traceback (most recent call last):
    VerificationError: The sum is wrong at (0, 0).
    """


class InputWarning(UserWarning):
    """The input is legal, but probably a mistake. The answer is for the input as it stands.

    >>> from ordgroups import Matrix
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always")
    ...     T = Matrix.from_edges([("mill", "farm", 1), ("farm", "Mill", 1)])
    >>> caught[0].category.__name__
    'InputWarning'
    """


def warn(message: str) -> None:
    """Issue an `InputWarning` at the first line outside the library."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in _PASSED_OVER:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
