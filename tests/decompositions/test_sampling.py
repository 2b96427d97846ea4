"""A term is drawn with exactly its share of the weight, and a coin has exactly its bias."""

import random
from collections import Counter

import numpy as np
import pytest
import sympy

from ordgroups import InputError, birkhoff_decomposition, circuit_decomposition


class Scripted(random.Random):
    def __init__(self, draws):
        self.draws = iter(draws)

    def __new__(cls, draws):
        return super().__new__(cls)

    def randrange(self, stop):
        self.stop = stop
        return next(self.draws)


def test_each_ticket_belongs_to_one_term():
    d = circuit_decomposition({(0, 0): "1/2", (1, 1): "1/3", (2, 2): "1/6"})
    rng = Scripted(range(6))
    assert Counter(d.sample(rng).cycle for _ in range(6)) == {(0,): 3, (1,): 2, (2,): 1}
    assert rng.stop == 6


def test_irrational_border_takes_more_digits():
    d = circuit_decomposition({(0, 0): 1 / sympy.sqrt(2), (1, 1): 1 - 1 / sympy.sqrt(2)})
    border = int(2**32 / 2**0.5)
    assert d.sample(Scripted([border - 1])) == d.sample(Scripted([border, 0])) == d[0]
    assert d.sample(Scripted([border + 1])) == d.sample(Scripted([border, 2**32 - 1])) == d[1]


def test_numpy_generator_reaches_every_ticket():
    d, rng = circuit_decomposition({(k, k): 1 for k in range(5)}), np.random.default_rng(0)
    assert {d.sample(rng) for _ in range(60)} == set(d)


@pytest.mark.parametrize("make", [random.Random, np.random.default_rng, np.random.RandomState])
@pytest.mark.parametrize("unit", [1, 10**40 + 1, sympy.pi])
def test_frequencies_follow_the_weights(make, unit):
    d, rng = birkhoff_decomposition([[unit, 4 * unit], [4 * unit, unit]]), make(0)
    assert 137 < sum(d.sample(rng) is d[0] for _ in range(200)) < 183  # Four standard deviations.


@pytest.mark.parametrize(
    ("T", "rng", "cause"),
    [
        ([[(1, 0)]], random.Random(), "no ratios"),
        ([[0]], random.Random(), "no term"),
        ([[1]], 7.5, "rng"),
    ],
)
def test_impossible_lottery_is_refused(T, rng, cause):
    with pytest.raises(InputError, match=cause):
        birkhoff_decomposition(T).sample(rng)
