"""LaTeX shows the mathematics, keeps labels as text, and compiles."""

import re
import shutil
import subprocess

import pytest
import sympy

import ordgroups as og
from tests._display import gallery
from tests._display.awkward import HOSTILE
from tests._display.gallery import made
from tests.zoo import eps


@pytest.mark.parametrize("make", [og.Matrix, og.circuit_decomposition, og.birkhoff_decomposition])
def test_labels_stay_text_in_latex(make):
    source = make(HOSTILE)._repr_latex_()
    assert r"{<}\text{b}{>}\text{R}\&\text{D}" in source
    assert r"\$\text{50}\%\_\text{x}\$" in source
    assert r"\_\backslash{}\text{frac}\{" in source
    assert len(re.findall(r"(?<!\\)\$", source)) == 2


def test_latex_shows_the_mathematics():
    source = og.birkhoff_decomposition([["1/3", "2/3"], ["2/3", "1/3"]])._repr_latex_()
    assert r"T &= \tfrac{2}{3} \cdot \begin{pmatrix} 0 & 1 \\ 1 & 0 \end{pmatrix} +" in source
    assert r"\sqrt{2} & 0 \\ 0 & 1" in og.Matrix([[sympy.sqrt(2), 0], [0, 1]])._repr_latex_()


@pytest.mark.parametrize(
    ("element", "source"),
    [
        (og.RR(sympy.sqrt(2)), r"\sqrt{2}"),
        (og.Lex(og.ZZ, og.QQ)((1, "-1/2")), r"\left(1,\ -\tfrac{1}{2}\right)"),
        (og.Hahn()({0: 1, 1: -1, 2: 3}), r"1 - \varepsilon + 3\,\varepsilon^{2}"),
        (og.Reversed(og.ZZ)(2), r"\operatorname{rev}\left(2\right)"),
        (og.RationalFunctions(eps)(1 / (1 + eps)), r"\frac{1}{1 + \varepsilon}"),
        (og.RationalFunctions(sympy.Symbol("a_%"))(sympy.Symbol("a_%")), r"\text{a}\_\%"),
    ],
)
def test_element_typesets(element, source):
    assert sympy.latex(element) == source


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles(tmp_path):
    things = [*map(made, gallery.PLOTTED | gallery.OTHERS), *gallery.elements()]
    body = "\n".join(rf"\[{sympy.latex(thing)}\]" for thing in things)
    page = (
        rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}"
    )
    (tmp_path / "page.tex").write_text(page, "utf-8")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "page"], cwd=tmp_path, input=b"", capture_output=True
    )
    assert done.returncode == 0, done.stdout[-600:]


def test_latex_is_whole_and_the_notebook_is_cut_short():
    weights, name = [10**60 + k for k in range(30)], "a very long name " * 5
    d = og.circuit_decomposition({(f"{name}{k}",) * 2: w for k, w in enumerate(weights)})
    for thing in (d, d.matrix, og.allocate(weights, range(30), [1] * 30)):
        assert all(str(w) in sympy.latex(thing) for w in weights)
        assert "dots" not in sympy.latex(thing)
        assert "dots" in thing._repr_latex_()
    assert f"{name}29" in sympy.latex(d)
