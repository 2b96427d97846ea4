"""Each refusal of the verifiers, reached by a result that is wrong in just that way."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pytest

from ordgroups import (
    QQ,
    ZZ,
    BirkhoffDecomposition,
    BirkhoffTerm,
    CircuitDecomposition,
    FlowDecomposition,
    InputError,
    Matrix,
    Reversed,
    VerificationError,
    birkhoff_decomposition,
    verify_birkhoff,
    verify_circuits,
)

T = [[1, 2], [2, 1]]
HAIR = Fraction(1, 10**40)

# A single loop, (0,), is both a cycle and a permutation.
both_verifiers = pytest.mark.parametrize("verify", [verify_circuits, verify_birkhoff])
both_results = pytest.mark.parametrize("kind", [CircuitDecomposition, BirkhoffDecomposition])


@dataclass(frozen=True, order=True)
class Coins:
    """An integer with only the operations of a group, so that `0 + Coins(1)` fails."""

    n: int

    def __add__(self, other):
        return Coins(self.n + other.n)

    def __sub__(self, other):
        return Coins(self.n - other.n)

    def __neg__(self):
        return Coins(-self.n)


class Purse:
    """The group of `Coins`."""

    zero = Coins(0)

    def __call__(self, value):
        return value if value in self else Coins(value)

    def __contains__(self, value):
        return isinstance(value, Coins)


def refused(fault):
    return pytest.raises(VerificationError, match=fault)


def misreporting(kind, **fields):
    """A subclass of a result whose public fields are not what it was built from."""
    return type(kind.__name__, (kind,), fields)


# Terms from any source.


@pytest.mark.parametrize(
    ("matrix", "terms"),
    [
        (T, [("1/2", [1, 0]), (1.5, (0, 1)), (1, [0]), (1, [1]), (0, [0])]),
        ({("a", "b"): 1, ("b", "a"): 1}, [(1, ["b", "a"])]),
        ([[0, 4, 0], [0, 0, 4], [4, 0, 0]], [(4, (1, 2, 0))]),
        ([[(0, 1)]], [((0, 1), (0,))]),
    ],
)
def test_right_circuits_are_accepted(matrix, terms):
    assert verify_circuits(matrix, terms) is True


@pytest.mark.parametrize(
    ("matrix", "terms"),
    [
        (T, [(2, np.array([1, 0])), (1, range(2))]),
        ([[1]], [("1/3", [0]), ("2/3", [0])]),
        ([[(0, 1)]], [((0, 1), (0,))]),
        ([], []),
        ([[2, 1]], [(2, [0]), (1, [1])]),
        ([[2], [1]], [(2, [0, None]), (1, [None, 0])]),
    ],
)
def test_right_permutations_are_accepted(matrix, terms):
    assert verify_birkhoff(matrix, iter(terms)) is True


@pytest.mark.parametrize(
    ("terms", "fault"),
    [
        ([(3, (0, 1)), (-1, (0, 1)), (1, (0,)), (1, (1,))], "Term 1 .*negative.* -1"),
        ([(1, (0,)), (1, (0, 1, 0, 1)), (1, (1,))], "Term 1 repeats"),
        ([(2, (0, 1)), (1, (0,))], r"\(1, 1\)\D+0\D+1"),
        ([(2, (0, 1)), (1, (0,)), (1 + HAIR, (1,))], r"\(1, 1\)"),
        ([(2, (0, 1)), (1, (0,)), (1, (1,)), (0, (0, 7))], "Term 3 .*7.* not a node"),
        ([(1, ([],))], "not a node"),
        ([(1, ((0, []),))], "not a node"),
        ([(2, (0, 1)), (1, (0,)), (1, (1,)), (1, ())], "Term 3 .*empty"),
        ([(1, (0,)), (1, 0)], "Term 1.* no pair"),
        ([("x", (0,))], "no pair"),
        ([(1, (0,), 1)], "no pair"),
        ([5], "no pair"),
    ],
)
def test_wrong_circuits_are_rejected(terms, fault):
    with refused(fault):
        verify_circuits(T, terms)


@pytest.mark.parametrize(
    ("terms", "fault"),
    [
        ([(3, (1, 0)), (-1, (1, 0)), (1, (0, 1))], "Term 1 .*negative"),
        ([(1, (1, 0)), (1, (0, 0)), (1, (1, 1))], "Term 1 .*not a permutation"),
        ([(2, (-1, 0)), (1, (0, 1))], "Term 0 .*not a permutation"),
        ([(2, (1, 2))], "Term 0 .*not a permutation"),
        ([(2, (1.0, 0)), (1, (0, 1))], "Term 0 .*not a permutation"),
        ([(2, (1,))], "Term 0 .*not a permutation"),
        ([(2, (1, 0, None)), (1, (0, 1))], "Term 0 .*not a permutation"),
        ([(2, (1, 0)), (1, (0, None)), (1, (None, 1))], r"4\D+line sum 3"),
        ([(1, (1, 0)), (2, (0, 1))], r"\(0, 0\)"),
    ],
)
def test_wrong_permutations_are_rejected(terms, fault):
    with refused(fault):
        verify_birkhoff(T, terms)


def test_cycle_in_the_wrong_direction_is_rejected():
    with refused(r"\(0, 1\)"):
        verify_circuits([[0, 4, 0], [0, 0, 4], [4, 0, 0]], [(4, (0, 2, 1))])


@both_verifiers
def test_term_on_a_zero_cell_is_rejected(verify):
    with refused(r"\(0, 0\)\D+1\D+0"):
        verify([[0]], [(1, (0,))])


@both_verifiers
def test_term_of_weight_zero_may_lie_on_a_zero_cell(verify):
    assert verify([[0]], [(0, (0,))])


@both_verifiers
def test_named_group_binds_the_weights(verify):
    with refused("whole"):
        verify([[1]], [(0.5, (0,)), (0.5, (0,))], ZZ)


@both_verifiers
def test_named_group_decides_what_is_positive(verify):
    assert verify([[-1]], [(-1, (0,))], Reversed(ZZ))


@both_verifiers
def test_verifier_needs_no_sum_of_an_element_and_a_number(verify):
    assert verify([[Coins(3)]], [(Coins(2), (0,)), (Coins(1), (0,))], Purse())


def test_terms_that_are_no_collection_are_bad_input():
    with pytest.raises(InputError, match="17"):
        verify_circuits([[1]], 17)


# What circuit and Birkhoff results both check.


@both_results
@pytest.mark.parametrize(
    ("entry", "terms", "residual", "fault"),
    [
        (2, [(2, (0,)), (0, (0,))], 0, "Term 1 .*zero"),
        (2, [(3, (0,))], -1, r"negative at \(0, 0\)"),
        (0, [(1, (0,))], -1, r"negative at \(0, 0\)"),
        (-1, [(1, (0,))], -2, r"negative at \(0, 0\)"),
        (2, [(1, (0,))], 0, "sum is wrong"),
        (2, [(2, (0,))], 1, "sum is wrong"),
        (2, [(1, (0,))], 1, "residual holds"),
        (2, [(2 - HAIR, (0,))], HAIR, "residual holds"),
        (6, [(3, (0,)), (1, (0,)), (2, (0,))], 0, "lighter"),
        (1, [(QQ("1/2"), (0,)), (QQ("1/2"), (0,))], 0, "not in ZZ"),
    ],
)
def test_wrong_result_is_rejected(kind, entry, terms, residual, fault):
    with refused(fault):
        kind(Matrix([[entry]]), terms, Matrix([[residual]])).verify()


@both_results
def test_rounding_excuses_nothing_where_entries_are_no_numbers(kind):
    matrix = Matrix([[(2.5, 1e-30)]])
    with refused("residual holds"):
        kind(matrix, [((2.5, 0), (0,))], Matrix([[(0, 1e-30)]], matrix.group)).verify()


@both_results
def test_equal_weights_count_as_descending(kind):
    assert kind(Matrix([[2]]), [(1, (0,)), (1, (0,))], Matrix([[0]])).verify() is True


@both_results
def test_negative_entry_may_stay_whole_in_the_residual(kind):
    assert kind(Matrix([[-1e-20]]), [], Matrix([[-1e-20]])).verify()


@both_results
@pytest.mark.parametrize(
    ("field", "fault"),
    [({"group": QQ}, "group is QQ"), ({"weights": (1, 1)}, "weights")],
)
def test_misreported_field_is_rejected(kind, field, fault):
    with refused(fault):
        misreporting(kind, **field)(Matrix([[2]]), [(2, (0,))], Matrix([[0]])).verify()


@both_results
@pytest.mark.parametrize("claimed", [0, 2])
def test_lower_bound_that_is_not_the_proved_one_is_rejected(kind, claimed):
    d = kind(Matrix([[2]]), [(1, (0,)), (1, (0,))], Matrix([[0]]))
    vars(d)["lower_bound"] = claimed
    with refused(f"lower bound {claimed}"):
        d.verify()


@both_results
def test_proved_lower_bound_may_equal_the_length(kind):
    d = kind(Matrix([[2]]), [(2, (0,))], Matrix([[0]]))
    assert d.lower_bound == 1
    assert d.verify()


@both_results
def test_lower_bound_above_the_length_is_rejected_even_if_its_proof_agrees(kind):
    unsound = misreporting(kind, _prove_lower_bound=lambda self: 2)
    d = unsound(Matrix([[2]]), [(2, (0,))], Matrix([[0]]))
    with refused(f"lower bound {d.lower_bound}"):
        d.verify()


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
@pytest.mark.parametrize("cell", [(0, 1), (1, 0)], ids=["row", "column"])
def test_rounding_ends_at_eight_epsilons_of_the_largest_line_sum(dtype, cell):
    rows = np.array([[1.5, 0], [0, 0]], dtype)
    rows[cell] = 2.5

    def leaving(loop):
        residual = Matrix({(0, 0): loop, cell: QQ("5/2")})
        return CircuitDecomposition(Matrix(rows), [(QQ("3/2") - QQ(loop), (0,))], residual)

    level = 8 * Fraction(float(np.finfo(dtype).eps)) * 4
    assert leaving(level).verify()
    with refused("residual holds"):
        leaving(level + HAIR).verify()


def two_debts(left, potentials, kind=CircuitDecomposition):
    """A result in which `left` stays of the entry 2 from a to b, and the rest is a circuit."""
    matrix = Matrix({("a", "b"): 2, ("b", "a"): 2 - left})
    terms = [(2 - left, ("a", "b"))] if left < 2 else []
    return kind(matrix, terms, Matrix({("a", "b"): left}), potentials)


@pytest.mark.parametrize(("left", "drop"), [(0, -1), (0, 0), (0, 1), (1, 1), (2, 1), (2, 2)])
def test_potentials_with_complementary_slackness_are_accepted(left, drop):
    assert two_debts(left, {"a": 5 + drop, "b": 5}).verify()


@pytest.mark.parametrize(("left", "drop"), [(0, 2), (1, 0), (1, 2), (2, 0), (2, -1)])
def test_potentials_without_complementary_slackness_are_rejected(left, drop):
    with refused(rf"{drop} .*\('a', 'b'\)"):
        two_debts(left, {"a": 5 + drop, "b": 5}).verify()


@pytest.mark.parametrize("potentials", [{"a": 1}, {"b": 0}, {"a": 1.0, "b": 0}, {}])
def test_potentials_must_give_each_node_an_integer(potentials):
    with refused("integer"):
        two_debts(1, potentials).verify()


@pytest.mark.parametrize(("found", "shown"), [({"a": 1, "b": 0}, None), (None, {"a": 1, "b": 0})])
def test_potentials_are_shown_just_if_the_method_found_them(found, shown):
    with refused("method"):
        two_debts(1, found, misreporting(CircuitDecomposition, potentials=shown)).verify()


@pytest.mark.parametrize(("partial", "fault"), [(False, "Term 0"), (True, "line sum")])
def test_result_rejects_needlessly_partial_terms(partial, fault):
    terms = [(1, (0, None)), (1, (None, 1))]
    with refused(fault):
        BirkhoffDecomposition(Matrix([[1, 0], [0, 1]]), terms, Matrix([]), partial).verify()


@pytest.mark.parametrize("rows", [[[1, 1], [0, 0]], [[1, 0], [1, 0]]])
def test_residual_without_a_permutation_is_accepted(rows):
    assert BirkhoffDecomposition(Matrix(rows), [], Matrix(rows)).verify()


def test_partial_result_may_leave_no_entry():
    matrix = Matrix([[1, 0], [0, 0]])
    with refused("residual holds"):
        BirkhoffDecomposition(matrix, [], matrix, partial=True).verify()


def test_mapping_that_is_not_the_permutation_is_rejected():
    d = birkhoff_decomposition([[0, 1], [1, 0]])
    term = misreporting(BirkhoffTerm, mapping={0: 0, 1: 1})(d[0])
    with refused("mapping"):
        BirkhoffDecomposition(d.matrix, [term], d.residual).verify()


# Flows. Each node is a letter, so that "st" is an arc and "sat" is a path.


def flow(arcs, paths, circuits=(), residual=(), kind=FlowDecomposition, tol=None):
    matrix, left = (
        Matrix({tuple(arc): dict(values).get(arc, 0) for arc in arcs})
        for values in (arcs, residual)
    )
    paths, circuits = ([(w, tuple(nodes)) for w, nodes in terms] for terms in (paths, circuits))
    return kind(matrix, paths, circuits, left, tol)


def test_paths_and_circuits_descend_separately():
    d = flow({"sa": 7, "as": 5, "at": 2, "st": 1}, [(2, "sat"), (1, "st")], [(5, "sa")])
    assert d.verify() is True


def test_path_may_start_at_a_source_that_also_receives():
    assert flow({"sa": 1, "at": 2}, [(1, "sat"), (1, "at")]).verify()


def test_path_may_end_at_a_sink_that_also_sends():
    assert flow({"sa": 2, "at": 1}, [(1, "sat"), (1, "sa")]).verify()


def test_negative_entry_in_the_residual_does_not_hide_a_source():
    assert flow({"st": 1, "su": -1}, [(1, "st")], residual={"su": -1}).verify()


@pytest.mark.parametrize(
    ("arcs", "paths", "circuits", "fault"),
    [
        ({"sa": 1, "at": 1}, [(1, "sa"), (1, "at")], [], r"Path 0, \('s', 'a'\).* sink"),
        ({"sa": 1, "at": 1}, [(1, "at"), (1, "sa")], [], r"Path 0, \('a', 't'\).* source"),
        ({"st": 1}, [(1, "ts")], [], "Path 0.* source"),
        ({"st": 1}, [(1, "st"), (1, "sxt")], [], "Path 1 .*'x'.* not a node"),
        ({"st": 1}, [(1, ["s", ["t"]])], [], "Path 0 .*not a node"),
        ({"st": 1}, [(1, "st"), (1, "s")], [], "Path 1.* no step"),
        ({"st": 1}, [(1, "")], [], "Path 0.* no step"),
        ({"st": 1, "ss": 1}, [(1, "sst")], [], "Path 0.* repeats"),
        ({"st": 1}, [(1, "st"), (0, "st")], [], "zero"),
        ({"st": 2}, [(1, "st")], [], r"\('s', 't'\)"),
        ({"ss": 2}, [], [(1, "ss")], "repeats"),
        ({"st": 1, "su": 2}, [(1, "st"), (2, "su")], [], "lighter"),
        ({"ss": 1, "tt": 2}, [], [(1, "s"), (2, "t")], "lighter"),
        ({"st": 1}, [(QQ("1/2"), "st"), (QQ("1/2"), "st")], [], "not in ZZ"),
    ],
)
def test_wrong_flow_is_rejected(arcs, paths, circuits, fault):
    with refused(fault):
        flow(arcs, paths, circuits).verify()


def test_flow_may_leave_nothing_positive():
    with refused("left over"):
        flow({"st": 2}, [(1, "st")], residual={"st": 1}).verify()


@pytest.mark.parametrize(
    ("arcs", "paths", "residual"),
    [
        ({"st": 1.5}, [(QQ("1.4999999999999"), "st")], {"st": QQ("1e-13")}),
        ({"st": 1.5, "su": 1e-20}, [(QQ("1.5"), "st")], {"su": 1e-20}),
    ],
    ids=["more than rounding", "a whole small entry"],
)
def test_flow_of_floats_may_leave_only_rounding(arcs, paths, residual):
    with refused("rounding does not account"):
        flow(arcs, paths, residual=residual).verify()


@pytest.mark.parametrize(
    ("arcs", "paths", "residual", "fault"),
    [
        ({"ab": 1, "ba": 1}, [], {"ab": 1, "ba": 1}, "holds a circuit"),
        ({"sa": 5, "at": 5}, [(4, "sat")], {"sa": 1, "at": 1}, "holds a path to 't'"),
        ({"sa": 5, "at": 4}, [(4, "sat"), (1, "sa")], {}, "Path 1 has an end at 'a'"),
        ({"sa": 4, "at": 5}, [(4, "sat"), (1, "at")], {}, "Path 1 has an end at 'a'"),
        ({"xs": 1, "st": 5}, [(5, "st")], {"xs": 1}, "more than the imbalance of 's'"),
        ({"st": 5, "tx": 1}, [(5, "st")], {"tx": 1}, "more than the imbalance of 't'"),
    ],
)
def test_flow_that_misuses_tol_is_rejected(arcs, paths, residual, fault):
    with refused(fault):
        flow(arcs, paths, residual=residual, tol=1).verify()


def test_flow_with_a_false_lower_bound_is_rejected():
    d = flow({"st": 2}, [(2, "st")])
    vars(d)["lower_bound"] = 2
    with refused("lower bound"):
        d.verify()


def test_flow_whose_sequence_is_not_its_paths_and_circuits_is_rejected():
    kind = misreporting(FlowDecomposition, paths=((2, ("s", "t")),))
    with refused("left over"):
        flow({"st": 2}, [(1, "st")], kind=kind).verify()
