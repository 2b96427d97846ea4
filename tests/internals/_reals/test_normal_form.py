"""Each rule of the normal form keeps the value of a number, by mpmath, at several arguments.

A formula is text, with `{a|b|c}` for alternatives.
"""

import pytest

from ordgroups._reals.atoms import all_powers
from ordgroups._reals.enclosures import enclose
from ordgroups._reals.from_sympy import SympyReader
from ordgroups._reals.normal_form import Normalizer
from tests._reals.oracle import exact
from tests._reals.test_identities import CLOSE, expression, instances, value

# A formula that has an atom of each kind for which the normal form has a rule.
ATOMS = {
    "log": "log({12|1 + sqrt(2)|pi - 3}) + {2|-1/3}*log(3 + 2*sqrt(2))",
    "sin": "sin({1|-2/3|1 + pi/3|2*atan(3)|atan(3)/2})",
    "cos": "cos({1|pi/7|sqrt(2) - 1|3*atan(-2)|asin(1/3)})",
    "atan": "atan({2|-1/3|sqrt(3)|3 - pi}) + {1|-3}*atan(1/2)",
    "asin": "asin({1/3|-4/5|3 - pi})",
    "abs": "Abs({1|-1}*(sin(1 + 1/10**400) - sin(1)))*10**400",
    "erf": "erf({1/3|-2|3 - pi})",
    "erfc": "erfc({9|3*pi})*10**36",
    "gamma": "gamma({1/3|4/5|pi|-pi|sqrt(2) + 3|sqrt(2) - 4|5/2 - sqrt(3)})",
}


def test_every_rule_of_the_normal_form_is_compared():
    assert {name for name in vars(Normalizer) if name.startswith("_rewrite_")} == {
        f"_rewrite_{kind}" for kind in ATOMS
    }


@pytest.mark.parametrize("kind", ATOMS)
def test_normal_form_keeps_the_value(kind):
    bits = 2048 if kind == "abs" else 512  # An `abs` atom is made only if the sign is hard to see.
    for text in instances(ATOMS[kind]):
        x, right = SympyReader({}).read(expression(text)), value(text, bits)
        assert kind in {a.kind for a, _ in all_powers(x)}, text
        for search in (False, True):
            low, high = map(exact, enclose(Normalizer(x, 4096, search).normalize(x), bits))
            assert right - CLOSE < low <= high < right + CLOSE, text
