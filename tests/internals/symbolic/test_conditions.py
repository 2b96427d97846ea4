"""Feasibility of conditions, and their simplification. The oracle is SciPy's `linprog`."""

import random

import numpy as np
import pytest
from scipy.optimize import linprog

from ordgroups._linear.inequalities import Inequality
from ordgroups._linear.simplex import cone_of
from ordgroups.symbolic.writing.linear_forms import irredundant_conditions


def are_feasible(systems):
    """Ask SciPy about many systems in 4 symbols, in one linear program.

    Each system has its own symbols, and a margin in [0, 1] that its strict forms must reach. A
    solution can be scaled, so the greatest margin is 1 if there is one, and 0 otherwise.
    """
    rows = np.zeros((sum(map(len, systems)), len(systems), 5))
    inequalities = [(k, f) for k, system in enumerate(systems) for f in system]
    for row, (k, f) in zip(rows, inequalities):
        row[k] = [*(-x for x in f.form), f.strict]
    costs, bounds = [0, 0, 0, 0, -1] * len(systems), ([(None, None)] * 4 + [(0, 1)]) * len(systems)
    best = linprog(costs, rows.reshape(len(rows), -1), np.zeros(len(rows)), bounds=bounds)
    return (best.x[4::5] > 0.5).tolist()


def random_system(seed):
    rng = random.Random(seed)
    return list(
        {Inequality(tuple(rng.choices(range(-2, 3), k=4)), rng.random() < 0.5): 0 for _ in range(8)}
    )


SYSTEMS = [random_system(seed) for seed in range(60)]


def test_feasibility_agrees_with_scipy():
    assert [cone_of(4, system) is not None for system in SYSTEMS] == are_feasible(SYSTEMS)


@pytest.fixture(scope="module")
def simplified():
    """Each feasible system, with its irredundant conditions as inequalities."""

    def kept(system):
        return [
            Inequality(tuple(sign * (y - x) for x, y in zip(low, high)), relation == "<")
            for low, relation, high in irredundant_conditions(4, system)
            for sign in ((1, -1) if relation == "=" else (1,))
        ]

    return [(system, kept(system)) for system in SYSTEMS if cone_of(4, system)]


def test_irredundant_conditions_imply_the_system(simplified):
    for system, kept in simplified:
        assert not any(are_feasible([[*kept, f.negation()] for f in system]))


def test_no_strict_condition_follows_from_the_others(simplified):
    denials = [
        [*(other for other in kept if other != f), f.negation()]
        for _, kept in simplified
        for f in kept
        if f.strict
    ]
    assert all(are_feasible(denials))
