import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from ordgroups import ZZ, Hahn, Lex, birkhoff_decomposition, hahn_embedding
from ordgroups.testing import (
    counterexample,
    equal_line_sum_matrices,
    groups,
    nonnegative_elements,
    sum_symmetric_matrices,
)

both = pytest.mark.parametrize("matrices", [sum_symmetric_matrices, equal_line_sum_matrices])


def line_sums(T):
    rows = T.tolist()
    return list(map(sum, rows)), list(map(sum, zip(*rows)))


@given(groups(), st.data())
def test_drawn_values_meet_the_hypotheses(G, data):
    assert data.draw(nonnegative_elements(G)) >= 0
    A, B = data.draw(sum_symmetric_matrices(G, 3)), data.draw(equal_line_sum_matrices(G, 3))
    assert line_sums(A)[0] == line_sums(A)[1]
    assert all(total == line_sums(B)[0][0] for sums in line_sums(B) for total in sums)
    assert all(x > 0 for T in (A, B) for x in T.entries.values())
    assert A.group == B.group == G
    assert len(A.rows) <= 3


HARD_CASES = {
    "dense": lambda T: len(T.rows) >= 5 and len(T.entries) == len(T.rows) ** 2,
    "many values": lambda T: len(set(T.entries.values())) > 20,
    "ties": lambda T: 1 < len(set(T.entries.values())) < len(T.entries),
    "zero line": lambda T: len(T.rows) > 1 and 0 in T.row_sums,
    "huge entry": lambda T: any(x > 2**64 for x in T.entries.values()),
}


class Reached(Exception):
    pass


def is_reached(condition, strategy):
    """Say whether one of 600 draws meets the condition, and stop at the first that does."""

    @settings(max_examples=600, derandomize=True, phases=[Phase.generate])
    @given(strategy)
    def search(value):
        if condition(value):
            raise Reached

    try:
        search()
    except Reached:
        return True
    return False


@both
@pytest.mark.parametrize("case", HARD_CASES)
def test_matrices_reach_the_hard_case(matrices, case):
    assert is_reached(HARD_CASES[case], matrices(ZZ))


@both
@pytest.mark.parametrize("G", [Lex(ZZ, ZZ, ZZ), Hahn()])
def test_matrices_reach_three_archimedean_classes_at_once(matrices, G):
    embed = hahn_embedding(G)
    assert is_reached(
        lambda T: len({embed(x).leading_index for x in T.entries.values()}) >= 3, matrices(G)
    )


def test_claim_that_terms_are_full_cycles_is_refuted_by_the_identity():
    def terms_are_full_cycles(T):
        return all(
            len(p) == 1 or all(i != j for i, j in enumerate(p))
            for _, p in birkhoff_decomposition(T)
        )

    assert counterexample(terms_are_full_cycles, equal_line_sum_matrices(ZZ, 4)).tolist() == [
        [1, 0],
        [0, 1],
    ]


def test_symmetry_is_refuted_by_a_cycle_of_ones():
    T = counterexample(
        lambda T: all(T[j, i] == x for (i, j), x in T.entries.items()),
        sum_symmetric_matrices(ZZ, 4),
    )
    assert T.tolist() in ([[0, 1, 0], [0, 0, 1], [1, 0, 0]], [[0, 0, 1], [1, 0, 0], [0, 1, 0]])


def test_true_claim_has_no_counterexample_in_the_profiles_number_of_draws():
    seen = []
    assert counterexample(lambda n: seen.append(n) or True, st.integers()) is None
    assert len(seen) == settings().max_examples


def test_search_prints_nothing(capsys):
    counterexample(lambda n: n < 5, st.integers(0, 9))
    assert capsys.readouterr() == ("", "")


def test_error_in_a_claim_is_passed_on():
    with pytest.raises(ZeroDivisionError):
        counterexample(lambda n: 1 / n, st.integers())
