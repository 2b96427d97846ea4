"""`method="fewest"` for circuits and flows. The oracles are planted sums and NetworkX."""

from itertools import pairwise

import networkx as nx
import pytest

from ordgroups.decompositions.algorithms.contraction import ContractedGraph
from tests.decompositions.circuits.test_fewest_walks import planted_cycles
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
