"""The enumeration of small matrices, by its counts, and the search that starts with it."""

from collections import Counter
from itertools import islice, permutations, product, takewhile

import pytest
from hypothesis import assume, given, note, target
from hypothesis import strategies as st

import ordgroups
from ordgroups import (
    QQ,
    ZZ,
    InputError,
    Lex,
    LexElement,
    Matrix,
    Subgroup,
    archimedean_class,
    archimedean_rank,
    birkhoff_decomposition,
)
from ordgroups.testing import (
    counterexample,
    equal_line_sum_matrices,
    groups,
    nonnegative_matrices,
    quota_problems,
    small_equal_line_sum_matrices,
    small_sum_symmetric_matrices,
    sum_symmetric_matrices,
)
from tests.testing.searches import draws

PLANE = Lex(ZZ, ZZ)
STRATEGIES = [equal_line_sum_matrices, sum_symmetric_matrices, nonnegative_matrices]


def total(rows):
    return sum(map(sum, rows))


def up_to(most, matrices):
    return list(takewhile(lambda rows: total(rows) <= most, (T.tolist() for T in matrices)))


def is_balanced(rows):
    return list(map(sum, rows)) == list(map(sum, zip(*rows)))


def test_magic_squares_are_counted_as_macmahon_did():
    found = up_to(12, small_equal_line_sum_matrices(ZZ, 3))
    assert list(Counter(total(rows) // 3 for rows in found).values()) == [1, 6, 21, 55, 120]
    assert len(set(map(str, found))) == len(found)
    assert all(len({*map(sum, rows), *map(sum, zip(*rows))}) == 1 for rows in found)


def test_sum_symmetric_matrices_are_those_that_brute_force_finds():
    box = ([[*v[:3]], [*v[3:6]], [*v[6:]]] for v in product(range(4), repeat=9) if sum(v) <= 3)
    found = up_to(3, small_sum_symmetric_matrices(ZZ, 3))
    assert sorted(found) == sorted(filter(is_balanced, box))
    assert list(map(total, found)) == sorted(map(total, found))


@pytest.mark.parametrize("small", [small_equal_line_sum_matrices, small_sum_symmetric_matrices])
@given(G=groups())
def test_small_matrices_of_any_group_are_distinct_and_balanced(small, G):
    found = [T.tolist() for T in islice(small(G, 2), 25)]
    assert len(found) == 25
    assert all(found.count(rows) == 1 and is_balanced(rows) for rows in found)
    assert all(x in G and x >= G.zero for rows in found for row in rows for x in row)


def test_classes_are_mixed_with_both_signs():
    found = [T.tolist() for T in islice(small_equal_line_sum_matrices(PLANE, 2), 40)]
    assert [[(1, -1), (0, 1)], [(0, 1), (1, -1)]] in found


def test_the_trivial_group_has_one_matrix():
    assert [T.tolist() for T in small_sum_symmetric_matrices(Subgroup(ZZ, []), 1)] == [[[0]]]


def test_the_search_meets_every_relabelling_of_a_small_matrix():
    def shape(rows):
        return min(sorted(zip(*order)) for order in permutations(rows))

    seen, four_rows = [], equal_line_sum_matrices(ZZ, 4, min_size=4)
    counterexample(lambda T: not seen.append(T.tolist()), four_rows)
    every = up_to(12, small_equal_line_sum_matrices(ZZ, 4))
    assert {str(shape(rows)) for rows in every} <= {str(shape(rows)) for rows in seen}
    assert len(seen) < len(every) / 3


def best_bottleneck(rows):
    return max(min(row[j] for row, j in zip(rows, p)) for p in permutations(range(len(rows))))


@pytest.mark.parametrize(
    "claim",
    [
        lambda T: (
            len(T.rows) * max([0, *(w for w, _ in birkhoff_decomposition(T))]) >= T.row_sums[0]
        ),
        lambda T: len(T.rows) != 3 or 3 * best_bottleneck(T.tolist()) >= T.row_sums[0],
    ],
)
def test_a_least_counterexample_is_found_on_every_run(claim):
    T = counterexample(claim, equal_line_sum_matrices(ZZ))
    assert (T.shape, T.row_sums[0]) == ((3, 3), 4)
    assert counterexample(claim, equal_line_sum_matrices(ZZ)) == T


def has_one_class(T):
    classes = [archimedean_class(weight) for weight, _ in birkhoff_decomposition(T)]
    return all(c == classes[0] for c in classes)


@pytest.mark.parametrize("strategy", [st.just(PLANE), groups()])
def test_a_claim_about_infinitesimals_ends_at_two_rows_over_the_plane(strategy):
    T = counterexample(has_one_class, strategy.flatmap(equal_line_sum_matrices))
    assert (T.group, T.shape) == (PLANE, (2, 2))


def test_max_examples_scales_the_enumeration():
    seen = []
    counterexample(lambda T: not seen.append(T), sum_symmetric_matrices(ZZ), max_examples=2)
    assert 40 < len(seen) < 100


def test_a_claim_may_use_the_calls_of_hypothesis():
    def claim(T):
        note(T)
        assume(len(T.rows) == 3)
        return T == T.T

    def with_target(T):
        target(len(T.entries))
        return claim(T)

    assert total(counterexample(claim, sum_symmetric_matrices(ZZ)).tolist()) == 3
    assert counterexample(with_target, sum_symmetric_matrices(ZZ, 3)).shape == (3, 3)


def test_the_search_stays_within_the_given_elements():
    evens = equal_line_sum_matrices(ZZ, elements=st.sampled_from([0, 2, 6]))
    assert counterexample(lambda T: all(x % 2 == 0 for x in T.entries.values()), evens) is None


@pytest.mark.parametrize("matrices", STRATEGIES)
def test_min_size_holds_for_draws_and_for_the_search(matrices):
    assert {len(T.rows) for T in draws(matrices(QQ, 5, min_size=4), 60)} == {4, 5}
    assert counterexample(lambda T: False, matrices(ZZ, 8, min_size=7)).shape == (7, 7)
    assert counterexample(lambda T: False, matrices(ZZ, min_size=3)).shape == (3, 3)


@pytest.mark.parametrize("matrices", [*STRATEGIES, quota_problems])
@pytest.mark.parametrize("size", [0, 7, 2.5])
def test_an_impossible_size_is_refused(matrices, size):
    with pytest.raises(InputError, match="min_size"):
        matrices(ZZ, min_size=size)


@pytest.mark.parametrize("n", [0, "3", 10**6])
def test_an_impossible_size_is_refused_before_the_first_matrix(n):
    with pytest.raises(InputError, match="n is"):
        small_sum_symmetric_matrices(ZZ, n)


def test_groups_can_be_asked_to_be_archimedean_or_not():
    assert {archimedean_rank(G) for G in draws(groups(archimedean=True), 60)} == {1}
    assert min(archimedean_rank(G) for G in draws(groups(archimedean=False), 60)) == 2
    assert counterexample(lambda G: False, groups(archimedean=False)) == PLANE


ELEMENTS = [name for name in ordgroups.__all__ if name.endswith("Element") and "Group" not in name]


@pytest.mark.parametrize("name", [*ELEMENTS, "Real", "RationalFunction", "LeviCivitaNumber"])
def test_from_type_draws_elements_that_add(name):
    kind = getattr(ordgroups, name)
    assert {type(a + b) for a, b in draws(st.tuples(*[st.from_type(kind)] * 2), 5)} == {kind}


def test_from_type_draws_matrices_over_the_group_of_their_annotation():
    assert {T.group for T in draws(st.from_type(Matrix), 5)} == {ZZ}
    assert {T.group for T in draws(st.from_type(Matrix[LexElement]), 5)} == {PLANE}
