"""The same jobs with the usual tools. They check nothing, and convert only what they must."""

import numpy as np
import ot
import rustworkx as rx
from scipy.optimize import linear_sum_assignment


def birkhoff_by_assignment(A):
    left, terms = A.astype(float), []
    left[left == 0] = -np.inf
    for_all_rows = np.arange(len(A))
    while left[0].max() > 0:
        columns = linear_sum_assignment(left, maximize=True)[1]
        taken = left[for_all_rows, columns]
        weight = taken.min()
        left[for_all_rows, columns] = np.where(taken > weight, taken - weight, -np.inf)
        terms.append((weight, columns))
    return terms


def birkhoff_by_colouring(S):
    n, cells = S.shape[0], S.tocoo()
    graph = rx.PyGraph()
    graph.add_nodes_from(range(2 * n))
    edges = list(zip(cells.row.tolist(), (cells.col + n).tolist()))
    graph.add_edges_from_no_data(edges)
    permutations = {}
    for edge, colour in rx.graph_bipartite_edge_color(graph).items():
        if colour not in permutations:
            permutations[colour] = [None] * n
        row, column = edges[edge]
        permutations[colour][row] = column - n
    return list(permutations.values())


def circuits_by_search(data):
    if isinstance(data, dict):
        left = dict(data)
    else:
        rows, columns = np.nonzero(data)
        left = dict(zip(zip(rows.tolist(), columns.tolist()), data[rows, columns].tolist()))
    graph, terms = rx.PyDiGraph(), []
    graph.extend_from_edge_list(list(left))
    for node in graph.node_indices():
        while cycle := list(rx.digraph_find_cycle(graph, node)):
            weight = min(left[edge] for edge in cycle)
            for edge in cycle:
                left[edge] -= weight
                if not left[edge]:
                    graph.remove_edge(*edge)
            terms.append((weight, [edge[0] for edge in cycle]))
    return terms


def treatment_by_transport(values, potencies, quantities, member):
    plan = ot.emd_1d(
        values, np.array(potencies, float), None, np.array(quantities) / len(values), dense=False
    )
    return int(plan.col[plan.row == member][plan.data[plan.row == member].argmax()])
