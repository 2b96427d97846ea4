"""Seeded inputs. Ours and the peer start from the same object."""

import random

import numpy as np
import scipy.sparse as sp


def dense_permutation_sum(n, terms):
    rng, A = np.random.default_rng(0), np.zeros((n, n), np.int64)
    for _ in range(terms):
        A[np.arange(n), rng.permutation(n)] += rng.integers(1, 10**6)
    return A


def sparse_permutation_sum(n, terms):
    rng = np.random.default_rng(0)
    columns = np.concatenate([rng.permutation(n) for _ in range(terms)])
    weights = np.repeat(rng.integers(1, 10**6, terms), n)
    return sp.csr_array((weights, (np.tile(np.arange(n), terms), columns)))


def regular(n, degree):
    """A random 0/1 matrix with that many ones in each line."""
    rng, cells = random.Random(0), set()
    for _ in range(degree):
        order = rng.sample(range(n), n)
        while clashes := [i for i in range(n) if (i, order[i]) in cells]:
            for i in clashes:
                k = rng.randrange(n)
                order[i], order[k] = order[k], order[i]
        cells.update(enumerate(order))
    return sp.csr_array((np.ones(len(cells), int), tuple(zip(*cells))))


def short_cycles(nodes, edges):
    """Cycles of 2 to 8 nodes with weights below 10⁶, as a shuffled dict."""
    rng, flows = random.Random(0), {}
    while len(flows) < edges:
        cycle, weight = rng.sample(range(nodes), rng.randint(2, 8)), rng.randrange(1, 10**6)
        for edge in zip(cycle, cycle[1:] + cycle[:1]):
            flows[edge] = flows.get(edge, 0) + weight
    return dict(rng.sample(list(flows.items()), len(flows)))


def floats(n):
    return np.random.default_rng(0).random(n)
