"""A comparison that a run cannot record never passes for "unequal"."""

import copy
import threading
import warnings
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

from ordgroups import (
    QQ,
    ZZ,
    Hahn,
    InputError,
    InputWarning,
    Lex,
    Matrix,
    OrderedLattice,
    RationalFunctions,
    Reversed,
)
from ordgroups.symbolic import maximum, prove

CONSTANTS = [
    Hahn(QQ)(1000),
    Lex(ZZ, ZZ)(1000, 0),
    Reversed(ZZ)(1000),
    RationalFunctions("e")(1000),
    OrderedLattice([[1]])(1000),
    timedelta(days=1000),
    np.timedelta64(1000),
    np.array([1000]),
    np.ma.array([1000]),
    (1000, 0),
    ((1000, 0), 0),
]


@pytest.mark.parametrize(
    "column", [np.array, lambda x: pd.Series(x).array, lambda x: np.array([x])]
)
def test_membership_in_an_array_is_recorded(column):
    verdict = prove(lambda a, b: a not in column([5 * b, 7 * b]), lambda a, b: b > 0)
    assert verdict.counterexample == {"a": 5, "b": 1}


def test_an_array_of_symbols_differs_cell_by_cell():
    assert prove(lambda a, b: (np.array([a + b, a - b]) != a).all(), lambda b: b > 0).verify()


@pytest.mark.parametrize("constant", CONSTANTS, ids=repr)
def test_a_constant_of_another_group_is_refused_on_either_side(constant):
    for claim in (lambda a: a != constant, lambda a: constant != a, lambda a: a not in [constant]):
        with pytest.raises(TypeError):
            prove(claim)


def test_catching_the_refusal_does_not_hide_it():
    def claim(a):
        try:
            return a < timedelta(1)
        except TypeError:
            return True

    with pytest.raises(TypeError, match="particular group"):
        prove(claim)


@pytest.mark.parametrize("build", [Lex, Reversed, lambda G: lambda x: Hahn(G)({0: x})])
def test_a_symbol_inside_an_element_is_not_unequal_to_a_constant(build):
    with pytest.raises(TypeError, match=r"particular group|holds none but 0"):
        prove(lambda a: build(a.group)(a) != build(ZZ)(1000))


@pytest.mark.parametrize(
    "claim",
    [
        lambda a: Matrix([[a]]) != Matrix([[1000]]),
        lambda a: Matrix([[1000]]) != Matrix([[a]]),
        lambda a: a != [1000],
        lambda a: a != object(),
    ],
)
def test_any_other_operand_is_named_as_not_covered(claim):
    with pytest.warns(InputWarning, match="compared with something"):
        assert "does not cover" in repr(prove(claim))


def test_no_element_is_none_or_text():
    assert prove(lambda a: a not in (None, "a", b"a")).verify()


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_a_copy_of_a_symbol_is_that_symbol(duplicate):
    assert prove(lambda a, b: duplicate([a, b])[0] <= maximum(a, b)).verify()
    assert prove(lambda a, b: duplicate(Matrix([[a, b]]))[0, 1] <= maximum(a, b)).verify()
    assert not prove(lambda a, b: duplicate(a) <= b)


def test_contradictory_hypotheses_show_how_to_prove_the_contradiction():
    with pytest.raises(InputError, match=r"prove\(lambda a, b: not \(a < b and b < a\)\)"):
        prove(lambda a, b: a == b, lambda a, b: a < b < a)
    assert prove(lambda a, b: not (a < b and b < a))


def test_four_threads_of_proofs_never_touch_the_warning_filters():
    before, seen = list(warnings.filters), []

    def claim(a, b):
        seen.append(warnings.filters == before)
        return abs(a + b) <= abs(a) + abs(b)

    def work():
        for _ in range(5):
            prove(claim).verify()

    threads = [threading.Thread(target=work) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(seen) > 40 and all(seen) and warnings.filters == before
