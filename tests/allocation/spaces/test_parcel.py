"""Polygons of any shape, with a formula for f."""

import math
import pickle
import random

import numpy as np
import pytest
import sympy
from sympy import exp, sin, sqrt
from sympy.abc import x, y

from ordgroups import InputError, Parcel, Rectangle, allocate

R = sympy.Rational
TRIANGLE = [(0, 0), (1, 0), (0, 1)]
FIELD, POND = [(0, 0), (4, 0), (5, 3), (2, 2), (0, 3)], [(1, 0.5), (2, 0.5), (1.5, 1.5)]
WITH_POND = {"type": "Polygon", "coordinates": [[*FIELD, FIELD[0]], [*POND, POND[0]]]}


class Geometry:
    __geo_interface__ = WITH_POND


def inside(ring, xs, ys):
    crossings = np.zeros(xs.shape, bool)
    for (a, b), (c, d) in zip(ring, ring[1:] + ring[:1]):
        if b != d:
            crossings ^= ((b > ys) != (d > ys)) & (xs < a + (ys - b) * (c - a) / (d - b))
    return crossings


@pytest.mark.parametrize(
    "shape", [TRIANGLE, TRIANGLE[::-1], np.array(TRIANGLE), sympy.Polygon(*TRIANGLE)], ids=type
)
def test_linear_closed_form(shape):
    a = allocate(Parcel(x + y, (x, y), shape), [0, 1], [0.25, 0.25])
    assert a.is_exact
    assert a.score == R(1, 3) - sqrt(2) / 12
    assert a.is_unique
    assert a.verify()
    assert pickle.loads(pickle.dumps(a)).verify()
    assert a.plot().collections


def test_holes_and_pieces_are_read():
    island = {"type": "Polygon", "coordinates": [[(9, 9, 70), (11, 9, 70), (9, 10, 70)]]}
    features = {
        "type": "FeatureCollection",
        "features": [{"type": "Feature", "geometry": g} for g in (WITH_POND, island)],
    }
    both = {
        "type": "MultiPolygon",
        "coordinates": [WITH_POND["coordinates"], island["coordinates"]],
    }
    assert [Parcel(1, (x, y), s).whole.area for s in (FIELD, Geometry(), features, both)] == [
        11,
        10.5,
        11.5,
        11.5,
    ]


def test_each_point_of_the_field_has_one_treatment_and_the_pond_none():
    a = allocate(Parcel(x + 2 * y, (x, y), WITH_POND), [0, 1, 2], shares=[1, 1, 1])
    for point in [*FIELD, *POND, (2, 1), (1, 2.5), (3, 0)]:
        assert [t for t, part in enumerate(a.parts) if point in part] == [a.treatment_at(point)]
    with pytest.raises(InputError, match="outside"):
        a.treatment_at((1.5, 1))


def test_rival_on_a_field_with_a_pond_is_proved_worse():
    a = allocate(Parcel(x + 2 * y, (x, y), WITH_POND), [0, 1, 2], shares=[1, 1, 1])
    rival = allocate(Parcel(5 - x, (x, y), WITH_POND), [0, 1, 2], shares=[1, 1, 1])
    assert sum(a.prove(rival.parts).gains) > 0


@pytest.mark.parametrize("seed", range(6))
def test_drawn_polygon_holds_the_sampled_score(seed):
    rng = random.Random(seed)
    turns = [(k + rng.random() * 0.8) * math.pi / 4 for k in range(8)]
    ring = [
        (round((r := rng.uniform(0.4, 1)) * math.cos(t), 3), round(r * math.sin(t), 3))
        for t in turns
    ]
    f, density = (
        [x - 2 * y, sin(2 * x) + y**2, exp(x * y)][seed % 3],
        [1, 3, 2 + x, exp(y / 8)][seed % 4],
    )
    a = allocate(Parcel(f, (x, y), ring, density, signed=True), [0, 1], shares=[2, 1], rtol=0.01)
    xs, ys = np.meshgrid(*[(np.arange(1000) + 0.5) / 500 - 1] * 2)
    within = inside(ring, xs, ys)
    xs, ys = xs[within], ys[within]
    values, weights = (sympy.lambdify((x, y), g)(xs, ys) + 0 * xs for g in (f, density))
    order = np.argsort(-values)
    reached, mass = np.cumsum(weights[order]), np.cumsum((values * weights)[order]) / 500**2
    assert a.bounds[0] - 2e-4 <= np.interp(reached[-1] / 3, reached, mass) <= a.bounds[1] + 2e-4
    assert a.verify()
    assert a.is_exact == (seed == 0)


def test_integral_over_a_slanted_tile_is_enclosed():
    a = allocate(Parcel(x**2 + x * y, (x, y), [(0, 0), (2, 1), (0, 3)]), [1], [...], rtol=1e-3)
    assert a.bounds[0] <= sympy.integrate(x**2 + x * y, (y, x / 2, 3 - x), (x, 0, 2)) <= a.bounds[1]


def test_polynomial_density_is_integrated_exactly():
    space = Parcel(1, (x, y), TRIANGLE, x**2 * y)
    assert space.measure(space.whole) == R(1, 60)


def test_f_need_only_be_defined_on_the_polygon():
    low, high = allocate(Parcel(sqrt(1 - x - y), (x, y), TRIANGLE), [1], [0.5], rtol=0.03).bounds
    assert low <= R(4, 15) <= high


def test_added_constants_do_not_misplace_the_top():
    f = 8 + exp(-8 * ((x - 0.3) ** 2 + (y - 0.6) ** 2))
    a = allocate(Rectangle(f, (x, 0, 1), (y, 0, 1)), [0.95, 1], [..., 0.01])
    disc = [
        (0.3 + i / 200, 0.6 + j / 200)
        for i in range(-12, 13)
        for j in range(-12, 13)
        if i * i + j * j < 400 / math.pi
    ]
    assert sum(map(a.treatment_at, disc)) > 0.94 * len(disc)


@pytest.mark.parametrize(
    ("f", "shape", "cause"),
    [
        (1, [(0, 0), (1, 1), (1, 0), (0, 1)], "crosses itself"),
        (1, [(0, 0), (1, 1), (3, 3), (3, -1), (1, 1), (0, 2)], "crosses itself"),
        (1, {"type": "Polygon", "coordinates": [TRIANGLE, POND]}, "hole"),
        (1, {"type": "MultiPolygon", "coordinates": [[FIELD], [POND]]}, "crosses another"),
        (1, [(0, 0), (1, 1), (2, 2)], "no area"),
        (1, [(0, 0), (1, 1)], "three"),
        (1, {"type": "LineString", "coordinates": TRIANGLE}, "LineString"),
        (1, [(0, 0), (1, None), (0, 1)], "Vertex 1"),
        (x - y, TRIANGLE, "negative at x = 0, y = 1"),
        (x * x - y, TRIANGLE, "negative at x"),
        (1 / (x + y), TRIANGLE, "pole"),
    ],
)
def test_bad_parcel_names_the_cause(f, shape, cause):
    with pytest.raises(InputError, match=cause):
        Parcel(f, (x, y), shape)
