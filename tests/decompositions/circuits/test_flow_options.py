"""Paths and circuits: how few there are, and what floats and `tol` leave in the residual."""

import json
import pickle
import random
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest

from ordgroups import QQ, ZZ, InputError, Lex, Matrix, flow_decomposition
from tests.data import data_file
from tests.oracles import BareGroup, add_up

THREE_PATHS = {(5, 7): 70, (3, 4): 70, (0, 3): 70, (2, 4): 36, (0, 2): 36, (6, 7): 160}
THREE_PATHS |= {(1, 4): 124, (4, 5): 230, (5, 6): 160, (0, 1): 124}


def arcs(**values):
    """A flow whose nodes are letters, so that `st=1` is an arc from s to t."""
    return {tuple(arc): value for arc, value in values.items()}


def routes(d):
    return ["".join(nodes) for _, nodes in d]


def random_walks(rng, weight):
    """Weighted paths from 0 to 9, and a few closed walks."""
    walks = [[0, *sorted(rng.sample(range(1, 9), 3)), 9] for _ in range(rng.randint(1, 7))]
    rings = [rng.sample(range(10), 3) for _ in range(rng.choice([0, 0, 2]))]
    return [(weight(), walk) for walk in walks + [ring + ring[:1] for ring in rings]]


def flow_of(walks):
    return add_up((weight, pairwise(walk)) for weight, walk in walks)


def test_default_takes_no_more_paths_than_the_heaviest_exit_on_splice_graphs():
    genes = json.loads(data_file("flows/splice_graphs.json").read_text("utf-8"))
    assert sum(len(flow_decomposition(Matrix.from_edges(g["edges"]))) for g in genes) <= 2098


def test_default_prefers_an_exit_that_fits_exactly():
    d = flow_decomposition(arcs(sa=5, am=5, sb=4, bm=4, sc=3, cm=3, mx=7, xt=7, mt=5))
    assert routes(d) == ["samt", "sbmxt", "scmxt"]


def test_exit_may_fit_up_to_rounding():
    d = flow_decomposition(arcs(am=0.3, bm=0.5, mx=0.1 + 0.2, my=0.5))
    assert routes(d) == ["bmy", "amx"]


def test_fewest_finds_the_three_paths_that_were_added_up():
    assert flow_decomposition(THREE_PATHS, method="fewest").weights == (124, 70, 36)


def test_fewest_works_over_a_bare_group():
    d = flow_decomposition(THREE_PATHS, BareGroup(), method="fewest")
    assert [weight.n for weight in d.weights] == [124, 70, 36]


def test_lower_bound_counts_the_arcs_that_no_path_can_share():
    assert flow_decomposition(THREE_PATHS).lower_bound == 3


@pytest.mark.parametrize("option", [{"method": "largest"}, {"effort": -1}, {"tol": -1}])
def test_invalid_option_is_refused_by_name(option):
    with pytest.raises(InputError, match=next(iter(option))):
        flow_decomposition(THREE_PATHS, **option)


@pytest.mark.parametrize("method", ["greedy", "fewest"])
def test_rounded_sum_leaves_no_phantom_path(method):
    d = flow_decomposition(arcs(sa=0.1, sb=0.2, am=0.1, bm=0.2, mt=0.1 + 0.2), method=method)
    assert list(d) == [(QQ("0.2"), tuple("sbmt")), (QQ("0.1"), tuple("samt"))]
    assert dict(d.residual.entries) == arcs(mt=QQ("4e-17"))


def test_rounded_sum_leaves_no_phantom_circuit():
    d = flow_decomposition(arcs(ab=0.1 + 0.2, ba=0.3, bc=1.5, ca=1.5))
    assert routes(d) == ["bca", "ab"]


def test_long_rounded_sum_leaves_no_phantom_path():
    T = {(k, "m"): 0.1 for k in range(1000)} | arcs(mt=np.cumsum([0.1] * 1000)[-1])
    assert [nodes[-1] for _, nodes in flow_decomposition(T)] == ["t"] * 1000


def test_single_precision_has_its_own_rounding():
    T = np.float32([[0, 0, 0.1, 0], [0, 0, 0.6, 0], [0, 0, 0, 0.70000005], [0, 0, 0, 0]])
    assert len(flow_decomposition(T)) == 2


