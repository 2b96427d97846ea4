"""The checks catch a fault that is planted in the library, and take no rejection for one."""

import pytest
from hypothesis import assume
from hypothesis import strategies as st

from ordgroups import QQ, RR, ZZ, Hahn
from ordgroups.allocation import solve
from ordgroups.allocation.spaces.core.responsiveness import Responsiveness
from ordgroups.decompositions.birkhoff import birkhoff_decomposition as birkhoff
from ordgroups.decompositions.circuits import circuit_decomposition as circuits
from ordgroups.groups.series.hahn import HahnElement
from ordgroups.testing import (
    LawViolation,
    check_allocation,
    check_theorems,
)
from tests.testing.searches import without_shrinking
from tests.testing.test_laws import violation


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


def test_hahn_order_led_by_the_greatest_index_is_caught(monkeypatch):
    def less(self, first, second):
        gap = (HahnElement(self.group, second) - HahnElement(self.group, first)).items()
        return bool(gap) and gap[-1][1] > 0

    monkeypatch.setattr(HahnElement, "_less", less)
    assert violation(Hahn(QQ)).law == "least_index_dominates"


def test_rejected_allocation_is_no_violation(monkeypatch):
    honest = solve.allocate
    monkeypatch.setattr(solve, "allocate", lambda *p: assume(len(p[1]) != 1) and honest(*p))
    assert check_allocation(ZZ, max_examples=5) is None
