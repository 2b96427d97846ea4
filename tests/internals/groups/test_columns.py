"""Elements are written as columns of integers, and built again from them."""

from operator import add, le, neg

import pytest

from ordgroups import CustomGroup
from ordgroups._support.gmp import mpq
from ordgroups.groups.columns import (
    IntegerColumns,
    NotPackable,
    over_one_denominator,
    rational_column,
    require_all,
    side_by_side,
)


def test_group_has_no_integer_columns_by_default():
    with pytest.raises(NotPackable):
        CustomGroup(0, add, neg, le)._integer_columns([1])


def test_values_of_the_right_kind_are_all_kept():
    assert require_all(int, (3, 0, 3)) == [3, 0, 3]


def test_one_value_of_another_kind_prevents_packing():
    with pytest.raises(NotPackable):
        require_all(int, [1, mpq(2), 3])


@pytest.mark.parametrize(
    ("values", "numerators", "denominator"),
    [
        ([], [], 1),
        (["3", "-2", "0"], [3, -2, 0], 1),
        (["1/2", "3"], [1, 6], 2),
        (["1/4", "-5/6", "2", "3/4"], [3, -10, 24, 9], 12),
        ([f"1/{3**50}", "1/2"], [2, 3**50], 2 * 3**50),
    ],
)
def test_denominator_is_the_least_common_one(values, numerators, denominator):
    assert over_one_denominator(list(map(mpq, values))) == (numerators, denominator)


@pytest.mark.parametrize("value", [mpq(3), mpq(3, 2)])
def test_numerators_are_python_integers(value):
    assert type(over_one_denominator([value])[0][0]) is int


def test_denominator_of_2048_bits_is_used():
    assert over_one_denominator([mpq(1, 2**2047)]) == ([1], 2**2047)


def test_longer_common_denominator_prevents_packing():
    with pytest.raises(NotPackable):
        rational_column([mpq(1, 2**2047), mpq(1, 3)])


def test_rationals_are_built_from_a_column_of_any_length():
    columns, build = rational_column([mpq(1, 2), mpq(-1, 3)])
    assert columns == [[3, -2]]
    assert build([[1, 6, -4]]) == [mpq(1, 6), 1, mpq(-2, 3)]


def tuples(columns):
    return IntegerColumns(columns, lambda columns: list(zip(*columns)))


def test_each_part_is_built_from_its_own_columns():
    columns, build = side_by_side([tuples([[1], [2]]), tuples([[3]])], list)
    assert columns == [[1], [2], [3]]
    assert build([[4, 5], [6, 7], [8, 9]]) == [[(4, 6), (8,)], [(5, 7), (9,)]]
