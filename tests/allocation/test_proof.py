"""Proofs against a rival on a finite space: their gains, their display, and each refusal."""

import re
from fractions import Fraction

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ordgroups import (
    RR,
    ZZ,
    Cells,
    CircuitDecomposition,
    InputError,
    Lex,
    Matrix,
    Population,
    VerificationError,
    allocate,
    circuit_decomposition,
)
from tests.allocation.forgeries import FixedSplit, with_field

POTENCIES = [3, -1, 1]


@given(st.lists(st.integers(0, 5), min_size=6, max_size=6), st.permutations([0, 0, 1, 1, 2, 2]))
def test_gains_lead_from_a_rivals_score_to_the_optimum(values, doses):
    a = allocate(values, POTENCIES, [2, 2, 2])
    rival = [[k for k in range(6) if doses[k] == t] for t in range(3)]
    proof = a.prove(rival)
    assert sum(proof.gains) == a.score - sum(POTENCIES[t] * f for t, f in zip(doses, values))
    assert min(proof.gains) >= 0
    assert len(proof.gains) == len(proof.circuits)
    assert proof.overlap.tolist() == [[len({*A} & {*B}) for B in a.parts] for A in rival]
    assert proof.overlap.group == ZZ
    assert proof.verify()


@pytest.fixture(
    params=[Population([1, 5], counts=[3, 3]), Cells([1, 5], areas=3)], ids=["counts", "cells"]
)
def classes(request):
    return allocate(request.param, {"weak": 0, "strong": 1}, {"weak": 2, "strong": 4})


def test_classes_are_laid_over_each_other(classes):
    proof = classes.prove({"strong": {0: 3, 1: 1}, "weak": {1: 2}})
    assert proof.overlap.tolist() == [[0, 2], [2, 2]]
    assert sorted(proof.gains) == [0, 8]
    assert proof.verify()


def test_classes_of_the_optimum_overlap_only_themselves(classes):
    assert classes.prove(classes.parts).overlap.tolist() == [[2, 0], [0, 4]]


@pytest.mark.parametrize(
    ("rival", "cause"), [([{0: 2}, {0: 2, 1: 2}], "overlap"), ([{0: 2}, {1: 4}], "0 to 3")]
)
def test_rival_that_overdraws_a_class_is_refused(classes, rival, cause):
    with pytest.raises(InputError, match=cause):
        classes.prove(rival)


@pytest.mark.parametrize(
    ("space", "kind"), [(Population([1, 5]), int), (Cells([1, 5]), type(RR(1)))]
)
def test_gains_lie_in_the_group_of_the_measure(space, kind):
    a = allocate(space, [0, 1], [1, 1])
    proof = a.prove(a.parts[::-1])
    assert type(proof.gains[0]) is kind
    assert proof.overlap.group == space.group


def test_circuits_that_share_an_overlap_move_different_members_of_it():
    G = Lex(ZZ, ZZ)
    a = allocate(list(map(G, [(0, 1), (0, 2), (1, 0), (2, 0), (4, 0)])), [0, 1, 3], [2, 2, 1])
    proof = a.prove([(2, 3), (0, 4), (1,)])  # Both circuits pass through the overlap {2, 3}.
    assert sorted(len(circuit.cycle) for circuit in proof.circuits) == [2, 3]
    assert sum(proof.gains) == G((15, 0)) - G((4, 7))
    assert proof.verify()


@pytest.mark.parametrize(
    ("rival", "cause"),
    [
        ([(0, 1), (2,)], "treatment 0 measures 2.*1"),
        ([(0,), (0, 1)], "0 and 1 overlap"),
        ([(0,), (1, 1)], "twice"),
        ([(0,), (1, 7)], "treatment 1.*member 7"),
        ([0, 1], "no part"),
        ([(0,)], "1 part.*2 treatments"),
        ([(0,), (1,), (2,)], "3 parts"),
        ({0: (0,)}, "treatment 1"),
        ({0: (0,), 2: (1, 2)}, "treatment 1"),
        ({0: (0,), 1: (1, 2), 5: ()}, "treatment 5"),
        (7, "rival"),
    ],
)
def test_infeasible_rival_is_refused(rival, cause):
    with pytest.raises(InputError, match=cause):
        allocate([1, 2, 3], [0, 1], [1, 2]).prove(rival)


@pytest.fixture(scope="module")
def named():
    return allocate([10, 25, 47], {"weak": 1, "strong": 3}, {"weak": 1, "strong": 2})


@pytest.mark.parametrize("form", [dict, pd.Series])
def test_parts_of_a_rival_go_by_their_labels(named, form):
    assert sum(named.prove(form({"strong": (0, 1), "weak": (2,)})).gains) == 74


def test_rival_indexed_by_the_numbers_of_the_treatments_goes_by_them():
    a = allocate([1, 5], [2, 0], [1, 1])
    assert sum(a.prove(a.to_pandas().sort_values("potency")["part"]).gains) == 0


def test_other_labels_go_by_position_if_the_treatments_have_no_names():
    rival = pd.Series({"first": (1,), "second": (0,)})
    assert allocate([1, 5], [0, 2], [1, 1]).prove(rival).gains == (8,)


def test_rival_with_other_labels_is_refused(named):
    with pytest.raises(InputError, match="rival"):
        named.prove(pd.Series({"strong": (0, 1), "feeble": (2,)}))


@pytest.fixture(scope="module")
def proof(named):
    """A proof with a swap that gains 74 and a loop, which lead from 152 to 226."""
    proof = named.prove([(2,), (0, 1)])
    assert proof.verify()
    return proof


