"""Warn of an object that only looks like a number, an array or a list.

It may mean more than its values say: 5 kg and 5 % both look like 5. The tests here name no library,
so that they also fit one that we have never met.
"""

from __future__ import annotations

from enum import Enum
from functools import lru_cache
from typing import Any, TypeGuard

from ordgroups._support.lazy import is_instance
from ordgroups.errors import announce_guess

# The packages whose numbers and arrays we know to be their values and nothing more.
_PLAIN = {"builtins", "decimal", "fractions", "numpy", "gmpy2", "mpmath", "flint", "sympy"}
# Those whose labels our readers look after.
_LABELLED = {"ordgroups", "pandas", "polars", "pyarrow", "narwhals", "xarray", "rustworkx"}
_OPERATORS = {"__add__", "__eq__", "__lt__", "__float__", "__array_ufunc__"}


def warn_of_look_alike(value: object) -> None:
    """Warn if a value, about to be read as a plain number or array, may carry more than that."""
    kind: type = type(value)
    if is_instance(value, "xarray", "DataArray", "Variable"):
        warn_of_look_alike(getattr(value, "data", None))  # It may wrap an array with a unit.
    elif _adds_meaning(kind) or (_extends_known_type(kind) and getattr(value, "__dict__", None)):
        announce_guess(
            doubt=f"A {kind.__name__} is no type that ordgroups knows, and may carry a meaning "
            "such as a unit.",
            reading="Only its bare values are read.",
            cure="Bring all your values to one unit, and pass plain numbers or a numpy.ndarray.",
        )


def _is_known(kind: type) -> bool:
    package = str(kind.__module__).partition(".")[0]
    return package in _PLAIN or package in _LABELLED or issubclass(kind, Enum)


@lru_cache(maxsize=256)
def _extends_known_type(kind: type) -> bool:
    """Say whether an unknown class extends a known number or array, such as `float`."""
    return not _is_known(kind) and any(
        _is_known(base) and hasattr(base, "__add__") for base in kind.__mro__
    )


@lru_cache(maxsize=256)
def _adds_meaning(kind: type) -> bool:
    """Say whether a class may stand for more than bare values.

    A subclass of a known type does if it has data or arithmetic of its own. Another array does,
    unless it declares itself a plain tensor by the DLPack protocol.
    """
    if not _extends_known_type(kind):
        return (
            not _is_known(kind) and hasattr(kind, "__array__") and not hasattr(kind, "__dlpack__")
        )
    own = [base for base in kind.__mro__ if not _is_known(base) and base.__module__ != "numbers"]
    members = (item for base in own for item in vars(base).items())
    return any(name in _OPERATORS or _is_datum(name, member) for name, member in members)


def _is_datum(name: str, member: object) -> bool:
    is_method = callable(member) or isinstance(member, classmethod)
    return not is_method and not name.startswith(("__", "_abc"))


def warn_of_function_as_list(value: object) -> None:
    """Warn of an iterable that can be called and multiplied, as a permutation or a polynomial can.

    Its items are one notation among several.
    """
    if callable(value) and hasattr(value, "__mul__") and not is_sympy_permutation(value):
        announce_guess(
            doubt=f"A {type(value).__name__} is a function, which has more than one notation.",
            reading="It is read as the list of its items.",
            cure="If that is meant, pass list(…) of it.",
        )


def is_sympy_permutation(value: object) -> TypeGuard[Any]:
    return is_instance(value, "sympy.combinatorics", "Permutation")
