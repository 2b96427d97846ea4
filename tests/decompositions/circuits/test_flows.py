"""The largest circulation, and paths with circuits."""

import pickle
import random
from itertools import pairwise, permutations, product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linprog
from scipy.sparse import block_diag

from ordgroups import (
    QQ,
    ZZ,
    InputError,
    Lex,
    Matrix,
    NegativeEntryError,
    UnbalancedError,
    VerificationError,
    circuit_decomposition,
    flow_decomposition,
)
from tests.data import data_file
from tests.oracles import BareGroup, add_up, nonzero, sum_of_circuits

matrices = st.integers(1, 6).flatmap(
    lambda n: st.lists(
        st.lists(st.integers(0, 9) | st.just(0), min_size=n, max_size=n), min_size=n, max_size=n
    )
)


def largest(T, group=None):
    return circuit_decomposition(T, group, partial=True, method="largest")


def test_long_ring_beats_the_short_one():
    T = {(0, 1): 1, (1, 0): 1, (1, 2): 1, (2, 0): 1}
    assert list(largest(T)) == [(1, (0, 1, 2))]
    assert largest(T).verify()


def test_default_method_gives_no_potentials():
    assert circuit_decomposition([[0, 2], [1, 0]], partial=True).potentials is None


def test_netting_what_does_not_balance_needs_partial():
    with pytest.raises(UnbalancedError):
        circuit_decomposition([[0, 2], [1, 0]], method="largest")


def test_unknown_method_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match="'largest'"):
        circuit_decomposition([[0, 2], [1, 0]], method="best")


@pytest.fixture(scope="module")
def netted():
    rng, found = random.Random(0), []
    for k in range(150):
        n, entries = 1 + k % 6, [0] * rng.choice([0, 5, 20]) + [*range(10)]
        rows = [rng.choices(entries, k=n) for _ in range(n)]
        found.append((rows, largest(rows)))
    return found


def test_netting_agrees_with_a_linear_programme(netted):
    """One programme has a block for each matrix, so its optimum is optimal in every block."""
    sizes = [len(rows) for rows, _ in netted]
    balance = block_diag(
        [np.kron(np.eye(n), np.ones(n)) - np.kron(np.ones(n), np.eye(n)) for n in sizes]
    )
    bounds = [(0, x) for rows, _ in netted for row in rows for x in row]
    best = linprog([-1] * len(bounds), A_eq=balance, b_eq=[0] * sum(sizes), bounds=bounds).x
    blocks = np.split(best, np.cumsum(np.square(sizes)))
    for (_, d), block in zip(netted, blocks):
        assert sum(sum_of_circuits(d).values()) == pytest.approx(block.sum())
        assert d.verify()


def test_netting_gets_the_same_answer_over_a_bare_group(netted):
    for rows, d in netted:
        assert [(w.n, c) for w, c in largest(rows, BareGroup())] == list(d)


@given(st.lists(st.tuples(st.integers(0, 2), st.integers(0, 1)), min_size=6, max_size=6))
def test_netting_over_lex_agrees_with_brute_force(pairs):
    """In base 10 the few sums never carry, and the optimum is at whole numbers."""
    T = dict(zip(permutations(range(3), 2), pairs))
    a = {cell: 10 * high + low for cell, (high, low) in T.items()}

    def cleared(turn):  # That much one way round, and all that can go back and forth.
        ring = [(0, 1), (1, 2), (2, 0)] if turn >= 0 else [(1, 0), (2, 1), (0, 2)]
        both = [min(a[u, v] - abs(turn), a[v, u]) for u, v in ring]
        return 3 * abs(turn) + 2 * sum(both) if min(both) >= 0 else 0

    G = Lex(ZZ, ZZ)
    high, low = sum(sum_of_circuits(largest(T, G), G.zero).values(), G.zero)
    assert 10 * high + low == max(map(cleared, range(-21, 22)))


def test_made_up_invoices_clear_as_much_as_networkx_and_or_tools_find():
    d = largest(Matrix.from_edges(pd.read_csv(data_file("synthetic/invoices.csv")), weight="cents"))
    assert sum(weight * len(cycle) for weight, cycle in d) == 1_022_272_444
    assert d.verify()


def test_floats_are_netted_exactly():
    d = largest([[0, 0.1 + 0.2, -1e-18], [0.3, 0, 1.5], [0.7, 0, 0]])
    assert d.verify()
    assert sum(w * len(c) for w, c in d) == 3 * QQ(0.1 + 0.2)


def test_wrong_potentials_prove_nothing():
    d = circuit_decomposition({(0, 1): 1, (1, 0): 1, (1, 2): 1, (2, 0): 1}, partial=True)
    for levels in product(range(-2, 3), repeat=3):
        with pytest.raises(VerificationError, match="potentials"):
            type(d)(d.matrix, d, d.residual, dict(enumerate(levels))).verify()


@pytest.fixture(scope="module")
def two_paths():
    return flow_decomposition({("s", "a"): 3, ("a", "t"): 2, ("a", "b"): 1, ("b", "t"): 1})


def test_flow_from_a_source_to_a_sink(two_paths):
    assert two_paths.paths == ((2, ("s", "a", "t")), (1, ("s", "a", "b", "t")))
    assert two_paths.circuits == ()


def test_flow_survives_pickling(two_paths):
    assert pickle.loads(pickle.dumps(two_paths)) == two_paths


def test_plot_of_a_flow_is_not_empty(two_paths):
    assert two_paths.plot().patches


def test_paths_are_typeset_with_arrows(two_paths):
    assert r"\to" in two_paths._repr_latex_()


@given(matrices)
def test_paths_and_circuits_leave_nothing(rows):
    d, surplus = flow_decomposition(rows), np.sum(rows, 1) - np.sum(rows, 0)
    steps = [(w, pairwise(p)) for w, p in d.paths] + [
        (w, pairwise(c + c[:1])) for w, c in d.circuits
    ]
    assert add_up(steps) == nonzero(rows)
    assert d.verify()
    assert all(surplus[nodes[0]] > 0 > surplus[nodes[-1]] for _, nodes in d.paths)
    assert len(flow_decomposition(rows, BareGroup())) == len(d)


def test_negative_flow_is_refused_with_its_cell():
    with pytest.raises(NegativeEntryError, match=r"\(0, 1\)"):
        flow_decomposition([[0, -1], [0, 0]])


def test_flow_that_is_not_square_is_refused():
    with pytest.raises(InputError, match="square"):
        flow_decomposition([[0, 1]])
