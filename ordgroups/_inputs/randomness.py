"""Draw uniform integers and permutations from a random generator of Python or of NumPy."""

from __future__ import annotations

import numbers
import random
from typing import Any

from ordgroups._inputs.operands import is_number
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import short
from ordgroups.errors import InputError


def as_generator(rng: object) -> object:
    """Return a generator of Python or NumPy as it is, and `random.Random(rng)` for an integer.

    Call it once for each call of a public function, or a seed would repeat its first draw.
    """
    is_pythons = isinstance(rng, random.Random) or rng is random
    if is_pythons or is_instance(rng, "numpy.random", "Generator", "RandomState"):
        return rng
    if isinstance(rng, numbers.Integral) and is_number(rng) and not isinstance(rng, bool):
        return random.Random(int(rng))
    raise InputError(
        f"rng is {short(rng)}. Pass an integer seed, random.Random(seed) or "
        "numpy.random.default_rng(seed)."
    )


def random_below(n: int, rng: Any) -> int:
    """Draw a uniform integer in range(n), however large n is. `rng` comes from `as_generator`.

    NumPy draws only machine integers, so its random bytes are used, by rejection sampling.
    """
    if isinstance(rng, random.Random) or rng is random:
        return int(rng.randrange(n))
    bits = n.bit_length()
    while True:
        if (k := int.from_bytes(rng.bytes((bits + 7) // 8), "big") >> (-bits % 8)) < n:
            return k


def shuffled(n: int, rng: object) -> list[int]:
    """Draw a uniformly random permutation of range(n), by the Fisher–Yates shuffle."""
    order = list(range(n))
    for k in range(1, n):
        other = random_below(k + 1, rng)
        order[k], order[other] = order[other], order[k]
    return order
