"""Stand-ins add and compare as their elements do, and an overflow never goes unnoticed."""

import math
from itertools import product

import pytest
from sympy import exp, pi, sqrt

from ordgroups import QQ, RR, ZZ, Lex, Subgroup, UndecidedError
from ordgroups.groups import packing
from ordgroups.groups.columns import MAX_COLUMNS, NotPackable
from ordgroups.groups.packing import FieldOverflow, integer_columns, pack
from tests.oracles import BareGroup

PAIRS, TRIPLES = Lex(ZZ, ZZ), Lex(ZZ, ZZ, ZZ)
ROOT = RR(sqrt(2))


def pack_tuples(G, tuples, growth_bits):
    return pack(G, list(map(G, tuples)), growth_bits)


def test_keys_are_in_the_order_of_the_tuples():
    ascending = list(product((-7, 0, 1, 7), repeat=3))
    keys = pack_tuples(TRIPLES, ascending, 0).values
    assert keys == sorted(set(keys))


def test_differences_of_keys_unpack_to_differences_of_tuples():
    tuples = list(product((-7, 0, 5), repeat=3))
    keys, _, unpack = pack_tuples(TRIPLES, tuples, 1)
    found = unpack([key - keys[5] for key in keys])
    assert found == [TRIPLES([x - y for x, y in zip(t, tuples[5])]) for t in tuples]


@pytest.mark.parametrize(("G", "value"), [(PAIRS, (1, 2)), (QQ, "1/2"), (RR, ROOT)])
def test_zero_unpacks_to_zero(G, value):
    _, zero, unpack = pack(G, [G(value)], 4)
    assert unpack([zero]) == [G.zero]


def test_no_keys_unpack_to_no_elements():
    assert pack_tuples(PAIRS, [(1, 2)], 4).unpack([]) == []


@pytest.mark.parametrize("count", [1, 5000])
def test_sum_of_all_the_values_stays_in_its_field(count):
    (high, *low), _, _ = pack_tuples(PAIRS, [(1, 0)] + [(0, 255)] * count, 1)
    # Each may grow by its one bit, and there is room to spare for a solver's padding.
    assert 100 * 2 * sum(low) < high


def test_long_sum_is_not_mistaken_for_a_carry():
    keys, _, unpack = pack_tuples(PAIRS, [(0, 128)] * 1024, 1)
    with pytest.raises(FieldOverflow):
        unpack([sum(keys)])


def unit_keys(longest):
    """Pack the unit vectors beside a coordinate of 7 bits, which may grow to 2**11."""
    (*units, _), _, unpack = pack_tuples(TRIPLES, [(1, 0, 0), (0, 1, 0), (0, 0, 1), longest], 4)
    return units, unpack


@pytest.mark.parametrize("longest", [(100, 0, 0), (0, -100, 0), (0, 0, 100)])
def test_coordinates_at_the_limit_unpack(longest):
    (_, middle, low), unpack = unit_keys(longest)
    corners = list(product((-2048, 2048), repeat=2))
    found = unpack([a * middle + b * low for a, b in corners])
    assert found == [TRIPLES((0, a, b)) for a, b in corners]


@pytest.mark.parametrize("coordinate", [-2049, 2049])
@pytest.mark.parametrize("field", [1, 2])
def test_coordinate_past_the_limit_is_noticed(field, coordinate):
    units, unpack = unit_keys((0, 0, -100))
    with pytest.raises(FieldOverflow):
        unpack([0, coordinate * units[field], 0])


def test_dominant_coordinate_has_no_limit():
    (high, _, low), unpack = unit_keys((0, 0, 100))
    assert unpack([10**30 * high - low]) == [TRIPLES((10**30, 0, -1))]


def test_subgroup_has_the_columns_of_its_parent():
    G = Subgroup(PAIRS, [(2, 0), (0, 3)])
    assert list(map(list, integer_columns(G, [G((4, -3))]).columns)) == [[4], [-3]]


def test_subgroup_of_the_reals_is_packed():
    (key,), _, unpack = pack(Subgroup(RR, [ROOT]), [ROOT], 4)
    assert unpack([key + key]) == [RR(sqrt(8))]


