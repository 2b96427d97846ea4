"""Proofs written by hand: sound ones are accepted, and each forgery is wrong in just one way."""

import copy
import pickle
from fractions import Fraction

import pytest

from ordgroups import VerificationError
from ordgroups._linear.inequalities import Inequality
from ordgroups.symbolic import Case, Cases, Verdict, prove
from ordgroups.symbolic.counterexamples import Counterexample
from ordgroups.symbolic.execution_tree import ComparisonNode, PathEnd
from ordgroups.symbolic.user_function import UserFunction

NAMES = ("a", "b")
CASE, EXCLUDED = PathEnd.CASE, PathEnd.EXCLUDED


def positive(*form):
    return Inequality(form, strict=True)


def nonnegative(*form):
    return Inequality(form, strict=False)


A_POSITIVE, A_AT_MOST_0 = positive(1, 0), nonnegative(-1, 0)
B_POSITIVE, B_AT_MOST_0 = positive(0, 1), nonnegative(0, -1)
A_AT_LEAST_0, A_NEGATIVE = nonnegative(1, 0), positive(-1, 0)


def fork(inequality):
    return ComparisonNode(inequality, None)


def forced(conclusion, *certificate):
    return ComparisonNode(conclusion, certificate)


def proof(*tree):
    """Make a true verdict with this tree. As in a pickle, it has no claim to run again."""
    verdict = Verdict(UserFunction(lambda a, b: True, None, None), tree, None)
    verdict._claim = None
    return verdict


def assuming(fact, node):
    return proof(fork(fact), node, CASE, EXCLUDED)


def assert_refused(result, reason):
    with pytest.raises(VerificationError, match=reason):
        result.verify()


# Certificates.

TWICE_A_IS_POSITIVE = forced(positive(2, 0), (2, A_POSITIVE), (1, nonnegative(-2, 0)))


@pytest.mark.parametrize(
    ("fact", "node"),
    [
        (A_POSITIVE, TWICE_A_IS_POSITIVE),
        (A_POSITIVE, forced(A_AT_LEAST_0, (1, A_POSITIVE), (1, A_NEGATIVE))),
        (A_AT_LEAST_0, forced(nonnegative(3, 0), (3, A_AT_LEAST_0), (1, positive(-3, 0)))),
        (A_POSITIVE, forced(nonnegative(0, 0), (0, A_POSITIVE), (1, positive(0, 0)))),
    ],
    ids=["strict premise", "both strict", "strict denial", "spare fact times 0"],
)
def test_sound_certificate_is_accepted(fact, node):
    assert assuming(fact, node).verify() is True


def test_negative_multiplier_is_refused():
    """The forgery derives a < 0 from a > 0."""
    node = forced(A_NEGATIVE, (-1, A_POSITIVE), (1, A_AT_LEAST_0))
    assert_refused(assuming(A_POSITIVE, node), "nonnegative")


@pytest.mark.parametrize("one", [1.0, Fraction(1), True, "1", None], ids=repr)
def test_multiplier_that_is_no_int_is_refused(one):
    node = forced(A_POSITIVE, (1, A_POSITIVE), (one, A_AT_MOST_0))
    assert_refused(assuming(A_POSITIVE, node), "integer")


def test_fact_in_another_number_of_symbols_is_refused():
    fact = positive(1, 0, 1)
    node = forced(A_POSITIVE, (1, fact), (1, A_AT_MOST_0))
    assert_refused(assuming(fact, node), "combination")


@pytest.mark.parametrize("form", [(2, 1), (0, 1), (1, 2), (1, 0), (2, 0)], ids=str)
def test_sum_that_misses_zero_by_one_is_refused(form):
    """Each forgery derives a + b > 0 from another form's being positive."""
    node = forced(positive(1, 1), (1, positive(*form)), (1, nonnegative(-1, -1)))
    assert_refused(assuming(positive(*form), node), "zero")


def test_certificate_without_a_strict_fact_is_refused():
    """The forgery derives a > 0 from a ≥ 0."""
    node = forced(A_POSITIVE, (1, A_AT_LEAST_0), (1, A_AT_MOST_0))
    assert_refused(assuming(A_AT_LEAST_0, node), "absurd")


def test_strict_fact_with_multiplier_0_does_not_count():
    """The forgery derives a < 0 from nothing: 0·(a ≥ 0) + 0·(b > 0) is only 0 ≥ 0."""
    node = forced(A_NEGATIVE, (0, A_AT_LEAST_0), (0, B_POSITIVE))
    assert_refused(assuming(B_POSITIVE, node), "absurd")


