"""The lower bound on the number of paths and circuits, with no known answer to stop it early."""

import json
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import nnls

from ordgroups._inputs.table import Table
from ordgroups.decompositions.fewest.lower_bounds import (
    most_disjoint_blocks,
    walk_count_lower_bound,
)
from ordgroups.errors import UndecidedError
from tests.data import data_file
from tests.oracles import Bare


def add_up(terms):
    """The flow of pairs (weight, nodes). A circuit ends with its first node again."""
    flow = Counter()
    for weight, nodes in terms:
        for arc in pairwise(nodes):
            flow[arc] += weight
    return dict(flow)


def bound(flow, zero=0, enough=10**9):
    nodes = range(max(map(max, flow)) + 1)
    table = Table(nodes, nodes, [i for i, _ in flow], [j for _, j in flow], [*flow.values()])
    return walk_count_lower_bound(table, zero, enough)


def random_flow(seed, kind, size, count, largest):
    rng, terms = random.Random(seed), []
    for _ in range(count):
        nodes = rng.sample(range(size), rng.randint(2, size))
        if kind == "acyclic":
            nodes.sort()
        elif kind == "balanced" or rng.random() < 0.5:
            nodes.append(nodes[0])
        terms.append((rng.randint(1, largest), nodes))
    return add_up(terms)


def possible_terms(flow):
    """The arcs of each circuit, and of each simple path from a surplus to a deficit."""
    graph, surplus = nx.DiGraph(list(flow)), Counter()
    for (tail, head), amount in flow.items():
        surplus[tail] += amount
        surplus[head] -= amount
    walks = [[*cycle, cycle[0]] for cycle in nx.simple_cycles(graph)]
    for source, sink in permutations(graph, 2):
        if surplus[source] > 0 > surplus[sink]:
            walks += nx.all_simple_paths(graph, source, sink)
    return [set(pairwise(walk)) for walk in walks]


def fewest_terms(flow):
    """Try every set of terms, the smallest first, with any nonnegative real weights."""
    terms, target = possible_terms(flow), np.array([*flow.values()], float)
    for k in range(1, len(terms) + 1):
        for chosen in combinations(terms, k):
            if len(set().union(*chosen)) == len(flow):
                columns = np.array([[arc in term for term in chosen] for arc in flow], float)
                if nnls(columns, target)[1] < 1e-7:
                    return k


@pytest.mark.parametrize("kind", ["acyclic", "balanced", "mixed"])
def test_bound_never_passes_the_optimum_of_exhaustive_search(kind):
    for seed in range(40):
        flow = random_flow(seed, kind, 5 if kind == "acyclic" else 4, 2 + seed % 4, 3 + seed)
        assert bound(flow) <= fewest_terms(flow), flow


def test_bound_never_passes_a_planted_number_of_circuits():
    for seed in range(30):
        assert bound(random_flow(seed, "balanced", 10, 6, [4, 10**6][seed % 2])) <= 6


def test_bound_on_an_acyclic_flow_is_at_least_the_largest_antichain():
    for seed in range(30):
        flow = random_flow(seed, "acyclic", 7, 4, 1)
        order = nx.line_graph(nx.DiGraph(list(flow)))
        assert bound(flow, enough=0) >= max(map(len, nx.antichains(order))), flow


def test_bounds_add_up_across_a_cut_node():
    triangles = [*permutations([0, 1, 2], 2), *permutations([2, 3, 4], 2)]
    flow = {arc: 1 if 0 in arc or 1 in arc else 2 for arc in triangles}
    flow |= dict.fromkeys(permutations([4, 5, 6], 2), 3)
    assert bound(flow) == 6


def test_paths_that_end_at_different_deficits_are_counted():
    assert bound({(0, 1): 3, (1, 2): 2, (2, 3): 1}) == 3


@pytest.mark.parametrize(
    ("entering", "leaving", "fewest"),
    [([1, 4], [2, 3], 3), ([1, 4], [4, 1], 2), ([1, 10, 100], [30, 37, 44], 5)],
)
@pytest.mark.parametrize("element", [int, Bare, lambda n: Fraction(n, 7)])
def test_amounts_that_do_not_match_at_a_node_need_more_paths(entering, leaving, fewest, element):
    flow = {(1 + k, 0): element(x) for k, x in enumerate(entering)}
    flow |= {(0, 5 + k): element(x) for k, x in enumerate(leaving)}
    assert bound(flow, element(0)) == fewest


def test_sixteen_different_entries_need_five_weights():
    # Stages in series, each of which splits 31 in two. The weights 1, 2, 4, 8 and 16 suffice.
    flow = {}
    for x in range(1, 9):
        flow |= {(2 * x, 2 * x + 1): x, (2 * x + 1, 2 * x + 2): x, (2 * x, 2 * x + 2): 31 - x}
    assert bound(flow) == 5


def test_cut_that_is_wider_than_any_node_is_found():
    layers = [[0, 1], [2, 3, 4], [5, 6, 7], [8, 9]]
    arcs = [arc for pair in pairwise(layers) for arc in product(*pair)]
    flow = {(i, j): 2 if i in layers[1] else 3 for i, j in arcs}
    assert bound(flow, enough=0) == 9


def test_surplus_of_undecided_sign_leaves_the_longest_row():
    class Opaque(int):
        def __radd__(self, other):
            raise UndecidedError("The sign is not known.")

    assert bound({(0, 1): Opaque(1), (0, 2): Opaque(1), (3, 4): Opaque(1)}) == 2


def test_count_of_disjoint_blocks_agrees_with_trying_every_assignment():
    rng = random.Random(0)
    for _ in range(40):
        first, second = (sorted(rng.choices(range(1, 8), k=k)) for k in (4, 2))
        signed, most = [*first, *(-x for x in second)], 0
        for blocks in product(range(3), repeat=6):  # Block 0 holds the entries that are not used.
            used = set(blocks) - {0}
            if all(sum(x for x, b in zip(signed, blocks) if b == k) == 0 for k in used):
                most = max(most, len(used))
        assert most_disjoint_blocks(first, second, 9, [10**6]) == most, (first, second)


def test_spent_budget_never_undercounts_blocks():
    assert most_disjoint_blocks([1, 2, 4, 8], [3, 12], 9, [0]) == 2


def test_bound_is_the_published_optimum_of_every_splice_graph():
    genes = json.loads(data_file("flows/splice_graphs.json").read_text("utf-8"))
    found = [bound({(i, j): x for i, j, x in gene["edges"]}) for gene in genes]
    assert found == [gene["optimum"] for gene in genes]
