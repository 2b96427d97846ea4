"""Every chance is honoured, and the order of the people in a lottery does not matter.

Chances are found exactly, by going through all the random choices. The two main checks are also run
on a draw with a planted bias, which they must notice.
"""

import random
from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from ordgroups import QQ, InputError, Matrix, quota_decomposition, random_rounding
from ordgroups.decompositions.quotas import dependent_rounding, lottery_problem
from ordgroups.decompositions.quotas import quota_decomposition as decompose
from tests.decompositions.draws import exact_law, ideal_bernoulli, mean_cells
from tests.decompositions.quotas.test_fairness import winners
from tests.oracles import fraction

SINGLES = [0.5, 0.25, 0.125, 0.125, 0.9, 0.1]
WRITTEN = {
    "QQ": lambda ps: ([Fraction(str(p)) for p in ps], 1),
    "float64": lambda ps: (np.float64(ps), 1),
    "float32": lambda ps: (np.float32(ps), 1),
    "float16": lambda ps: (np.float16(ps), 1),
    "Lex": lambda ps: ([[(Fraction(str(p)), (-1) ** k)] for k, p in enumerate(ps)], (1, 0)),
}


@pytest.fixture
def ideal_coins(monkeypatch):
    """Make each biased coin one fork in the tree of choices."""
    monkeypatch.setattr(dependent_rounding, "bernoulli", ideal_bernoulli)


@pytest.fixture
def no_shuffle(monkeypatch):
    monkeypatch.setattr(lottery_problem, "shuffled", lambda n, rng: list(range(n)))


def law_of(kind, chances):
    table, unit = WRITTEN[kind](chances)
    return exact_law(partial(random_rounding, table, unit=unit))


def single_chances_are_right(kind):
    right = {(k, 0): Fraction(str(p)) for k, p in enumerate(SINGLES)}
    return mean_cells(law_of(kind, SINGLES)) == right


def pair_chances_are_right(kind):
    """Four equals share two places. By symmetry, each pair has the chance 1/6."""
    law = law_of(kind, [0.5] * 4)
    found = {tuple(sorted(row for row, _ in M.entries)): chance for M, chance in law.items()}
    return found == dict.fromkeys(combinations(range(4), 2), Fraction(1, 6))


@pytest.mark.parametrize("kind", WRITTEN)
def test_each_person_wins_with_their_chance(kind, ideal_coins, no_shuffle):
    assert single_chances_are_right(kind)


@pytest.mark.parametrize("kind", WRITTEN)
def test_even_bets_in_place_of_fair_ones_are_noticed(kind, no_shuffle, monkeypatch):
    monkeypatch.setattr(dependent_rounding, "bernoulli", lambda part, whole, rng: rng.randrange(2))
    assert not single_chances_are_right(kind)


@pytest.mark.parametrize("kind", WRITTEN)
def test_equal_people_win_together_equally_often(kind, ideal_coins):
    assert pair_chances_are_right(kind)


@pytest.mark.parametrize("kind", WRITTEN)
def test_draw_in_the_order_of_the_list_is_noticed(kind, ideal_coins, no_shuffle):
    assert not pair_chances_are_right(kind)


def test_exact_law_is_the_same_in_another_order(ideal_coins):
    table = pd.DataFrame([[1, 2], [2, 2], [1, 0]], index=list("abc"), columns=list("xy"))

    def law(frame):
        T, quota = Matrix(frame), [("a", "x"), ("c", "x")]
        return exact_law(lambda rng: random_rounding(T, rng, unit=3, quotas=[quota]))

    assert law(table) == law(table.iloc[[1, 2, 0], ::-1])


def test_one_per_cent_wins_in_a_long_list_of_narrow_floats(monkeypatch):
    chances = Counter()

    def note_chances(flow, rng):
        chances.update(Fraction(x, flow.unit) for x in flow.fractional_parts[: flow.cell_count])
        return dependent_rounding.round_dependently(flow, rng)

    monkeypatch.setattr(decompose, "round_dependently", note_chances)
    (won,) = winners(np.float32([0.5] * 4000 + [0.01] * 500 + [0.99] * 500), 1)
    assert chances == {Fraction(1, 2): 4000, Fraction(1, 100): 500, Fraction(99, 100): 500}
    assert 0 < sum(4000 <= row < 4500 for row in won) < 14  # The mean is 5.


def long_shares(rng, height):
    rows = [[rng.randrange(2**800) for _ in range(3)] for _ in range(height)]
    return [[Fraction(x, sum(row)) for x in row] for row in rows]


@pytest.mark.parametrize("seed", range(5))
def test_mixture_on_the_grid_has_exactly_the_tables_expectation(seed, monkeypatch):
    rows = long_shares(random.Random(seed), 4)
    flow, mean = lottery_problem.LotteryProblem(rows, None, (), 1, None).flow, [0] * 12
    for rare, chance in (
        (False, 1 - fraction(dependent_rounding.DELTA)),
        (True, fraction(dependent_rounding.DELTA)),
    ):
        monkeypatch.setattr(dependent_rounding, "bernoulli", lambda *_, rare=rare: rare)
        part = dependent_rounding.draw_with_short_numbers(flow, None)
        shares = [fraction(rest) / fraction(part.unit) for rest in part.fractional_parts[:12]]
        assert all(0 < x < 1 for x in shares)
        assert [sum(shares[k : k + 3]) for k in range(0, 12, 3)] == [1] * 4
        mean = [m + chance * x for m, x in zip(mean, shares)]
    assert mean == [x for row in rows for x in row]


@pytest.mark.parametrize("delta", [dependent_rounding.DELTA, QQ("1/2")])
def test_long_fractions_are_drawn_with_their_chances(delta, ideal_coins, no_shuffle, monkeypatch):
    monkeypatch.setattr(dependent_rounding, "DELTA", delta)
    T = Matrix(long_shares(random.Random(1), 3))
    assert isinstance(lottery_problem.LotteryProblem(T, None, (), 1, None).flow.unit, type(QQ.zero))
    mean = mean_cells(exact_law(partial(random_rounding, T)))
    assert mean == {cell: fraction(x) for cell, x in T.entries.items()}


def test_list_past_the_limit_is_refused_before_any_term_is_found(monkeypatch):
    monkeypatch.setattr(decompose, "integral_circulations", None)
    with pytest.raises(InputError, match="random_rounding"):
        quota_decomposition(np.random.default_rng(0).random((120, 120)))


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
