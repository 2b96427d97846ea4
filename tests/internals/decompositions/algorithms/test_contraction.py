"""Contraction and biconnected components. The oracle is NetworkX."""

from itertools import pairwise

import networkx as nx
import pytest

from ordgroups.decompositions.algorithms.contraction import ContractedGraph, biconnected_components
from tests.decompositions.fewest.test_cycle_search import planted_cycles
from tests.oracles import sum_of_circuits


@pytest.mark.parametrize("seed", range(10))
def test_contraction_keeps_the_cycles(seed):
    def arcs_of(cycle):
        return frozenset(pairwise([*cycle, cycle[0]]))

    arcs = list(sum_of_circuits(planted_cycles(seed, nodes=7, count=3)))
    contracted = ContractedGraph(arcs, keep=0)
    halves = nx.DiGraph()  # Each arc becomes a node, since some are parallel.
    for arc, (tail, head) in contracted.arcs.items():
        nx.add_path(halves, [str(tail), arc, str(head)])
    cycles = ([arc for arc in cycle if isinstance(arc, int)] for cycle in nx.simple_cycles(halves))
    found = {arcs_of(contracted.nodes_of(cycle)) for cycle in cycles}
    assert found == set(map(arcs_of, nx.simple_cycles(nx.DiGraph(arcs))))


def test_biconnected_components_agree_with_networkx():
    for seed in range(30):
        graph = nx.gnm_random_graph(12, 14, seed)
        found = biconnected_components([(i, j, 1) for i, j in graph.edges])
        assert {frozenset(frozenset(arc[:2]) for arc in part) for part in found} == {
            frozenset(map(frozenset, part)) for part in nx.biconnected_component_edges(graph)
        }