def test_empty_certificate_is_refused():
    assert_refused(proof(forced(A_POSITIVE), CASE), "absurd")


def test_sound_certificate_does_not_vouch_for_a_later_one():
    forgery = forced(positive(2, 0), (1, A_POSITIVE), (1, nonnegative(-2, 0)))
    assert_refused(proof(fork(A_POSITIVE), TWICE_A_IS_POSITIVE, forgery, CASE, CASE), "zero")


# The facts that a branch has.


def test_fact_that_was_never_assumed_is_refused():
    assert_refused(proof(TWICE_A_IS_POSITIVE, CASE), "does not have")


def test_weak_fact_does_not_stand_for_the_strict_one():
    assert_refused(assuming(A_AT_LEAST_0, TWICE_A_IS_POSITIVE), "does not have")


def test_conclusion_is_not_its_own_premise():
    circular = forced(A_POSITIVE, (1, A_POSITIVE), (1, A_AT_MOST_0))
    assert_refused(proof(circular, CASE), "does not have")


@pytest.mark.parametrize(
    "before",
    [
        (fork(A_POSITIVE), CASE),
        (fork(A_POSITIVE), EXCLUDED),
        (fork(A_POSITIVE), TWICE_A_IS_POSITIVE, CASE),
        (fork(B_POSITIVE), fork(A_POSITIVE), CASE, CASE),
        (fork(B_POSITIVE), fork(A_AT_MOST_0), CASE, CASE),
    ],
    ids=["case", "excluded", "node was sound there", "first answer below", "second answer below"],
)
def test_fact_of_a_finished_branch_is_refused(before):
    """The forgery derives 2a > 0 on a branch that allows a = 0."""
    assert_refused(proof(*before, TWICE_A_IS_POSITIVE, CASE), "does not have")


def test_second_branch_has_the_negated_fact():
    assert proof(fork(A_AT_MOST_0), CASE, TWICE_A_IS_POSITIVE, CASE).verify()


def test_fact_above_a_fork_serves_both_branches():
    node = TWICE_A_IS_POSITIVE
    assert proof(fork(A_POSITIVE), fork(B_POSITIVE), node, CASE, node, CASE, CASE).verify()


# The shape of the tree.


@pytest.mark.parametrize(
    "tree",
    [
        (),
        (fork(A_POSITIVE),),
        (fork(A_POSITIVE), CASE),
        (fork(A_POSITIVE), fork(B_POSITIVE), CASE, CASE),
        (fork(A_POSITIVE), CASE, fork(B_POSITIVE), CASE),
        (fork(A_AT_MOST_0), CASE, TWICE_A_IS_POSITIVE),
    ],
)
def test_tree_that_lacks_a_leaf_is_refused(tree):
    assert_refused(proof(*tree), "never followed")


@pytest.mark.parametrize("extra", [CASE, EXCLUDED, fork(B_POSITIVE)])
def test_node_after_the_last_leaf_is_refused(extra):
    assert_refused(proof(fork(A_POSITIVE), CASE, CASE, extra), "goes on")


def test_proof_that_excludes_everything_is_refused():
    assert_refused(proof(fork(A_POSITIVE), EXCLUDED, EXCLUDED), "no case")


# Cases and their examples.

QUADRANTS = (fork(A_POSITIVE), fork(B_POSITIVE), CASE, EXCLUDED, fork(B_POSITIVE), CASE, CASE)


def case(point, *path_condition, names=NAMES):
    return Case(names, path_condition, point, None)


FIRST = case((1, 1), A_POSITIVE, B_POSITIVE)
SECOND = case((0, 1), A_AT_MOST_0, B_POSITIVE)
THIRD = case((0, 0), A_AT_MOST_0, B_AT_MOST_0)
RULED_OUT = case((1, 0), A_POSITIVE, B_AT_MOST_0)


@pytest.mark.parametrize("listed", [(FIRST, SECOND, THIRD), (THIRD, FIRST, SECOND)])
def test_cases_of_the_tree_are_accepted_in_any_order(listed):
    assert Cases(NAMES, listed, QUADRANTS).verify() is True


@pytest.mark.parametrize(
    "listed",
    [
        (FIRST, SECOND),
        (FIRST, SECOND, SECOND),
        (FIRST, SECOND, THIRD, THIRD),
        (FIRST, SECOND, RULED_OUT),
        (FIRST, SECOND, THIRD, RULED_OUT),
        (FIRST, SECOND, case((0, 0), A_AT_MOST_0)),
    ],
    ids=["dropped", "replaced", "repeated", "exchanged", "excluded", "condition dropped"],
)
def test_cases_other_than_the_trees_are_refused(listed):
    assert_refused(Cases(NAMES, listed, QUADRANTS), "not the branches")


