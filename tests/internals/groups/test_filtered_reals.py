"""Keys decide a comparison outside the margin, and the exact value decides it inside."""

import operator

import pytest

from ordgroups.groups.packing import filtered_real_class

MARGIN = 3
COMPARISONS = [operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne]


def never_asked(gap):
    raise AssertionError(f"The exact value of {gap} was asked for.")


Quick = filtered_real_class(MARGIN, never_asked)


@pytest.mark.parametrize("compare", COMPARISONS)
def test_equal_or_distant_keys_decide_alone(compare):
    for gap in (-50, -MARGIN - 1, 0, MARGIN + 1, 50):
        assert compare(Quick(10 + gap), Quick(10)) == compare(gap, 0)


@pytest.mark.parametrize("slope", [-1, 0, 1], ids=["keys mislead", "a tie", "keys are right"])
@pytest.mark.parametrize("compare", COMPARISONS)
def test_exact_value_decides_between_near_keys(compare, slope):
    Near = filtered_real_class(MARGIN, lambda gap: slope * gap)
    for gap in range(-MARGIN, MARGIN + 1):
        assert compare(Near(10 + gap), Near(10)) == compare(slope * gap, 0)


def test_arithmetic_is_that_of_the_keys():
    a, b = Quick(20), Quick(7)
    assert [x.key for x in (a + b, a - b, -a)] == [27, 13, -20]


def test_results_keep_the_margin_of_their_packing():
    a, b = Quick(20), Quick(7)
    assert {type(x) for x in (a + b, a - b, -a)} == {Quick}


def test_stand_in_is_not_equal_to_its_key():
    assert Quick(7) != 7
