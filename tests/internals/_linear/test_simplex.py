"""The simplex method. Each answer proves itself, by a solution or by a Farkas certificate."""

import random
from math import gcd

import pytest

from ordgroups._linear.inequalities import Inequality
from ordgroups._linear.simplex import Cone, cone_of, holds_throughout, unconstrained_cone


def positive(*form):
    return Inequality(form, strict=True)


def nonnegative(*form):
    return Inequality(form, strict=False)


def dot(form, point):
    return sum(c * x for c, x in zip(form, point, strict=True))


def random_steps():
    """Add random inequalities to cones. Yield each system, with what `intersect` answered."""
    rng = random.Random(0)
    for n in [1, 2, 3, 4, 5] * 8:
        cone, system = unconstrained_cone(n), ()
        for _ in range(3 * n):
            size = rng.choice([1, 3, 10**20])  # Small ones make ties, and large ones defeat floats.
            new = Inequality(tuple(rng.randint(-size, size) for _ in range(n)), rng.random() < 0.5)
            answer = cone.intersect(new)
            yield (*system, new), answer
            if isinstance(answer, Cone):
                cone, system = answer, (*system, new)


@pytest.fixture
def cones():
    found = [(system, answer) for system, answer in random_steps() if isinstance(answer, Cone)]
    assert len(found) > 100
    return found


@pytest.fixture
def certificates():
    found = [(system, answer) for system, answer in random_steps() if not isinstance(answer, Cone)]
    assert len(found) > 30
    return found


def test_cone_lists_its_inequalities_in_order(cones):
    for system, cone in cones:
        assert cone.inequalities == system


def test_example_solves_the_system(cones):
    for system, cone in cones:
        for form, strict in system:
            assert dot(form, cone.example) > 0 if strict else dot(form, cone.example) >= 0


def test_example_is_in_lowest_terms(cones):
    assert {gcd(*cone.example) for _, cone in cones} == {0, 1}


def test_point_meets_each_bound(cones):
    for system, cone in cones:
        assert all(dot(form, cone.point) >= strict * cone.denominator for form, strict in system)


def tight_inequalities(system, cone):
    return [(k, system[index]) for k, index in enumerate(cone.tight) if index >= 0]


def test_tight_inequalities_are_at_their_bounds(cones):
    for system, cone in cones:
        for _, (form, strict) in tight_inequalities(system, cone):
            assert dot(form, cone.point) == strict * cone.denominator


def test_each_edge_raises_its_own_tight_form_alone(cones):
    for system, cone in cones:
        for k, (form, _) in tight_inequalities(system, cone):
            rates = [dot(form, edge) for edge in cone.edges]
            assert rates == [cone.denominator * (j == k) for j in range(len(form))]


def test_certificate_uses_only_the_system(certificates):
    for system, certificate in certificates:
        assert {used for _, used in certificate} <= set(system)


def test_certificate_adds_up_to_the_zero_form(certificates):
    for _, certificate in certificates:
        multipliers, used = zip(*certificate)
        assert not any(dot(multipliers, column) for column in zip(*(form for form, _ in used)))


def test_certificate_has_a_strict_inequality(certificates):
    for _, certificate in certificates:
        assert any(used.strict for _, used in certificate)


def test_multipliers_are_positive(certificates):
    assert all(m > 0 for _, certificate in certificates for m, _ in certificate)


def test_multipliers_are_in_lowest_terms(certificates):
    assert {gcd(*(m for m, _ in certificate)) for _, certificate in certificates} == {1}


@pytest.mark.parametrize("n", [0, 1, 3])
def test_search_starts_at_the_origin(n):
    assert cone_of(n, []).example == (0,) * n


A, B, C = positive(1, 0, 0), positive(0, 1, 0), positive(0, 0, 1)
SUM_IS_LARGE = nonnegative(1, 1, -3)  # From (1, 1, 1), either a or b must rise to 2.


@pytest.mark.parametrize(
    ("system", "example"),
    [
        ([A, B, C, SUM_IS_LARGE], (2, 1, 1)),
        ([B, A, C, SUM_IS_LARGE], (1, 2, 1)),
        ([A, C, SUM_IS_LARGE], (1, 2, 1)),
        ([B, C, SUM_IS_LARGE], (2, 1, 1)),
        ([positive(1, 1, 1)], (1, 0, 0)),
    ],
    ids=["a is older", "b is older", "b is free", "a is free", "all are free"],
)
def test_blands_rule_releases_the_least_index(system, example):
    assert cone_of(3, system).example == example


def test_contradiction_has_no_cone():
    assert cone_of(2, [positive(1, -1), nonnegative(0, 1), nonnegative(-1, 0)]) is None


@pytest.mark.parametrize(
    ("inequality", "expected"),
    [
        (positive(1, 0), True),
        (nonnegative(0, 1), True),
        (positive(0, 1), False),
        (positive(1, -2), False),
    ],
)
def test_what_holds_throughout_a_wedge(inequality, expected):
    wedge = cone_of(2, [positive(1, -1), nonnegative(0, 1)])  # a > b ≥ 0
    assert holds_throughout(inequality, wedge) is expected


def test_absurdity_holds_throughout_the_empty_cone():
    assert holds_throughout(positive(0, 0), None)
