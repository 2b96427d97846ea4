"""A matrix finds its group, goes by label, is immutable, and is tested for balance."""

import pickle
from fractions import Fraction

import pytest
import sympy

from ordgroups import (
    QQ,
    RR,
    ZZ,
    CustomGroup,
    Hahn,
    InputError,
    Lex,
    Matrix,
    circuit_matrix,
    has_equal_line_sums,
    is_sum_symmetric,
)


@pytest.mark.parametrize(
    ("entries", "group"),
    [
        ([1, "2", 3.0], ZZ),
        ([1, "1/2"], QQ),
        ([QQ(1)], QQ),
        ([0.5, sympy.sqrt(2)], RR),
        ([(1, "1/2"), (0, 2), 0], Lex(ZZ, QQ)),
        ([(1, (2, sympy.pi))], Lex(ZZ, Lex(ZZ, RR))),
        ([Hahn()({0: 1}), 0], Hahn()),
        ([], ZZ),
    ],
)
def test_group_is_the_smallest_that_holds_the_entries(entries, group):
    T = Matrix([entries])
    assert T.group == group
    assert T.tolist() == [[group(x) for x in entries]]


def test_dict_labels_ascend_if_integers_and_else_keep_their_order():
    assert Matrix({(5, 2): 1, (3, 9): 0}).rows == (3, 5)
    T = Matrix({"b": {"y": 1, "x": 0}, "a": {}})
    assert (T.rows, T.columns, T.entries) == (("b", "a"), ("y", "x"), {("b", "y"): 1})
    assert (T.row_sums, T.column_sums) == ((1, 0), (1, 0))


def test_dict_entries_of_a_hahn_matrix_are_not_rows():
    assert Matrix({(0, 1): {2: 5}}, Hahn()).entries == {(0, 1): Hahn()({2: 5})}
    assert Matrix({(0, 1): {2: 5}}).entries == {((0, 1), 2): 5}


def test_triples_are_three_columns_and_edges_add_up():
    triples = [(0, 1, 1), (0, 1, 2), (1, 0, 3)]
    assert Matrix(triples).columns == (0, 1, 2)
    assert Matrix.from_edges(triples).entries == {(0, 1): 3, (1, 0): 3}
    assert Matrix.from_edges([("a", "b", 1), ("a", "b", -1)]).entries == {}


def test_indexing_goes_by_label():
    T = Matrix({("a", "b"): 2})
    assert (T["a", "b"], T["b", "a"]) == (2, 0)
    for matrix, cell in ((T, ("a", "c")), (Matrix([[1, 2]]), (1, 0))):
        with pytest.raises(KeyError):
            matrix[cell]


def test_arithmetic_goes_by_label():
    A, B = Matrix({("a", "b"): 1, ("b", "a"): 2}), Matrix({("b", "a"): "1/2", ("c", "c"): 1})
    assert (A + B).entries == {("a", "b"): 1, ("b", "a"): Fraction(5, 2), ("c", "c"): 1}
    assert sum([A, B]) - B == A != B
    assert len({A, A + B - B}) == 1
    assert Matrix([[(1, 0)]]) != A
    with pytest.raises(TypeError, match="do not mix"):
        A + Matrix([[(1, 0)]])


def test_matrix_is_immutable_and_owns_its_data():
    rows = [[1, 2], [3, 4]]
    T = Matrix(rows)
    rows[0][0] = T.tolist()[0][1] = 9
    assert T.tolist() == [[1, 2], [3, 4]]
    with pytest.raises(TypeError):
        T.entries[0, 0] = 9
    with pytest.raises(AttributeError):
        T.rows = ()


def test_matrix_pickles():
    T = Matrix([[1, 2], [3, 4]])
    assert pickle.loads(pickle.dumps(T)) == T


