"""Dependent rounding keeps every quota in each draw, and every expectation exactly."""

import random
from fractions import Fraction
from itertools import chain

import pytest

from ordgroups import InputError
from ordgroups.decompositions.algorithms.cycle_cancelling import CycleWalk
from ordgroups.decompositions.quotas import dependent_rounding
from ordgroups.decompositions.quotas.dependent_rounding import round_dependently
from tests.decompositions.draws import exact_law, ideal_bernoulli
from tests.internals.decompositions.quotas.tables import broken_quotas, circulation, random_table

QUOTAS = [[(0, 0), (1, 0)]]


@pytest.mark.parametrize("scanned", [12, 1], ids=["few arcs", "many arcs"])
@pytest.mark.parametrize("unit", [1, 2, 5, 100])
def test_expectation_is_exactly_the_table(unit, scanned, monkeypatch):
    monkeypatch.setattr(dependent_rounding, "bernoulli", ideal_bernoulli)
    monkeypatch.setattr(dependent_rounding, "_MAX_SCANNED_ARCS", scanned)
    rows = random_table(unit, 3, 2, 2 * unit)
    flow = circulation(rows, unit, QUOTAS)
    law = exact_law(lambda rng: tuple(round_dependently(flow, rng)))
    mean = [sum(chance * counts[k] for counts, chance in law.items()) for k in range(6)]
    assert mean == [Fraction(x, unit) for x in chain(*rows)]


@pytest.mark.parametrize(("height", "width"), [(2, 1), (4, 4), (2, 20), (14, 14)])
@pytest.mark.parametrize("unit", [2, 5, 100])
def test_each_draw_keeps_every_quota(unit, height, width):
    for seed in range(3):
        rows = random_table(seed, height, width, 2 * unit)
        counts = round_dependently(circulation(rows, unit, QUOTAS), random.Random(seed))
        assert broken_quotas(rows, unit, counts, QUOTAS) == []


@pytest.mark.parametrize("size", [11, 30])
def test_cycles_are_short(size, monkeypatch):
    lengths = []

    class MeasuredWalk(CycleWalk):
        def cycles(self, pop_next_arc, cancel):
            def measure(nodes, arcs):
                lengths.append(len(arcs))
                return cancel(nodes, arcs)

            return super().cycles(pop_next_arc, measure)

    monkeypatch.setattr(dependent_rounding, "CycleWalk", MeasuredWalk)
    round_dependently(circulation(random_table(0, size, size, 999), 1000), random.Random(0))
    assert sum(lengths) < 6 * len(lengths)  # No cycle in a table has fewer than 4 arcs.


@pytest.mark.parametrize("arc", [0, 1])
def test_fractional_arc_on_no_cycle_is_blamed_on_the_group(arc):
    flow = circulation([[17]], 17)
    flow.fractional_parts[arc] = 5
    with pytest.raises(InputError, match="17 .*check_laws"):
        round_dependently(flow, random.Random(0))
