"""Homomorphisms, judged by their matrices and by search in small boxes."""

from fractions import Fraction
from itertools import product
from operator import le, mul
from random import Random

import pytest
from flint import fmpz_mat
from sympy import Rational, pi, sqrt

from ordgroups import (
    QQ,
    RR,
    ZZ,
    CustomGroup,
    Homomorphism,
    InputError,
    Lex,
    OrderedLattice,
    Subgroup,
    rational_rank,
    saturation,
)

PLANE, SPACE = Lex(ZZ, ZZ), Lex(ZZ, ZZ, ZZ)
UNITS = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
BOX = list(product(range(-2, 3), repeat=3))


def apply(rows, v):
    return tuple(sum(map(mul, row, v)) for row in rows)


def random_rows(rng, count):
    return [[rng.randint(-2, 2) for _ in range(3)] for _ in range(count)]


def linear_map(rows, G=SPACE, factor=ZZ):
    """Give the map by redundant generators, none of which is a unit vector."""
    generators = [(2, 0, 0), (3, 0, 0), (1, 1, 0), (1, -1, 1), (4, 4, 4)]
    return Homomorphism(G, Lex(*[factor] * len(rows)), [(v, apply(rows, v)) for v in generators])


@pytest.mark.parametrize("seed", range(6))
def test_a_map_agrees_with_its_matrix(seed):
    rng = Random(seed)
    rows = random_rows(rng, 2)
    f = linear_map(rows, OrderedLattice(random_rows(rng, 2) + UNITS))
    assert [f(v) for v in BOX] == [apply(rows, v) for v in BOX]


@pytest.mark.parametrize("seed", range(6))
def test_the_kernel_is_what_the_matrix_sends_to_zero(seed):
    rows = random_rows(Random(seed), 1 + seed % 3)
    kernel = linear_map(rows).kernel
    assert [v for v in BOX if v in kernel] == [v for v in BOX if not any(apply(rows, v))]
    assert rational_rank(kernel) == 3 - fmpz_mat(rows).rank()
    assert saturation(SPACE, kernel) == kernel


@pytest.mark.parametrize("seed", range(6))
def test_the_image_is_spanned_by_the_columns(seed):
    rows = random_rows(Random(seed), 2)
    assert linear_map(rows).image == Subgroup(PLANE, list(zip(*rows)))


@pytest.mark.parametrize("seed", range(6))
def test_composition_multiplies_the_matrices(seed):
    rng = Random(seed)
    outer, inner = random_rows(rng, 2), random_rows(rng, 3)
    both = (fmpz_mat(outer) * fmpz_mat(inner)).tolist()
    assert linear_map(outer) @ linear_map(inner) == linear_map([list(map(int, r)) for r in both])


@pytest.mark.parametrize("seed", range(40))
def test_a_violation_is_true_and_a_box_has_none_without_one(seed):
    """The map starts with some of the rows of the order, so that it often preserves it."""
    rng = Random(seed)
    weights = random_rows(rng, 2) + UNITS
    if seed % 4 == 0:
        weights[seed % 8 // 4][rng.randrange(3)] = rng.choice([sqrt(2), -sqrt(3), pi])
    rows = weights[: rng.randint(0, 3)] + random_rows(rng, 1)
    f = linear_map(rows, OrderedLattice(weights), RR)

    def violates(v):
        return apply(weights, v) > (0,) * 5 and apply(rows, v) < (0,) * len(rows)

    assert not any(map(violates, BOX)) if f.is_order_preserving else violates(tuple(f.violation))


@pytest.mark.parametrize("seed", range(12))
def test_a_map_of_real_weights_preserves_the_order_only_if_it_scales_them(seed):
    rng = Random(seed)
    weights = [rng.choice([-2, 1, 3]) * x for x in (1, sqrt(2), sqrt(3))]
    images = [x * (1 + sqrt(5)) for x in weights]
    G = OrderedLattice([weights])
    assert Homomorphism(G, RR, list(zip(UNITS, images))).violation is None
    images[rng.randrange(3)] += Rational(rng.choice([-1, 1]), 10 ** rng.randint(0, 30))
    v = tuple(Homomorphism(G, RR, list(zip(UNITS, images))).violation)
    size, image = (x.evalf(30, maxn=500) for x in apply([weights, images], v))
    assert size > 0 > image


@pytest.mark.parametrize("digits", [1, 20, 200])
@pytest.mark.parametrize("rounding", [0, 1])
def test_a_close_approximation_of_a_root_is_violated_far_out(digits, rounding):
    q = Fraction(int(sqrt(2) * 10**digits) + rounding, 10**digits)
    x, y = Homomorphism(OrderedLattice([[1, sqrt(2)]]), QQ, {(1, 0): 1, (0, 1): q}).violation
    assert x * abs(x) + 2 * y * abs(y) > 0 > x + y * q


def test_values_may_lie_in_a_users_group():
    H = CustomGroup(zero=Fraction(1), add=mul, neg=lambda a: 1 / a, le=le)
    f = Homomorphism(PLANE, H, {(1, 0): Fraction(2), (0, 1): Fraction(3)})
    assert f(3, -2).value == Fraction(8, 9)


@pytest.mark.parametrize("name", ["kernel", "image", "violation"])
def test_the_structure_of_a_map_into_a_users_group_is_refused(name):
    H = CustomGroup(zero=0, add=int.__add__, neg=int.__neg__, le=le)
    with pytest.raises(InputError, match="operations alone"):
        getattr(Homomorphism(ZZ, H, {1: 2}), name)


@pytest.mark.parametrize(
    ("G", "images", "message"),
    [
        (ZZ, {2: 1, 3: 1}, "relation -?3·2 [-+] 2·3 = 0"),
        (ZZ, [(1, 1), (1, 2)], "relation"),
        (ZZ, {1: 1, 0: 1}, "relation"),
        (ZZ, {}, "do not generate"),
        (PLANE, {(1, 0): 1, (1, 2): 1}, r"\(0, 1\) is no integer combination"),
        (PLANE, {(2, 1): 1, (0, 1): 1}, r"\(1, 0\) is no integer combination"),
        (QQ, {1: 1}, "not finitely generated"),
        (ZZ, {1: "1/2"}, "The image of 1"),
        (ZZ, [1], "Item 0"),
    ],
)
def test_images_that_give_no_map_are_refused(G, images, message):
    with pytest.raises(InputError, match=message):
        Homomorphism(G, ZZ, images)


def test_a_composition_that_leaves_the_domain_is_refused():
    with pytest.raises(InputError, match="does not lie in"):
        Homomorphism(ZZ, ZZ, {1: 2}) @ Homomorphism(ZZ, QQ, {1: "1/2"})
