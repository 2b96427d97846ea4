"""`maximum` and `minimum`: Python's `max` and `min`, in a form that `prove` need not branch on."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ordgroups._inputs.operands import as_nonfinite_float
from ordgroups.symbolic.guards import GuardedSymbol


class _NoDefault:
    """Marks that no default was passed. `None` would not do, since it may be the default."""

    def __repr__(self) -> str:
        return "<no default>"


_NO_DEFAULT = _NoDefault()
_Key = Callable[[Any], Any] | None


def maximum(*values: Any, key: _Key = None, default: Any = _NO_DEFAULT) -> Any:
    """Return the largest value, as `max` does, but without making cases in `prove`.

    In `prove` it is a new unknown that is at least each value. The proof asks which value it
    equals only where it needs to. In `cases`, with a `key`, and on anything but symbols, 0 and ±∞,
    this is `max`.

    Args:
        values: Two or more values, or one iterable of them.
        key: A function whose results are compared in place of the values.
        default: What to return if the iterable is empty.

    Raises:
        ValueError: The iterable is empty, and there is no default.

    >>> from ordgroups.symbolic import prove
    >>> maximum(2, 7, 1), maximum([], default=0)
    (7, 0)
    >>> prove(lambda *a: sum(a) <= 30 * maximum(a), symbols=30)
    True in every ordered Abelian group (1 case)
    """
    return _extremum("maximum", values, key, default)


def minimum(*values: Any, key: _Key = None, default: Any = _NO_DEFAULT) -> Any:
    """Return the smallest value, as `min` does, but without making cases in `prove`.

    It works in the same way as `maximum`.

    Args:
        values: Two or more values, or one iterable of them.
        key: A function whose results are compared in place of the values.
        default: What to return if the iterable is empty.

    Raises:
        ValueError: The iterable is empty, and there is no default.

    >>> from ordgroups.symbolic import prove
    >>> prove(lambda a, b: minimum(a, b) + maximum(a, b) == a + b)
    True in every ordered Abelian group (1 case)
    """
    return _extremum("minimum", values, key, default)


def _extremum(name: str, arguments: tuple[Any, ...], key: _Key, default: Any) -> Any:
    """Read the arguments of `maximum` or `minimum`, as `name` says, and compute it."""
    if not arguments:
        raise TypeError(f"{name} got no values. Pass several, or one iterable of them.")
    if len(arguments) > 1 and default is not _NO_DEFAULT:
        raise TypeError(f"{name} takes default= only with one iterable. Put the values in a list.")
    values = list(arguments if len(arguments) > 1 else arguments[0])
    if not values:
        if default is _NO_DEFAULT:
            raise ValueError(f"{name} got an empty iterable. Pass default= to allow that.")
        return default
    sign, built_in = (1, max) if name == "maximum" else (-1, min)
    if key is None and (result := _without_branching(values, sign)) is not None:
        return result
    return built_in(values, key=key)


def _without_branching(values: list[Any], sign: int) -> Any:
    """Take the maximum of symbols, or with `sign` −1 the minimum. `None` leaves it to Python."""
    symbol = next((value for value in values if isinstance(value, GuardedSymbol)), None)
    if symbol is None or not symbol._group._defines_maxima:
        return None
    group, elements, infinite_result = symbol._group, [], None
    for value in values:
        if value in group:
            elements.append(group(value))
        elif (infinity := as_nonfinite_float(value)) not in (math.inf, -math.inf):
            return None  # The comparison will say what is wrong with it.
        elif infinity == sign * math.inf and infinite_result is None:
            infinite_result = value
    if infinite_result is not None:
        return infinite_result
    return group._maximum(elements) if sign > 0 else -group._maximum([-x for x in elements])
