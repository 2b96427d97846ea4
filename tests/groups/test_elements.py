"""What the elements of all the library's groups have in common."""

import copy
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ordgroups import (
    QQ,
    RR,
    ZZ,
    GroupElement,
    Hahn,
    InputError,
    Lex,
    OrderedAbelianGroup,
    Reversed,
)
from ordgroups.testing import elements
from tests.oracles import BareGroup
from tests.zoo import GROUPS, WRAPPED_INTEGERS

each_group = pytest.mark.parametrize("G", GROUPS, ids=repr)


@each_group
def test_element_behaves_like_a_number(G):
    @given(elements(G), elements(G))
    def check(a, b):
        assert isinstance(a, GroupElement)
        assert a in G
        assert G(a) == a
        assert sum([a, b]) == a + b
        assert 0 - a == -a == -(+a)
        assert (a > 0) == (a > G.zero)
        assert (a >= b) == (b <= a) == (not a < b)
        assert bool(a) == (a != G.zero)
        assert abs(a) == max(a, -a)
        assert 3 * a == a * 3 == a + a + a
        assert -2 * a == -a - a
        assert hash(a + b - b) == hash(a)
        assert pickle.loads(pickle.dumps(a)) == a

    check()


@each_group
def test_group_is_a_value(G):
    twin = pickle.loads(pickle.dumps(G))
    assert isinstance(G, OrderedAbelianGroup)
    assert twin == G == copy.deepcopy(G)
    assert hash(twin) == hash(G)
    assert G(0) == G.zero == 0
    assert hash(G.zero) == 0
    assert [H for H in GROUPS if H == G] == [G]
    assert object() not in G


@pytest.mark.parametrize(
    "other", [Lex(ZZ)(1), Hahn(ZZ)({0: 1}), Reversed(ZZ)(1), 1, QQ(1), RR(1), [1, 2]]
)
def test_two_groups_do_not_mix(other):
    a = Lex(ZZ, ZZ)((1, 2))
    assert a != other
    for operation in ("a + b", "b + a", "a - b", "b - a", "a < b", "a <= b", "a > b", "a >= b"):
        with pytest.raises(TypeError):
            eval(operation, {"a": a, "b": other})


def test_integers_rationals_and_reals_mix():
    assert ZZ(1) + QQ("1/2") + RR("1/2") == 2
    assert QQ("1/3") < RR("1/2") < Fraction(2, 3)
    assert {1: "found"}[RR(1)] == "found"


def test_numpy_integer_multiplies_an_element_as_a_whole():
    assert np.int64(2) * Lex(ZZ, ZZ)((1, 2)) == Lex(ZZ, ZZ)((2, 4))


def test_elements_and_groups_are_immutable():
    for thing, name in ((Hahn()({0: 1}), "leading_index"), (RR(1), "x"), (Lex(ZZ), "factors")):
        with pytest.raises(AttributeError):
            setattr(thing, name, 0)


pairs = st.tuples(st.integers(-2, 2), st.integers(-2, 2))


@given(pairs, pairs)
def test_lex_is_the_order_of_tuples(s, t):
    G = Lex(ZZ, ZZ)
    assert (G(s) < G(t), G(s) <= G(t), G(s) == G(t)) == (s < t, s <= t, s == t)
    assert tuple(G(s) - G(t)) == (s[0] - t[0], s[1] - t[1])
    assert (len(G(s)), G(s)[1]) == (2, s[1])


@given(*[st.lists(st.integers(-1, 1), min_size=4, max_size=4)] * 2)
def test_hahn_is_the_order_of_its_dense_coefficients(s, t):
    a, b = (Hahn(ZZ)(dict(reversed(list(enumerate(x))))) for x in (s, t))
    assert (a < b, a <= b, a == b) == (s < t, s <= t, s == t)
    assert list((a + b).items()) == [(k, x + y) for k, (x, y) in enumerate(zip(s, t)) if x + y]
    assert a.leading_index == next((k for k, x in enumerate(s) if x), None)


def test_hahn_takes_any_ordered_indices():
    assert Hahn()({"a": 1}) > Hahn()({"b": 99})
    assert Hahn(index=QQ)({"1/2": 1, 0.5: 2}).items() == ((QQ("1/2"), 3),)
    assert Hahn(index=Reversed(ZZ))({0: 1, 5: 1}).leading_index.value == 5
    assert Hahn(BareGroup(), BareGroup())([(1, 1)]) > 0


@pytest.mark.parametrize(
    ("G", "value", "cause"),
    [
        (Lex(ZZ, ZZ), (1, 2, 3), "3 coordinates"),
        (Lex(ZZ, ZZ), (1, 0.5), "Coordinate 1"),
        (Lex(ZZ, ZZ), "12", "tuple"),
        (Lex(ZZ, ZZ), {1, 2}, "tuple"),
        (Lex(ZZ), Hahn()({1: 1}), "Hahn"),
        (Hahn(Lex(ZZ)), 3, "index: coefficient"),
        (Hahn(), [(1, 2, 3)], "pair"),
        (Hahn(), {0: 1, "a": 1}, "one ordered kind"),
        (Hahn(), {frozenset("a"): 1, frozenset("b"): 1}, "not comparable"),
        (Hahn(), {float("nan"): 1}, "no place"),
        (Hahn(), {None: 1}, "no place"),
        (Hahn(ZZ), {2: 0.5}, "Index 2"),
    ],
)
def test_bad_element_names_the_place(G, value, cause):
    with pytest.raises(InputError, match=cause):
        G(value)


def test_bad_group_is_refused():
    for build in (Lex, lambda: Lex(int), lambda: Hahn(Lex), lambda: Reversed(3)):
        with pytest.raises(InputError):
            build()


def test_group_nested_too_deeply_is_refused():
    G = ZZ
    for _ in range(32):
        G = Lex(G)
    with pytest.raises(InputError, match="nest"):
        Lex(G)


def test_reversed_keeps_sums_and_turns_the_order():
    G = Reversed(ZZ)
    assert G(5) < G(3) < 0 < G(-1)
    assert (G(5) - G(3)).value == 2


def test_custom_group_wraps_and_unwraps():
    G = WRAPPED_INTEGERS
    assert (G(5) - G(7)).value == -2
    assert G(2) < G(3)
    assert G(2) <= G(2)
    assert not G(2) < G(2)
    assert len({G(2), G(1) + G(1)}) == 1
    assert pickle.loads(pickle.dumps(G(2))) == G(2)
