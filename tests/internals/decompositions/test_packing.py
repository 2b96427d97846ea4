"""Packed values give the answers that the elements themselves give."""

import random
from functools import cache

import pytest
from sympy import cos, pi, sin, sqrt

from ordgroups import (
    QQ,
    RR,
    ZZ,
    Hahn,
    Lex,
    Matrix,
    NegativeEntryError,
    Reversed,
    UnbalancedError,
    birkhoff_decomposition,
    birkhoff_terms,
    circuit_decomposition,
)
from ordgroups.decompositions import problem
from ordgroups.groups.packing import FieldOverflow
from tests.oracles import sum_of_permutations

ROOT, PI, ONE = RR(sqrt(2)), RR(pi), RR(sin(1) ** 2) + RR(cos(1) ** 2)
TINY = (ROOT - 1) ** 120
KINDS = [
    (Lex(ZZ, ZZ), lambda a, b, c: (a, b)),
    (Lex(QQ, Lex(ZZ, QQ)), lambda a, b, c: (a % 3, (b, QQ(c) / 7))),
    (Lex(ZZ, Reversed(ZZ)), lambda a, b, c: (a % 2, b * 10**30)),
    (Hahn(QQ), lambda a, b, c: [(a % 4, QQ(b) / 6), (c % 3, c)]),
    (Hahn(Lex(ZZ, ZZ), QQ), lambda a, b, c: {QQ(a % 3) / 2: (b % 2, c)}),
    (RR, lambda a, b, c: a + b * ROOT + c * PI / 3),
    (RR, lambda a, b, c: a % 3 + (b % 2) * ONE),
    (RR, lambda a, b, c: a % 2 + b * TINY),
]


def matrix(G, weight, seed, n, count):
    rng = random.Random(seed)
    terms = [
        (abs(G(weight(*rng.choices(range(-99, 99), k=3)))), rng.sample(range(n), n))
        for _ in range(count)
    ]
    return Matrix(sum_of_permutations(terms, G.zero), G)


@cache
def example(kind):
    G, weight = KINDS[kind]
    n, count = (4, 8) if G is RR else (6, 20)  # Near ties between reals are slow to decide.
    return matrix(G, weight, kind, n, count)


def decompositions(T):
    ragged = Matrix(dict(list(T.entries.items())[3:]), T.group)
    return [
        solve(U, partial=U is ragged)
        for solve in (birkhoff_decomposition, circuit_decomposition)
        for U in (T, ragged)
    ]


def answers(T, found):
    return [(list(d), d.residual) for d in found], list(birkhoff_terms(T))


@cache
def verified_generic_answers(kind):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(problem, "pack", lambda *_: None)
        found = decompositions(example(kind))
        assert all(d.verify() for d in found)
        return answers(example(kind), found)


@pytest.fixture
def always_packed(monkeypatch):
    monkeypatch.setattr(problem, "_FEWEST_ENTRIES_TO_PACK", 0)


@pytest.mark.parametrize("kind", range(len(KINDS)))
def test_packed_answer_is_the_generic_one(kind, always_packed):
    T = example(kind)
    assert problem.prepare_matrix(T, packed=True).unpack
    assert answers(T, decompositions(T)) == verified_generic_answers(kind)


@pytest.mark.parametrize("kind", range(len(KINDS)))
def test_answer_after_an_overflow_is_the_generic_one(kind, always_packed, monkeypatch):
    T, overflows = example(kind), []
    monkeypatch.setattr(FieldOverflow, "__init__", lambda error: overflows.append(error))
    monkeypatch.setattr(problem, "_GROWTH_BITS", (-3, -1))  # Too few even for the entries.
    assert answers(T, decompositions(T)) == verified_generic_answers(kind)
    assert overflows


@pytest.fixture(scope="module")
def pairs():
    """A matrix that is large enough to be packed."""
    T = matrix(*KINDS[0], seed=0, n=8, count=30)
    assert problem.prepare_matrix(T, packed=True).unpack
    return T


def test_gap_in_the_balance_is_reported_as_an_element(pairs):
    with pytest.raises(UnbalancedError) as caught:
        circuit_decomposition(pairs + Matrix({(0, 1): (0, 5)}))
    assert caught.value.tol == pairs.group((0, 5))


def test_negative_entry_is_reported_as_an_element(pairs):
    with pytest.raises(NegativeEntryError, match=r"\(0, -1\)"):
        birkhoff_decomposition(dict(pairs.entries) | {(0, 0): (0, -1)})
