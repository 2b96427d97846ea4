"""The library's errors. Each is picklable, and its message names the place and the cure."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Hashable
from typing import Any

_PASSED_OVER = ("ordgroups", "functools")


class InputError(ValueError):
    """The input is not what the function takes."""


class NegativeEntryError(InputError):
    """A matrix has a negative entry, at `cell = (row, column)`."""

    def __init__(self, message: str, cell: tuple[Hashable, Hashable] = (None, None)) -> None:
        super().__init__(message)
        self.cell = cell


class UnbalancedError(InputError):
    """Line sums that should agree do not.

    `lines` holds the labels of the lines that differ, worst first, and `tol` is the least
    tolerance that accepts them.
    """

    def __init__(self, message: str, lines: tuple[Hashable, ...] = (), tol: Any = None) -> None:
        super().__init__(message)
        self.lines = lines
        self.tol = tol


class TorsionError(InputError):
    """A group has no linear order, because the vector `element` has the finite `order`."""

    def __init__(self, message: str, element: tuple[int, ...] = (), order: int = 0) -> None:
        super().__init__(message)
        self.element = element
        self.order = order


class UndecidedError(ArithmeticError):
    """Neither an enclosure nor a proof settled a question within the budget.

    `expression` is what was in question. `bounds` is `(low, high)` where an allocation fell
    short of its `rtol`, and `None` otherwise.
    """

    def __init__(
        self, message: str, expression: Any = None, bounds: tuple[Any, Any] | None = None
    ) -> None:
        super().__init__(message)
        self.expression = expression
        self.bounds = bounds


class VerificationError(AssertionError):
    """A claimed answer is wrong. The message gives the first thing that fails."""


class InputWarning(UserWarning):
    """The input is legal, but probably a mistake. The answer is for the input as it stands."""


def warn(message: str) -> None:
    """Issue an `InputWarning` at the first line outside the library."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").split(".")[0] in _PASSED_OVER:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
