"""`check_laws` faults a group in which just one of the six comparisons is wrong."""

import operator
from dataclasses import dataclass

import pytest
from hypothesis import strategies as st

from ordgroups.testing import LawViolation, check_laws
from tests.testing.searches import without_shrinking

COMPARISONS = ["lt", "le", "eq", "ne", "ge", "gt"]
# Where a comparison of a with b gives the wrong answer.
PLACES = {"a < b": operator.lt, "a = b": operator.eq, "a > b": operator.gt}
# The other laws are stated with `<=` and `==`, so one of them meets a fault in those first.
EARLIER_LAWS = {
    ("le", "a < b"): "order_is_total",
    ("le", "a = b"): "order_is_reflexive",
    ("le", "a > b"): "order_is_antisymmetric",
    ("eq", "a = b"): "zero_is_neutral",
}


def integers_with(wrong, is_wrong_at):
    """The integers, in which the comparison named `wrong` is negated where `is_wrong_at` holds."""

    @dataclass(frozen=True)
    class Element:
        value: int

        def __add__(self, other):
            return Element(self.value + other.value)

        def __sub__(self, other):
            return Element(self.value - other.value)

        def __neg__(self):
            return Element(-self.value)

    def comparison(name):
        def compare(a, b):
            right = getattr(operator, name)(a.value, b.value)
            return right != (name == wrong and is_wrong_at(a.value, b.value))

        return compare

    for name in COMPARISONS:
        setattr(Element, f"__{name}__", comparison(name))

    class Integers:
        zero = Element(0)

        def __call__(self, value):
            return value if value in self else Element(value)

        def __contains__(self, value):
            return isinstance(value, Element)

    return Integers()


def violation(G):
    with without_shrinking(), pytest.raises(LawViolation) as caught:
        check_laws(G, st.integers(-9, 9), max_examples=10)
    return caught.value


def test_group_whose_comparisons_are_all_right_passes():
    assert check_laws(integers_with(None, None), st.integers(-9, 9), max_examples=10) is None


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("name", COMPARISONS)
def test_one_wrong_comparison_is_caught_by_the_right_law(name, place):
    found = violation(integers_with(name, PLACES[place]))
    assert found.law == EARLIER_LAWS.get((name, place), "comparisons_agree")


@pytest.mark.parametrize("name", ["lt", "ne", "ge", "gt"])
def test_comparison_that_is_wrong_only_beyond_the_drawn_elements_is_caught(name):
    found = violation(integers_with(name, lambda a, b: abs(a) > 2**64))
    assert found.law == "comparisons_agree"
