"""Python source text that rebuilds a group or a value exactly, with nothing cut short.

The text runs after `from sympy import *` and `from ordgroups import *`, in that order. Numbers and
containers are written here. Groups and elements write themselves, by their method `_source`.
"""

from __future__ import annotations

from fractions import Fraction

from ordgroups._reals import Real
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import is_expression

_DECIMAL_BITS = 14_000  # Python refuses to read a decimal literal much longer than this.


def source(value: object) -> str:
    """Write a group as a call of its constructor, or an element as a value that its group converts.

    Anything unknown, such as a label or a user's element, is written as its `repr`.
    """
    if type(value) is int:
        return hex(value) if value.bit_length() > _DECIMAL_BITS else str(value)
    if isinstance(value, mpq | Fraction):
        numerator, denominator = source(int(value.numerator)), source(int(value.denominator))
        return numerator if denominator == "1" else f"QQ({numerator}) / {denominator}"
    if isinstance(value, Real) or is_expression(value):
        return formula_source(value)
    if isinstance(value, list):
        return f"[{', '.join(map(source, value))}]"
    if isinstance(value, tuple):
        return f"({', '.join(map(source, value))}{',' * (len(value) == 1)})"
    write = getattr(type(value), "_source", None)
    return str(write(value)) if callable(write) else repr(value)


def call_source(name: str, arguments: tuple[object, ...]) -> str:
    """Write the call `name(*arguments)`."""
    return f"{name}({', '.join(map(source, arguments))})"


def formula_source(value: object) -> str:
    """Write a value that sympy can read as nested calls of sympy's constructors.

    sympy's plain text would not do: it divides Python integers, and leaves its symbols undefined.
    """
    return str(sympy.srepr(sympy.sympify(value)))
