import csv
from itertools import islice

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse as sp

from ordgroups import (
    InputError,
    Matrix,
    NegativeEntryError,
    UnbalancedError,
    birkhoff_decomposition,
    birkhoff_terms,
    circuit_decomposition,
)
from tests.data import data_file, qoblib
from tests.oracles import nonzero, sum_of_circuits, sum_of_permutations


def matrix_market(name):
    return scipy.io.mmread(data_file(f"matrices/{name}.mtx"))


def test_japans_accounts_balance_exactly():
    with data_file("accounts/sam_japan_2005.csv").open(encoding="utf-8") as file:
        table = {row.pop("label"): row for row in csv.DictReader(file)}
    with pytest.raises(NegativeEntryError) as caught:
        circuit_decomposition(table)
    assert caught.value.cell == ("INV", "EXT")
    T = Matrix(table).reverse_negative()
    d = circuit_decomposition(T)
    assert sum_of_circuits(d) == T.entries
    assert not d.residual.entries
    assert d.verify()


@pytest.mark.parametrize(
    ("name", "tol", "most"), [("ethiopia_2022", None, 1e-4), ("philippines_2018", 5, 100)]
)
def test_rounded_accounts_leave_little(name, tol, most):
    frame = pd.read_csv(data_file(f"accounts/sam_{name}.csv"), index_col=1, thousands=",")
    frame = frame.dropna(how="all")
    for step, cause in (
        (lambda f: f.iloc[:, 1:], "text"),
        (lambda f: f.fillna(0), "fillna"),
        (lambda f: f.drop(index="total", columns="total"), "total"),
    ):
        with pytest.raises(InputError, match=cause):
            Matrix(frame)
        frame = step(frame)
    T = Matrix(frame).reverse_negative()
    with pytest.raises(UnbalancedError):
        circuit_decomposition(T, tol=0)
    d = circuit_decomposition(T, tol=tol)
    assert max(d.residual.entries.values()) <= most
    assert d.verify()
    assert sum_of_circuits(d) == (T - d.residual).entries


def test_course_ranks_add_up_with_one_unit_of_weight_a_student():
    counts = matrix_market("agh2003_rank_counts")
    d = birkhoff_decomposition(counts)
    assert sum_of_permutations(d) == nonzero(counts.toarray())
    assert d.verify()
    assert sum(term.weight for term in d) == 146


@pytest.mark.parametrize("kind", ["sparse", "dense"])
def test_qoblib_matrices_up_to_order_16_add_up(kind):
    matrices = [T for n in range(3, 17) for T in qoblib(n, kind)]
    assert len(matrices) == 140
    for T in matrices:
        d = birkhoff_decomposition(T)
        assert sum_of_permutations(d) == nonzero(T)
        assert d.verify()


def test_abilene_traffic_is_scheduled_in_its_largest_line_sum():
    traffic = matrix_market("abilene_t0").toarray()
    d = birkhoff_decomposition(traffic, partial=True)
    assert sum_of_permutations(d) == nonzero(traffic)
    assert d.verify()
    assert sum(term.weight for term in d) == max(*traffic.sum(0), *traffic.sum(1))
    assert circuit_decomposition(traffic, partial=True).verify()


def test_first_terms_of_olm5000_descend_and_fit():
    A = abs(sp.csr_array(matrix_market("olm5000")))
    r = np.ones(5000)
    for _ in range(1000):
        c = 1 / (A.T @ r)
        r = 1 / (A @ c)
    T = Matrix(sp.diags(r) @ A @ sp.diags(c))
    terms = list(islice(birkhoff_terms(T, tol=1e-5), 20))
    weights = [term.weight for term in terms]
    assert len(terms) == 20
    assert weights == sorted(weights, reverse=True)
    assert weights[-1] > 0
    assert all(sorted(term.permutation) == list(range(5000)) for term in terms)
    assert all(total <= T[cell] for cell, total in sum_of_permutations(terms).items())
