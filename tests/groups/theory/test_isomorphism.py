"""Order isomorphisms, judged in small boxes and by continued fractions."""

from itertools import product
from random import Random

import pytest
from flint import fmpz_mat
from sympy import cbrt, continued_fraction_periodic, log, pi, sqrt

from ordgroups import (
    QQ,
    RR,
    ZZ,
    InputError,
    Lex,
    OrderedLattice,
    Reversed,
    Subgroup,
    UndecidedError,
    isomorphism,
    levi_order,
    monomial_order,
)


def reals(*generators):
    return Subgroup(RR, generators)


def assert_is_isomorphism(f, G, H):
    assert abs(fmpz_mat([H.coordinates(f(a)) for a in G.basis]).det()) == 1
    for multipliers in product(range(-2, 3), repeat=len(G.basis)):
        a = sum((n * b for n, b in zip(multipliers, G.basis)), G.zero)
        assert (f(a) > H.zero) == (a > G.zero)


@pytest.mark.parametrize(
    ("G", "H"),
    [
        (levi_order(0), Subgroup(ZZ, [])),
        (ZZ, Reversed(ZZ)),
        (levi_order(2, [[2, -3]]), Subgroup(QQ, ["3/8"])),
        (monomial_order("grevlex", 3), Lex(ZZ, Reversed(ZZ), 2 * ZZ)),
        (reals(1, sqrt(2)), reals(sqrt(3), sqrt(6))),
        (reals(1, pi), Reversed(reals(1, 1 / pi))),
        (reals(log(2), log(3)), OrderedLattice([[1, log(3, 2)]])),
        (reals(1, cbrt(2), cbrt(4)), reals(2, cbrt(2), cbrt(4))),
        (OrderedLattice([[1, sqrt(2), 1 + sqrt(2)], [1, 0, 0]]), Lex(reals(2, sqrt(2)), ZZ)),
    ],
)
def test_an_isomorphism_is_bijective_and_keeps_signs(G, H):
    assert_is_isomorphism(isomorphism(G, H), G, H)


@pytest.mark.parametrize("seed", range(6))
def test_a_change_of_basis_gives_an_isomorphic_lattice(seed):
    rng = Random(seed)
    rows = [
        rng.choice([[1, sqrt(2), 0], [1, pi, 1], [2, 3, 0], [1, sqrt(2), sqrt(3)]]),
        [0, 0, 1],
        [1, 0, 0],
    ]
    G = OrderedLattice(rows)
    for _ in range(4):
        (i, j), n = rng.sample(range(3), 2), rng.randint(-3, 3)
        rows = [[x + n * row[j] * int(k == i) for k, x in enumerate(row)] for row in rows]
    H = OrderedLattice(rows)
    assert_is_isomorphism(isomorphism(G, H), G, H)


@pytest.mark.parametrize("seed", range(10))
def test_quadratic_groups_are_isomorphic_only_if_their_periods_agree(seed):
    """By Serret, Z + xZ and Z + yZ are similar exactly if x and y end in the same period."""
    rng = Random(seed)
    d = rng.choice([2, 3, 5, 10])
    surds = [(rng.randint(0, 3), rng.randint(1, 3), rng.choice([d, d, 7])) for _ in range(2)]
    G, H = (reals(1, (p + sqrt(r)) / q) for p, q, r in surds)
    first, second = (continued_fraction_periodic(*surd)[-1] for surd in surds)
    try:
        f = isomorphism(G, H)
    except UndecidedError:
        assert surds[0][2] == surds[1][2]
        return
    assert (f is not None) == any(first[k:] + first[:k] == second for k in range(len(first)))
    if f is not None:
        assert_is_isomorphism(f, G, H)


@pytest.mark.parametrize(
    ("G", "H"),
    [
        (ZZ, Lex(ZZ, ZZ)),
        (reals(1, sqrt(2)), Lex(ZZ, ZZ)),
        (Lex(ZZ, reals(1, sqrt(2))), Lex(reals(1, sqrt(2)), ZZ)),
        (reals(1, sqrt(2)), reals(1, sqrt(3))),
        (reals(1, pi), reals(1, 2 * pi)),
    ],
)
def test_groups_with_unlike_components_have_no_isomorphism(G, H):
    assert isomorphism(G, H) is None


def test_a_group_that_is_not_finitely_generated_is_refused():
    with pytest.raises(InputError, match="not finitely generated"):
        isomorphism(ZZ, QQ)
