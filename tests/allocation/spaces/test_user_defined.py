"""What a subclass of a public space overrides is used, or the user is told."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from sympy import exp
from sympy.abc import x, y

from ordgroups import (
    RR,
    Cells,
    InputError,
    InputWarning,
    Parcel,
    Population,
    Rectangle,
    Segment,
    VerificationError,
    allocate,
)

SPACES = {
    "members": (Population, [1, 2, 3, 4]),
    "classes": (Population, [1, 2], [2, 2]),
    "Cells": (Cells, [1, 2, 3, 4]),
    "Segment": (Segment, x, (x, 0, 4)),
    "Rectangle": (Rectangle, x, (x, 0, 2), (y, 0, 2)),
    "Parcel": (Parcel, x, (x, y), [(0, 0), (2, 0), (2, 2), (0, 2)]),
}
each_space = pytest.mark.parametrize(
    ("base", "arguments"), [(base, rest) for base, *rest in SPACES.values()], ids=list(SPACES)
)


class TiesToTheFirst(Population):
    def split(self, quantities):
        return [(1,), (0,)]


@each_space
def test_own_split_gives_the_parts(base, arguments):
    class Reversed(base):
        def split(self, quantities):
            return super().split(quantities)[::-1]

    best = allocate(base(*arguments), [0, 1], [2, 2])
    assert allocate(Reversed(*arguments), [0, 1], [2, 2]).masses == best.masses[::-1]


@each_space
def test_own_measure_that_the_inherited_split_misses_is_refused(base, arguments):
    class Doubled(base):
        def measure(self, part):
            return 2 * super().measure(part)

    with pytest.raises(InputError, match="split"):
        allocate(Doubled(*arguments), [0, 1], shares=[1, 1])


@each_space
def test_override_that_changes_nothing_is_silent(base, arguments):
    class Same(base):
        def measure(self, part):
            return super().measure(part)

        def mass(self, part):
            return super().mass(part)

    assert allocate(Same(*arguments), [0, 1], [2, 2]).verify()


def test_own_measure_and_split_work_together():
    class Couples(Population):
        def measure(self, part):
            return 2 * len(part)

        def split(self, quantities):
            return super().split([q // 2 for q in quantities])

    assert allocate(Couples([5, 1, 3]), [0, 1], [2, 4]).parts == ((1,), (0, 2))


def test_own_measure_with_the_same_total_is_not_ignored():
    class Weighted(Population):
        def measure(self, part):
            return sum([2, 0][member] for member in part)

    with pytest.raises(InputError, match="split"):
        _ = allocate(Weighted([1, 2]), [0, 1], [1, 1]).parts


def test_own_whole_is_not_ignored():
    class Eligible(Population):
        whole = (0, 1)

    with pytest.raises(InputError, match="whole"):
        allocate(Eligible([1, 2, 3]), [0, 1], shares=[1, 1])


def test_assignment_follows_an_own_split():
    assert allocate(TiesToTheFirst([7, 7]), [0, 1], [1, 1]).assignment == {0: 1, 1: 0}


def test_own_split_survives_pickling():
    a = pickle.loads(pickle.dumps(allocate(TiesToTheFirst([7, 7]), [0, 1], [1, 1])))
    assert a.parts == ((1,), (0,))


def test_verify_finds_an_own_split_that_is_out_of_order():
    with pytest.raises(VerificationError):
        allocate(TiesToTheFirst([1, 7]), [0, 1], [1, 1]).verify()


def test_own_mass_that_may_change_the_order_is_announced():
    class Complement(Population):
        def mass(self, part):
            return 10 * len(part) - super().mass(part)

    with pytest.warns(InputWarning, match="order"):
        _ = allocate(Complement([1, 2]), [0, 1], [1, 1]).score


class Doubled(Cells):
    def mass(self, part):
        return 2 * super().mass(part)


def test_thresholds_that_ignore_an_own_mass_are_announced():
    with pytest.warns(InputWarning, match="extent"):
        _ = allocate(Doubled([1, 3]), [0, 1], [1, 1]).thresholds


def test_own_extent_gives_the_thresholds():
    class Complete(Doubled):
        def extent(self, part):
            values = [[2, 6][cell] for cell in part]
            return min(values), max(values), True, True

    assert allocate(Complete([1, 3]), [0, 1], [1, 1]).thresholds == (6,)


@pytest.mark.usefixtures("no_antiderivatives")
def test_bounds_that_ignore_an_override_are_announced():
    class Heavier(Segment):
        def mass(self, part):
            return 2 * super().mass(part)

    with pytest.warns(InputWarning, match="bounds"):
        allocate(Heavier(exp(x**2), (x, 0, 1)), [0, 1], shares=[1, 1], rtol=1e-2)


@pytest.mark.parametrize("kind", [float, np.float32, Decimal, Fraction])
def test_an_extent_in_any_type_of_number_gives_exact_prices(kind):
    class Ramp:
        """f = x/10 on [0, 2]. A part is the pair of its ends."""

        group, whole = RR, (0, 2)

        def measure(self, part):
            return RR(max(part[1] - part[0], 0))

        def mass(self, part):
            return RR(part[1] ** 2 - part[0] ** 2) / 20

        def intersect(self, a, b):
            return max(a[0], b[0]), min(a[1], b[1])

        def split(self, quantities):
            return [(0, 1), (1, 2)]

        def extent(self, part):
            return kind(f"0.{part[0]}"), kind(f"0.{part[1]}"), False, False

    a = allocate(Ramp(), [0, "1/3"], [1, 1])
    assert a.prices == (0, Fraction(1, 30))
    assert a.verify()
