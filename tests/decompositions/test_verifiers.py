import numpy as np
import pytest

from ordgroups import (
    ZZ,
    BirkhoffDecomposition,
    CircuitDecomposition,
    InputError,
    Matrix,
    Reversed,
    VerificationError,
    verify_birkhoff,
    verify_circuits,
)

T = [[1, 2], [2, 1]]


def test_anyones_answer_is_accepted():
    assert verify_circuits(T, [("1/2", [1, 0]), (1.5, (0, 1)), (1, [0]), (1, [1]), (0, [0])])
    assert verify_birkhoff(T, iter([(2, np.array([1, 0])), (1, range(2))]))
    assert verify_circuits({("a", "b"): 1, ("b", "a"): 1}, [(1, ["b", "a"])])
    assert verify_birkhoff([], []) and verify_birkhoff([[2, 1]], [(2, [0]), (1, [1])])


@pytest.mark.parametrize(
    ("terms", "fault"),
    [
        ([(3, (0, 1)), (-1, (0, 1)), (1, (0,)), (1, (1,))], "Term 1 has the negative weight -1"),
        ([(1, (0, 1, 0, 1)), (1, (0,)), (1, (1,))], "repeats a node"),
        ([(2, (0, 1)), (1, (0,))], r"wrong at \(1, 1\): the terms give 0, and the matrix has 1"),
        ([(2, (0, 1)), (1, (0,)), (2, (1,))], r"wrong at \(1, 1\)"),
        ([(1, (0, 2))], "2, which is not a node"),
        ([(1, ([],))], "not a node"),
        ([(1, ())], "empty cycle"),
        ([(1, 0)], "no pair"),
        ([("x", (0,))], "no pair"),
        ([5], "no pair"),
    ],
)
def test_wrong_circuits_are_rejected(terms, fault):
    with pytest.raises(VerificationError, match=fault):
        verify_circuits(T, terms)


@pytest.mark.parametrize(
    ("terms", "fault"),
    [
        ([(3, (1, 0)), (-1, (1, 0)), (1, (0, 1))], "negative weight"),
        ([(1, (0, 0)), (1, (1, 1)), (1, (1, 0))], "not a permutation"),
        ([(2, (-1, 0)), (1, (0, 1))], "not a permutation"),
        ([(2, (1, 2))], "not a permutation"),
        ([(2, (1.0, 0))], "not a permutation"),
        ([(2, (1,))], "not a permutation"),
        ([(2, (1, 0)), (1, (0, None)), (1, (None, 1))], "not a permutation"),
        ([(2, (1, 0))], "sum is wrong"),
    ],
)
def test_wrong_permutations_are_rejected(terms, fault):
    with pytest.raises(VerificationError, match=fault):
        verify_birkhoff(T, terms)


def test_term_on_a_zero_cell_is_rejected():
    with pytest.raises(VerificationError, match=r"\(0, 0\)"):
        verify_circuits([[0]], [(1, (0,))])


def test_named_group_binds_the_weights():
    with pytest.raises(VerificationError, match="whole"):
        verify_circuits([[1]], [(0.5, (0,)), (0.5, (0,))], ZZ)
    with pytest.raises(VerificationError, match="whole"):
        verify_birkhoff([[1]], [(0.5, (0,)), (0.5, (0,))], ZZ)
    assert verify_birkhoff([[-1]], [(-1, (0,))], Reversed(ZZ))
    with pytest.raises(InputError):
        verify_circuits([[1]], None)


@pytest.mark.parametrize("kind", [CircuitDecomposition, BirkhoffDecomposition])
@pytest.mark.parametrize(
    ("terms", "residual", "fault"),
    [
        ([(2, (0,)), (0, (0,))], 0, "weight zero"),
        ([(3, (0,))], -1, "residual is negative"),
        ([(1, (0,))], 0, "sum is wrong"),
        ([(2, (0,))], 1, "sum is wrong"),
    ],
)
def test_result_checks_itself(kind, terms, residual, fault):
    with pytest.raises(VerificationError, match=fault):
        kind(Matrix([[2]]), terms, Matrix([[residual]])).verify()


@pytest.mark.parametrize("partial", [False, True])
def test_result_rejects_needlessly_partial_terms(partial):
    terms = [(1, (0, None)), (1, (None, 1))]
    with pytest.raises(VerificationError, match="not a permutation"):
        BirkhoffDecomposition(Matrix([[1, 0], [0, 1]]), terms, Matrix([]), partial).verify()
