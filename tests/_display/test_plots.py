"""Plots of every kind hide nothing, keep labels as text, and fit in their figure."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pytest
import sympy
from matplotlib.contour import ContourSet
from matplotlib.mathtext import MathTextParser
from sympy.abc import x, y
from sympy.stats import Exponential

import ordgroups as og
from tests._display.awkward import BIG, HOSTILE, HUGE, LABELS, hostile_allocation
from tests._display.gallery import made
from tests.oracles import Bare, BareGroup


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    plt.close("all")


def texts(ax):
    """Return all the text in the figure."""
    return [text.get_text() for text in ax.figure.findobj(plt.Text)]


def drawn_text(ax):
    """Render the figure, and return all its text."""
    ax.figure.canvas.draw()
    return texts(ax)


@pytest.mark.parametrize(
    "make",
    [
        lambda: og.circuit_decomposition(HOSTILE),
        lambda: og.birkhoff_decomposition(HOSTILE),
        hostile_allocation,
    ],
)
def test_labels_stay_text_in_plots(monkeypatch, make):
    monkeypatch.delattr(MathTextParser, "parse")
    assert set(LABELS) <= set(drawn_text(make().plot()))


PLOTS = {
    "0 circuits": lambda: og.circuit_decomposition([]),
    "0 permutations": lambda: og.birkhoff_decomposition([[0]]),
    "1 circuit": lambda: og.circuit_decomposition({(k, (k + 1) % 999): HUGE for k in range(999)}),
    "The heaviest 8 of": lambda: og.birkhoff_decomposition(BIG),
    "(0, 1)": lambda: og.birkhoff_decomposition([[(0, 1), (1, 0)], [(1, 0), (0, 1)]]),
    "Bare": lambda: og.circuit_decomposition([[Bare(1)]], BareGroup()),
    "responsiveness / ": lambda: og.allocate([1, HUGE], [0, 1], [1, 1]),
    "40 treatments": lambda: og.allocate(np.arange(8000.0), range(40), [200] * 40),
    "members": lambda: og.allocate([], [], []),
    "measure": lambda: og.allocate(og.Cells([2, 1]), [0, 1, 2], [0.5, 0, 1.5]),
    "column": lambda: og.allocate(
        og.Cells(np.ma.masked_equal([[0, 1], [2, 3]], 0)), [0, 1], [1.5, 1.5]
    ),
    "Abs": lambda: og.allocate(og.Segment(abs(x), (x, -1, 1)), [0, 1], [1, 1]),
    "y": lambda: og.allocate(
        og.Rectangle(x * y, (x, 0, 1), (y, 0, 2)), [0, 1, 2], [1, 0, 1], rtol=0.01
    ),
}


@pytest.mark.parametrize("caption", PLOTS)
def test_plot_draws_on_the_given_axes(caption):
    ax = plt.subplots()[1]
    assert PLOTS[caption]().plot(ax) is ax
    assert any(caption in text for text in drawn_text(ax))


def test_plot_shows_a_narrow_spike():
    f = sympy.Piecewise((sympy.exp(-(10**8) * (x - 0.37) ** 2), x < 0.9), (x / 4, True))
    ax = og.allocate(og.Segment(f, (x, 0, 1)), [1], [1]).plot(plt.subplots()[1])
    assert max(max(line.get_ydata()) for line in ax.lines) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("decompose", [og.circuit_decomposition, og.birkhoff_decomposition])
def test_residual_shows_everywhere(decompose):
    d = decompose([[0, 100], [137, 0]], tol=37)
    for shown in (repr(d), d._repr_latex_(), " ".join(texts(d.plot()))):
        assert "residual" in shown
        assert re.search(r"\b37\b", shown)


def test_split_cell_is_drawn_in_proportion():
    ax = made("split cells").plot()
    assert [(p.get_x(), p.get_width()) for p in ax.patches] == [
        (1.5, 0.25),
        (1.75, 0.5),
        (2.25, 0.25),
    ]


def test_field_shows_the_contours_of_f_and_its_threshold():
    ax = made("triangle").plot()
    (contours,) = ax.findobj(ContourSet)
    for level, path in zip(contours.levels, contours.get_paths()):
        assert np.allclose(path.vertices.sum(axis=1), level)
    assert sum(len(path) > 0 for path in contours.get_paths()) > 3
    assert "f ≥ 0.707107" in texts(ax)


@pytest.mark.parametrize("size", [None, (4.5, 3.2)], ids=["own axes", "small axes"])
@pytest.mark.parametrize("name", ["many firms", "birkhoff", "members", "raster", "forty"])
def test_nothing_is_clipped(name, size):
    ax = made(name).plot(plt.subplots(figsize=size)[1] if size else None)
    ax.figure.draw_without_rendering()
    box, page = ax.get_tightbbox(), ax.figure.bbox.padded(1)
    assert page.contains(*box.min)
    assert page.contains(*box.max)


def painted_rank(ax, point):
    """Read off the rendered picture which treatment's colour a point has, weakest first."""
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())
    column, row = ax.transData.transform(point).astype(int)
    swatches = [p.get_facecolor() for p in ax.get_legend().get_patches() if p.get_facecolor()[3]]
    return np.abs(np.array(swatches[::-1]) - pixels[-1 - row, column] / 255).sum(axis=1).argmin()


