"""Thirty false conjectures on integer matrices, for measuring how often a search refutes them.

Each takes the rows of a matrix, and is listed with one of at most five rows that refutes it. Every
third was kept aside while the strategies were tuned.
"""

from itertools import combinations, pairwise, permutations
from math import prod

from sympy import Matrix

from ordgroups import birkhoff_decomposition, circuit_decomposition


def transposed(A):
    return [list(column) for column in zip(*A)]


def times(A, B):
    return [[sum(x * y for x, y in zip(row, column)) for column in zip(*B)] for row in A]


def diagonals(A):
    return [[row[j] for row, j in zip(A, p)] for p in permutations(range(len(A)))]


def permanent(A):
    return sum(map(prod, diagonals(A)))


def entries(A):
    return [x for row in A for x in row]


def edges(A):
    """The positive entries off the main diagonal."""
    return {(i, j): x for i, row in enumerate(A) for j, x in enumerate(row) if x and i != j}


def circuits(A):
    """Every circuit of the support that is no loop, as a list of its edges."""
    support, nodes = edges(A), range(len(A))
    walks = (p for k in nodes[1:] for p in permutations(nodes, k + 1) if p[0] == min(p))
    closed = (list(pairwise((*p, p[0]))) for p in walks)
    return [cycle for cycle in closed if all(edge in support for edge in cycle)]


def out_degrees(A):
    return [sum(1 for j, x in enumerate(row) if x and i != j) for i, row in enumerate(A)]


# For matrices with equal line sums.


def n_permutations_suffice(A):
    return len(birkhoff_decomposition(A)) <= len(A)


def a_heaviest_diagonal_has_a_largest_entry(A):
    return max(diagonals(A), key=lambda d: (sum(d), max(d))).count(max(entries(A))) > 0


def a_heaviest_diagonal_is_positive(A):
    return not any(A[0]) or min(max(diagonals(A), key=lambda d: (sum(d), min(d)))) > 0


def every_weight_is_an_entry(A):
    return all(weight in entries(A) for weight, _ in birkhoff_decomposition(A))


def the_matrix_is_normal(A):
    return times(A, transposed(A)) == times(transposed(A), A)


def multiplying_by_the_transpose_lowers_the_permanent(A):
    return permanent(times(A, transposed(A))) <= sum(A[0]) ** len(A) * permanent(A)


def a_lightest_diagonal_has_a_least_entry(A):
    return min(min(diagonals(A), key=lambda d: (sum(d), min(d)))) == min(entries(A))


def a_singular_matrix_repeats_a_line(A):
    are_distinct = all(u != v for B in (A, transposed(A)) for u, v in combinations(B, 2))
    return not (are_distinct and any(A[0])) or Matrix(A).det() != 0


def a_diagonal_has_every_entry_above_a_share_of_one_in_n_plus_one(A):
    return (len(A) + 1) * max(map(min, diagonals(A))) >= sum(A[0])


def the_rows_hold_the_same_multisets_as_the_columns(A):
    return sorted(map(sorted, A)) == sorted(map(sorted, transposed(A)))


def a_diagonal_of_greatest_product_has_the_best_bottleneck(A):
    return min(max(diagonals(A), key=lambda d: (prod(d), min(d)))) == max(map(min, diagonals(A)))


def the_maxima_of_the_rows_fit_on_one_diagonal(A):
    return list(map(max, A)) in diagonals(A)


def the_fullest_line_counts_the_terms(A):
    fullest = max(sum(map(bool, line)) for line in (*A, *transposed(A)))
    return len(birkhoff_decomposition(A)) <= fullest


def a_diagonal_of_greatest_product_has_the_greatest_sum(A):
    return sum(max(diagonals(A), key=lambda d: (prod(d), sum(d)))) == max(map(sum, diagonals(A)))


def the_heaviest_weight_is_half_of_the_largest_entry(A):
    return 2 * max(map(min, diagonals(A))) >= max(entries(A))


def the_squared_eigenvalues_of_a_positive_matrix_outweigh_the_largest(A):
    square = times(A, A)
    return not all(entries(A)) or sum(square[i][i] for i in range(len(A))) >= sum(A[0]) ** 2


# For matrices in which each row has the sum of its column.


def n_circuits_suffice_beside_the_loops(A):
    return sum(len(cycle) > 1 for _, cycle in circuit_decomposition(A)) <= len(A)


def twice_n_circuits_suffice_beside_the_loops(A):
    return sum(len(cycle) > 1 for _, cycle in circuit_decomposition(A)) <= 2 * len(A) - 2


def a_heaviest_edge_lies_on_a_circuit_of_half_its_weight(A):
    support = edges(A)
    top = max(support.values(), default=0)
    weights = ([support[edge] for edge in cycle] for cycle in circuits(A))
    return not support or any(top in w and 2 * min(w) >= top for w in weights)


