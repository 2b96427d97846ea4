"""What a newcomer types at a subgroup."""

import pytest
from sympy import E, pi, sqrt

from ordgroups import QQ, RR, ZZ, ConvexSubgroup, InputError, Lex, Subgroup, UndecidedError


def test_a_subgroup_takes_coordinates_as_its_parent_does():
    G = Lex(ZZ, ZZ)
    for H in (Subgroup(G, [(0, 1)]), ConvexSubgroup(G, (0, 1))):
        assert H(0, 2) == G(0, 2)
        with pytest.raises(InputError):
            H(1, 2)


def test_whether_e_plus_pi_is_rational_is_left_open():
    with pytest.raises(UndecidedError):
        _ = Subgroup(RR, [E + pi]) <= QQ
    assert not any(G <= QQ for G in (RR, Subgroup(RR, [1, pi]), Subgroup(RR, [sqrt(2)])))
    assert not Subgroup(RR, [E + pi]) <= ZZ
