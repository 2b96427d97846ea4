"""`dtype=` gives Python's own numbers, exactly, or refuses."""

import decimal
import json
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import ordgroups as og
from ordgroups import RR, InputError, Matrix
from tests.zoo import PRODUCTS

WAYS = {
    "matrix list": lambda x, dtype: Matrix([[x]]).tolist(dtype=dtype)[0][0],
    "matrix array": lambda x, dtype: Matrix([[x]]).to_numpy(dtype=dtype).tolist()[0][0],
    "matrix frame": lambda x, dtype: Matrix([[x]]).to_pandas(dtype=dtype)[0].tolist()[0],
    "terms list": lambda x, dtype: og.circuit_decomposition([[x]]).tolist(dtype=dtype)[0][0],
    "terms array": lambda x, dtype: og.birkhoff_decomposition([[x]]).to_numpy(dtype).tolist()[0],
    "terms frame": lambda x, dtype: (
        og.flow_decomposition([[x]]).to_pandas(dtype).weight.tolist()[0]
    ),
}
LONG = "123456789012345678901234567890123456789.000000000000000000001"
EXACT = [
    (Decimal("12.35"), Decimal, Decimal("12.35")),
    (Decimal("12.35"), Fraction, Fraction(247, 20)),
    (Decimal("12.35"), str, "12.35"),
    (Decimal("12.35"), float, 12.35),
    (Decimal(LONG), Decimal, Decimal(LONG)),
    (Decimal(700), Decimal, Decimal(700)),
    (10**30, int, 10**30),
    (10**300, str, "1" + "0" * 300),
    ("1/3", str, "1/3"),
    (RR(2) ** 0.5, str, "sqrt(2)"),
    (RR(sp.log(8)) / RR(sp.log(2)), int, 3),
    (PRODUCTS(Fraction(7, 2)), Decimal, Decimal("3.5")),
]
REFUSED = [
    *(("1/3", Decimal), ("1/2", int), (RR(2) ** 0.5, Fraction), ((1, 2), int), (10**400, float)),
    *((1, bool), ("1/2", sp.Rational), (1, np.int8), (1, "nonsense"), (1, list), (1, round)),
    (1 / (1 - og.LeviCivita().gen), str),
]


@pytest.mark.parametrize("way", WAYS)
def test_values_come_out_exactly_under_any_decimal_context(way):
    with decimal.localcontext(decimal.Context(prec=2, traps=[decimal.Inexact, decimal.Rounded])):
        for x, dtype, right in EXACT:
            found = WAYS[way](x, dtype)
            assert (type(found), found) == (dtype, right)


@pytest.mark.parametrize("way", WAYS)
def test_what_would_round_or_be_ignored_is_refused(way):
    for x, dtype in REFUSED:
        with pytest.raises(InputError):
            WAYS[way](x, dtype)


@given(st.decimals(-(10**40), 10**40, places=9) | st.decimals(-1, 1, places=30))
def test_decimals_come_back_and_zeros_are_converted_too(x):
    T = Matrix([[x, 0]])
    assert T.tolist(dtype=Decimal) == [[x, 0]]
    for q, right in zip(T.tolist(dtype=Fraction)[0], (x, 0)):
        assert (q, type(q.numerator), type(q.denominator)) == (Fraction(right), int, int)


def test_an_error_names_the_cell():
    with pytest.raises(InputError, match=r"\('a', 'b'\).*1/3 has no finite decimal"):
        Matrix({("a", "b"): "1/3"}).to_pandas(dtype=Decimal)


def test_terms_as_text_go_into_json():
    lottery = og.quota_decomposition([["1/4", "3/4"]])
    assert json.dumps(lottery.tolist(dtype=str)) == '[["3/4", [[0, 1]]], ["1/4", [[1, 0]]]]'
    assert og.circuit_decomposition([[0, 2], [2, 0]]).tolist() == [(2, (0, 1))]
    assert og.circuit_decomposition([[0]]).to_pandas(dtype=float).shape == (0, 2)
