"""`circuit_decomposition`, judged by adding its terms up again, and by their length."""

import gc
import random
from fractions import Fraction
from statistics import mean

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ordgroups import (
    QQ,
    ZZ,
    InputError,
    Lex,
    Matrix,
    NegativeEntryError,
    UnbalancedError,
    circuit_decomposition,
)
from ordgroups.testing import groups, sum_symmetric_matrices
from tests.oracles import Bare, BareGroup, nonzero, random_permutation_sum, sum_of_circuits


@given(groups().flatmap(sum_symmetric_matrices))
def test_circuits_add_up_within_the_bounds(T):
    d, n = circuit_decomposition(T), len(T.rows)
    assert sum_of_circuits(d, T.group.zero) == T.entries
    assert d.lower_bound <= len(d) <= min(len(T.entries), n * n - n + 1)
    assert all(weight > 0 for weight, _ in d)
    assert all(len(set(cycle)) == len(cycle) for _, cycle in d)
    assert not d.residual.entries
    assert d.verify()


@pytest.mark.parametrize("largest", [1, 10**6])
def test_dense_matrix_gets_one_answer_in_every_representation(largest):
    rows = random_permutation_sum(random.Random(1), 32, 80, largest)
    d = circuit_decomposition(rows)
    assert sum_of_circuits(d) == nonzero(rows)
    assert [w for w, _ in d] == sorted((w for w, _ in d), reverse=True)
    assert [(w.n, c) for w, c in circuit_decomposition(rows, BareGroup())] == list(d)
    for denominator in (7, 3**2000):
        scaled = [[Fraction(x, denominator) for x in row] for row in rows]
        assert [(w * denominator, c) for w, c in circuit_decomposition(scaled)] == list(d)


def test_bare_class_verifies():
    d = circuit_decomposition([[Bare(1), Bare(2)], [Bare(2), Bare(0)]], BareGroup())
    assert d.verify()
    assert d.lower_bound == 2


def test_entry_that_the_group_refuses_is_named_with_the_reason():
    with pytest.raises(InputError, match=r"\(0, 0\).*no integer"):
        circuit_decomposition([["a"]], BareGroup())


def test_infinitesimal_entry_gets_its_own_circuit():
    G = Lex(ZZ, ZZ)
    d = circuit_decomposition(
        {(0, 1): (1, -999), (1, 0): (1, -1000), (1, 2): (0, 1), (2, 0): (0, 1)}
    )
    assert list(d) == [(G((1, -1000)), (0, 1)), (G((0, 1)), (0, 1, 2))]


@pytest.mark.parametrize(
    ("T", "terms"),
    [
        (
            {(0, 1): 0.3, (1, 0): 0.1, (1, 2): 0.2, (2, 0): 0.2},
            [(QQ("1/5"), (0, 1, 2)), (QQ("1/10"), (0, 1))],
        ),
        (Matrix.from_edges([(0, 1, 1), (0, 1, 2), (1, 0, 3)]), [(3, (0, 1))]),
        ([[1]], [(1, (0,))]),
        ([], []),
        ([[]], []),
        ({}, []),
        ([[0, 0], [0, 0]], []),
    ],
)
def test_known_answer(T, terms):
    d = circuit_decomposition(T)
    assert list(d) == terms
    assert not d.residual.entries


def test_term_gives_its_mapping():
    (term,) = circuit_decomposition({("b", "a"): 2, ("a", "c"): 2, ("c", "b"): 2})
    assert (term.weight, term.cycle) == (2, ("b", "a", "c"))
    assert term.mapping == {"b": "a", "a": "c", "c": "b"}


def test_partial_leaves_what_does_not_balance():
    d = circuit_decomposition({(0, 1): 10, (1, 2): 5, (2, 0): 7}, partial=True)
    assert list(d) == [(5, (0, 1, 2))]
    assert d.residual.entries == {(0, 1): 5, (2, 0): 2}


@given(st.integers(1, 20), st.integers(1, 20), st.integers(0, 10**6))
def test_partial_residual_is_acyclic(m, n, seed):
    rng = random.Random(seed)
    rows = [[rng.choice([0, 1, 2, 50]) for _ in range(n)] for _ in range(m)]
    d = circuit_decomposition(rows, partial=True)
    assert nx.is_directed_acyclic_graph(nx.DiGraph(list(d.residual.entries)))
    assert sum_of_circuits(d) == (Matrix(rows) - d.residual).entries
    assert d.verify()


def test_one_cycle_through_5000_nodes_needs_no_recursion():
    n = 5000
    T = {(k, (k + 1) % n): 2 for k in range(n)} | {(k, k): 1 for k in range(n)}
    d = circuit_decomposition(T)
    assert len(d) == n + 1
    assert d[0] == (2, tuple(range(n)))


def test_negative_entry_is_refused_with_its_cell():
    with pytest.raises(NegativeEntryError, match="reverse_negative") as caught:
        circuit_decomposition({("a", "a"): 1, ("a", "b"): -1, ("b", "a"): -1}, partial=True)
    assert caught.value.cell == ("a", "b")


def test_imbalance_is_refused_with_its_lines_and_the_tol_that_accepts_it():
    T = {("a", "b"): "1.003", ("b", "a"): "1.001", ("b", "c"): "0.003", ("d", "d"): 1}
    with pytest.raises(UnbalancedError, match=r"'c'.* 0 .* 0\.003") as caught:
        circuit_decomposition(T, tol="0.002")
    assert caught.value.lines == ("c", "a", "b")
    assert "tol=0.003 " in str(caught.value)
    assert "['c']" in str(caught.value)
    assert circuit_decomposition(T, tol=caught.value.tol).verify()


def test_non_square_list_is_refused():
    with pytest.raises(InputError, match="square.*from_edges"):
        circuit_decomposition([(0, 1, 5), (1, 0, 5)])


@pytest.mark.parametrize("was_on", [True, False])
def test_cycle_collector_is_left_as_it_was_even_after_an_error(was_on):
    (gc.enable if was_on else gc.disable)()
    try:
        with pytest.raises(InputError):
            circuit_decomposition([[-1]])
        assert gc.isenabled() == was_on
    finally:
        gc.enable()


def debts(seed, n, count):
    rng = random.Random(seed)
    return {(rng.randrange(n), rng.randrange(n)): rng.randrange(1, 99) for _ in range(count)}


def test_netting_gives_shorter_circuits_than_a_blind_walk():
    """A blind walk on n nodes closes a cycle of about √(πn/8) nodes, which is 20 here."""
    netted = circuit_decomposition(debts(0, 1000, 8000), partial=True, method="largest")
    assert mean(len(cycle) for _, cycle in netted) < 14


def test_netting_does_not_break_up_long_rings_that_cross():
    rng = random.Random(0)
    rings = [(rng.randrange(1, 10**6), rng.sample(range(4000), 30)) for _ in range(200)]
    assert len(circuit_decomposition(sum_of_circuits(rings), method="largest")) < 2 * len(rings)
