"""The theorems' checks and `counterexample`: what they find, how they show it, what they refuse."""

import pickle
import re

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.vendor.pretty import pretty

import ordgroups
from ordgroups import QQ, RR, ZZ, InputError, Matrix, birkhoff_decomposition, circuit_decomposition
from ordgroups.testing import (
    LawViolation,
    check_allocation,
    check_laws,
    check_theorems,
    counterexample,
    elements,
    groups,
    nonnegative_matrices,
)
from tests.oracles import BareGroup
from tests.testing.near_groups import IMPOSTORS, SOUND
from tests.testing.searches import draws, without_shrinking
from tests.zoo import GROUPS, WRAPPED_INTEGERS


@pytest.mark.parametrize("G", GROUPS, ids=repr)
def test_theorems_hold_in_library_group(G):
    """Entries are chosen from a list, since drawing each anew costs more than the theorems do."""
    assert check_theorems(G, st.sampled_from(draws(elements(G), 20)), max_examples=12) is None


def test_theorems_hold_for_ratios():
    assert check_theorems(*SOUND["ratios"], max_examples=12) is None


def test_theorems_hold_for_a_bare_class():
    assert check_theorems(BareGroup(), st.integers(), max_examples=12) is None


def test_theorems_fail_where_addition_wraps():
    with without_shrinking(), pytest.raises(LawViolation):
        check_theorems(*IMPOSTORS["order_is_translation_invariant"], max_examples=10)


@pytest.mark.parametrize("G", [ZZ, RR])
def test_allocation_theorem_holds(G):
    assert check_allocation(G, max_examples=20) is None


def test_violation_pickles_with_its_law_and_witness():
    twin = pickle.loads(pickle.dumps(LawViolation("It fails.", "some_law", Matrix([[1]]))))
    assert (twin.law, twin.witness) == ("some_law", Matrix([[1]]))


def test_elements_come_near_the_edges_of_machine_words():
    assert counterexample(lambda n: abs(n) != 2**31, elements(ZZ), max_examples=3000) == 2**31


@settings(max_examples=2, suppress_health_check=[])
@given(st.integers(1, 9))
def test_counterexample_works_inside_given(limit):
    assert counterexample(lambda n: n < limit, st.integers(0, 99), max_examples=30) == limit


def test_witness_is_as_drawn_when_the_claim_changes_it():
    def claim(items):
        items.append(7)
        return len(items) < 3

    assert counterexample(claim, st.lists(st.integers())) == [0, 0]


def test_unchanged_witness_is_the_very_object_drawn():
    token = object()
    assert counterexample(lambda x: x is not token, st.just(token)) is token


def test_max_examples_sets_the_number_of_draws():
    seen = []
    assert counterexample(lambda n: not seen.append(n), st.integers(), max_examples=7) is None
    assert len(seen) == 7


def pasted(text):
    return eval(text, vars(sympy) | vars(ordgroups))


def test_failing_example_is_printed_whole():
    T = Matrix([[10**50 * (i + 1) + j for j in range(4)] for i in range(4)])

    @given(st.just(T))
    def fails(T):
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError) as caught:
        fails()
    assert pasted(re.search(r"T=(Matrix.*),", "\n".join(caught.value.__notes__))[1]) == T


def test_printed_example_keeps_its_labels():
    T = Matrix({("a", (1, 2)): "1/3", ("b", "a"): 7**6000, ("c", "c"): 0})
    twin = pasted(pretty(T))
    assert (twin, twin.rows, twin.columns) == (T, T.rows, T.columns)


@pytest.mark.parametrize("decompose", [circuit_decomposition, birkhoff_decomposition])
def test_decomposer_stops_where_subtraction_never_reaches_zero(decompose):
    G, _ = IMPOSTORS["negation_is_inverse"]
    with pytest.raises(InputError, match="check_laws"):
        decompose([[0, 1, 0], [0, 0, 1], [1, 0, 0]], G)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: check_laws(WRAPPED_INTEGERS), "elements="),
        (lambda: check_theorems(ZZ, [1, 2]), "strategy"),
        (lambda: check_theorems(ZZ, max_examples=0), "max_examples"),
        (lambda: counterexample(st.none(), bool), "claim"),
        (lambda: nonnegative_matrices(ZZ, 0), "max_size"),
        (lambda: check_allocation(QQ), "ZZ and RR"),
        (lambda: elements(int), "not an ordered group"),
    ],
)
def test_bad_argument_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@given(groups().flatmap(lambda G: nonnegative_matrices(G, 2)))
def test_printed_example_pastes_back_in_every_group(T):
    twin = pasted(pretty(T))
    assert (twin, twin.group, twin.shape) == (T, T.group, T.shape)
