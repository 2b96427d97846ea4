"""Sentences with quantifiers, against the theory, real elements, and brute force."""

import copy
import pickle
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import count, product
from random import Random

import numpy as np
import pytest
from sympy import sqrt

from ordgroups import (
    QQ,
    RR,
    ZZ,
    Hahn,
    InputError,
    InputWarning,
    Lex,
    UndecidedError,
    VerificationError,
    birkhoff_decomposition,
    is_divisible,
    least_positive,
)
from ordgroups.symbolic import exists, forall, maximum, minimum, prove
from tests.oracles import run_python
from tests.symbolic.sentences import SENTENCES, WORDS, group

PLANE = Lex(ZZ, ZZ)
COUNTER = count()


@pytest.mark.parametrize(("k", "name"), list(enumerate(SENTENCES)))
def test_a_sentence_has_the_truth_value_that_the_theory_gives(k, name):
    claim, truth = SENTENCES[name]
    for word in ("Z", "Q", WORDS[2 + k % 5]):  # The benchmarks try every group.
        assert bool(prove(claim, over=group(word))) == truth(word)


@pytest.mark.parametrize("G", [*map(group, WORDS), RR, Lex(Lex(ZZ, RR), ZZ)], ids=str)
def test_sentences_agree_with_the_invariants(G):
    u = least_positive(G)
    assert bool(prove(SENTENCES["dense"][0], over=G)) == (u is None)
    assert bool(prove(SENTENCES["halves"][0], over=G)) == is_divisible(G)
    assert u is None or prove(lambda a: a >= u, lambda a: a > 0, over=G)


