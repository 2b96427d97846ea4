"""Proofs with definitions, written by hand. Each forgery is wrong in just one way."""

import copy

import pytest

from ordgroups.symbolic import Cases, maximum, prove
from ordgroups.symbolic.execution_tree import ComparisonNode, Definition, Lemmas, Split
from tests.internals.symbolic.test_proof_checker import (
    A_POSITIVE,
    CASE,
    EXCLUDED,
    NAMES,
    assert_refused,
    case,
    forced,
    fork,
    nonnegative,
    positive,
    proof,
)

# The forms are in a, b and m, where m = |a|.
M = Definition(2, ((1, 0), (-1, 0)))
AT_LEAST_A, AT_LEAST_MINUS_A = nonnegative(-1, 0, 1), nonnegative(1, 0, 1)
AT_MOST_A, AT_MOST_MINUS_A = nonnegative(1, 0, -1), nonnegative(-1, 0, -1)
ABOVE_A = positive(-1, 0, 1)
M_NONNEGATIVE = forced(
    nonnegative(0, 0, 1), (1, AT_LEAST_A), (1, AT_LEAST_MINUS_A), (2, positive(0, 0, -1))
)
# If a > 0, then m ≤ a, in each case.
FIRST = ((1, AT_MOST_A), (1, ABOVE_A))
SECOND = ((1, AT_MOST_MINUS_A), (1, ABOVE_A), (2, A_POSITIVE))
SPLIT = Split(M, (FIRST, SECOND))


def if_a_is_positive(refutation, conclusion=AT_MOST_A):
    return proof(M, fork(A_POSITIVE), ComparisonNode(conclusion, refutation), CASE, EXCLUDED)


def test_defining_inequalities_are_facts():
    assert proof(M, M_NONNEGATIVE, CASE).verify()


@pytest.mark.parametrize(
    ("definition", "reason"),
    [
        (Definition(1, ((1, 0),)), "next new unknown"),
        (Definition(3, ((1, 0),)), "next new unknown"),
        (Definition(2, ()), "nothing"),
        (Definition(2, ((1, 0, 1),)), "earlier unknowns"),
        (Definition(2, ((1, 0, 0, 1),)), "earlier unknowns"),
        (Definition(2, ((0.5, 0),)), "integer"),
    ],
    ids=["symbol", "gap", "empty", "circular", "later", "float"],
)
def test_malformed_definition_is_refused(definition, reason):
    assert_refused(proof(definition, CASE), reason)


def test_second_definition_of_an_unknown_is_refused():
    assert_refused(proof(M, M, CASE), "next new unknown")


def test_inequality_of_another_definition_is_refused():
    assert_refused(proof(Definition(2, ((1, 0), (0, 1))), M_NONNEGATIVE, CASE), "does not have")


def test_definition_of_a_finished_branch_is_refused():
    assert_refused(proof(fork(A_POSITIVE), M, CASE, M_NONNEGATIVE, CASE), "does not have")


def test_fork_before_the_definition_of_its_unknown_is_refused():
    assert_refused(proof(fork(ABOVE_A), M, CASE, M, CASE), "A fork")


def test_sum_that_is_zero_only_by_rounding_is_refused():
    big = positive(2**53 + 1, 0)
    node = forced(positive(2.0**53, 0), (1, big), (1, nonnegative(-(2.0**53), 0)))
    assert_refused(proof(fork(big), node, CASE, CASE), "exactly zero")


def test_complete_split_is_accepted():
    assert if_a_is_positive(SPLIT).verify()


@pytest.mark.parametrize("branches", [(), (FIRST,), (FIRST, SECOND, SECOND)], ids=len)
def test_split_without_one_case_for_each_piece_is_refused(branches):
    assert_refused(if_a_is_positive(Split(M, branches)), "one case for each")


def test_split_of_a_definition_with_a_piece_left_out_is_refused():
    assert_refused(if_a_is_positive(Split(Definition(2, ((1, 0),)), (FIRST,))), "does not have")


@pytest.mark.parametrize(
    "refutation", [FIRST, Split(M, (FIRST, FIRST)), Split(M, (SECOND, SECOND))]
)
def test_case_outside_its_own_branch_is_refused(refutation):
    assert_refused(if_a_is_positive(refutation), "does not have")


