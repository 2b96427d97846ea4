"""A group written in one place, as a contributor would, works with the rest of the library.

It is the worked example for "Adding a group" in `ordgroups/groups/__init__.py`.
"""

import pickle
import random
from operator import add, sub

import pytest

from ordgroups import (
    QQ,
    ZZ,
    ConvexSubgroup,
    InputError,
    Lex,
    Matrix,
    Quotient,
    Subgroup,
    archimedean_class,
    archimedean_rank,
    birkhoff_decomposition,
    circuit_decomposition,
    hahn_embedding,
)
from ordgroups._inputs.sequences import as_items
from ordgroups.groups.base import Group, sample_groups
from ordgroups.groups.columns import side_by_side
from ordgroups.groups.components import is_above
from ordgroups.groups.elements import Element, data_of
from ordgroups.groups.layers import Layer
from ordgroups.groups.packing import integer_columns, pack
from ordgroups.groups.source_text import source
from ordgroups.testing import check_laws, counterexample, elements
from tests.oracles import sum_of_permutations


class Polynomial(Element):
    """Its data is the tuple of its integer coefficients, the constant one first."""

    __slots__ = ()

    def _plus(self, other):
        return tuple(map(add, self._data, other))

    def _minus(self, other):
        return tuple(map(sub, self._data, other))

    def _less(self, first, second):
        return first[::-1] < second[::-1]

    def __repr__(self):
        return " + ".join(f"{c}·x^{k}" for k, c in enumerate(self._data))


class BarePolynomials(Group):
    """Integer polynomials up to a degree, ordered by their values at large x.

    This class has only what a group must have.
    """

    def __init__(self, degree):
        self._degree = degree

    @property
    def zero(self):
        return Polynomial(self, (0,) * (self._degree + 1))

    def __call__(self, value):
        if isinstance(value, Polynomial) and value.group == self:
            return value
        coefficients = tuple(map(ZZ, as_items(value, "a list of coefficients")))
        if len(coefficients) != self._degree + 1:
            raise InputError(f"{value} is not in {self}. Give {self._degree + 1} coefficients.")
        return Polynomial(self, coefficients)

    def _arguments(self):
        return (self._degree,)


class Polynomials(BarePolynomials):
    """The same group, with the optional methods. The coefficient of x^k has the path (-k,)."""

    _has_real_components = True

    def _components(self, a, cut, ordered):
        by_path = sorted(((-k,), c) for k, c in enumerate(a._data))
        return [(path, c) for path, c in by_path if is_above(path, cut)]

    def _layers(self, start, cut):
        powers = range(self._degree + 1)
        return [
            Layer((-k,), [self([int(j == k) for j in powers])], [1], rank=1, is_free=True)
            for k in reversed(powers)
            if start <= (-k,) and is_above((-k,), cut)
        ]

    def _strategy(self, kit):
        return kit.st.tuples(*[kit.integers] * (self._degree + 1)).map(self)

    def _integer_columns(self, values):
        by_power = [integer_columns(ZZ, column) for column in zip(*data_of(values))]
        return side_by_side(by_power[::-1], lambda row: Polynomial(self, row[::-1]))

    @classmethod
    def _samples(cls):
        return [cls(2)]


G, BARE = Polynomials(2), BarePolynomials(2)
ONE, X, SQUARE = G((1, 0, 0)), G((0, 1, 0)), G((0, 0, 1))


def at_large_x(a):
    """The oracle: an integer that adds and compares as the small polynomial `a` does."""
    return sum(c * 10 ** (9 * k) for k, c in enumerate(a._data))


def balanced_matrix(group, n=8):
    rng = random.Random(0)
    weights = [abs(group(rng.choices(range(-99, 99), k=3))) for _ in range(30)]
    terms = [(weight, rng.sample(range(n), n)) for weight in weights]
    return Matrix(sum_of_permutations(terms, group.zero), group)


def test_strategy_shrinks_to_the_simplest_element_of_a_higher_class():
    assert counterexample(lambda a: a._data[2] <= 0, elements(G)) == SQUARE


def test_laws_are_checked_without_a_strategy_from_the_caller():
    check_laws(Lex(G, ZZ), max_examples=3)


def test_source_text_rebuilds_a_matrix():
    rows = [[X - ONE, SQUARE]]
    text = f"Matrix({source(rows)}, {source(G)})"
    assert text == "Matrix([[(-1, 1, 0), (0, 0, 1)]], Polynomials(2))"
    assert eval(text) == Matrix(rows)


def test_archimedean_class_is_the_degree():
    assert archimedean_class(10**9 * ONE) < archimedean_class(ONE - X) == archimedean_class(X)


def test_archimedean_rank_counts_the_degrees():
    assert archimedean_rank(Lex(G, QQ)) == 4


def test_quotient_forgets_the_lower_degrees():
    Q = Quotient(G, ConvexSubgroup(G, X))
    assert len({Q(SQUARE + 5 * X), Q(SQUARE - ONE), Q(2 * SQUARE)}) == 2


def test_subgroup_holds_the_integer_combinations():
    H = Subgroup(G, [X + ONE, 2 * ONE])
    assert [a in H for a in (X - ONE, X, SQUARE)] == [True, False, False]


def test_hahn_embedding_lists_the_coefficients():
    assert hahn_embedding(G)(3 * SQUARE - ONE).items() == (((-2,), 3), ((0,), -1))


def test_packed_integers_are_in_the_order_of_the_elements():
    values = list(balanced_matrix(G).entries.values())
    packed = pack(G, values, 8)
    assert packed.unpack(sorted(packed.values)) == sorted(values, key=at_large_x)


@pytest.mark.parametrize("group", [G, BARE], ids=["packed", "bare"])
@pytest.mark.parametrize("solve", [circuit_decomposition, birkhoff_decomposition])
def test_decomposition_is_that_of_the_values_at_large_x(solve, group):
    T = balanced_matrix(group)
    integers = Matrix({cell: at_large_x(a) for cell, a in T.entries.items()})
    assert [at_large_x(t.weight) for t in solve(T)] == [t.weight for t in solve(integers)]


def test_elements_pickle():
    assert pickle.loads(pickle.dumps(X)) == X


def test_samples_join_the_drawn_groups_once_the_class_is_in_the_package(monkeypatch):
    before = sample_groups()
    monkeypatch.setattr(Polynomials, "__module__", "ordgroups.groups.polynomials")
    assert sample_groups() == [*before, G]


@pytest.mark.parametrize(
    ("question", "message"),
    [
        (lambda a: elements(BARE), "No strategy"),
        (archimedean_class, "lacks known Archimedean classes"),
        (lambda a: archimedean_rank(BARE), "lacks a known chain"),
        (lambda a: hahn_embedding(BARE), "cannot be found"),
        (lambda a: Subgroup(BARE, [a]), "cannot be decided"),
        (lambda a: a / 2, "lacks a division"),
        (lambda a: Matrix([[a]]) @ Matrix([[a]]), "do not multiply"),
    ],
)
def test_question_that_the_group_leaves_open_is_refused(question, message):
    with pytest.raises(InputError, match=message):
        question(BARE((0, 2, 0)))


def test_elements_of_a_subclass_are_not_packed_as_their_parents_are():
    class Changed(Polynomial):
        pass

    assert pack(G, [Changed(G, (1, 2, 3))], 8) is None


def test_a_false_claim_to_real_components_is_caught():
    class Claimed(BarePolynomials):
        _has_real_components = True
        _strategy = Polynomials._strategy

    with pytest.raises(AssertionError, match="components"):
        check_laws(Claimed(2), max_examples=3)