def overlap(rows):
    names = ["weak", "strong"]
    return Matrix({(i, j): x for i, row in zip(names, rows) for j, x in zip(names, row)})


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[0, 2], [1, 1]], "'weak'.*quantity"),
        ([[0, 1], [2, 1]], "'weak'.*quantity"),
        ([[0, 1], [1, 2]], "'strong'.*quantity"),
        ([[1, 0], [0, 2]], "two partitions"),
    ],
)
def test_wrong_overlap_is_refused(proof, rows, cause):
    with pytest.raises(VerificationError, match=cause):
        with_field(proof, "overlap", overlap(rows)).verify()


def test_circuits_of_another_matrix_are_refused(proof):
    with pytest.raises(VerificationError, match="two partitions"):
        with_field(proof, "circuits", circuit_decomposition(overlap([[1, 0], [0, 2]]))).verify()


def test_circuits_that_leave_out_an_overlap_are_refused(proof):
    swaps = [circuit for circuit in proof.circuits if len(circuit.cycle) == 2]
    circuits = CircuitDecomposition(proof.overlap, swaps, overlap([[0, 0], [0, 1]]))
    with pytest.raises(VerificationError, match="'strong', 'strong'"):
        with_field(proof, "circuits", circuits).verify()


def test_circuits_that_fail_their_own_check_are_refused(proof):
    circuits = with_field(proof.circuits, "weights", (1, 2))
    with pytest.raises(VerificationError, match="weights"):
        with_field(proof, "circuits", circuits).verify()


@pytest.mark.parametrize("gains", [(74,), (74, 0, 0)])
def test_each_circuit_needs_one_gain(proof, gains):
    with pytest.raises(VerificationError, match="each circuit"):
        with_field(proof, "gains", gains).verify()


def test_gain_moved_to_another_circuit_is_refused(proof):
    with pytest.raises(VerificationError, match="gain 73 of .*weak"):
        with_field(proof, "gains", (73, 1)).verify()


def test_rival_that_beats_an_unsorted_partition_by_a_hair_shows_a_negative_gain():
    a = allocate(FixedSplit([0, Fraction(1, 10**9)], [(1,), (0,)]), [0, 1], [1, 1])
    with pytest.raises(VerificationError, match="negative"):
        a.prove([(0,), (1,)]).verify()


@pytest.mark.parametrize("excess", [-1, 1])
def test_gains_must_add_up_to_the_difference_of_the_scores(excess):
    space = FixedSplit([10, 25, 47], [(0,), (1, 2)])
    additive = space.mass
    space.mass = lambda part: additive(part) + excess * (part == (1, 2))
    with pytest.raises(VerificationError, match=f"37.*{37 + excess}"):
        allocate(space, [0, 1], [1, 2]).prove([(2,), (0, 1)]).verify()


def numbers_in(text):
    """List the numbers that a reader sees, and so leave out HTML tags and LaTeX spacing."""
    return re.findall(r"\d+", re.sub(r"<.*?>|&#\w+;|\[[\d.]+\w\w\]", " ", text))


def table_rows(html):
    """List the text in the cells of each row of the HTML tables."""
    return [
        [re.sub("<.*?>", "", cell) for cell in re.findall(r"<t[dh]\b.*?>(.*?)</t[dh]>", row)]
        for row in re.findall(r"<tr\b.*?</tr>", html, re.DOTALL)
    ]


def test_repr_gives_the_number_of_circuits_and_the_gains(proof):
    assert numbers_in(repr(proof)) == ["2", "74", "74", "0"]


def test_repr_writes_the_gains_as_a_sum(proof):
    assert "74 + 0" in repr(proof)


def test_repr_of_a_proof_without_circuits_gains_zero():
    assert numbers_in(repr(allocate([], [1], [0]).prove([()]))) == ["0", "0", "0"]


def test_latex_gives_the_overlaps_the_gains_and_the_scores(proof):
    overlaps, gains, scores = ["0", "1", "1", "1"], ["1", "74", "1", "0"], ["152", "74", "226"]
    assert numbers_in(proof._repr_latex_()) == overlaps + gains + scores


def test_html_tabulates_the_overlaps_and_the_gains(proof):
    heading, weak, strong, _, *gains = table_rows(proof._repr_html_())
    assert heading[1:] == ["weak", "strong"]
    assert [weak, strong] == [["weak", "0", "1"], ["strong", "1", "1"]]
    assert gains == [[repr(proof.circuits[0]), "74"], [repr(proof.circuits[1]), "0"]]


def test_html_ends_with_the_total_gain_and_both_scores(proof):
    assert numbers_in(proof._repr_html_())[-3:] == ["74", "152", "226"]


@pytest.mark.parametrize(("n", "last"), [(10, "9"), (11, "…")])
def test_html_shows_ten_columns_of_overlaps(n, last):
    a = allocate(range(n), range(n), [1] * n)
    heading, first, *_ = table_rows(a.prove(a.parts)._repr_html_())
    assert heading[-1] == last
    assert len(heading) == len(first) == n + 1


@pytest.mark.parametrize("form", ["__repr__", "_repr_latex_", "_repr_html_"])
@pytest.mark.parametrize("number", [float, Fraction])
def test_proof_is_shown_in_decimals_only_if_the_problem_was(form, number):
    proof = allocate([number("0.5"), number("0.75")], [0, 1], [1, 1]).prove([(1,), (0,)])
    assert ("0.25" in getattr(proof, form)()) == (number is float)


def test_overlap_of_a_problem_in_decimals_is_shown_in_decimals():
    a = allocate(Cells([1]), [0, 1], [0.25, 0.75])
    assert "0.25" in repr(a.prove(a.parts).overlap)
