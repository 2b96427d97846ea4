import random
from fractions import Fraction
from functools import partial

import pytest

from ordgroups import (
    Matrix,
    quota_decomposition,
    random_rounding,
)
from ordgroups.decompositions.quotas import dependent_rounding, lottery_problem
from tests.decompositions.draws import exact_law, ideal_bernoulli, mean_cells


@pytest.mark.parametrize("unit", [3, 4])
@pytest.mark.parametrize("height", [1, 2, 3])
def test_expectation_over_all_random_choices_is_exact(unit, height, monkeypatch):
    # With an ideal coin, and one order of the lines in each table, the tree of choices is small.
    monkeypatch.setattr(dependent_rounding, "bernoulli", ideal_bernoulli)
    options = {"unit": unit, "quotas": [[(i, 0) for i in range(min(2, height))]]}
    for seed in range(4):
        monkeypatch.setattr(
            lottery_problem, "shuffled", lambda n, _, s=seed: random.Random(s).sample(range(n), n)
        )
        rng = random.Random(seed)
        T = Matrix([rng.choices(range(8), k=2) for _ in range(height)])
        right = {cell: Fraction(x, unit) for cell, x in T.entries.items()}
        d = quota_decomposition(T, **options)
        assert mean_cells(exact_law(partial(random_rounding, T, **options))) == right
        assert mean_cells(exact_law(lambda rng, d=d: d.sample(rng).counts)) == right
