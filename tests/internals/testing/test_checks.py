import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.vendor.pretty import pretty

from ordgroups import QQ, RR, ZZ, InputError
from ordgroups.allocation.spaces.responsiveness import Responsiveness
from ordgroups.decompositions.birkhoff import decompose as birkhoff
from ordgroups.decompositions.circuits import decompose as circuits
from ordgroups.testing import (
    LawViolation,
    check_allocation,
    check_laws,
    check_theorems,
    counterexample,
    elements,
    groups,
)
from ordgroups.testing.problem_strategies import nonnegative_matrices
from tests.testing.near_groups import IMPOSTORS
from tests.testing.searches import without_shrinking
from tests.testing.test_checks import pasted
from tests.zoo import WRAPPED_INTEGERS


@pytest.mark.parametrize(
    "decompose", [circuits.circuit_decomposition, birkhoff.birkhoff_decomposition]
)
def test_decomposer_stops_where_subtraction_never_reaches_zero(decompose):
    G, _ = IMPOSTORS["negation_is_inverse"]
    with pytest.raises(InputError, match="check_laws"):
        decompose([[0, 1, 0], [0, 0, 1], [1, 0, 0]], G)


@pytest.mark.parametrize(
    ("module", "name"), [(circuits, "circuit_decomposition"), (birkhoff, "birkhoff_decomposition")]
)
@pytest.mark.parametrize(
    ("fault", "witness"),
    [(lambda d: d[:-1], [[1]]), (lambda d: [*d, (0, tuple(range(len(d.matrix.rows))))], [[0]])],
    ids=["drops the last term", "emits a zero weight"],
)
def test_faulty_decomposer_is_caught(monkeypatch, module, name, fault, witness):
    honest = getattr(module, name)
    monkeypatch.setattr(module, name, lambda T: fault(honest(T)))
    with pytest.raises(LawViolation) as caught:
        check_theorems(ZZ, st.integers(0, 3), max_examples=8)
    assert caught.value.witness.tolist() == witness


@pytest.mark.parametrize("G", [ZZ, RR])
def test_allocation_sorted_the_wrong_way_is_caught(monkeypatch, G):
    honest = Responsiveness.order
    monkeypatch.setattr(Responsiveness, "order", lambda self: honest(self)[::-1])
    with without_shrinking(), pytest.raises(LawViolation, match="parts_ascend"):
        check_allocation(G)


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
