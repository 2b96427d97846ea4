"""A term is drawn with exactly its share of the weight, and a coin has exactly its bias."""

import math
from fractions import Fraction

import pytest
import sympy

from ordgroups import QQ, RR, ZZ, Lex
from ordgroups.decompositions.algorithms.sampling import WeightedSampler, bernoulli
from tests.decompositions.draws import exact_law, is_law_near
from tests.decompositions.test_sampling import Scripted
from tests.oracles import BareGroup


def test_point_far_from_a_border_takes_one_draw():
    assert WeightedSampler([RR(sympy.pi), 1]).draw(Scripted([0])) == 0


@pytest.mark.parametrize("length", [1, 2, 3])
def test_irrational_border_is_placed_to_the_last_digit_drawn(length):
    root = RR(sympy.sqrt(2))
    sampler, border = WeightedSampler([1, root - 1]), math.isqrt(2 ** (64 * length - 1))
    for point, index in ((border - 1, 0), (border + 1, 1)):
        digits = [point >> 32 * k & 2**32 - 1 for k in reversed(range(length))]
        assert sampler.draw(Scripted(digits)) == index


def test_border_at_the_end_of_an_interval_takes_no_more_digits():
    sampler = WeightedSampler([RR(k * sympy.pi) for k in (2, 1, 1)])
    assert [sampler.draw(Scripted([k])) for k in (0, 2**31 - 1, 2**31, 2**32 - 1)] == [0, 0, 1, 2]


@pytest.mark.parametrize("weights", [[5], [1, 2], [0, 3, 0, 1, 0], ["1/4", "5/6", 2]])
def test_rational_weights_give_exactly_their_shares(weights):
    weights = list(map(Fraction, weights))
    shares = {k: w / sum(weights) for k, w in enumerate(weights) if w}
    assert exact_law(WeightedSampler(weights).draw) == shares


def test_integer_weights_take_one_ticket_each():
    rng = Scripted([0])
    WeightedSampler([1, 2]).draw(rng)
    assert rng.stop == 3


@pytest.mark.parametrize("part", range(6))
def test_coin_of_integers_has_exactly_its_bias(part):
    assert exact_law(lambda rng: bernoulli(part, 5, rng), depth=1)[True] == Fraction(part, 5)


@pytest.mark.parametrize("write", [QQ, BareGroup(), lambda n: Lex(ZZ, ZZ)((n, n % 3))])
@pytest.mark.parametrize(("part", "whole"), [(1, 2), (1, 3), (3, 10), (7, 8)])
def test_coin_in_any_group_has_its_bias(write, part, whole):
    chances = {True: Fraction(part, whole), False: 1 - Fraction(part, whole)}
    assert is_law_near(lambda rng: bernoulli(write(part), write(whole), rng), chances, depth=12)


def test_coin_takes_an_integer_part_of_a_fraction():
    chances = {True: Fraction(2, 5), False: Fraction(3, 5)}
    assert is_law_near(lambda rng: bernoulli(1, Fraction(5, 2), rng), chances, depth=12)


@pytest.mark.parametrize(("part", "outcome"), [((0, 0), False), ((0, 9), False), ((1, 0), True)])
def test_coin_with_infinitesimal_or_full_bias_is_certain(part, outcome):
    G = Lex(ZZ, ZZ)
    assert is_law_near(lambda rng: bernoulli(G(part), G((1, 0)), rng), {outcome: 1}, depth=12)
