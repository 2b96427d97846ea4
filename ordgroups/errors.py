"""The exceptions that the library raises, its one warning, and how that is issued.

A message says what is wrong, where, and what to do about it. Each exception can be pickled.
"""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

# A warning is not attributed to a line of these packages. `functools` runs our cached properties.
_INTERNAL_PACKAGES = ("ordgroups", "functools")
_IS_SILENCED = ContextVar("is_silenced", default=False)


class InputError(ValueError):
    """The input is not what the function takes. The message says where, and how to mend it.

    >>> from ordgroups import ZZ
    >>> ZZ(2.5)  # doctest: +IGNORE_EXCEPTION_DETAIL
    Traceback (most recent call last):
    InputError: 5/2 is not a whole number.
    """


class NegativeEntryError(InputError):
    """A matrix has a negative entry.

    Args:
        message: Which entry is negative, and what to do about it.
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
    """A matrix has row or column sums that should be equal and are not.

    Args:
        message: Which sums differ, and what to do about it.
        lines: The labels of the rows or columns at fault, worst first, kept as `.lines`.
        tol: The least `tol` with which the matrix is accepted, kept as `.tol`.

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
        message: Which element it is, and how to remove it.
        element: That element, as its coefficients on the generators, kept as `.element`.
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
    """A question, such as the sign of a real number, could not be settled with the work allowed.

    The library raises this where it would otherwise have to guess.

    Args:
        message: What could not be settled, and what to try next.
        expression: The value in question as text, or `None`, kept as `.expression`.
        bounds: The bounds `(low, high)` on the score, if an allocation fell short of its `rtol`,
            and otherwise `None`. They are kept as `.bounds`.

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

    The warning points to the line of your code that called the library.

    >>> from ordgroups import Matrix
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always")
    ...     T = Matrix.from_edges([("mill", "farm", 1), ("farm", "Mill", 1)])
    >>> caught[0].category.__name__
    'InputWarning'
    """


def warn(message: str) -> None:
    """Issue an `InputWarning`, attributed to the line of the user's code that called us."""
    if _IS_SILENCED.get():
        return
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in _INTERNAL_PACKAGES:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


@contextmanager
def silenced() -> Iterator[None]:
    """Issue no `InputWarning` inside this block, in this thread alone.

    `warnings.catch_warnings` would change the filters of the whole process.
    """
    token = _IS_SILENCED.set(True)
    try:
        yield
    finally:
        _IS_SILENCED.reset(token)


def announce_guess(*, doubt: str, reading: str, cure: str) -> None:
    """Warn in three sentences: what is unclear, how it was read, and the call that settles it.

    A reader calls this where it goes by a position, a leftover column or the look of the values.
    """
    warn(f"{doubt} {reading} {cure}")
