"""Plain text reads as mathematics, means one thing, stays short, and keeps decimals as given."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy.abc import x

import ordgroups as og
from tests._display.awkward import HUGE
from tests.zoo import eps


@pytest.mark.parametrize(
    ("thing", "text"),
    [
        (og.circuit_decomposition([[1, 2, 0], [0, 0, 2], [2, 0, 0]]), "2·(0 1 2) + 1·(0)"),
        (og.circuit_decomposition([[0, 1], [0, 0]], partial=True), "residual{0→1: 1}"),
        (og.circuit_decomposition([]), "0"),
        (og.circuit_decomposition([[1 + sympy.sqrt(2)]]), "(1 + sqrt(2))·(0)"),
        (og.birkhoff_decomposition({("a", "b"): "91041.577"}), "91041.577·[a→b]"),
        (og.birkhoff_decomposition([[1], [0]], partial=True), "1·[0 –]"),
        (og.Matrix([[1, "1/3"]]), "Matrix([[1, 1/3]], QQ)"),
        (og.Matrix({("a", "b"): (1, 2)}), "Matrix({('a', 'b'): (1, 2)}, Lex(ZZ, ZZ))"),
        (og.RationalFunctions(eps)(-eps / (2 - eps)), "-1/2*eps/(1 - 1/2*eps)"),
        (
            og.allocate([1, 2], [3], [2]),
            "Allocation(1 treatment on Population(2 members): score 9)",
        ),
    ],
)
def test_repr_reads_as_mathematics(thing, text):
    assert repr(thing) == text


@given(st.lists(st.integers(-5, 5), min_size=5, max_size=5))
def test_printed_real_reads_back_exactly(multipliers):
    texts = "1", "sqrt(6)/5", "1/(1 + pi)**2", "exp(-2)*cbrt(3)", "log(2)/(3*sqrt(1 + sin(1)))"
    value = og.RR(sum(k * sympy.sympify(text) for k, text in zip(multipliers, texts)))
    assert og.RR(sympy.sympify(repr(value))) == value


def large_things():
    """Yield values that would be far too long to print in full."""
    many = og.circuit_decomposition({(k, k): HUGE + k for k in range(10_000)})
    a = og.allocate([HUGE] * 3000, range(3000), [1] * 3000)
    yield from (many, many.matrix, many.matrix.entries, many[0], a, a.assignment, a.prove(a.parts))
    yield og.birkhoff_decomposition(
        {("x" * 999 + str(k), k): Fraction(1, HUGE) for k in range(999)}
    )
    yield og.Matrix([[og.RR(HUGE) * sympy.pi] * 6] * 6)
    yield og.Hahn()(dict.fromkeys(range(999), HUGE))
    yield og.Lex(*[og.ZZ] * 999)([HUGE] * 999)
    yield og.RationalFunctions(eps)((HUGE + eps) ** 12)
    yield og.Subgroup(og.ZZ, [HUGE] * 999)
    yield og.Segment(HUGE * x, (x, 0, HUGE))


def test_large_things_print_briefly():
    for thing in large_things():
        assert len(repr(thing)) < 450, type(thing)
        for method in ("_repr_latex_", "_repr_html_"):
            assert len(getattr(thing, method, str)()) < 15_000, type(thing)


def test_circuit_reads_in_one_way():
    rings = [
        ("a b", "c"),
        ("a", "b c"),
        ("a", "b", "c"),
        ("(a", "b)"),
        (1, 2),
        ("1", "2"),
        ("", "a"),
    ]
    shown = [repr(og.Circuit((1, ring))) for ring in rings]
    assert shown[:3] == ["1·('a b' c)", "1·(a 'b c')", "1·(a b c)"]
    assert shown[3:] == ["1·('(a' 'b)')", "1·(1 2)", "1·('1' '2')", "1·('' a)"]


@pytest.mark.parametrize("amount", [12.5, "12.50", Decimal("12.5"), np.float32(12.5)])
def test_money_shows_as_it_was_written(amount):
    d = og.circuit_decomposition([[amount, amount], [0, 0]], partial=True)
    a = og.allocate([amount], [1], [1])
    for thing in (d, d[0], d[0].matrix, d.matrix, d.matrix.T, d.residual, a):
        assert "12.5" in repr(thing)
        assert "12.5" in sympy.latex(thing)
    assert d[0].weight == Fraction(25, 2)
    assert "12.5" in a._repr_html_()


def test_fraction_shows_as_a_fraction():
    assert repr(og.circuit_decomposition([[Fraction(25, 2)]])) == "25/2·(0)"
