"""The searches that the verifiers make for a missed term, and their limit on endless input."""

import random
from itertools import permutations, product, repeat

import numpy as np
import pytest

from ordgroups import (
    InputError,
    verify_circuits,
)
from ordgroups._support import limits
from ordgroups.decompositions.verifiers import has_cycle, has_perfect_matching


def test_endless_terms_are_bad_input(monkeypatch):
    monkeypatch.setattr(limits, "LINES", 10)
    with pytest.raises(InputError, match="terms"):
        verify_circuits([[1]], repeat((0, (0,))))


def test_cycle_is_found_just_where_the_adjacency_matrix_is_not_nilpotent():
    for bits in product([0, 1], repeat=9):
        A = np.reshape(bits, (3, 3))
        assert has_cycle(zip(*A.nonzero())) == (A @ A @ A).any()


@pytest.mark.parametrize("n", range(6))
def test_perfect_matching_is_found_just_where_some_permutation_fits(n):
    rng, orders = random.Random(n), [set(enumerate(p)) for p in permutations(range(n))]
    for _ in range(100):
        cells = rng.sample(list(product(range(n), repeat=2)), (n * n + rng.randrange(2)) // 2)
        assert has_perfect_matching(cells, n) == any(map(set(cells).issuperset, orders))