def test_case_may_assume_that_the_earlier_one_fails():
    """The proof derives m ≤ 2a from a > 0."""
    first = ((1, AT_MOST_A), (1, positive(-2, 0, 1)), (1, A_POSITIVE))
    assert if_a_is_positive(Split(M, (first, SECOND)), nonnegative(2, 0, -1)).verify()


def test_case_may_not_assume_that_a_later_one_fails():
    """With both assumptions, the tie at a = 0 would be left out."""
    first = ((1, positive(1, 0, 1)), (1, AT_MOST_A), (2, nonnegative(-1, 0)))
    second = ((1, ABOVE_A), (1, AT_MOST_MINUS_A), (2, nonnegative(1, 0)))
    node = ComparisonNode(A_POSITIVE, Split(M, (first, second)))
    assert_refused(proof(M, fork(nonnegative(1, 0)), node, CASE, CASE), "does not have")


def test_proved_lemma_may_be_used():
    assert if_a_is_positive(Lemmas(((AT_MOST_A, SPLIT),), FIRST)).verify()


def test_lemma_may_not_be_used_in_its_own_proof():
    assert_refused(if_a_is_positive(Lemmas(((AT_MOST_A, FIRST),), FIRST)), "does not have")


def test_denial_of_a_lemma_may_not_be_used_after_its_proof():
    forgery = Lemmas(((AT_MOST_A, SPLIT),), FIRST)
    assert_refused(if_a_is_positive(forgery, positive(0, 1)), "does not have")


def test_cases_with_a_definition_are_refused():
    assert_refused(Cases(NAMES, [case((0, 0))], (M, CASE)), "not linear")


# Trees that are sound, but about another claim.


def with_tree(verdict, tree, duplicate=copy.copy):
    forgery = duplicate(verdict)
    forgery._tree = tuple(tree)
    return forgery


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy])
def test_consistent_definition_of_another_maximum_is_refused(duplicate):
    verdict = prove(lambda a, b: maximum(a, b) >= a)
    other = prove(lambda a, b: maximum(a, -b) >= a)
    assert_refused(with_tree(verdict, other._tree, duplicate), "does not have")


def test_proof_stripped_of_its_definitions_is_refused():
    assert_refused(with_tree(prove(lambda a: abs(a) >= a), [CASE]), "does not have")


def test_comparison_off_the_path_cannot_be_hidden():
    def hiding(a):
        try:
            return abs(a) >= a
        except BaseException:
            return True

    assert_refused(with_tree(prove(hiding), [CASE]), "does not have")


def test_case_relabelled_as_excluded_is_refused():
    verdict = prove(lambda a: a > 0 or a <= 0)
    assert_refused(with_tree(verdict, [*verdict._tree[:-1], EXCLUDED]), "ends otherwise")


def test_forged_definition_on_a_later_path_is_refused():
    verdict = prove(lambda a, b: a <= 0 or maximum(a, b) >= a)
    other = prove(lambda a, b: a <= 0 or maximum(a, -b) >= a)
    assert_refused(with_tree(verdict, other._tree), "does not have")


def test_excluded_path_relabelled_as_a_case_is_refused():
    verdict = prove(lambda a: True, lambda a: a > 0)
    assert_refused(with_tree(verdict, [verdict._tree[0], CASE, CASE]), "ends otherwise")


def test_forced_answer_of_a_finished_branch_is_not_replayed():
    def claim(a, b):
        return (a > 0 or a <= 0) and abs(b) >= b

    tree = prove(claim)._tree
    assert_refused(with_tree(prove(claim), [*tree[:-2], CASE]), "does not have")


def test_path_on_which_the_claim_is_false_is_refused():
    answers = [True]
    verdict = prove(lambda a: answers[0])
    answers[0] = False
    assert_refused(verdict, "ends otherwise")


def test_claim_that_now_raises_is_refused():
    answers = [True]
    verdict = prove(lambda a: answers[0])
    answers.clear()
    assert_refused(verdict, "IndexError")


def test_claim_made_in_a_loop_is_verified_after_it():
    verdicts = [prove(lambda a, b: maximum(k * a, b) >= b) for k in range(3)]  # noqa: B023
    assert all(verdict.verify() for verdict in verdicts)
