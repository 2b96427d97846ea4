"""Long division gives up where doubling makes the numbers inside an element long."""

from fractions import Fraction

import pytest

from ordgroups import ZZ, Hahn, Lex, Reversed
from ordgroups.groups.euclid import divide, holds_huge_number
from tests.zoo import PRODUCTS

NESTINGS = {
    "Lex": lambda x: Lex(ZZ, PRODUCTS)(0, x),
    "Lex in Lex": lambda x: Lex(ZZ, Lex(ZZ, Reversed(PRODUCTS)))(0, (0, x)),
    "Hahn": lambda x: Hahn(PRODUCTS)({0: x}),
}


@pytest.mark.parametrize("nest", NESTINGS.values(), ids=NESTINGS)
@pytest.mark.parametrize(("bits", "is_huge"), [(10, False), (10**5, True)])
def test_huge_number_is_found_at_any_depth(nest, bits, is_huge):
    assert holds_huge_number(nest(Fraction(2**bits))) is is_huge


def test_infinite_quotient_is_given_up_where_doubling_squares():
    G = Lex(ZZ, PRODUCTS)
    assert divide(G(1, Fraction(1)), G(0, Fraction(3, 2))) is None
