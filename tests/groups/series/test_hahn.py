"""Hahn series as numbers, against sympy and against their values at a small rational."""

import math
import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from ordgroups import (
    QQ,
    RR,
    ZZ,
    Hahn,
    InputError,
    Lex,
    Matrix,
    RationalFunctions,
    Reversed,
    Subgroup,
    archimedean_class,
    birkhoff_decomposition,
)
from tests.zoo import eps

H = Hahn(QQ, index=QQ)
K = Hahn(H, index=ZZ, symbol="δ")
e, d, x = H.gen, K.gen, H.symbol
HALF = Fraction(1, 2)
WORDS = Hahn()({"a": 1})
HALVES = [HALF, 0.5, Decimal("0.5"), QQ(HALF), RR(HALF), sympy.Rational(1, 2), np.float32(0.5)]
ORDER = [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]

rows = st.lists(st.integers(-3, 3), max_size=3)
series = rows.map(H)
iterated = st.lists(series, max_size=2).map(K)
numbers = st.fractions(-3, 3, max_denominator=3)
quick = settings(max_examples=25)


def value(h):
    """Evaluate at ε = 10⁻⁶ and δ = 10⁻⁶⁰, which are infinitesimal for the series drawn here."""
    if not hasattr(h, "items"):
        return Fraction(str(h))
    point = Fraction(1, 10**60 if h.group == K else 10**6)
    return sum(value(c) * point ** int(i) for i, c in h.items())


@settings(max_examples=60)
@given(series | iterated, series | iterated | numbers)
def test_operators_agree_with_evaluation_at_a_small_point(a, b):
    for operation in (operator.add, operator.sub, operator.mul):
        assert value(operation(a, b)) == operation(value(a), value(b))
        assert value(operation(b, a)) == operation(value(b), value(a))
    for relation in ORDER:
        assert relation(a, b) == relation(value(a), value(b))
        assert relation(b, a) == relation(value(b), value(a))


@quick
@given(series | iterated, (series | iterated).filter(bool))
def test_division_undoes_multiplication(a, b):
    assert a * b / b == a


@quick
@given(series | iterated)
def test_the_root_of_a_square_is_the_absolute_value(a):
    assert (a * a) ** HALF == abs(a)


@quick
@given(iterated)
def test_a_series_comes_back_from_sympy(a):
    assert K(sympy.sympify(a)) == a


@pytest.mark.parametrize("q", [-1, HALF, Fraction(-2, 3)])
def test_an_expansion_is_that_of_sympy(q):
    expected = sympy.series((1 + x - 3 * x**2) ** sympy.Rational(q), x, 0, 3).removeO()
    assert sympy.sympify(H([1, 1, -3]).power(q, 3)) == expected


def test_an_order_may_fall_between_whole_indices():
    h = Hahn(ZZ, index=ZZ)([1, -1])
    assert h.power(-1, 2.5).items() == ((0, 1), (1, 1), (2, 1))
    assert h.truncate(0.5).items() == ((0, 1),)


@pytest.mark.parametrize("half", HALVES, ids=lambda half: type(half).__name__)
def test_a_number_of_any_type_is_a_constant_on_either_side(half):
    assert (half + e).items() == (e + half).items() == ((0, HALF), (1, 1))
    assert (half - e).items() == ((0, HALF), (1, -1))
    assert (half * e).items() == (e * half).items() == ((1, HALF),)
    assert (half / e).items() == ((-1, HALF),)
    assert (e / half).items() == ((1, 2),)
    assert (e**half).items() == ((HALF, 1),)
    assert e < half < HALF + e
    assert half == H(HALF) == half


def test_a_constant_hashes_as_its_number():
    assert len({3, H(3), K(3)}) == 1
    assert {1 + e: "found"}[K(1 + e)] == "found"


def test_a_series_compares_with_numbers_that_are_no_coefficients():
    one = Hahn(ZZ)(1)
    assert HALF < one < sympy.sqrt(2)
    assert one != HALF


@pytest.mark.parametrize("other", [math.nan, math.inf, 1j, "1", None, sympy.Symbol("y"), sympy.I])
def test_what_is_no_real_number_is_unequal(other):
    assert H(1) != other


@pytest.mark.parametrize("h", [1 / e, -1 / d, WORDS])
def test_every_series_is_between_the_infinities(h):
    assert -math.inf < h < math.inf
    assert -sympy.oo < h < sympy.oo


def test_a_list_of_numbers_gives_the_coefficients():
    assert H([5, 0, 7]).items() == H(np.array([5, 0, 7])).items() == ((0, 5), (2, 7))


def test_a_list_of_pairs_gives_the_terms():
    assert H([(5, 1), (0, 7)]).items() == ((0, 7), (5, 1))


def test_the_parts_of_a_series():
    h = H({0: -2, "1/2": 3, 1: 4})
    assert (h.leading_coefficient, h.standard_part, e.standard_part) == (-2, -2, 0)
    assert h.truncate(1).items() == ((0, -2), (HALF, 3))


def test_a_float_index_is_truncated_as_its_decimal():
    assert Hahn()({0.3: 1}).truncate(Fraction(3, 10)) == 0


