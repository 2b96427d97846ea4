"""Short cycles, judged by adding them up again, and by the length of a blind walk."""

import random
from statistics import mean

from ordgroups import circuit_decomposition
from tests.oracles import sum_of_circuits


def debts(seed, n, count):
    rng = random.Random(seed)
    return {(rng.randrange(n), rng.randrange(n)): rng.randrange(1, 99) for _ in range(count)}


def test_netting_gives_shorter_circuits_than_a_blind_walk():
    """A blind walk on n nodes closes a cycle of about √(πn/8) nodes, which is 20 here."""
    netted = circuit_decomposition(debts(0, 1000, 8000), partial=True, method="largest")
    assert mean(len(cycle) for _, cycle in netted) < 14


def test_netting_does_not_break_up_long_rings_that_cross():
    rng = random.Random(0)
    rings = [(rng.randrange(1, 10**6), rng.sample(range(4000), 30)) for _ in range(200)]
    assert len(circuit_decomposition(sum_of_circuits(rings), method="largest")) < 2 * len(rings)