def test_floats_have_no_term_that_is_only_rounding():
    """The true weights are whole tenths, and so is whatever sums and differences make of them."""
    rng = random.Random(0)
    for _ in range(100):
        walks = random_walks(rng, lambda: rng.randint(1, 30) * 10 ** rng.randint(0, 4) / 10)
        d = flow_decomposition(flow_of(walks))
        assert min(d.weights) > 0.09
        assert {(nodes[0], nodes[-1]) for _, nodes in d.paths} == {(0, 9)}
        assert d.verify()


@pytest.mark.parametrize("seed", [2, 6, 16])
def test_search_adds_no_term_that_is_only_rounding(seed):
    rng = random.Random(seed)
    T = flow_of(random_walks(rng, lambda: rng.random() * 10 ** rng.randint(0, 3)))
    d = flow_decomposition(T, method="fewest", effort=0.05)
    assert min(d.weights) > 1e-9
    assert d.verify()


def test_search_recovers_as_many_paths_as_were_added_up_in_floats():
    rng = random.Random(0)
    walks = [(rng.random(), [-1, *sorted(rng.sample(range(12), 5)), 12]) for _ in range(8)]
    assert len(flow_decomposition(flow_of(walks), method="fewest", effort=0.05)) == 8


def test_floats_of_all_sizes_are_covered_almost_wholly_in_each_cell():
    rng = random.Random(1)
    for _ in range(100):
        walks = random_walks(rng, lambda: rng.random() * 10.0 ** rng.randint(-20, 20))
        T = flow_of((weight, walk[rng.randint(0, 1) :]) for weight, walk in walks)
        d = flow_decomposition(T)
        covered = flow_of([*d.paths, *((w, cycle + cycle[:1]) for w, cycle in d.circuits)])
        assert all(1 - 1e-5 < covered[cell] / QQ(x) <= 1 for cell, x in T.items())
        assert d.verify()


@pytest.mark.parametrize(
    ("T", "expected"),
    [
        (arcs(st=1e20, ab=1e-20), ["st", "ab"]),
        (arcs(sm=1.0, mt=1.0, mu=1e-20), ["smt", "smu"]),
        (arcs(sm=1.0, mt=1.0, xm=1e-20), ["smt", "xmt"]),
        (arcs(st=1.0, tu=1e-20), ["st", "stu"]),
        (arcs(st=1.0, su=1e-20), ["st", "su"]),
        (arcs(ab=1e20, ba=1e20, at=0.5), ["at", "ab"]),
        (arcs(sa=1e12 + 0.5, at=1e12), ["sat", "sa"]),
        (arcs(sa=1e15 + 1, at=1e15), ["sat", "sa"]),
        (arcs(sa=10**30 + 1, at=10**30), ["sat", "sa"]),
    ],
)
def test_true_small_flow_gets_its_path(T, expected):
    d = flow_decomposition(T)
    assert routes(d) == expected
    assert d.verify()


def test_zero_tol_takes_floats_as_exact():
    d = flow_decomposition(arcs(sm=0.3, mt=0.1 + 0.2), tol=0)
    assert (routes(d), len(d.residual.entries)) == (["smt", "mt"], 0)


@pytest.mark.parametrize(
    ("values", "group", "tol"),
    [
        ((10, 9), None, 1),
        ((1.1, 1.0), None, 0.1),
        (((1, 5), (1, 0)), Lex(ZZ, ZZ), (0, 5)),
        ((10, 9), BareGroup(), 1),
    ],
)
def test_node_within_tol_is_no_sink(values, group, tol):
    d = flow_decomposition(arcs(sa=values[0], at=values[1]), group, tol=tol)
    assert (routes(d), list(d.residual.entries)) == (["sat"], [("s", "a")])
    assert d.verify()


def test_tol_survives_pickling():
    assert pickle.loads(pickle.dumps(flow_decomposition(arcs(sa=10, at=9), tol=1))).verify()


@pytest.mark.parametrize("unit", [1, 0.1 + 0.2])
def test_tol_leaves_no_more_than_the_imbalances_within_it(unit):
    rng = random.Random(2)
    for _ in range(50):
        true = flow_of(random_walks(rng, lambda: rng.randint(1, 30)))
        T, surplus = {cell: (x + rng.randint(0, 1)) * unit for cell, x in true.items()}, Counter()
        for (u, v), x in T.items():
            surplus[u] += x
            surplus[v] -= x
        d = flow_decomposition(T, tol=2.5 * unit)
        ignored = sum(abs(x) for x in surplus.values() if abs(x) < 2.5 * unit)
        assert max(d.residual.entries.values(), default=0) <= ignored + 1e-12
        assert d.verify()
