"""The guided walk, judged by adding its cycles up again."""

import random

import pytest

from ordgroups import InputError
from ordgroups._inputs.table import Table
from ordgroups.decompositions.algorithms.short_cycles import GuidedWalk
from tests.decompositions.circuits.test_circuits import debts
from tests.internals.decompositions.small_tables import Undiminished, is_acyclic
from tests.oracles import Bare, add_up, sum_of_circuits


def tours(seed, n, count):
    """A sum of cycles that each pass through all n nodes in a random order."""
    rng = random.Random(seed)
    return sum_of_circuits((rng.randrange(1, 99), rng.sample(range(n), n)) for _ in range(count))


def cancelled(entries, floor=0):
    """The cycles, and what they leave in each cell."""
    i, j = map(list, zip(*entries))
    nodes, values = range(1 + max(i + j)), list(entries.values())
    cycles = list(GuidedWalk(Table(nodes, nodes, i, j, values[:]), values, floor).cycles())
    return cycles, dict(zip(entries, values))


HUB = sum_of_circuits((k, (0, k, 200 + k % 7)) for k in range(1, 200))
GRAPHS = [debts(k, 5 + 3 * k, 20 + 12 * k) for k in range(12)]
GRAPHS += [HUB, tours(0, 150, 3)]


@pytest.mark.parametrize("floor", [0, 9])
def test_cycles_and_what_is_left_add_up_to_the_entries(floor):
    for entries in GRAPHS:
        cycles, left = cancelled(entries, floor)
        parts = [*sum_of_circuits(cycles).items(), *left.items()]
        assert add_up((value, [cell]) for cell, value in parts) == entries


@pytest.mark.parametrize("floor", [0, 9])
def test_no_cycle_is_left_above_the_floor(floor):
    for entries in GRAPHS:
        _, left = cancelled(entries, floor)
        assert is_acyclic(cell for cell, value in left.items() if value > floor)


def test_no_entry_is_overdrawn():
    for entries in GRAPHS:
        assert min(cancelled(entries)[1].values()) == 0


def test_each_cycle_is_simple_and_starts_at_its_least_node():
    for entries in GRAPHS:
        for _, cycle in cancelled(entries)[0]:
            assert (len(set(cycle)), cycle[0]) == (len(cycle), min(cycle))


def test_long_circuits_need_only_sums_and_comparisons():
    entries = tours(1, 40, 3)
    bare = {cell: Bare(value) for cell, value in entries.items()}
    cycles, _ = cancelled(bare, Bare(0))
    assert sum_of_circuits((weight.n, cycle) for weight, cycle in cycles) == entries


def test_entry_that_never_empties_is_refused_and_does_not_loop():
    triangle = dict.fromkeys([(0, 1), (1, 2), (2, 0)], Undiminished(1))
    with pytest.raises(InputError, match="check_laws"):
        cancelled(triangle)
