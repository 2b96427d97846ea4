"""Divisible cells: lists and rasters, with areas, densities and masks."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
import sympy
from hypothesis import given
from scipy.optimize import linprog
from sympy import sqrt

from ordgroups import RR, Cells, InputError, allocate
from ordgroups.testing import allocation_problems
from tests.data import data_file


def linear_programme(values, areas, potencies, quantities):
    values, areas, potencies, quantities = (
        np.array([float(x) for x in xs]) for xs in (values, areas, potencies, quantities)
    )
    n, k = len(values), len(potencies)
    rows = sp.vstack([sp.kron(sp.eye(n), np.ones((1, k))), sp.kron(np.ones((1, n)), sp.eye(k))])
    gains = np.outer(values, potencies).ravel()
    scale = abs(gains).max() or 1
    return -scale * linprog(-gains / scale, A_eq=rows, b_eq=[*areas, *quantities]).fun, scale


@given(allocation_problems(RR).filter(lambda problem: isinstance(problem.space, Cells)))
def test_score_agrees_with_a_linear_programme(problem):
    space = problem.space
    values = [space.mass({cell: area}) / area for cell, area in space.whole.items()]
    best, scale = linear_programme(values, space.whole.values(), *problem[1:])
    a = allocate(*problem)
    assert float(a.score) == pytest.approx(best, abs=1e-5 * scale)
    assert a.verify()


def test_cell_is_split_at_an_irrational_threshold():
    a = allocate(Cells({"low": 1, "high": 3}), [0, 1], [sqrt(2), 2 - sqrt(2)])
    assert a.parts[0] == {"low": 1, "high": sqrt(2) - 1}
    assert a.score == 6 - 3 * sqrt(2)
    assert a.thresholds == (3,)
    assert a.is_unique is False


def test_parts_hold_areas_and_quantities_are_measures():
    a = allocate(Cells([5, 1, 9], areas=[2, 1, 0], density=[3, 2, 1]), [0, 1], [5, 3])
    assert a.parts == ({0: 1, 1: 1}, {0: 1})
    assert a.masses == (17, 15)


def test_masked_cells_lie_outside():
    raster = np.ma.masked_invalid([[1, np.nan], [3, 2]])
    space = Cells(raster, areas=[[1, None], [2, 1]], density="1/2")
    assert space.whole == {(0, 0): 1, (1, 0): 2, (1, 1): 1}
    assert allocate(space, [0, 1], [1, 1]).parts[1] == {(1, 0): 2}


def test_cells_of_a_frame_go_by_row_and_column():
    assert Cells(pd.DataFrame({"east": [4]}, index=["north"])).whole == {("north", "east"): 1}


@pytest.mark.parametrize(
    ("build", "cause"),
    [
        (lambda: Cells(np.array([[1, np.nan]])), r"cell \(0, 1\) is missing.*mask"),
        (lambda: Cells([[1, 2], [3]]), "Row 1"),
        (lambda: Cells([1], areas=-1), "area"),
        (lambda: Cells([1, 2], areas=[1]), "differ at 1"),
        (lambda: Cells([1], density=0), "density"),
        (lambda: allocate(Cells([1]), [0, 1, 2], [0.333] * 3), "shares="),
        (lambda: allocate(Cells([1]), [0], [1]).treatment_at(0), "assignment"),
    ],
)
def test_bad_input_names_the_place(build, cause):
    with pytest.raises(InputError, match=cause):
        build()


def test_days_wheat_agrees_with_a_linear_programme():
    plots = pd.read_csv(data_file("fields/day.wheat.uniformity.txt"), sep="\t")
    raster = np.ma.masked_invalid(plots.pivot(index="row", columns="col", values="grain"))
    n, potencies = int(raster.count()), [2, -1, 0.5]
    quantities = [Fraction(n, 7), Fraction(2001, 2), n - Fraction(n, 7) - Fraction(2001, 2)]
    a = allocate(Cells(raster), potencies, quantities)
    yields, counts = np.unique(raster.compressed(), return_counts=True)
    best, _ = linear_programme(yields, counts, potencies, quantities)
    assert float(a.score) == pytest.approx(best, rel=1e-9)
    assert a.verify()


def test_method_that_a_subclass_replaces_is_used():
    class Doubled(Cells):
        def mass(self, part):
            return 2 * super().mass(part)

    assert allocate(Doubled([1, 3]), [0, 1], [1, 1]).score == 6


@pytest.mark.parametrize("seed", range(12))
def test_cells_of_one_size_get_the_answer_of_cells_with_their_own(seed):
    rng = np.random.default_rng(seed)
    raster = np.round(rng.normal(size=(4, 5)), seed % 3).astype([float, np.float32, int][seed % 3])
    values = raster.tolist() if seed % 2 else raster
    shares = [*rng.integers(0, 4, 3).tolist(), "1/50", sympy.sqrt(2) if seed > 8 else 1]
    fast, plain = (
        allocate(Cells(values, areas, 3, signed=True), range(5), shares=shares)
        for areas in (0.5, np.full((4, 5), 0.5))
    )
    for field in ("score", "masses", "thresholds", "prices", "is_unique"):
        assert getattr(fast, field) == getattr(plain, field)
    assert [list(p.items()) for p in fast.parts] == [list(p.items()) for p in plain.parts]
    assert fast.verify()