def random_term(rng, G, constants, depth):
    """Make a function of two elements, from every operation that a claim may use."""
    if not depth:
        c = rng.choice(constants)
        return rng.choice([lambda a, b: a, lambda a, b: b, lambda a, b: a + c])
    f, g = (random_term(rng, G, constants, depth - 1) for _ in range(2))
    n = rng.randint(2, 3)
    choices = [
        lambda a, b: f(a, b) + g(a, b),
        lambda a, b: f(a, b) - n * g(a, b),
        lambda a, b: abs(f(a, b)),
        lambda a, b: maximum(f(a, b), -g(a, b)),
        lambda a, b: minimum(f(a, b), g(a, b), 0),
        lambda a, b: min(f(a, b), g(a, b)),
        lambda a, b: a if f(a, b) == g(a, b) else b,
    ]
    if G is ZZ:
        choices += [lambda a, b: f(a, b) // n, lambda a, b: f(a, b) % n] * 2
    if is_divisible(G):
        choices += [lambda a, b: f(a, b) / n]
    return rng.choice(choices)


@pytest.mark.parametrize("word", ["Z", "Q", "ZZ", "ZQ", "QZ", "ZQZ"])
@pytest.mark.parametrize("seed", range(6))
def test_a_term_has_the_value_that_it_has_on_real_elements(word, seed):
    rng, G = Random(seed), group(word)

    def element():
        point = [Fraction(rng.randint(-4, 4), 1 if x == "Z" else 2) for x in word]
        return G(*point)

    term = random_term(rng, G, [element(), element()], 3)
    x, y = element(), element()
    value = term(x, y)
    # The point is hidden behind a quantifier, so that z3 evaluates the term, and no sample does.
    assert prove(lambda: exists(lambda a, b: term(a, b) == value and (a, b) == (x, y)), over=G)
    assert not prove(lambda: exists(lambda a, b: term(a, b) > value and (a, b) == (x, y)), over=G)


@pytest.mark.parametrize("seed", range(12))
def test_bounded_quantifiers_agree_with_brute_force(seed):
    rng, box = Random(seed), range(-2, 3)
    f, g = (random_term(rng, ZZ, [1, -2], 2) for _ in range(2))

    def claim(a):
        return exists(lambda b: abs(b) <= 2 and forall(lambda c: abs(c) > 2 or f(a, b) <= g(b, c)))

    failing = [a for a in box if not any(all(f(a, b) <= g(b, c) for c in box) for b in box)]
    verdict = prove(claim, lambda a: abs(a) <= 2, over=ZZ)
    assert verdict.counterexample["a"] in failing if failing else verdict


def test_the_largest_amount_that_two_coins_cannot_pay():
    def is_payable(a):
        return exists(lambda x, y: x >= 0 and y >= 0 and 3 * x + 5 * y == a)

    assert prove(is_payable, lambda a: a > 7, over=ZZ)
    assert prove(is_payable, lambda a: a >= 7, over=ZZ).counterexample == {"a": 7}


def test_a_quantifier_works_in_given_and_in_an_if():
    assert prove(lambda a: a == 0, lambda a: forall(lambda e: e <= 0 or abs(a) < e), over=QQ)
    assert prove(lambda a: a % 2 == (0 if exists(lambda b: 2 * b == a) else 1), over=ZZ)


def test_a_decomposition_runs_on_symbols_and_constants():
    def terms(a):
        return len(birkhoff_decomposition([[a, 3 - a], [3 - a, a]]))

    assert prove(lambda a: terms(a) == 2, lambda a: 0 < a < 3, over=QQ)
    assert prove(lambda a: terms(a) == 2, lambda a: 0 < a <= 3, over=ZZ).counterexample == {"a": 3}


def test_abs_and_maximum_do_not_branch():
    runs = []
    prove(lambda a, b: runs.append(type(a)) or abs(a) >= minimum(a, b), over=ZZ)
    assert sum(kind is not int for kind in runs) == 1


@pytest.mark.parametrize(
    ("G", "constant", "value"),
    [
        (QQ, 1000.1, Fraction(10001, 10)),
        (QQ, "1000/3", Fraction(1000, 3)),
        (RR, Hahn(QQ)(1000), 1000),
        (ZZ, np.int64(1000), 1000),
        (Lex(ZZ, QQ), (3, "1/7"), (3, Fraction(1, 7))),
        (Lex(ZZ, QQ), PLANE(30, 40), (30, 40)),
    ],
)
def test_a_constant_is_what_the_group_converts(G, constant, value):
    for claim in (lambda a: a != constant, lambda a: constant != a):
        verdict = prove(claim, over=G)
        assert verdict.counterexample == {"a": value}
        assert type(verdict.counterexample["a"]) is type(G.zero)
        assert verdict.verify()


def test_real_elements_do_not_refute_a_claim_by_rounding_or_by_joining_tuples():
    assert prove(lambda a: a + 0.1 + 0.2 == a + 0.3, over=QQ)
    assert prove(lambda a: 2 * maximum(a, (0, 1)) >= (0, 2), over=PLANE)


def test_a_verdict_names_its_group_and_z3_and_has_no_proof():
    true, false = (prove(lambda: exists(lambda a: 0 < a < 1), over=G) for G in (QQ, ZZ))
    assert (true.proof, true.counterexample, false.counterexample) == (None, None, {})
    assert all(word in repr(true) for word in ("QQ", "z3"))
    assert true.verify() and false.verify() and copy.deepcopy(true).verify()
    assert pickle.loads(pickle.dumps(false)) == false


@pytest.mark.parametrize(("before", "after"), [(0, 1), (1, 0)])
def test_verify_notices_that_the_claim_has_changed(before, after):
    steps = [before]
    verdict = prove(lambda a: exists(lambda b: a < b <= a + steps[0]), over=ZZ)
    steps[0] = after
    with pytest.raises(VerificationError):
        verdict.verify()


@pytest.mark.parametrize(
    "claim",
    [
        lambda a, b: not isinstance(a, int),
        lambda a, b: a is not b,
        lambda a, b: a not in np.array([500, 700]),
        lambda a, b: a not in range(500, 503),
        lambda a, b: Lex(a.group)(a) != Lex(ZZ)(1000),
    ],
)
def test_a_false_claim_does_not_come_back_true(claim):
    assert not prove(claim, over=ZZ)


def test_an_escape_is_announced():
    with pytest.warns(InputWarning, match="written as text"):
        assert "not covering" in repr(prove(lambda a: str(a) != "1000", over=ZZ))


def uses_a_bound_variable_outside(a):
    kept = []
    exists(lambda b: kept.append(b + a) is None)
    return kept[0] > a


@pytest.mark.parametrize(
    ("claim", "G", "says"),
    [
        (uses_a_bound_variable_outside, ZZ, "outside its quantifier"),
        (lambda a: exists(lambda b: a * b == a), ZZ, "cannot be multiplied"),
        (lambda a: a / 2 <= a, ZZ, "need not be divisible"),
        (lambda a: a // 2 <= a, QQ, "over=ZZ"),
        (lambda a: a % -2 <= 0, ZZ, "positive integer"),
        (lambda a: a != 0.5, ZZ, "no element of ZZ"),
        (lambda a: a != 1000, PLANE, "no element of Lex"),
        (lambda a: a != sqrt(2), RR, "rational coordinates"),
        (lambda a: a not in {500}, ZZ, "hashed"),
    ],
)
def test_a_refusal_stands_even_if_the_claim_catches_it(claim, G, says):
    def catching(a):
        try:
            return claim(a)
        except TypeError:
            return True

    with pytest.raises(TypeError, match=says):
        prove(catching, over=G)


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: prove(lambda a: True, over=Hahn(QQ)), "cannot be encoded"),
        (lambda: prove(lambda a: True, lambda a: 0 < a < 1, over=ZZ), "meet given"),
        (lambda: prove(lambda a: True, lambda a: forall(lambda b: b <= a), over=QQ), "meet given"),
        (lambda: prove(lambda a: exists(lambda b: b), over=ZZ), "not True or False"),
        (lambda: prove(lambda a: a > next(COUNTER) or True, over=ZZ), "repeat itself"),
    ],
)
def test_bad_input_is_named(call, says):
    with pytest.raises(InputError, match=says):
        call()


