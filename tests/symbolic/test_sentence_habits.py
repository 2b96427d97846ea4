"""Python habits that symbols cannot follow get a refusal or a warning, and no wrong verdict."""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache

import pytest

from ordgroups import QQ, RR, ZZ, InputError, InputWarning, Lex, Subgroup
from ordgroups.symbolic import exists, forall, prove


def test_a_symbol_is_refused_in_another_thread():
    def claim(a):
        with ThreadPoolExecutor(4) as pool:
            return all(pool.map(lambda k: a // 2 != k and a != k, range(1000, 1004)))

    with pytest.raises(TypeError, match="thread"):
        prove(claim, over=ZZ)


@pytest.mark.parametrize(("over", "G"), [(QQ, QQ), (ZZ, RR), (Lex(ZZ, ZZ), Lex(ZZ, QQ))])
def test_every_element_lies_in_a_larger_group(over, G):
    assert prove(lambda: forall(lambda a: a in G), over=over)


@pytest.mark.parametrize(
    ("over", "G"),
    [(RR, QQ), (ZZ, Subgroup(ZZ, [2])), (ZZ, Lex(ZZ, ZZ)), (Lex(QQ, QQ), Lex(ZZ, QQ))],
)
def test_membership_of_a_smaller_group_is_refused(over, G):
    with pytest.raises(TypeError, match="no comparison tells"):
        prove(lambda: exists(lambda a: a in G and a > 0), over=over)


@pytest.mark.parametrize(
    "look", [lambda a: a.denominator, lambda a: a & 1, lambda a: a >> 1, lambda a: a[0]]
)
def test_a_look_at_the_parts_is_refused_even_if_it_is_caught(look):
    def condition(a):
        with suppress(Exception):
            return look(a) != 97
        return True

    with pytest.raises(TypeError, match="no bits"):
        prove(lambda: forall(condition), over=ZZ)


def test_a_cached_sentence_is_refused():
    @cache
    def is_dense():
        return forall(lambda a: a <= 0 or exists(lambda b: 0 < b < a))

    with pytest.raises(InputError, match="cache"):
        prove(is_dense, over=QQ)


def test_a_false_verdict_warns_if_a_bound_variable_escaped():
    def is_even(a):
        with suppress(TypeError):
            return math.gcd(a, 2) == 2
        return False

    with pytest.warns(InputWarning, match="Python integer"):
        assert "not covering" in repr(prove(lambda: exists(is_even), over=ZZ))
