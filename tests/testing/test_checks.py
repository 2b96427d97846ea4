import operator
import pickle
from fractions import Fraction

import pytest
from hypothesis import strategies as st

from ordgroups import QQ, RR, ZZ, CustomGroup, Hahn, InputError
from ordgroups.allocation.spaces.responsiveness import Responsiveness
from ordgroups.decompositions.birkhoff import decompose as birkhoff
from ordgroups.decompositions.circuits import decompose as circuits
from ordgroups.groups.hahn import HahnElement
from ordgroups.testing import (
    LawViolation,
    OrderedGroupTests,
    check_allocation,
    check_laws,
    check_theorems,
    elements,
)
from tests.oracles import BareGroup
from tests.zoo import GROUPS, PRODUCTS, WRAPPED_INTEGERS

for _k, _group in enumerate(GROUPS):
    _name = f"Test{_k}{type(_group).__name__}"
    globals()[_name] = type(_name, (OrderedGroupTests,), {"group": _group})


class TestCustomGroup(OrderedGroupTests):
    group = PRODUCTS
    elements = st.builds(Fraction, st.integers(1, 50), st.integers(1, 50))


def test_bare_class_passes():
    assert check_laws(BareGroup(), st.integers()) is None
    assert check_theorems(BareGroup(), st.integers()) is None


def vectors(n, le, add=None, neg=None):
    return CustomGroup(
        zero=(0,) * n,
        add=add or (lambda a, b: tuple(map(operator.add, a, b))),
        neg=neg or (lambda a: tuple(-t for t in a)),
        le=le,
    ), st.tuples(*[st.integers()] * n)


def numbers(add, values, neg=operator.neg):
    return CustomGroup(zero=0, add=add, neg=neg, le=operator.le), values


IMPOSTORS = {
    "order_is_total": vectors(2, lambda a, b: a[0] <= b[0] and a[1] <= b[1]),
    "order_is_antisymmetric": vectors(2, lambda a, b: sum(a) <= sum(b)),
    "order_is_translation_invariant": numbers(
        lambda a, b: (a + b) % 12, st.integers(0, 11), lambda a: -a % 12
    ),
    "addition_is_associative, in floats": numbers(operator.add, st.floats(-1e9, 1e9)),
    "addition_is_associative, when saturating": numbers(
        lambda a, b: max(-100, min(100, a + b)), st.integers(-100, 100)
    ),
    "addition_is_commutative": vectors(
        3,
        operator.le,
        lambda a, b: (a[0] + b[0], a[1] + b[1], a[2] + b[2] + a[0] * b[1]),
        lambda a: (-a[0], -a[1], a[0] * a[1] - a[2]),
    ),
    "zero_is_neutral": numbers(lambda a, b: a + b + 1, st.integers()),
    "negation_is_inverse": numbers(operator.add, st.integers(), abs),
    "order_is_reflexive": vectors(1, operator.lt),
    "order_is_transitive": vectors(1, lambda a, b: (a <= b) != ((a[0] - b[0]) % 2 == 1)),
}


@pytest.mark.parametrize("name", IMPOSTORS)
def test_impostor_is_caught_by_the_right_law(name):
    with pytest.raises(LawViolation) as caught:
        check_laws(*IMPOSTORS[name])
    assert caught.value.law == name.partition(",")[0]
    assert caught.value.law in str(caught.value)


def test_witness_is_shrunk():
    with pytest.raises(LawViolation) as caught:
        check_laws(*IMPOSTORS["order_is_total"])
    a, b = (element.value for element in caught.value.witness)
    assert (a[0] - b[0]) * (a[1] - b[1]) < 0 and max(map(abs, a + b)) == 1


@pytest.mark.parametrize(
    "decompose", [circuits.circuit_decomposition, birkhoff.birkhoff_decomposition]
)
def test_decomposer_stops_where_subtraction_never_reaches_zero(decompose):
    G, _ = IMPOSTORS["negation_is_inverse"]
    with pytest.raises(InputError, match="check_laws"):
        decompose([[0, 1, 0], [0, 0, 1], [1, 0, 0]], G)


def test_theorems_fail_where_addition_wraps():
    with pytest.raises(LawViolation):
        check_theorems(*IMPOSTORS["order_is_translation_invariant"])


@pytest.mark.parametrize("G", [ZZ, RR])
def test_allocation_theorem_holds(G):
    assert check_allocation(G) is None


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
        check_theorems(ZZ)
    assert caught.value.witness.tolist() == witness
    assert pickle.loads(pickle.dumps(caught.value)).law == caught.value.law


@pytest.mark.parametrize("G", [ZZ, RR])
def test_allocation_sorted_the_wrong_way_is_caught(monkeypatch, G):
    honest = Responsiveness.order
    monkeypatch.setattr(Responsiveness, "order", lambda self: honest(self)[::-1])
    with pytest.raises(LawViolation, match="parts_ascend"):
        check_allocation(G)


def test_hahn_order_led_by_the_greatest_index_is_caught(monkeypatch):
    def less(self, first, second):
        gap = (HahnElement(self.group, second) - HahnElement(self.group, first)).items()
        return bool(gap) and gap[-1][1] > 0

    monkeypatch.setattr(HahnElement, "_less", less)
    with pytest.raises(LawViolation, match="least_index_dominates"):
        check_laws(Hahn(QQ))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: check_laws(WRAPPED_INTEGERS), "elements="),
        (lambda: check_theorems(ZZ, [1, 2]), "strategy"),
        (lambda: check_allocation(QQ), "ZZ and RR"),
        (lambda: elements(int), "not an ordered group"),
    ],
)
def test_bad_argument_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