def two_successors_each_make_a_hamiltonian_circuit(A):
    return min(out_degrees(A)) < 2 or any(len(cycle) == len(A) for cycle in circuits(A))


def a_symmetric_support_makes_a_symmetric_matrix(A):
    return edges(A).keys() != edges(transposed(A)).keys() or transposed(A) == A


def a_busiest_node_touches_a_heaviest_edge(A):
    support = edges(A)
    through = [sum(row) - row[i] for i, row in enumerate(A)]
    heaviest = [edge for edge, x in support.items() if x == max(support.values())]
    return not support or any(through[i] == max(through) for edge in heaviest for i in edge)


def the_square_is_sum_symmetric(A):
    square = times(A, A)
    return list(map(sum, square)) == list(map(sum, transposed(square)))


def some_node_has_as_many_successors_as_predecessors(A):
    return any(p == q for p, q in zip(out_degrees(A), out_degrees(transposed(A))))


def without_two_way_edges_the_heaviest_weight_is_repeated(A):
    support = edges(A)
    weights = sorted(support.values())
    return any(edge[::-1] in support for edge in support) or weights[-1:] == weights[-2:-1]


def two_successors_each_make_a_two_way_edge(A):
    return min(out_degrees(A)) < 2 or any(edge[::-1] in edges(A) for edge in edges(A))


def some_circuit_has_equal_weights(A):
    support = edges(A)
    return not support or any(len({support[e] for e in cycle}) == 1 for cycle in circuits(A))


def a_widest_circuit_is_within_one_of_the_shortest(A):
    found = [(-min(edges(A)[edge] for edge in cycle), len(cycle)) for cycle in circuits(A)]
    return not found or min(found)[1] <= 1 + min(length for _, length in found)


def every_weight_of_a_circuit_is_an_entry(A):
    return all(weight in entries(A) for weight, _ in circuit_decomposition(A))


def the_transpose_takes_as_many_circuits(A):
    return len(circuit_decomposition(A)) == len(circuit_decomposition(transposed(A)))


# A row is written as its entries, each a digit in base 36.
EQUAL_LINE_SUMS = {
    n_permutations_suffice: "112 220 112",
    a_heaviest_diagonal_has_a_largest_entry: "0322 4003 0232 3220",
    a_heaviest_diagonal_is_positive: "0e236 h0080 0038e 88603 03e62",
    every_weight_is_an_entry: "115 331 331",
    the_matrix_is_normal: "002 110 110",
    multiplying_by_the_transpose_lowers_the_permanent: "0011 0101 1010 1100",
    a_lightest_diagonal_has_a_least_entry: "1241 4103 1232 2312",
    a_singular_matrix_repeats_a_line: "102 120 111",
    a_diagonal_has_every_entry_above_a_share_of_one_in_n_plus_one: "1113 1131 1122 3300",
    the_rows_hold_the_same_multisets_as_the_columns: "024 321 321",
    a_diagonal_of_greatest_product_has_the_best_bottleneck: "035 530 323",
    the_maxima_of_the_rows_fit_on_one_diagonal: "022 211 211",
    the_fullest_line_counts_the_terms: "022 211 211",
    a_diagonal_of_greatest_product_has_the_greatest_sum: "869 19d e81",
    the_heaviest_weight_is_half_of_the_largest_entry: "0003 0120 1110 2100",
    the_squared_eigenvalues_of_a_positive_matrix_outweigh_the_largest: "112 211 121",
}
SUM_SYMMETRIC = {
    n_circuits_suffice_beside_the_loops: "012 201 120",
    twice_n_circuits_suffice_beside_the_loops: "0112 1011 2201 1030",
    a_heaviest_edge_lies_on_a_circuit_of_half_its_weight: "0111 0010 3000 0010",
    two_successors_each_make_a_hamiltonian_circuit: "00011 00110 10001 11000 01100",
    a_symmetric_support_makes_a_symmetric_matrix: "012 201 120",
    a_busiest_node_touches_a_heaviest_edge: "0022 2010 0300 2000",
    the_square_is_sum_symmetric: "001 101 020",
    some_node_has_as_many_successors_as_predecessors: "0002 0020 1100 1100",
    without_two_way_edges_the_heaviest_weight_is_repeated: "0001 0001 1100 0020",
    two_successors_each_make_a_two_way_edge: "00110 10001 01010 01001 10100",
    some_circuit_has_equal_weights: "001 101 020",
    a_widest_circuit_is_within_one_of_the_shortest: "0002 2000 0201 0030",
    every_weight_of_a_circuit_is_an_entry: "013 301 130",
    the_transpose_takes_as_many_circuits: "01010 00200 10010 01001 10000",
}