def test_group_of_the_user_is_not_packed():
    G = BareGroup()
    assert pack(G, [G(1)], 4) is None


def test_reals_have_no_lexicographic_columns():
    with pytest.raises(NotPackable):
        integer_columns(RR, [ROOT])


def times(n, x):
    return type(x)(n * x.key)


@pytest.mark.parametrize("growth_bits", [0, 3, 30])
@pytest.mark.parametrize("divisor", [1, 7])
def test_convergents_fall_on_the_right_side_of_root_two(divisor, growth_bits):
    (one, root), _, _ = pack(RR, [RR(1) / divisor, ROOT / divisor], growth_bits)
    p, q = 1, 1
    while p < 1000 << growth_bits:  # Nearly all that a field can hold.
        assert (times(p, one) > times(q, root)) == (p * p > 2 * q * q)
        assert (times(p, one) < times(q, root)) == (p * p < 2 * q * q)
        p, q = p + 2 * q, p + q


def test_reals_closer_than_their_approximations_are_ordered_exactly():
    tiny = [RR(exp(-k)) for k in (203, 202, 201, 200)]
    keys, zero, _ = pack(RR, tiny, 4)
    ascending = [-keys[3], -keys[0], zero, *keys]
    for (i, a), (j, b) in product(enumerate(ascending), repeat=2):
        assert (a < b) == (i < j)


def test_reals_a_millionth_apart_are_ordered_without_exact_arithmetic(monkeypatch):
    (below, root, above), zero, _ = pack(RR, [RR("1.414213"), ROOT, RR("1.414214")], 30)
    monkeypatch.setattr(type(zero), "exact", None)
    assert zero < below < root < above


def test_combination_of_reals_unpacks():
    (a, b), _, unpack = pack(RR, [RR(1 - pi / 3), RR(sqrt(2) + pi)], 4)
    assert unpack([a - b, -a]) == [RR(1 - sqrt(2) - 4 * pi / 3), RR(pi / 3 - 1)]


def test_coefficient_of_a_real_past_the_limit_is_noticed():
    (root,), _, unpack = pack(RR, [ROOT], 4)
    assert unpack([times(32, root)]) == [32 * ROOT]
    with pytest.raises(FieldOverflow):
        unpack([times(33, root)])


@pytest.mark.parametrize("exponent", [-700, 700])
def test_huge_or_tiny_real_is_not_packed(exponent):
    assert pack(RR, [RR(exp(exponent))], 4) is None


def test_real_with_no_enclosure_is_not_packed(monkeypatch):
    def undecided(x, bits):
        raise UndecidedError("No enclosure.", repr(x))

    monkeypatch.setattr(packing, "enclosure", undecided)
    assert pack(RR, [ROOT], 4) is None


@pytest.mark.parametrize("bits", [0, 10, 200])
def test_scaled_bounds_are_the_neighbouring_integers(bits):
    floor = math.isqrt(2 * 4**bits)
    assert packing._scaled_bounds(ROOT, bits) == (floor, floor + 1)
    assert packing._scaled_bounds(-ROOT, bits) == (-floor - 1, -floor)


@pytest.mark.parametrize("sign", [-1, 1])
def test_scaled_bounds_of_a_small_number_touch_zero(sign):
    assert set(packing._scaled_bounds(sign * RR(exp(-600)), 10)) == {0, sign}


@pytest.mark.parametrize("value", [-exp(700), -exp(-700), 0])
def test_zero_and_extreme_negative_numbers_have_no_scaled_bounds(value):
    with pytest.raises(NotPackable):
        packing._scaled_bounds(RR(value), 10)


@pytest.mark.parametrize(("count", "packs"), [(MAX_COLUMNS, True), (MAX_COLUMNS + 1, False)])
def test_too_many_columns_prevent_packing(count, packs):
    G = Lex(*[ZZ] * count)
    assert (pack(G, [G([7] * count)], 4) is not None) == packs


def test_subclass_inherits_packing():
    class Pairs(Lex):
        pass

    G = Pairs(ZZ, ZZ)
    packed = pack(G, [G(1, 2), G(0, 5)], 4)
    assert packed.unpack(sorted(packed.values)) == [(0, 5), (1, 2)]