def plot_of_square(f, shares):
    """Render a bounded allocation on [-1, 1]², without the contour lines over its colours."""
    square = og.Rectangle(f, (x, -1, 1), (y, -1, 1))
    a = og.allocate(square, range(len(shares)), shares=shares, rtol=0.01)
    ax = a.plot()
    for artist in [*ax.texts, *(c for c in ax.findobj(ContourSet) if not c.filled)]:
        artist.set_visible(False)
    ax.figure.canvas.draw()
    return a, ax


def test_border_of_a_bounded_disc_is_a_circle():
    a, ax = plot_of_square(x**2 + y**2, [1, 0, 1])
    radius = float(a.thresholds[0]) ** 0.5
    directions = [np.array([np.cos(t), np.sin(t)]) for t in np.arange(0, 6.28, 0.05)]
    assert {painted_rank(ax, (radius - 0.015) * u) for u in directions} == {0}
    assert {painted_rank(ax, (radius + 0.015) * u) for u in directions} == {2}


def test_legend_gives_the_level_of_a_smoothed_border():
    _, ax = plot_of_square(x**2 + y**2, [1, 1])
    (level,) = (float(text[4:]) for text in texts(ax) if text.startswith("f ≳"))
    assert level == pytest.approx(2 / np.pi, abs=0.03)  # That disc has half the square's area.


def test_plot_says_that_its_borders_are_smoothed():
    field = og.Parcel(x * y, (x, y), [(1, 1), (2, 1), (1, 2)])
    assert "Smoothed" in og.allocate(field, [0, 1], shares=[1, 1]).plot().get_title("left")


def test_shared_plateau_is_drawn_as_it_was_dealt_out():
    a, ax = plot_of_square(sympy.Min(x + 1, 1), [3, 1])
    points = [(s, t) for s in (0.13, 0.38, 0.63, 0.88) for t in (-0.88, -0.38, 0.38, 0.88)]
    assert [painted_rank(ax, p) for p in points] == [a.treatment_at(p) for p in points]


def test_jump_is_not_smoothed_into_a_band():
    _, ax = plot_of_square(sympy.Piecewise((y + 1, x < 0), (y + 9, True)), [1, 1, 2])
    assert not any(contours.filled for contours in ax.findobj(ContourSet))


WHOLE_NUMBERS = {
    "members": lambda: og.allocate([1, 2, 3], [0, 1], [1, 2]),
    "one member": lambda: og.allocate([1], [1], [1]),
    "ranks": lambda: made("lives"),
    "cells": lambda: og.allocate(og.Cells([2, 1]), [0, 1], [0.5, 1.5]),
    "millions": lambda: og.allocate(og.Population([1, 2], counts=[10**7] * 2), [1], [2 * 10**7]),
    "raster": lambda: made("split cells"),
    "colour bar": lambda: og.allocate(range(15), range(15), [1] * 15),
    "rows": lambda: og.birkhoff_decomposition([[1, 2], [2, 1]]),
}


@pytest.mark.parametrize("name", WHOLE_NUMBERS)
def test_whole_numbers_get_whole_ticks(name):
    ax = WHOLE_NUMBERS[name]().plot()
    ticks = [t.get_text() for a in (ax, *ax.child_axes) for t in a.get_xticklabels()]
    ticks += [t.get_text() for a in (ax, *ax.child_axes) for t in a.get_yticklabels()]
    assert len(ticks) >= 4
    assert [text for text in ticks if "." in text] == []


def test_whole_ticks_stand_at_their_numbers():
    ax = og.allocate(range(40), [0, 1], [10, 30]).plot()
    assert [t.get_text() for t in ax.get_xticklabels()] == [f"{x:.0f}" for x in ax.get_xticks()]


def test_fractions_keep_their_ticks():
    ax = og.allocate([0.1, 0.7], [0, 1], [1, 1]).plot()
    assert any(0 < tick < 0.7 for tick in ax.get_yticks())


def test_under_a_density_the_colours_fill_their_shares():
    ax = og.allocate(Exponential("X", 1), [0, 1], shares=[90, 10]).plot()
    outlines = (fill.get_paths()[0].vertices.T for fill in ax.collections)
    areas = [abs(xs @ np.roll(ys, 1) - ys @ np.roll(xs, 1)) / 2 for xs, ys in outlines]
    assert areas == pytest.approx([0.9, 0.1], abs=0.01)


@pytest.mark.parametrize(
    ("treated", "condition"),
    [(2, "f ≥ 9"), (3, "f > 4, and some at 4"), (5, "f ≥ 4"), (1, "some at f = 9")],
)
def test_legend_says_when_the_members_at_a_threshold_are_divided(treated, condition):
    patients = og.Population({"old": 9, "middle": 4, "young": 1}, [2, 3, 4])
    assert condition in texts(og.allocate(patients, [0, 1], [..., treated]).plot())


def test_each_bar_has_the_name_of_its_member():
    ax = og.allocate({"north": 4, "east": 1, "south": 4}, [0, 1], [2, 1]).plot()
    assert [t.get_text() for t in ax.get_xticklabels()] == ["east", "north", "south"]
    assert list(ax.get_xticks()) == [0.5, 1.5, 2.5]


def test_an_acyclic_flow_runs_from_left_to_right():
    flow = {("b", "t"): 5, ("s", "a"): 3, ("a", "b"): 1, ("s", "b"): 4, ("a", "t"): 2}
    left = {
        text.get_text(): text.get_position()[0] for text in og.flow_decomposition(flow).plot().texts
    }
    assert all(left[u] < left[v] for u, v in flow)
