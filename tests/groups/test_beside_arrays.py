"""An element beside a NumPy array answers cell by cell, or raises."""

import operator

import numpy as np
import pytest

from ordgroups import QQ, ZZ, Hahn, Lex, OrderedLattice, RationalFunctions, Reversed

RELATIONS = [operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge]
t = Hahn(QQ, index=QQ).gen
VECTORS = [Lex(ZZ, ZZ)(1, 2), Lex(QQ)(5), OrderedLattice([[1, 0], [0, 1]])(1, 2)]
ELEMENTS = [t, RationalFunctions("e").gen, Reversed(ZZ)(-3), *VECTORS]


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize("a", ELEMENTS, ids=repr)
def test_each_cell_gets_its_own_answer(a, relation):
    array, multiples = np.fromiter([0 * a, a, 2 * a], object), [0, 1, 2]
    assert relation(array, a).tolist() == [relation(n, 1) for n in multiples]
    assert relation(a, array).tolist() == [relation(1, n) for n in multiples]


def test_a_series_is_found_in_an_array():
    assert t in np.array([t]) and t not in np.array([2 * t, 1])
    assert (np.array([t, 1]) == t).tolist() == [True, False]


@pytest.mark.parametrize("a", VECTORS, ids=repr)
def test_a_vector_is_not_sought_among_coordinates(a):
    with pytest.raises(TypeError, match="unpacks"):
        a in np.array([a])  # noqa: B015