def test_reversing_negatives_keeps_sum_symmetry():
    T = Matrix({("a", "b"): -2, ("b", "c"): -2, ("c", "a"): -1, ("a", "c"): 1, ("d", "d"): -3})
    reversed_ = T.reverse_negative()
    assert reversed_.entries == {("b", "a"): 2, ("c", "b"): 2, ("a", "c"): 2, ("d", "d"): 3}
    assert is_sum_symmetric(T)
    assert is_sum_symmetric(reversed_)
    assert Matrix([[0, -1]]).reverse_negative().tolist() == [[0, 0], [1, 0]]


def test_sum_symmetry_compares_each_row_with_its_column():
    assert is_sum_symmetric({("a", "b"): 1, ("b", "a"): 1})
    assert not is_sum_symmetric({("a", "b"): 1})
    assert not is_sum_symmetric([[1, 0]])


def test_equal_line_sums_need_a_square_with_one_sum():
    assert has_equal_line_sums({("p", "attic"): 1})
    assert has_equal_line_sums([])
    assert not has_equal_line_sums([[1, 0], [1, 0]])
    assert not has_equal_line_sums([[0, 0]])


def test_circuit_matrix():
    assert circuit_matrix(3, [2, 0, 1], 4).tolist() == [[0, 4, 0], [0, 0, 4], [4, 0, 0]]
    assert circuit_matrix(["a", "b"], ["b"], (0, 1)).entries == {("b", "b"): Lex(ZZ, ZZ)((0, 1))}
    for n, cycle in ((2, [0, 2]), (2, [0, 0]), (-1, [])):
        with pytest.raises(InputError):
            circuit_matrix(n, cycle, 1)


def test_zero_is_kept_where_it_is_an_ordinary_value():
    G = CustomGroup(zero=-5, add=lambda a, b: a + b + 5, neg=lambda a: -10 - a, le=int.__le__)
    assert Matrix([[0, -5]], G).entries == {(0, 0): G(0)}


def looped(kind):
    items = []
    items.append(kind([items]))
    return items


def doubled(depth):
    return 1 if depth == 0 else (doubled(depth - 1),) * 2


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Matrix([[1, 2], [3]]), "Row 1 has 1 entry"),
        (lambda: Matrix([1, 2]), "Row 0"),
        (lambda: Matrix(["12", "34"]), "Row 0"),
        (lambda: Matrix("table.csv"), "pandas"),
        (lambda: Matrix(5), "not a matrix"),
        (lambda: Matrix({"a": [1, 2]}), "key 'a'"),
        (lambda: Matrix([[1, "x"]]), r"\(0, 1\)"),
        (lambda: Matrix([[1, 0.5]], ZZ), r"\(0, 1\).*whole"),
        (lambda: Matrix([[(1, 2), 3]]), r"\(0, 1\)"),
        (lambda: Matrix([[(1, 2), (1, 2, 3)]]), r"\(0, 1\)"),
        (lambda: Matrix([[None]]), "fillna"),
        (lambda: Matrix([[Hahn()({0: 1}), Lex(ZZ)((1,))]]), "two groups"),
        (lambda: Matrix([[sympy.Symbol("e")]]), "RationalFunctions"),
        (lambda: Matrix([[1]], "ZZ"), "not an ordered group"),
        (lambda: Matrix.from_edges([(0, 1)]), "Edge 0"),
        (lambda: Matrix.from_edges([([], 1, 1)]), "label"),
        (lambda: Matrix([["1e999999999999"]]), "exponent"),
        (lambda: Matrix(looped(list)), "not a number"),
        (lambda: Matrix([looped(tuple)]), "not a number"),
        (lambda: Matrix([[doubled(30)]]), "limits"),
        (lambda: Matrix([[0] * 10**5] * 10**5), "limit"),
        (lambda: Matrix({(k, k): 1 for k in range(20_000)}).tolist(), "limit"),
    ],
)
def test_bad_input_names_the_place_or_the_limit(build, cause):
    with pytest.raises(InputError, match=cause):
        build()
