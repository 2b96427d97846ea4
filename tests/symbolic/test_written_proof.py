"""`Verdict.proof` is a proof: an independent reader parses the text and adds it up."""

import pickle
import random
import re

import pytest
import sympy

from ordgroups import InputWarning
from ordgroups.symbolic import maximum, minimum, prove
from tests.symbolic.proof_reader import Reader


def triangle(*terms):
    return abs(sum(terms)) <= sum(map(abs, terms))


def hlawka(a, b, c):
    return abs(a + b) + abs(b + c) + abs(a + c) <= abs(a) + abs(b) + abs(c) + abs(a + b + c)


def sorting_keeps_the_sum_of_gaps(*terms):
    ordered = sorted(terms)
    return ordered[-1] - ordered[0] >= terms[0] - terms[-1]


def text(claim, given=None, **options):
    return str(prove(claim, given, **options).proof.in_full())


CLAIMS = {
    "triangle": (lambda a, b: triangle(a, b), None),
    "nested bars": (lambda a, b: abs(abs(a) - abs(b)) <= abs(a - b), None),
    "hlawka": (hlawka, None),
    "mean": (lambda a, b, c: minimum(a, b, c) <= (a + b + c) / 3 <= maximum(a, b, c), None),
    "max and min": (lambda a, b: maximum(a, b) + minimum(a, b) == a + b, None),
    "branching": (lambda a, b, c: sorting_keeps_the_sum_of_gaps(a, b, c), None),
    "hypothesis": (lambda a, b, c: 3 * a < b + 2 * c, lambda a, b, c: a < b <= c),
    "either": (lambda a, b: abs(a) + abs(b) > 0, lambda a, b: a != 0 or b != 0),
    "unknowns by path": (lambda a, b: a + b <= 2 * (abs(b) if a < b else maximum(a, 0)), None),
    "named": (lambda a, b, c, m1: triangle(a + b, c + m1, abs(a - b) + abs(c - m1)), None),
}


@pytest.mark.parametrize("name", CLAIMS)
def test_printed_proof_adds_up(name):
    assert Reader(text(*CLAIMS[name])).sums > 0


def test_proof_with_lemmas_adds_up():
    def distance(u, v):
        return sum(abs(s - t) for s, t in zip(u, v))

    def claim(*x):
        return distance(x[:5], x[10:]) <= distance(x[:5], x[5:10]) + distance(x[5:10], x[10:])

    printed = text(claim, symbols=15)
    assert "as shown" in printed
    assert Reader(printed).sums > 0


def random_expression(rng, depth):
    if depth == 0:
        return rng.choice("abc")
    shapes = ["({} + {})", "({} - 2 * {})", "abs({})", "maximum({}, {})", "minimum({}, {})"]
    shape = rng.choice([*shapes, "max({}, {})", "maximum({}, 0)"])
    return shape.format(*(random_expression(rng, rng.randrange(depth)) for _ in range(2)))


def test_proofs_of_random_claims_add_up():
    rng, sums = random.Random(0), 0
    for _ in range(25):
        f, g = random_expression(rng, 3), random_expression(rng, 3)
        claim = eval(f"lambda a, b, c: minimum({f}, {g}) * 2 <= abs({f}) + {g}")
        sums += Reader(text(claim)).sums
    assert sums >= 25


@pytest.mark.parametrize(
    ("right", "wrong"), [("times 2", "times 3"), ("By hypothesis, a < b", "By hypothesis, a ≤ b")]
)
def test_reader_refuses_a_spoiled_proof(right, wrong):
    with pytest.raises(AssertionError):
        Reader(text(*CLAIMS["hypothesis"]).replace(right, wrong))


def test_proof_states_the_claim_with_both_sides_positive():
    assert "We have |a + b| ≤ |a| + |b|." in text(*CLAIMS["triangle"])


def test_minimum_is_written_as_min():
    assert "min(a - b, b - c) ≤ a." in text(lambda a, b, c: 2 * minimum(a - b, b - c) <= a - c)


def test_positive_part_is_written_as_max():
    assert "min" not in text(lambda a, b: b - a <= 2 * maximum(b - a, 0))


def test_name_of_a_long_maximum_is_not_that_of_a_symbol():
    printed = text(*CLAIMS["named"])
    assert "Let m2 = " in printed
    assert "Let m1 = " not in printed


def test_comparison_that_repeats_the_hypothesis_is_left_out():
    printed = text(lambda a, b: a <= b, lambda a, b: a < b)
    assert printed == "By hypothesis, a < b.\nSo the claim holds. ∎"


def test_identity_needs_no_step():
    assert "like terms" in text(lambda a, b: a + b == b + a)


def test_false_verdict_has_no_proof():
    assert prove(lambda a, b: a <= b).proof is None


def test_proof_that_divides_names_the_divisible_hull():
    assert "divisible hull" in text(*CLAIMS["mean"])


def test_proof_says_what_it_does_not_cover():
    with pytest.warns(InputWarning):
        assert "does not cover" in text(lambda a: str(a) != "1000")


@pytest.fixture(scope="module")
def verdict():
    return prove(sorting_keeps_the_sum_of_gaps, symbols=5)


def test_long_proof_is_cut_short(verdict):
    assert len(str(verdict.proof).splitlines()) < 50
    assert "∎" not in str(verdict.proof)


def test_advice_of_a_cut_proof_prints_all_of_it(verdict, capsys):
    exec(re.search(r"print\(.*\)", str(verdict.proof))[0])
    assert Reader(capsys.readouterr().out.rstrip()).sums > 50


def test_proof_with_a_shortened_sum_says_how_to_see_it():
    printed = str(prove(triangle, symbols=9).proof)
    assert " + … + " in printed
    assert "in_full()" in printed


def test_dots_among_negative_terms_follow_a_minus_sign():
    assert "-x0 - x1 - x2 - … - x8" in str(prove(triangle, symbols=9).proof)


def test_proof_survives_pickling():
    proof = prove(hlawka).proof.in_full()
    assert str(pickle.loads(pickle.dumps(proof))) == str(proof)


def test_pickled_verdict_has_the_same_proof():
    verdict = prove(*CLAIMS["max and min"])
    assert pickle.loads(pickle.dumps(verdict)).proof == verdict.proof


def test_notebook_typesets_the_inequalities():
    source = prove(triangle, symbols="alpha x1").proof._repr_latex_()
    assert r"\left|\alpha + x_{1}\right| \le \left|\alpha\right| + \left|x_{1}\right|" in source


def test_symbol_names_stay_text_in_latex():
    source = prove(triangle, symbols=["$x^2", "xabs"]).proof._repr_latex_()
    assert len(re.findall(r"(?<!\\)\$", source)) == 2
    assert r"\text{xabs}" in source


def test_sympy_latex_gives_the_whole_proof(verdict):
    assert sympy.latex(verdict.proof).count("absurd") == str(verdict.proof.in_full()).count(
        "absurd"
    )
