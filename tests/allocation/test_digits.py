"""A bounded figure prints only the digits that its bounds support."""

import pickle
from decimal import Decimal

import pytest
import scipy.stats
import sympy
from matplotlib.figure import Figure
from sympy import stats
from sympy.abc import x

from ordgroups import Segment, allocate

CUT = scipy.stats.gamma(200).isf(0.1)
TOP = 200 * scipy.stats.gamma(201).sf(CUT)


@pytest.fixture(scope="module")
def gamma():
    return allocate(stats.Gamma("G", 200, 1), [0, 1], shares=[9, 1], rtol=1e-3)


def test_figures_are_true_to_their_last_digit(gamma):
    figures = [gamma.thresholds[0], gamma.prices[1], gamma.score, *gamma.masses]
    for figure, truth in zip(figures, [CUT, CUT, TOP, 200 - TOP, TOP]):
        printed = Decimal(str(figure))
        assert abs(float(printed) - truth) <= 10.0 ** printed.as_tuple().exponent / 2


def test_every_form_shows_the_same_digits():
    a = allocate(Segment(x**3 - x + 2, (x, -1, 2)), [0, 1], [1, 2], rtol=1e-3)
    digits, ax = str(a.prices[1]), a.plot(Figure().subplots())
    assert f"{digits}<" in a._repr_html_()
    assert sympy.latex(a.thresholds[0]) == digits
    assert [text.get_text() for text in ax.texts] == [digits]


def test_pickle_keeps_the_digits(gamma):
    assert repr(pickle.loads(pickle.dumps(gamma.thresholds))) == repr(gamma.thresholds)
