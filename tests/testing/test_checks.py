import operator
import pickle
import re
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.vendor.pretty import pretty

import ordgroups
from ordgroups import QQ, RR, ZZ, CustomGroup, Hahn, InputError, Matrix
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
    counterexample,
    elements,
    groups,
)
from ordgroups.testing.problems import nonnegative_matrices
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


def clamped(bits):
    return lambda n: max(1 - 2 ** (bits - 1), min(2 ** (bits - 1) - 1, n))


@pytest.mark.parametrize("values", [st.integers(), st.integers(-9, 9)], ids=["any", "small"])
@pytest.mark.parametrize("bits", [32, 64])
def test_overflow_is_caught_in_few_examples(bits, values):
    fit, half = clamped(bits), 2 ** (bits - 1)
    with pytest.raises(LawViolation, match="addition_is_associative"):
        check_laws(*numbers(lambda a, b: fit(a + b), values.map(fit)), max_examples=5)
    wrapping = numbers(lambda a, b: (a + b + half) % (2 * half) - half, values.map(fit))
    with pytest.raises(LawViolation):
        check_laws(*wrapping, max_examples=5)


def test_elements_come_near_the_edges_of_machine_words():
    assert counterexample(lambda n: abs(n) != 2**31, elements(ZZ), max_examples=3000) == 2**31


@settings(max_examples=3, suppress_health_check=[])
@given(st.integers(1, 9))
def test_counterexample_works_inside_given(limit):
    assert counterexample(lambda n: n < limit, st.integers(0, 99), max_examples=30) == limit


def test_witness_is_as_drawn_when_the_claim_changes_it():
    def claim(items):
        items.append(7)
        return len(items) < 3

    assert counterexample(claim, st.lists(st.integers())) == [0, 0]
    token = object()
    assert counterexample(lambda x: x is not token, st.just(token)) is token


def test_max_examples_sets_the_number_of_draws():
    seen = []
    assert counterexample(lambda n: not seen.append(n), st.integers(), max_examples=7) is None
    assert len(seen) == 7
    with pytest.raises(InputError, match="max_examples"):
        check_theorems(ZZ, max_examples=0)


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


@given(groups().flatmap(lambda G: nonnegative_matrices(G, 2)))
def test_printed_example_pastes_back_in_every_group(T):
    twin = pasted(pretty(T))
    assert (twin, twin.group, twin.shape) == (T, T.group, T.shape)


def test_printed_example_keeps_its_labels():
    T = Matrix({("a", (1, 2)): "1/3", ("b", "a"): 7**6000, ("c", "c"): 0})
    twin = pasted(pretty(T))
    assert (twin, twin.rows, twin.columns) == (T, T.rows, T.columns)
