"""Checking that an argument is a group, and converting a caller's values into it."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TypeGuard

from ordgroups._inputs.exact_numbers import to_rational
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import short
from ordgroups.errors import InputError, warn
from ordgroups.groups.protocol import E, OrderedAbelianGroup


def is_group(value: object) -> TypeGuard[OrderedAbelianGroup[Any]]:
    """Say whether a value has the three members of a group, and is not a class."""
    has_members = callable(value) and hasattr(value, "zero") and hasattr(value, "__contains__")
    return has_members and not isinstance(value, type)


def require_group(group: object, place: str) -> None:
    """Refuse what is not a group, such as the class `Lex` in place of `Lex(ZZ, ZZ)`."""
    if not is_group(group):
        raise InputError(
            f"{place} is {short(group)}, which is not an ordered group. Pass ZZ, QQ, Lex(ZZ, ZZ) "
            "or the like, or an object of your own with .zero, __call__ and __contains__."
        )
    if _is_sympy_domain(group) and str(group) not in ("ZZ", "QQ"):
        warn(
            f"{place} is sympy's domain {short(group)}, which rounds, or does not compare by "
            "real value. "
            "`from sympy import *` replaces ZZ, QQ and RR. Pass ordgroups.RR."
        )


def convert(group: OrderedAbelianGroup[E], value: object) -> E:
    """Call `group(value)`, and turn any refusal by a user's group into an `InputError`.

    A plain 0 that the group does not take stands for its zero.
    """
    try:
        return group(value)
    except (TypeError, ValueError, ZeroDivisionError, OverflowError) as error:
        if type(value) is int and value == 0:
            return group.zero
        if isinstance(error, InputError):
            raise
        raise InputError(f"{short(value)} is not in the group {short(group)}: {error}") from error


def convert_at(group: OrderedAbelianGroup[E], value: object, place: str) -> E:
    """Convert as `convert` does, and start any error with the `place` of the value."""
    try:
        return convert(group, value)
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def _is_sympy_domain(group: object) -> bool:
    return is_instance(group, "sympy.polys.domains.domain", "Domain")


def warn_of_sympy_conversions(
    group: object, given: Iterable[object], made: Iterable[object]
) -> None:
    """Warn if sympy's own ZZ or QQ changed a value in converting it.

    They serve as groups, but may truncate a float or take its binary value. `given` holds the
    caller's values, and `made` the elements that they became.
    """
    if not (_is_sympy_domain(group) and str(group) in ("ZZ", "QQ")):
        return
    for value, element in zip(given, made):
        with suppress(InputError):
            if to_rational(value) != to_rational(element):
                warn(
                    f"sympy's domain {group} turns {short(value)} into {short(element)}. "
                    "`from sympy import *` replaces ZZ, QQ and RR. Pass ordgroups.QQ."
                )
                return