def test_cases_with_a_forged_certificate_are_refused():
    assert_refused(Cases(NAMES, [case((1, 1))], (TWICE_A_IS_POSITIVE, CASE)), "does not have")


def one_case(point, *facts, names=NAMES):
    tree = (*map(fork, facts), CASE, *[EXCLUDED] * len(facts))
    return Cases(NAMES, [case(point, *facts, names=names)], tree)


@pytest.mark.parametrize(
    ("point", "fact"), [((3, 2), nonnegative(2, -3)), ((2, 1), positive(2, -3))]
)
def test_example_that_just_meets_its_condition_is_accepted(point, fact):
    assert one_case(point, B_POSITIVE, fact).verify()


@pytest.mark.parametrize(
    ("point", "fact"),
    [((1, 1), nonnegative(2, -3)), ((1, 1), positive(2, -3)), ((3, 2), positive(2, -3))],
)
def test_example_that_just_misses_its_condition_is_refused(point, fact):
    assert_refused(one_case(point, B_POSITIVE, fact), f"'a': {point[0]}.* meet")


@pytest.mark.parametrize("point", [(7,), (7, 1.0), (7, Fraction(1, 2)), (7, True)], ids=str)
def test_example_without_an_int_for_each_symbol_is_refused(point):
    assert_refused(one_case(point, A_POSITIVE), "'a': 7.* integer")


@pytest.mark.parametrize("names", [("b", "a"), ("a", "c"), ("a", "b", "c")], ids="".join)
def test_example_in_other_symbols_is_refused(names):
    assert_refused(one_case((1, 1, 1), A_POSITIVE, names=names), "each symbol")


def test_example_that_is_no_dict_is_refused():
    class OnlyNames(Case):
        example = NAMES

    assert_refused(Cases(NAMES, [OnlyNames(NAMES, (), (0, 0), None)], (CASE,)), "each symbol")


def test_conditions_that_were_read_are_accepted():
    read = copy.copy(SECOND)
    assert len(read.conditions) == 2
    assert Cases(NAMES, (FIRST, read, THIRD), QUADRANTS).verify()


def test_conditions_of_another_branch_are_refused():
    forgery = copy.copy(SECOND)
    vars(forgery)["conditions"] = copy.copy(THIRD).conditions
    assert_refused(Cases(NAMES, (FIRST, forgery, THIRD), QUADRANTS), "case 1")


# Counterexamples.


def refutation(point, *path_condition, given=None):
    """Make a verdict that a ≤ b is false at this point."""
    claim = UserFunction(lambda a, b: a <= b, given, None)
    return Verdict(claim, (), Counterexample(point, path_condition))


def test_true_counterexample_is_accepted():
    assert refutation((1, 0), positive(1, -1)).verify() is True


def test_counterexample_at_which_the_claim_holds_is_refused():
    assert_refused(refutation((4, 4)), "a = 4, b = 4")


def test_counterexample_that_given_rules_out_is_refused():
    assert_refused(refutation((1, 0), given=lambda b: b > 0), "a = 1, b = 0")


def test_counterexample_off_its_branch_is_refused():
    assert_refused(refutation((1, 0), B_POSITIVE), "meet")


def test_counterexample_from_a_pickle_is_accepted_on_its_branch():
    assert pickle.loads(pickle.dumps(refutation((1, 0), positive(1, -1)))).verify()


def test_counterexample_from_a_pickle_is_refused_off_its_branch():
    assert_refused(pickle.loads(pickle.dumps(refutation((4, 4), positive(1, -1)))), "meet")


@pytest.mark.parametrize(
    ("claim", "lies"),
    [
        (lambda a: a == a, {"counterexample": {"a": 0}}),
        (lambda a: a == a, {"__bool__": lambda self: False}),
        (lambda a: a == a, {"__bool__": lambda self: False, "counterexample": {"a": 0}}),
        (lambda a: a > 0, {"counterexample": None}),
        (lambda a: a > 0, {"__bool__": lambda self: True}),
        (lambda a: a > 0, {"__bool__": lambda self: True, "counterexample": None}),
    ],
)
def test_verdict_that_shows_other_than_it_holds_is_refused(claim, lies, monkeypatch):
    verdict = prove(claim)
    for name, lie in lies.items():
        monkeypatch.setattr(Verdict, name, lie)
    assert_refused(verdict, "disagree")
