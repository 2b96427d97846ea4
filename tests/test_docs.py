"""Every snippet in the manual runs, and so does every example."""

import doctest
import inspect
import re
import runpy
import sys

import pytest

import ordgroups
import ordgroups.symbolic
import ordgroups.testing
from tests.data import ROOT
from tests.oracles import run_python

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PUBLIC_MODULES = [ordgroups, ordgroups.theorems, ordgroups.testing, ordgroups.symbolic]
EXPECTED = {
    "conjectures": "Matrix([[1, 0], [0, 1]], ZZ)",
    "debts": "bakery pays mill 35.25",
    "field": "{'none': 4, 'plain': 5/2, 'rich': 3/2}",
    "first_order": "The invariants agree: True",
    "infinitesimals": "infinitesimal weight eps + eps**2",
    "lottery": "With probability 2/5",
    "most_powerful_test": "The power is 0.259511",
    "perturbation": "Putting eps = 1/1000 gives the decomposition of that matrix: True",
    "pond": "the far corner gets much",
    "netting": "No round clears more: True",
    "schools": "keeps every quota: True",
    "fertilizer_grades": "unique: False",
    "quickstart": "Verified:     True",
    "vaccines": "Overall effect: 20270000",
    "valuations": "Ramification index: 6 = 2 (coarse) * 3 (fine)",
    "workers": "Production by seniority: 162",
}
# The first is what a newcomer runs, and the second changes the settings of Hypothesis.
IN_A_FRESH_INTERPRETER = {"quickstart", "conjectures"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_snippets_print_what_the_page_shows(page):
    text = page.read_text("utf-8")
    blocks = re.findall(r"```(\w*)\n(.*?)```", text, re.S)
    assert {language for language, _ in blocks} <= {"pycon", "sh"}
    session = "\n".join(block for language, block in blocks if language == "pycon")
    test = doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.DocTestRunner(optionflags=flags).run(test).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_that_exist(page):
    links = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("script", sorted((ROOT / "examples").glob("*.py")), ids=lambda s: s.name)
def test_example_runs(script, monkeypatch, capsys):
    """The output is in cp1252, as when Windows writes to a file or a pipe."""
    if script.stem in IN_A_FRESH_INTERPRETER:
        printed = run_python(script, encoding="cp1252")
    else:
        monkeypatch.setattr(sys, "argv", [str(script)])
        runpy.run_path(str(script), run_name="__main__")
        printed = capsys.readouterr().out.encode("cp1252").decode("cp1252")
    assert EXPECTED[script.stem] in printed


def test_files_that_the_manual_and_the_source_name_exist():
    files = [p for top in ("ordgroups", "tests", "examples") for p in (ROOT / top).rglob("*.py")]
    listing = "".join(f"{path.as_posix()}\n" for path in files)
    texts = (path.read_text("utf-8") for path in PAGES + files)
    named = {name for text in texts for name in re.findall(r"`([\w/]+\.py)`", text)}
    assert {name for name in named if f"/{name}\n" not in listing} == set()


def test_reference_lists_every_public_name_once():
    text = "".join(page.read_text("utf-8") for page in (ROOT / "docs/reference").glob("*.rst"))
    listed = " ".join(re.findall(r"^   [\w-]+: (.*)", text, re.M)).split()
    assert sorted(listed) == sorted(name for module in PUBLIC_MODULES for name in module.__all__)


def test_gallery_has_every_example():
    listed = re.findall(r"examples/(\w+)\.py", (ROOT / "docs/gallery.md").read_text("utf-8"))
    assert sorted(listed) == sorted(EXPECTED)


def test_no_two_pages_have_one_title():
    pages = [*PAGES, *(ROOT / "docs/reference").glob("*.rst")]
    titles = [page.read_text("utf-8").splitlines()[0].removeprefix("# ") for page in pages]
    assert len(set(titles)) == len(titles)


@pytest.mark.parametrize("module", PUBLIC_MODULES)
def test_every_public_name_has_an_example_and_names_its_parameters(module):
    for name in module.__all__:
        thing = getattr(module, name)
        assert ">>>" in thing.__doc__, name
        if inspect.isfunction(thing) and (parameters := inspect.signature(thing).parameters):
            assert "Raises:" in thing.__doc__, name
            assert all(f" {parameter}: " in thing.__doc__ for parameter in parameters), name