@pytest.mark.parametrize(
    "claim",
    [
        lambda a: exists(lambda b: b > a),
        lambda a: a + 1 > a,
        lambda a: a < (0, 1),
        lambda a: a + (0, 1) > a,  # noqa: RUF005
        lambda a: a + PLANE(0, 1) > a,
        lambda a: a % 2 == 0,
    ],
)
def test_without_a_group_the_error_shows_over(claim):
    with pytest.raises((TypeError, InputError), match="over="):
        prove(claim)


def test_an_error_of_the_claim_counts_only_where_elements_reach_it():
    def claim(a):
        if exists(lambda b: a < b < a + 1):
            raise KeyError("dense")
        return True

    assert prove(claim, over=ZZ)
    with pytest.raises(KeyError) as caught:
        prove(claim, over=QQ)
    assert caught.value.example.keys() == {"a"}


def test_an_endless_loop_is_undecided():
    def claim(a):
        while a > 0:
            a -= 1
        return True

    with pytest.raises(UndecidedError):
        prove(claim, over=ZZ, max_cases=100)


def test_max_cases_scales_the_steps_of_z3():
    claim = SENTENCES["3-regular"][0]
    with pytest.raises(UndecidedError, match="steps of z3"):
        prove(claim, over=Lex(QQ, ZZ), max_cases=30)
    assert prove(claim, over=Lex(QQ, ZZ))


def test_threads_agree_with_one_thread():
    jobs = list(product(["dense", "halves", "two cosets", "floor"], ["Z", "Q", "ZZ", "QZ"]))

    def decide(job):
        return repr(prove(SENTENCES[job[0]][0], over=group(job[1])))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(decide, jobs)) == list(map(decide, jobs))


@pytest.mark.skipif(not hasattr(signal, "SIGALRM"), reason="It needs POSIX signals.")
def test_ctrl_c_interrupts_z3():
    code = """
import os, signal, threading, time
from ordgroups import ZZ
from ordgroups.symbolic import exists, prove
def interrupt():  # Wait until z3 has been at work in one thread for a while.
    while True:
        before = set(threading.enumerate())
        time.sleep(0.2)
        if len(before & set(threading.enumerate())) > 2:
            return os.kill(os.getpid(), signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.alarm(60)
threading.Thread(target=interrupt, daemon=True).start()
def pigeons(*a):
    return all(0 < x < 14 for x in a) and all(x != y for k, x in enumerate(a) for y in a[:k])
try:
    prove(lambda: not exists(pigeons, symbols=14), over=ZZ, max_cases=10**7)
except KeyboardInterrupt:
    print("interrupted")
"""
    assert "interrupted" in run_python("-c", code)


def test_without_z3_the_error_gives_the_extra_and_other_claims_work(monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)
    with pytest.raises(ImportError, match=r"pip install .*smt"):
        prove(lambda a: a == a, over=ZZ)
    assert prove(lambda a: abs(a) >= a).proof is not None
