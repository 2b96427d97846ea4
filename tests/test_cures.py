"""Each kind of error names a cure. Applied as it is written, the cure gives the right answer."""

import io
import operator
import re
from datetime import timedelta
from fractions import Fraction

import mpmath
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse as sp
import sympy
from sympy import Interval, Symbol, exp, log, pi, sqrt
from sympy.abc import x, y

from ordgroups import (
    QQ,
    RR,
    ZZ,
    Cells,
    CustomGroup,
    Hahn,
    InputError,
    InputWarning,
    LeviCivita,
    Matrix,
    OrderedLattice,
    Population,
    RationalFunctions,
    Segment,
    UnbalancedError,
    UndecidedError,
    allocate,
    levi_order,
    quota_decomposition,
)
from ordgroups import birkhoff_decomposition as B
from ordgroups import circuit_decomposition as C
from ordgroups.symbolic import cases

FLUX = [[0, 1, -1], [-1, 0, 1], [1, -1, 0]]
DEBTS = pd.DataFrame({"from": list("abc"), "to": list("bca"), "amount": [5] * 3})
WIDE = DEBTS.assign(year=2020)
RING = [(5, ("a", "b", "c"))]
PIVOT = {"index": "from", "columns": "to", "fill_value": 0}
RASTER = np.array([[1.0, -9999], [3, 4]])
GAPPY = np.array([[1.0, np.nan], [3, 4]])
ROADS = nx.Graph([("a", "b", {"load": 2})])
SPELLED = {("ab", "x"): 1, ("x", "AB"): 1}
PAIRS = pd.Series({("a", "b"): 1, ("b", "a"): 1})
TWICE = pd.DataFrame([[1], [2]], index=["a", "a"], columns=["a"])
REPEATED = pd.Series([1, 2], index=["a", "a"])
eps, R = Symbol("eps"), sympy.Rational
DAYS = CustomGroup(timedelta(0), operator.add, operator.neg, operator.le)


def csv(text, **options):
    return pd.read_csv(io.StringIO(text), index_col=0, **options)


def top(space, rest=1):
    return allocate(space, [0, 1], [rest, 1]).score


