"""A real number as a tree of named operations on rationals, and the way back.

The names are part of the stored format, so none may be dropped or change its meaning.
"""

from __future__ import annotations

from functools import reduce
from typing import Any, TypeAlias

from ordgroups._reals import elementary, identities, special_functions, sums
from ordgroups._reals.atoms import Atom, FormalSum, atoms_innermost_first, sorted_terms
from ordgroups._reals.function_table import BASIC_FUNCTIONS
from ordgroups._reals.real import Real, to_real
from ordgroups._reals.scalars import Scalar, to_scalar
from ordgroups._support import limits
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import flint
from ordgroups._support.text import count, short
from ordgroups.errors import InputError

Tree: TypeAlias = Any  # A number, or a tuple of the name of an operation and its operands.

_CONSTANTS = ("pi", "EulerGamma", "Catalan")
_WITH_PARAMETER = ("besselj", "besseli", "lowergamma", "LambertW")
_FUNCTIONS = {**elementary.FUNCTIONS, **special_functions.FUNCTIONS, "abs": elementary.absolute}


def sum_tree(terms: list[Tree]) -> Tree:
    """Make the tree of a sum. One term stands for itself."""
    return ("add", *terms) if len(terms) > 1 else terms[0] if terms else 0


def product_tree(coefficient: Scalar, powers: list[tuple[Tree, int | mpq]]) -> Tree:
    """Make the tree of a number times some powers, without a needless 0 or 1."""
    factors = [base if e == 1 else ("pow", base, e) for base, e in powers if e]
    if not factors or isinstance(coefficient, Real) or coefficient != 1:
        factors.insert(0, coefficient)
    return ("mul", *factors) if len(factors) > 1 else factors[0]


def real_tree(x: Real) -> Tree:
    """Write a real number as a tree whose leaves are rational. A part that repeats is shared."""
    done: dict[Atom, Tree] = {}

    def write(y: FormalSum) -> Tree:
        terms = sorted_terms(y)
        return sum_tree([product_tree(c, [(done[a], e) for a, e in m.factors]) for m, c in terms])

    for a in atoms_innermost_first(x._terms):
        if a.kind == "integer":
            done[a] = a.argument
        elif a.kind == "root_of":
            done[a] = ("root_of", a.argument.position, *a.argument.coefficients)
        elif a.kind == "base":
            done[a] = write(a.inner)
        elif a.kind == "unexpanded":  # A sum of one operand is read back in brackets.
            done[a] = ("add", write(a.inner))
        elif a.kind in _CONSTANTS:
            done[a] = (a.kind,)
        else:
            done[a] = (a.kind, *[a.parameter] * (a.kind in _WITH_PARAMETER), write(a.inner))
    return write(x._terms)


def real_operation(name: str, operands: list[Scalar]) -> Scalar:
    """Apply an operation that `real_tree` names. Its operands and its domain are checked."""
    xs = [to_real(x)._terms for x in operands]
    if name == "add" and len(xs) == 1 and xs[0]:
        result = elementary.unexpanded(xs[0])
    elif name == "add":
        result = sums.linear_combination((mpq(1), x) for x in xs)
    elif name == "mul":
        result = reduce(elementary.multiply, xs, sums.ONE_SUM)
    elif name == "pow" and len(xs) == 2:
        result = elementary.real_power(*xs)
    elif name == "root_of" and len(xs) > 2:
        result = _checked_root(operands)
    elif name in _CONSTANTS:
        if xs:
            raise InputError(f"The constant {name} takes no operand.")
        result = identities.PI_SUM if name == "pi" else special_functions.special_value(name)
    elif name in BASIC_FUNCTIONS and len(xs) == 1 + (name in _WITH_PARAMETER):
        result = _FUNCTIONS[name](*(xs if BASIC_FUNCTIONS[name].parameter_first else xs[::-1]))
    else:
        raise InputError(f"No operation {short(name)} takes {count(len(xs), 'operand')}.")
    return to_scalar(Real(result))


def _checked_root(operands: list[Any]) -> FormalSum:
    """Return the real root with some position of an irreducible polynomial with integer terms."""
    position, *coefficients = operands
    if set(map(type, operands)) != {int} or position < 0 or not coefficients[0]:
        raise InputError("root_of takes a position from 0, and then integer coefficients.")
    if len(coefficients) * max(map(int.bit_length, coefficients)) > limits.ROOT_BITS:
        raise InputError(f"The polynomial of root_of passes the limit of {limits.ROOT_BITS} bits.")
    _, factors = flint.fmpz_poly(coefficients[::-1]).factor()
    if [multiplicity for _, multiplicity in factors] != [1]:
        raise InputError("The polynomial of root_of is not irreducible.")
    return special_functions.real_root(tuple(coefficients), position)
