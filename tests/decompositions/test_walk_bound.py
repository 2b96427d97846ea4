"""The lower bound on the number of paths and circuits."""

from collections import Counter
from itertools import pairwise

from ordgroups import circuit_decomposition


def add_up(terms):
    """The flow of pairs (weight, nodes). A circuit ends with its first node again."""
    flow = Counter()
    for weight, nodes in terms:
        for arc in pairwise(nodes):
            flow[arc] += weight
    return dict(flow)


def test_separate_circuits_and_loops_add_up():
    flow = add_up([(1, [0, 1, 0]), (1, [1, 2, 1]), (1, [3, 4, 3]), (1, [5, 5])])
    assert circuit_decomposition(flow).lower_bound == 4