# The call that fails, what its message says, that cure applied, and the right answer.
CURES = [
    (
        lambda: Matrix([[x]]),
        "ordgroups.symbolic.cases",
        lambda: len(cases(lambda a: C([[a]]), given=lambda a: a > 0)),
        1,
    ),
    (
        lambda: B([[0.5, 0.5], [0.75, 0.25], [0.75, 0.25]]),
        "quota_decomposition",
        lambda: {
            M.row_sums for _, M in quota_decomposition([[0.5, 0.5], [0.75, 0.25], [0.75, 0.25]])
        },
        {(1, 1, 1)},
    ),
    (
        lambda: allocate([3, 2, 1, 5, 4], [0, 1], [0.8, 0.2]),
        "shares=",
        lambda: allocate([3, 2, 1, 5, 4], [0, 1], shares=[0.8, 0.2]).score,
        5,
    ),
    (lambda: Cells(RASTER), "signed=True", lambda: top(Cells(RASTER, signed=True), 3), 4),
    (
        lambda: Segment(x, (x, -1, 1)),
        "signed=True",
        lambda: top(Segment(x, (x, -1, 1), signed=True)),
        0.5,
    ),
    (lambda: ZZ(0.5), "Use QQ", lambda: QQ(0.5), Fraction(1, 2)),
    (lambda: QQ(sqrt(2)), "group RR", lambda: RR(sqrt(2)) ** 2, 2),
    (lambda: QQ("1 1/2"), "'3/2'", lambda: QQ("3/2"), 1.5),
    (lambda: Matrix([[timedelta(1)]]), "group=", lambda: len(C([[timedelta(1)]], DAYS)), 1),
    (
        lambda: Matrix([[eps]]),
        r"group=RationalFunctions\(symbol\)",
        lambda: len(C([[eps]], RationalFunctions(eps))),
        1,
    ),
    (
        lambda: C(FLUX),
        r"x in Matrix\(T\).entries.items\(\) if x > 0",
        lambda: list(C({cell: x for cell, x in Matrix(FLUX).entries.items() if x > 0})),
        [(1, (0, 1, 2))],
    ),
    (
        lambda: Matrix(FLUX).reverse_negative(),
        "doubles",
        lambda: list(C(np.maximum(FLUX, 0))),
        [(1, (0, 1, 2))],
    ),
    (
        lambda: C([[0, 2, -2], [0, 0, 2], [0, 0, 0]]),
        "reverse_negative",
        lambda: list(C(Matrix([[0, 2, -2], [0, 0, 2], [0, 0, 0]]).reverse_negative())),
        [(2, (0, 1, 2))],
    ),
    (
        lambda: B([[2, -1], [-1, 2]]),
        "add one constant",
        lambda: list(B([[3, 0], [0, 3]])),
        [(3, (0, 1))],
    ),
    (
        lambda: B([[1, 2]]),
        "partial=True",
        lambda: list(B([[1, 2]], partial=True)),
        [(2, (1,)), (1, (0,))],
    ),
    (
        lambda: C([[0, 2], [1, 0]]),
        "partial=True",
        lambda: list(C([[0, 2], [1, 0]], partial=True)),
        [(1, (0, 1))],
    ),
    (
        lambda: C([[0, 1 + sqrt(2)], [1, 0]]),
        "tol=1.4142136 ",
        lambda: len(C([[0, 1 + sqrt(2)], [1, 0]], tol=1.4142136)),
        1,
    ),
    (
        lambda: C(DEBTS.pivot_table(**PIVOT), partial=True),
        "values=",
        lambda: list(C(DEBTS.pivot_table(values="amount", **PIVOT))),
        RING,
    ),
    (
        lambda: Matrix.from_edges(WIDE),
        "source='from', target='to', weight='amount'",
        lambda: list(C(Matrix.from_edges(WIDE, source="from", target="to", weight="amount"))),
        RING,
    ),
    (
        lambda: Matrix.from_edges(DEBTS.set_index(["from", "to"])),
        "reset_index",
        lambda: list(C(Matrix.from_edges(DEBTS.set_index(["from", "to"]).reset_index()))),
        RING,
    ),
    (lambda: C(DEBTS), "from_edges", lambda: list(C(Matrix.from_edges(DEBTS))), RING),
    (
        lambda: Matrix.from_edges(ROADS),
        r"to Matrix\(",
        lambda: len(Matrix(nx.Graph([(0, 1)])).entries),
        2,
    ),
    (
        lambda: Matrix(ROADS),
        r"graph.to_directed\(\).edges\(data='load', default=0\)",
        lambda: list(C(Matrix.from_edges(ROADS.to_directed().edges(data="load", default=0)))),
        [(2, ("a", "b"))],
    ),
    (
        lambda: C(SPELLED, partial=True),
        "Spell them alike",
        lambda: len(C({("ab", "x"): 1, ("x", "ab"): 1})),
        1,
    ),
    (
        lambda: Matrix(PAIRS),
        r"unstack\(fill_value=0\)",
        lambda: list(C(PAIRS.unstack(fill_value=0))),
        [(1, ("a", "b"))],
    ),
    (
        lambda: Matrix(TWICE),
        r"groupby\(level=0\).sum",
        lambda: Matrix(TWICE.groupby(level=0).sum())["a", "a"],
        3,
    ),
    (
        lambda: Matrix(csv("n;a\na;2\n")),
        "sep=';'",
        lambda: Matrix(csv("n;a\na;2\n", sep=";"))["a", "a"],
        2,
    ),
    (
        lambda: Matrix(csv('n,a\na,"1,200"\n')),
        "thousands=",
        lambda: Matrix(csv('n,a\na,"1,200"\n', thousands=","))["a", "a"],
        1200,
    ),
    (
        lambda: Matrix(pl.DataFrame({"a": [1, None]})),
        r"fill_null\(0\)",
        lambda: Matrix(pl.DataFrame({"a": [1, None]}).fill_null(0)).row_sums,
        (1, 0),
    ),
    (
        lambda: Matrix(np.ma.masked_less(RASTER, 0)),
        r"filled\(0\)",
        lambda: Matrix(np.ma.masked_less(RASTER, 0).filled(0)).row_sums,
        (1, 7),
    ),
    (
        lambda: Matrix(mpmath.eye(2)),
        "tolist",
        lambda: Matrix(np.array(mpmath.eye(2).tolist(), float)).row_sums,
        (1, 1),
    ),
    (
        lambda: Matrix(sp.eye(10**5)).tolist(),
        ".entries",
        lambda: len(Matrix(sp.eye(10**5)).entries),
        10**5,
    ),
    (
        lambda: levi_order(1, [[2]]),
        "Add it as a relation",
        lambda: bool(levi_order(1, [[2], [1]])([1])),
        False,
    ),
    (
        lambda: levi_order(1, [[0.5]]),
        "Pass a whole number",
        lambda: bool(levi_order(1, [[1]])([1])),
        False,
    ),
    (
        lambda: OrderedLattice([[1, 2]]),
        "Add a row",
        lambda: OrderedLattice([[1, 2], [1, 0]])((2, -1)) > 0,
        True,
    ),
    (
        lambda: OrderedLattice([[1, exp(1), pi]]),
        "identity",
        lambda: OrderedLattice([[1, exp(1), pi], *np.eye(3)])((0, -1, 1)) > 0,
        True,
    ),
    (
        lambda: RationalFunctions(eps)(sqrt(eps)),
        "LeviCivita",
        lambda: LeviCivita(eps)(sqrt(eps)) > 0,
        True,
    ),
    (
        lambda: Population([3, 1, 2], [1.5, 2.25, 0.25]),
        r"Cells\(values, areas=weights\)",
        lambda: top(Cells([3, 1, 2], areas=[1.5, 2.25, 0.25]), 3),
        3,
    ),
    (
        lambda: allocate([3, 1], [0, 1], [0.5, 1.5]),
        "Cells",
        lambda: allocate(Cells([3, 1]), [0, 1], [0.5, 1.5]).score,
        3.5,
    ),
    (lambda: allocate([3, 1], [1], [1]), "potency 0", lambda: top([3, 1]), 3),
    (
        lambda: allocate(Cells([3]), [0, 1, 2], [0.333] * 3),
        "shares=",
        lambda: allocate(Cells([3]), [0, 1, 2], shares=[0.333] * 3).score,
        3,
    ),
    (
        lambda: Cells(RASTER),
        r"masked_less\(raster, 0\)",
        lambda: top(Cells(np.ma.masked_less(RASTER, 0)), 2),
        4,
    ),
    (lambda: Cells(GAPPY), "masked_invalid", lambda: top(Cells(np.ma.masked_invalid(GAPPY)), 2), 4),
    (lambda: top(np.array([[1], [2]])), r"ravel\(\)", lambda: top(np.array([[1], [2]]).ravel()), 2),
    (lambda: top([[1], [2]]), "numpy.ravel", lambda: top(np.ravel([[1], [2]])), 2),
    (
        lambda: Cells(GAPPY[None] > 0),
        r"squeeze\(\)",
        lambda: top(Cells(np.ones((1, 2, 2)).squeeze()), 3),
        1,
    ),
    (lambda: top(REPEATED), "reset_index", lambda: top(REPEATED.reset_index(drop=True)), 2),
    (lambda: top(WIDE), r"frame\['name'\]", lambda: top(WIDE["amount"], 2), 5),
    (
        lambda: Segment(lambda t: t, (x, 0, 2)),
        "sympy expression",
        lambda: top(Segment(x, (x, 0, 2))),
        1.5,
    ),
    (
        lambda: Segment(x * y, (x, 0, 2)),
        "Substitute",
        lambda: top(Segment((x * y).subs(y, 1), (x, 0, 2))),
        1.5,
    ),
    (lambda: Segment(x, (x, 2, 0)), "lower first", lambda: top(Segment(x, (x, 0, 2))), 1.5),
    (
        lambda: Segment(log(x), (x, -1, 3)),
        "Narrow the limits",
        lambda: top(Segment(log(x), (x, 1, 3))),
        log(R(27, 4)) - 1,
    ),
    (
        lambda: allocate(Segment(x, (x, 0, 2)), [0, 1], [1, 1]).prove([(0, 1), (1, 2)]),
        "Intervals",
        lambda: (
            allocate(Segment(x, (x, 0, 2)), [0, 1], [1, 1])
            .prove([Interval(1, 2), Interval(0, 1)])
            .gains
        ),
        (1,),
    ),
]


@pytest.mark.parametrize(("failing", "says", "cured", "right"), CURES, ids=[c[1] for c in CURES])
def test_cure_works(failing, says, cured, right):
    with pytest.raises((InputError, InputWarning, UndecidedError), match=says):
        failing()
    assert cured() == right


@pytest.mark.parametrize("bad", [object(), sqrt(2), x, "one", 0.5j, [1]], ids=type)
@pytest.mark.parametrize("place", range(5))
def test_allocate_never_offers_a_group(bad, place):
    values, counts, potencies, quantities, rtol = ([bad] if k == place else [1] for k in range(5))
    try:
        a = allocate(Population(values, counts), potencies, quantities, rtol=rtol[0])
    except InputError as error:
        assert not re.search(r"\bgroup\b|QQ", str(error))
    else:
        assert a.score == sqrt(2)


def test_tol_of_the_error_works_in_any_group():
    T = [[0, {0: "4/3"}], [{0: 1}, 0]]
    with pytest.raises(UnbalancedError, match=r"error's \.tol") as caught:
        C(T, Hahn())
    assert len(C(T, Hahn(), tol=caught.value.tol)) == 1