@pytest.mark.parametrize(
    ("h", "text", "typeset"),
    [
        ((1 - e**HALF) ** 2, "1 - 2·ε^(1/2) + ε", None),
        (H.zero, "0", "0"),
        (-1 / e + e**2 / 3, "-ε^(-1) + 1/3·ε^2", None),
        ((e - 1) * d - e * d**2, "(-1 + ε)·δ - ε·δ^2", None),
        (Hahn(H)([e, 1]), "ε + ε₂", r"\varepsilon + \varepsilon_{2}"),
        (Hahn(RationalFunctions(eps))([eps, 1]), "eps + ε", r"\varepsilon + \varepsilon_{2}"),
        (Hahn(ZZ, Lex(ZZ, ZZ))({(0, 0): 2, (1, -1): 1}), "2 + ε^(1, -1)", None),
        (Hahn(symbol="t")([0, 1, -2]), "t - 2·t^2", r"t - 2\,t^{2}"),
        (WORDS, "{'a': 1}", None),
    ],
)
def test_a_series_prints_as_on_paper(h, text, typeset):
    assert repr(h) == text
    assert typeset in (None, sympy.latex(h))


def test_an_expression_may_divide_exactly_only_as_a_whole():
    assert H(1 / (1 - x) - x**2 / (1 - x)).items() == ((0, 1), (1, 1))


def test_fractions_in_an_expression_go_over_a_common_denominator():
    assert H(2 / (1 - x**2) - x / (1 - x) + x / (1 + x)).items() == ((0, 2),)


def test_an_expression_may_need_values_outside_the_group_on_the_way():
    assert Hahn(Subgroup(ZZ, [2]))(2 * x).items() == ((1, 2),)


def test_a_real_index_comes_back_from_sympy():
    h = Hahn(RR, index=RR)({sympy.sqrt(2): sympy.pi})
    assert h.group(sympy.sympify(h)) == h


def test_a_name_and_its_plain_symbol_give_one_group():
    assert len({Hahn(symbol="t"), Hahn(symbol=sympy.Symbol("t"))}) == 1


def test_series_in_different_symbols_do_not_mix():
    t = Hahn(QQ, index=QQ, symbol="t").gen
    assert t != e
    with pytest.raises(TypeError):
        t + e


def test_a_constant_of_an_iterated_group_converts_back():
    assert H(K(e)) == H(Hahn(H)(e)) == e


def test_an_iterated_series_converts_term_by_term_to_other_coefficients():
    G = Hahn(Reversed(H))
    assert G(Hahn(H)(e)) == G({0: e})


def test_the_symbol_survives_pickling():
    assert pickle.loads(pickle.dumps(d + e)).group == K


def test_a_series_in_words_takes_no_constant():
    assert WORDS != 1
    assert (Matrix([[WORDS]]) / 2)[0, 0].items() == (("a", HALF),)
    with pytest.raises(TypeError, match="indices do not compare"):
        WORDS + 1


def test_a_matrix_holds_numbers_and_series_of_every_level():
    assert Matrix([[1, e, d]]).tolist() == [[K({0: {0: 1}}), K({0: {1: 1}}), d]]
    assert (Matrix([[1]]) + Matrix([[e]]))[0, 0].items() == ((0, 1), (1, 1))


@pytest.mark.parametrize("diagonal", [1 - e, 1, 0.5])
def test_birkhoff_decomposes_a_perturbed_identity(diagonal):
    terms = birkhoff_decomposition([[diagonal, e], [e, diagonal]])
    assert sorted(weight for weight, _ in terms) == [e, diagonal]


@pytest.mark.parametrize(
    ("use", "words"),
    [
        (lambda: H(1 / (1 - x)), "LeviCivita"),
        (lambda: (e + e**2) ** sympy.pi, "rational"),
        (lambda: (1 + e + d).power(-1, 2), "leading coefficient 1 \\+ ε"),
        (lambda: (1 / e).standard_part, "infinite"),
        (lambda: WORDS.standard_part, "no index"),
        (lambda: WORDS.truncate(1), "no index"),
        (lambda: Hahn(ZZ).gen / 2, "Use QQ"),
        (lambda: H(sympy.exp(x)), "LeviCivita"),
        (lambda: H(1 + sympy.O(x)), "LeviCivita"),
        (lambda: H(sympy.Symbol("y")), "symbol="),
        (lambda: Hahn(symbol="t")(e), "rename"),
        (lambda: H(Hahn(H).gen), "series in ε₂"),
        (lambda: Hahn(K, symbol="δ"), "already use"),
        (lambda: Hahn(symbol="1 + t"), "no symbol"),
        (lambda: Hahn(symbol=sympy.Symbol("t", negative=True)), "positive"),
        (lambda: Hahn(QQ, Lex(ZZ, ZZ)).gen, "no term"),
        (lambda: sympy.sympify(WORDS), "no form in sympy"),
        (lambda: Matrix([[WORDS, 1]]), "does not compare"),
    ],
)
def test_refusal_names_the_cause(use, words):
    with pytest.raises(InputError, match=words):
        use()


def test_constant_series_equals_its_rational_function_from_either_side():
    q = RationalFunctions("s").gen
    constant = Hahn(q.group)(q)
    assert (q == constant, constant == q) == (True, True)


def test_matrix_of_iterated_constants_equals_that_of_the_numbers():
    K = Hahn(Hahn(QQ), symbol="d")
    assert Matrix([[K(1)]]) == Matrix([[1]])


def test_class_of_an_iterated_series_is_compared_with_that_of_a_coefficient():
    inner = Hahn(QQ)
    outer = Hahn(inner, symbol="d")
    assert archimedean_class(outer.gen) < archimedean_class(inner.gen) < archimedean_class(outer(1))
    assert len({archimedean_class(outer(inner.gen)), archimedean_class(inner.gen)}) == 1


def test_series_of_unrelated_groups_are_refused_with_a_cure():
    H, h = Hahn(QQ, symbol="t"), Hahn(QQ).gen
    with pytest.raises(TypeError, match=r"H\(h.items\(\)\)"):
        H.gen + h
    assert H.gen + H(h.items()) == 2 * H.gen
