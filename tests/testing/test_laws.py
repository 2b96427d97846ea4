"""`check_laws` and `OrderedGroupTests` pass sound groups, and fault those that only come near."""

import operator

import pytest
from hypothesis import strategies as st

from ordgroups import QQ, ZZ, Lex, OrderedLattice
from ordgroups.testing import LawViolation, OrderedGroupTests, check_laws
from tests.oracles import BareGroup
from tests.testing.near_groups import (
    BROKEN,
    IMPOSTORS,
    SOUND,
    clamped,
    numbers,
    refusing,
    sums_through,
    vectors,
    wrapped,
)
from tests.testing.searches import profile, without_shrinking
from tests.zoo import GROUPS


def violation(G, values=None, max_examples=None):
    with without_shrinking(), pytest.raises(LawViolation) as caught:
        check_laws(G, values, max_examples=max_examples)
    return caught.value


def suite_for(G, values=None):
    return type("Suite", (OrderedGroupTests,), {"group": G, "elements": values})()


@pytest.mark.parametrize("G", GROUPS, ids=repr)
def test_library_group_passes(G):
    assert check_laws(G, max_examples=15) is None


@pytest.mark.parametrize("name", SOUND)
def test_sound_group_passes(name):
    assert check_laws(*SOUND[name], max_examples=15) is None


def test_bare_class_passes():
    assert check_laws(BareGroup(), st.integers(), max_examples=15) is None


@pytest.mark.parametrize("name", IMPOSTORS)
def test_impostor_is_caught_by_the_right_law(name):
    assert violation(*IMPOSTORS[name]).law == name.partition(",")[0]


def test_message_names_the_law():
    assert "zero_is_neutral" in str(violation(*IMPOSTORS["zero_is_neutral"]))


def test_witness_is_shrunk():
    with pytest.raises(LawViolation) as caught:
        check_laws(*IMPOSTORS["order_is_total"], max_examples=10)
    a, b = (element.value for element in caught.value.witness)
    assert (a[0] - b[0]) * (a[1] - b[1]) < 0
    assert max(map(abs, a + b)) == 1


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("name", BROKEN)
def test_fault_beyond_the_drawn_elements_is_caught(name):
    assert violation(*BROKEN[name], max_examples=30).witness


def test_built_witness_breaks_the_law_that_is_named():
    found = violation(*BROKEN["le through float"], max_examples=5)
    a, b = (element.value for element in found.witness)
    assert found.law == "order_is_antisymmetric"
    assert a != b
    assert float(a) == float(b)


@pytest.mark.parametrize("bits", [32, 64])
@pytest.mark.parametrize(
    ("fit", "law"),
    [(clamped, "addition_is_associative"), (wrapped, "order_is_translation_invariant")],
)
@pytest.mark.parametrize("values", [st.integers(), st.integers(-9, 9)], ids=["any", "small"])
def test_overflow_is_caught_in_few_examples(values, fit, law, bits):
    G, values = sums_through(fit(bits), values.map(clamped(bits)))
    assert violation(G, values, max_examples=5).law == law


@pytest.mark.filterwarnings("error")
def test_overflow_warning_that_is_made_an_error_is_a_violation():
    assert "RuntimeWarning" in str(violation(*BROKEN["int64"], max_examples=5))


def test_large_vector_that_ties_with_zero_is_found():
    def weight(a):
        return 10**9 * a[0] + 1_414_213_563 * a[1]

    G, _ = vectors(2, lambda a, b: weight(a) <= weight(b))
    found = violation(G, st.sampled_from([(1, 0), (0, 1)]), max_examples=20)
    assert found.law == "order_is_antisymmetric"


def test_error_on_drawn_elements_is_a_violation():
    assert "KeyError" in str(violation(*sums_through(refusing(KeyError, lambda n: n > 50))))


def test_earliest_law_is_named_though_a_later_one_fails_sooner():
    G, values = numbers(st.integers(0, 99), neg=lambda a: -min(a, 50), le=operator.lt)
    assert violation(G, values).law == "negation_is_inverse"


def swapped(found):
    return [(path, value) for (path, _), (_, value) in zip(found, reversed(found))]


def with_wrong_components(monkeypatch, change, when_ordered=True):
    G = OrderedLattice([[1, 0], [0, 1]])
    honest = type(G)._components

    def wrong(self, a, cut, ordered):
        found = honest(self, a, cut, ordered)
        return change(found) if ordered == when_ordered else found

    monkeypatch.setattr(type(G), "_components", wrong)
    return G


def cubed(found):
    return [(path, value * value * value) for path, value in found]


@pytest.mark.parametrize(
    "change",
    [
        swapped,
        lambda found: [((-path[0],), value) for path, value in found],
        lambda found: [(path, -value) for path, value in found],
        lambda found: [],
    ],
    ids=["swapped", "descending paths", "negated", "missing"],
)
def test_components_that_disagree_with_the_order_are_caught(monkeypatch, change):
    G = with_wrong_components(monkeypatch, change)
    assert violation(G).law == "components_give_the_order"


@pytest.mark.parametrize("when_ordered", [True, False])
def test_components_that_do_not_add_are_caught(monkeypatch, when_ordered):
    G = with_wrong_components(monkeypatch, cubed, when_ordered)
    assert violation(G, max_examples=10).law == "components_add"


def test_wrong_components_are_caught_inside_a_product(monkeypatch):
    G = Lex(ZZ, with_wrong_components(monkeypatch, swapped))
    assert violation(G).law == "components_give_the_order"


@pytest.mark.parametrize("test", [name for name in vars(OrderedGroupTests) if "test_" in name])
def test_suite_passes_a_sound_group(test):
    with profile(max_examples=5):
        assert getattr(suite_for(Lex(ZZ, QQ)), test)() is None


def test_suite_tries_built_elements():
    with pytest.raises(LawViolation, match="order_is_translation_invariant"):
        suite_for(*BROKEN["wraps at 256 bits"]).test_order_is_translation_invariant()


def test_suite_checks_components(monkeypatch):
    suite = suite_for(with_wrong_components(monkeypatch, swapped))
    with without_shrinking(), pytest.raises(LawViolation, match="components_give_the_order"):
        suite.test_least_index_dominates()


def test_suite_checks_theorems():
    suite = suite_for(*IMPOSTORS["negation_is_inverse"])
    with without_shrinking(), pytest.raises(LawViolation, match="sum_of_circuits"):
        suite.test_sum_symmetric_matrix_is_a_sum_of_circuits()
