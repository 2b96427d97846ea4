"""Matrix arithmetic against NumPy on fractions, terms as matrices, tables, and random matrices."""

import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from ordgroups import (
    QQ,
    ZZ,
    Hahn,
    InputError,
    Lex,
    Matrix,
    RationalFunctions,
    allocate,
    birkhoff_decomposition,
    circuit_decomposition,
    flow_decomposition,
    quota_decomposition,
    random_equal_line_sum_matrix,
    random_sum_symmetric_matrix,
)
from ordgroups.testing import groups
from tests.zoo import PRODUCTS, eps

PLANE = Lex(ZZ, ZZ)
THIRDS_AND_HALVES = sorted(
    {Fraction(k, d) for d in (2, 3) for k in range(-3 * d, 3 * d + 1)}, key=abs
)


def tables(height, width):
    row = st.lists(st.sampled_from(THIRDS_AND_HALVES), min_size=width, max_size=width)
    return st.lists(row, min_size=height, max_size=height).map(np.array)


@given(tables(2, 3), tables(3, 4), st.integers(1, 5))
def test_arithmetic_is_numpys_on_fractions(A, B, n):
    T, U = Matrix(A), Matrix(B)
    for ours, theirs in ((T @ U, A @ B), (T.T, A.T), (n * T, n * A), (T / -n, A / -n)):
        assert ours.shape == theirs.shape
        assert (np.asarray(ours) == theirs).all()


@pytest.mark.parametrize("n", [2, 2.0, np.int64(2), np.float32(2), Fraction(2), sympy.Integer(2)])
def test_any_number_scales_from_either_side(n):
    T = Matrix([[1, 3]])
    assert n * T == T * n == Matrix([[2, 6]])
    assert T / n == Matrix([["1/2", "3/2"]])
    assert (T / n).group is QQ


def test_product_goes_by_label():
    T = Matrix({("x", "a"): 1, ("x", "b"): 10})
    assert T @ Matrix({("b", "p"): 2, ("a", "p"): 3}) == Matrix({("x", "p"): 23})
    path = Matrix({("a", "b"): 2, ("b", "c"): 3})
    assert path @ path == Matrix({("a", "c"): 6})


def test_products_lie_in_the_group_that_holds_them():
    swap, T = Matrix([[0, 1], [1, 0]]), Matrix([[(2, 4), (0, 6)]])
    assert T @ swap == Matrix([[(0, 6), (2, 4)]])
    assert Matrix([[(1, 2), (0, 3)]]) == T / 2
    assert (PLANE((1, 2)) * swap)[0, 1] == PLANE((1, 2))
    assert (sympy.sqrt(2) * swap) @ (swap * sympy.sqrt(2)) == Matrix([[2, 0], [0, 2]])
    F, h = RationalFunctions(eps), Hahn(QQ)({0: 1, 1: 1})
    assert Matrix([[eps]], F) * eps / (1 + eps) == Matrix([[eps**2 / (1 + eps)]], F)
    assert (Matrix([[h]]) @ Matrix([[h]]))[0, 0] == Hahn(QQ)({0: 1, 1: 2, 2: 1})
    assert (3 * Matrix([[Fraction(2)]], PRODUCTS))[0, 0].value == 8


def test_a_float_factor_brings_its_tolerance():
    assert birkhoff_decomposition(Matrix([[1, 2], [2, 1 + 1e-15]]) / 3).verify()
    assert birkhoff_decomposition(
        Matrix([[1, 0], [0, 1]]) * (1 / 3) + Matrix([[0, 0], [0, "1e-17"]])
    )


def test_array_takes_a_type_that_holds_the_entries():
    assert np.asarray(Matrix([["1/2"]]), dtype=float).tolist() == [[0.5]]
    assert np.asarray(Matrix([[3, 0]]), dtype=int).dtype == int
    assert np.asarray(Matrix([[(1, 2)]])).shape == (1, 1)


@pytest.mark.parametrize(
    ("use", "words"),
    [
        (lambda: Matrix([[1, 2]]) @ Matrix([[1, 2]]), "2 columns"),
        (lambda: Matrix({("x", "a"): 1}) @ Matrix({("A", "p"): 1}), "'a' is a column"),
        (lambda: Matrix({("x", "a"): 1}) @ Matrix({("x", "a"): 1}), "transpose"),
        (lambda: Matrix([[(1, 2)]]) @ Matrix([[(1, 2)]]), "do not multiply"),
        (lambda: Matrix([[(2, 2), (1, 2)]]) / 2, r"Entry \(0, 1\)"),
        (lambda: Matrix([[0]]) / 0, "zero"),
        (lambda: Matrix([[0]], PLANE) / 0, "zero"),
        (lambda: np.asarray(Matrix([["1/2"]]), dtype=int), "does not hold"),
        (lambda: np.asarray(Matrix([[300]]), dtype="int8"), "does not hold"),
        (lambda: random_sum_symmetric_matrix(-1, rng=random), "number of rows"),
        (lambda: random_sum_symmetric_matrix(2, rng=7.5), "Random"),
    ],
)
def test_refusal_names_the_cause(use, words):
    with pytest.raises(InputError, match=words):
        use()


@given(groups(), st.integers(1, 4), st.integers(0, 99), st.booleans())
def test_random_matrices_meet_the_hypotheses_and_their_terms_add_up(G, n, seed, numpy):
    make = np.random.default_rng if numpy else random.Random
    S = random_sum_symmetric_matrix(n, G, rng=make(seed))
    T = random_equal_line_sum_matrix(n, G, rng=make(seed))
    assert S.row_sums == S.column_sums
    assert all(total == T.row_sums[0] for total in (*T.row_sums, *T.column_sums))
    assert random_sum_symmetric_matrix(n, G, rng=make(seed)) == S
    assert S.entries
    assert all(x in G and x > G.zero for x in [*S.entries.values(), *T.entries.values()])
    for d in (circuit_decomposition(S), birkhoff_decomposition(T), flow_decomposition(S)):
        assert sum(term.matrix for term in d) == d.matrix
        assert {(term.matrix.shape, term.matrix.group) for term in d} == {((n, n), G)}


def test_terms_keep_their_labels_through_a_pickle():
    T = Matrix({("a", "b"): "3/4", ("b", "c"): "1/4", ("a", "c"): "1/4"})
    for d in (
        flow_decomposition(T),
        quota_decomposition(T),
        birkhoff_decomposition(T, partial=True),
    ):
        terms = pickle.loads(pickle.dumps(list(d)))
        assert sum(term.matrix for term in terms) == T
        assert terms[0].matrix.rows == T.rows
        assert tuple(d.to_pandas()["weight"]) == d.weights == tuple(w for w, _ in terms)


def test_tables_have_a_row_for_each_term_or_treatment():
    frame = circuit_decomposition([[0, (1, 2)], [(1, 2), (0, 1)]]).to_pandas()
    assert frame.to_dict("list") == {
        "weight": [PLANE((1, 2)), PLANE((0, 1))],
        "cycle": [(0, 1), (1,)],
    }
    assert circuit_decomposition([[0]]).to_pandas().shape == (0, 2)
    frame = allocate([4, 1, 9], {"drug": 2, "none": 0}, {"drug": 1, "none": 2}).to_pandas()
    assert frame.loc["drug"].tolist() == [2, 1, 9, 9, 18, (2,)]
    assert frame.loc["none"].tolist() == [0, 2, None, 5, 0, (0, 1)]
