"""Arrays, sparse matrices, frames, graphs and dicts are read exactly, or refused with the cause."""

from fractions import Fraction

import mpmath
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
import sympy

from ordgroups import (
    QQ,
    InputError,
    InputWarning,
    Matrix,
    Population,
    allocate,
    circuit_decomposition,
)

TENTH = Fraction(1, 10)


@pytest.mark.parametrize("code", [*"?bBhHiIlLqQefdgFDGOU"])
def test_every_dtype_is_read(code):
    assert Matrix(np.eye(2, dtype=int).astype(code)).tolist() == [[1, 0], [0, 1]]


@pytest.mark.parametrize("code", "efdFD")
def test_narrow_float_is_not_widened(code):
    assert Matrix(np.array([[0.1]], dtype=code))[0, 0] == TENTH


def test_sums_do_not_wrap():
    assert Matrix(np.full((2, 2), 2**62)).row_sums == (2**63, 2**63)
    assert Matrix([[np.int8(100), np.int8(100)]]).row_sums == (200,)
    assert Matrix([[2**63, -1]]).to_numpy().tolist() == [[2**63, -1]]


@pytest.mark.parametrize("form", ["coo", "csr", "csc", "lil", "dok", "dia", "bsr"])
def test_every_sparse_format_is_read(form):
    for kind in (sp.coo_array, sp.coo_matrix):
        assert Matrix(kind([[0, 2], [3, 0]]).asformat(form)).entries == {(0, 1): 2, (1, 0): 3}


def test_sparse_duplicates_add_up_exactly_and_stay_in_the_callers_matrix():
    data = sp.coo_array((np.array([100, 100], dtype=np.int8), ([0, 0], [1, 1])), shape=(2, 2))
    assert Matrix(data).entries == {(0, 1): 200}
    assert data.nnz == 2
    assert Matrix(sp.csr_array(([0.1, 0.2], [0, 0], [0, 2]), shape=(1, 1)))[0, 0] == 3 * TENTH


@pytest.mark.parametrize("dtype", ["float32", "Float32", "Float64", "string", "object", "category"])
def test_pandas_dtypes_are_read(dtype):
    frame = pd.DataFrame({"a": [0.1, 0.0]}).astype(dtype)
    assert Matrix(frame).entries == {(0, "a"): TENTH}


def test_columns_of_a_frame_keep_their_own_types():
    frame = pd.DataFrame({"n": pd.array([2**53 + 1], dtype="Int64"), "x": [0.5]})
    assert Matrix(frame).tolist() == [[2**53 + 1, Fraction(1, 2)]]
    edges = pd.DataFrame({"from": [0], "to": [1], "weight": [0.5]})
    assert Matrix.from_edges(edges).rows == (0,)


def test_frame_columns_may_come_in_another_order():
    frame = pd.DataFrame([[5, 0], [1, 5]], index=["a", "b"], columns=["b", "a"])
    assert list(circuit_decomposition(frame)) == [(5, ("a", "b")), (1, ("b",))]


def test_multigraph_adds_parallel_edges_and_keeps_isolated_nodes():
    multi = nx.MultiDiGraph([("a", "b", {"weight": 2}), ("a", "b", {"weight": 0.5}), ("b", "a")])
    multi.add_node("alone")
    with pytest.warns(InputWarning, match="counts as 1"):
        T = Matrix(multi)
    assert T.entries == {("a", "b"): Fraction(5, 2), ("b", "a"): 1}
    assert T.rows == T.columns == ("a", "b", "alone")


def test_undirected_edge_counts_both_ways_and_a_loop_once():
    assert Matrix(nx.Graph([(0, 1), (1, 1)])).tolist() == [[0, 1], [1, 1]]


def test_round_trips_are_exact():
    T = Matrix({("a", "x"): "1/3", (("t", 1), "y"): 10**30})
    assert Matrix(T.to_pandas()) == Matrix(T.to_networkx()) == T
    assert T.to_sympy() == sympy.Matrix([[sympy.Rational(1, 3), 0], [0, 10**30]])
    assert Matrix(T.to_sympy()).tolist() == Matrix(T.to_numpy()).tolist() == T.tolist()
    assert T.to_numpy(float)[0, 0] == 1 / 3
    assert Matrix([[sympy.sqrt(2)]]).to_sympy()[0] == sympy.sqrt(2)
    pairs = Matrix([[(1, 2), (3, 4)]])
    assert pairs.to_numpy().shape == (1, 2)
    assert Matrix(pairs.to_pandas()) == pairs
    assert Matrix(Matrix([[1]]), QQ).group == QQ


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Matrix(np.zeros(3)), "two dimensions"),
        (lambda: Matrix(np.zeros((2, 2, 2))), "two dimensions"),
        (lambda: Matrix(np.array([[1, np.nan]])), r"\(0, 1\)"),
        (lambda: Matrix(np.array([[1j]])), "not real"),
        (lambda: Matrix(np.array([["2020"]], dtype="M8[ns]")), "not a number"),
        (lambda: Matrix(np.ma.array([[1, 2]], mask=[[0, 1]])), r"\(0, 1\) is masked"),
        (lambda: Matrix(np.broadcast_to(1, (10**5, 10**5))), "limit"),
        (lambda: Matrix(sp.coo_array((10**9, 10**9))), "limit"),
        (lambda: Matrix(sp.eye(10**5)).to_numpy(), "limit"),
        (lambda: Matrix(pd.Series([1])), "unstack"),
        (lambda: Matrix(nx.DiGraph([(0, 1, {"amount": 3})])), "amount"),
        (lambda: Matrix([[0.5]]).to_numpy(int), "whole number"),
        (lambda: Matrix([[(1, 2)]]).to_numpy(float), "no float"),
        (lambda: Matrix([[(1, 2)]]).to_sympy(), "no sympy form"),
    ],
)
def test_bad_container_is_refused(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


@pytest.mark.parametrize("large", [5, 2**70])
def test_many_integer_cells_are_read_as_few_are(large):
    cells = np.random.default_rng(0).integers(-40, 40, (3000, 3)).tolist()
    edges = [(3 * u, v, x) for u, v, x in cells] + [(large, 0, 1), (0, 0, large)]
    totals = {}
    for u, v, x in edges:
        totals[u, v] = totals.get((u, v), 0) + x
    for T in (Matrix(totals), Matrix.from_edges(edges)):
        assert list(T.entries.items()) == sorted((cell, x) for cell, x in totals.items() if x)


@pytest.mark.parametrize("key", [(1, 2, 3), (1,), frozenset({1, 2}), 5])
def test_a_key_that_is_no_pair_is_refused_among_pairs(key):
    with pytest.raises(InputError, match="pair"):
        Matrix({(0, 0): 1, key: 1})


def test_floats_come_back_as_they_went_in():
    rows = np.random.default_rng(0).random((6, 6)).round(3)
    T = Matrix(rows)
    for back in (T.to_numpy(float), np.asarray(T, float), T.to_pandas(float).to_numpy()):
        assert (back == rows).all()


def test_mpmath_matrix_is_never_rounded_to_doubles():
    with mpmath.workdps(40):
        column = mpmath.matrix([2**70 + 1, 2**70])
        with pytest.raises(InputError, match="tolist"):
            Matrix(column)
        assert Matrix(column.tolist()).tolist() == [[2**70 + 1], [2**70]]
        assert allocate(Population(column), [0, 1], [1, 1]).score == 2**70 + 1
