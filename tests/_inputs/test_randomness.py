"""What counts as a seed or a generator, at every function that draws."""

import random

import numpy as np
import pytest

from ordgroups import (
    ZZ,
    InputError,
    Lex,
    birkhoff_decomposition,
    circuit_decomposition,
    quota_decomposition,
    random_equal_line_sum_matrix,
    random_rounding,
    random_sum_symmetric_matrix,
)

LATIN_SQUARE = [[1, 2, 3], [3, 1, 2], [2, 3, 1]]
DRAWS = {
    "sum-symmetric": lambda rng: random_sum_symmetric_matrix(5, rng=rng),
    "equal sums": lambda rng: random_equal_line_sum_matrix(5, rng=rng),
    "rounding": lambda rng: random_rounding(LATIN_SQUARE, rng, unit=6),
    "circuit": lambda rng: circuit_decomposition(LATIN_SQUARE).sample(rng),
    "permutation": lambda rng: birkhoff_decomposition(LATIN_SQUARE).sample(rng),
    "quota": lambda rng: quota_decomposition(LATIN_SQUARE, unit=6).sample(rng),
    "quota in Lex": lambda rng: quota_decomposition(
        [[(1, 1), (1, -1), (1, 0)]], Lex(ZZ, ZZ), unit=(3, 0)
    ).sample(rng),
}


@pytest.mark.parametrize("draw", DRAWS.values(), ids=DRAWS)
def test_seed_draws_as_the_python_generator_with_that_seed(draw):
    for seed in (0, 1, np.int64(5), np.uint8(7), 10**30):
        assert draw(seed) == draw(random.Random(int(seed)))


@pytest.mark.parametrize("draw", DRAWS.values(), ids=DRAWS)
def test_what_only_resembles_a_seed_or_a_generator_is_refused(draw):
    for rng in (True, np.True_, 1.0, "1", np.timedelta64(1, "s"), None, np.random, random.Random):
        with pytest.raises(InputError, match="integer seed"):
            draw(rng)


def test_refusal_shows_what_was_passed():
    with pytest.raises(InputError, match="dice"):
        random_rounding(LATIN_SQUARE, "dice")
