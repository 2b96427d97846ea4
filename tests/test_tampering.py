"""Each public field of each kind of result is altered in turn, and `verify()` notices."""

import inspect
from collections.abc import Mapping
from contextlib import suppress

import pytest
import sympy
from sympy import Interval, exp
from sympy.abc import x, y

from ordgroups import (
    ZZ,
    Cells,
    CircuitDecomposition,
    Lex,
    Matrix,
    OrderedAbelianGroup,
    Population,
    Rectangle,
    Segment,
    VerificationError,
    allocate,
    birkhoff_decomposition,
    circuit_decomposition,
    flow_decomposition,
    quota_decomposition,
)
from tests.allocation.forgeries import with_field

HALF = sympy.Rational(1, 2)
T = [[1, 4, 2], [2, 1, 4], [4, 2, 1]]
RESULTS = {
    "circuits": lambda: circuit_decomposition(T),
    "netting": lambda: circuit_decomposition([[1, 5], [2, 0]], partial=True),
    "flow": lambda: flow_decomposition([[1, 5, 3], [2, 0, 1], [0, 0, 0]]),
    "lottery": lambda: quota_decomposition([[0.25, 0.75]]),
    "birkhoff": lambda: birkhoff_decomposition(T),
    "floats": lambda: birkhoff_decomposition([[30.0, 70.0], [70.0, 30.000000000000004]]),
    "members": lambda: allocate([4, 1, 9], [0, 1], [1, 2]),
    "named": lambda: allocate({"p": 4, "q": 1}, {"a": 0, "b": 1}, {"a": 1, "b": 1}),
    "classes": lambda: allocate(Population([4, 1], [2, 3]), [0, 1], [1, 4]),
    "cells": lambda: allocate(Cells([4, 1]), [0, 1], [0.5, 1.5]),
    "segment": lambda: allocate(Segment(x**2, (x, 0, 3)), [0, 1], [1, 2]),
    "bounded segment": lambda: allocate(
        Segment(x**3 - x + 2, (x, -1, 2)), [0, 1], [1, 2], rtol=0.05
    ),
    "rectangle": lambda: allocate(Rectangle(x + y, (x, 0, 2), (y, 0, 1)), [0, 1], [1, 1]),
    "bounded rectangle": lambda: allocate(
        Rectangle(x * y, (x, 0, 2), (y, 0, 1)), [0, 1], [1, 1], rtol=0.05
    ),
    "proof": lambda: allocate([1, 2, 3], [0, 1], [1, 2]).prove([(2,), (0, 1)]),
}


def altered(value):
    """Some other values of the same shape."""
    if value is None:
        return [True, False, {}]
    if isinstance(value, bool):
        return [other for other in (None, True, False) if other is not value]
    if isinstance(value, Matrix):
        return [value + Matrix({(value.rows[0], value.columns[0]): 1})]
    if isinstance(value, CircuitDecomposition):
        return [circuit_decomposition([[7]])]
    if isinstance(value, Mapping):
        return [
            dict(zip(value, other))
            for other in altered(tuple(value.values()))
            if len(other) == len(value)
        ]
    if isinstance(value, tuple):
        others = [value[::-1], value[:-1], value + value[-1:]]
        with suppress(TypeError):
            others += [
                (*value[:-1], value[-1] + 1),
                tuple(v + 1 for v in value),
                (value[0] - 1, *value[1:]),
            ]
        return [other for other in others if other != value]
    return [Lex(ZZ)] if isinstance(value, OrderedAbelianGroup) else [value + 1, value - 1]


@pytest.mark.parametrize("make", RESULTS.values(), ids=RESULTS)
def test_every_altered_field_is_caught(make):
    result = make()
    fields = {
        name: getattr(result, name)
        for name in dir(result)
        if name[0] != "_" and hasattr(result, name)
    }
    fields = {name: value for name, value in fields.items() if not inspect.ismethod(value)}
    assert len(fields) >= 3
    unaltered = result  # The forgery itself must not be what is caught.
    for name, value in fields.items():
        unaltered = with_field(unaltered, name, value)
    assert unaltered.verify()
    for name, value in fields.items():
        for other in altered(value):
            with pytest.raises(VerificationError):
                with_field(result, name, other).verify()
                pytest.fail(f".{name} = {other} passed")


@pytest.mark.parametrize("decompose", [circuit_decomposition, birkhoff_decomposition])
def test_terms_out_of_order_are_caught(decompose):
    d = decompose([[1, 2], [2, 1]])
    with pytest.raises(VerificationError, match="lighter"):
        type(d)(d.matrix, d[::-1], d.residual).verify()


@pytest.mark.parametrize("decompose", [circuit_decomposition, birkhoff_decomposition])
def test_term_hidden_in_the_residual_is_caught(decompose):
    d = decompose([[1, 2], [2, 1]])
    with pytest.raises(VerificationError, match="should be a term"):
        type(d)(d.matrix, d[:1], Matrix([[1, 0], [0, 1]])).verify()


def test_same_half_given_twice_is_caught():
    a = allocate(Rectangle(x * y, (x, 0, 1), (y, 0, 1)), [0, 1], [HALF, HALF], rtol=0.05)
    shapes = a._solution._partition.shapes
    shapes[0] = shapes[1]
    with pytest.raises(VerificationError, match="overlap"):
        a.verify()


def test_antiderivatives_of_the_solver_are_not_trusted():
    segment = Segment(exp(x), (x, 0, 2))
    segment._backend.curve._pieces[0]._antiderivatives[exp(x)] = 2 * exp(x)
    a = allocate(segment, [0, 1], [1, 1])
    with pytest.raises(VerificationError, match="masses"):
        a.verify()
    proof = a.prove([Interval(1, 2), Interval(0, 1)])
    with pytest.raises(VerificationError, match="gain"):
        proof.verify()
