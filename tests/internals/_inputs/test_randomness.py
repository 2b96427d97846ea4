"""Integers and permutations are exactly uniform, whichever generator they come from."""

import random
from collections import Counter
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

from ordgroups._inputs.randomness import as_generator, random_below, shuffled
from tests.decompositions.draws import exact_law


class ScriptedBytes(np.random.RandomState):
    """A NumPy generator that hands out the given bytes."""

    def __init__(self, script):
        super().__init__(0)
        self.left = list(script)

    def bytes(self, length):
        return bytes([self.left.pop(0) for _ in range(length)])


@pytest.mark.parametrize(
    "rng", [random, random.Random(0), np.random.default_rng(0), np.random.RandomState(0)]
)
def test_generators_of_python_and_numpy_are_accepted(rng):
    assert as_generator(rng) is rng
    assert random_below(1, rng) == 0


def test_python_generator_gives_each_integer_the_same_chance():
    assert exact_law(lambda rng: random_below(5, rng)) == dict.fromkeys(range(5), Fraction(1, 5))


@pytest.mark.parametrize(("n", "bytes_each"), [(1, 128), (3, 64), (5, 32), (127, 2), (255, 1)])
def test_each_integer_comes_from_equally_many_bytes(n, bytes_each):
    rng, accepted = ScriptedBytes([]), Counter()
    for byte in range(256):
        rng.left = [byte, 0]
        k = random_below(n, rng)
        if rng.left:  # The first byte was not rejected.
            accepted[k] += 1
    assert accepted == dict.fromkeys(range(n), bytes_each)


def test_draw_past_the_end_is_made_again():
    nine_bit_draws = b"".join((k << 7).to_bytes(2, "big") for k in (511, 300, 299))
    assert random_below(300, ScriptedBytes(nine_bit_draws)) == 299


def test_numpy_generator_reaches_past_machine_integers():
    assert random_below(2**80 - 1, ScriptedBytes([255] * 9 + [254])) == 2**80 - 2


@pytest.mark.parametrize(("n", "count"), [(0, 1), (1, 1), (2, 2), (4, 24)])
def test_each_permutation_has_the_same_chance(n, count):
    law = exact_law(lambda rng: tuple(shuffled(n, rng)))
    assert law == dict.fromkeys(permutations(range(n)), Fraction(1, count))
