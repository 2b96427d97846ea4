"""The checks obey Hypothesis's own signals, and leave the process as they found it."""

import operator
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from unittest import SkipTest

import numpy as np
import pytest
from hypothesis import assume, configuration, note, reject, settings
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument, Unsatisfiable

from ordgroups import CustomGroup
from ordgroups.testing import (
    LawViolation,
    check_laws,
    check_theorems,
    counterexample,
)

SMALL = st.integers(-9, 9)


def group(add):
    return CustomGroup(0, add, operator.neg, operator.le)


@pytest.mark.parametrize("check", [check_laws, check_theorems])
@pytest.mark.parametrize("skip", [lambda: assume(False), reject], ids=["assume", "reject"])
def test_rejected_example_is_no_violation(check, skip):
    skipped = []

    def add(a, b):
        if abs(a + b) > 8:
            skipped.append((a, b))
            skip()
        return a + b

    check(group(add), SMALL, max_examples=10)
    assert skipped


@pytest.mark.filterwarnings("error")
def test_violation_is_found_among_rejected_examples():
    def add(a, b):
        assume(abs(a + b) < 9)
        note("adding")
        return a + b + (a > b > 0)

    with pytest.raises(LawViolation, match="commutative") as caught:
        check_laws(group(add), SMALL)
    assert sorted(x.value for x in caught.value.witness) == [1, 2]


def test_law_that_was_never_tested_does_not_pass():
    with pytest.raises(Unsatisfiable, match="zero_is_neutral"):
        check_laws(group(lambda a, b: reject()), st.just(1))


def test_law_that_was_never_tested_is_named_among_those_that_were():
    G = CustomGroup(0, operator.add, operator.neg, lambda a, b: reject())
    with pytest.raises(Unsatisfiable, match="order_is_reflexive"):
        check_laws(G, st.just(1), max_examples=3)


@pytest.mark.parametrize("signal", [InvalidArgument, SkipTest])
def test_signal_to_the_test_runner_is_passed_on(signal):
    def add(a, b):
        raise signal("stop")

    with pytest.raises(signal):
        check_laws(group(add), SMALL)


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setattr(configuration, "__hypothesis_home_directory", tmp_path / ".hypothesis")
    return tmp_path / ".hypothesis"


def writes_a_cache(value):
    """Hypothesis does so once in a process, which may have happened already."""
    storage = configuration.storage_directory("constants")
    getattr(storage, "path", storage).mkdir(parents=True, exist_ok=True)
    return value < 5


def test_no_folder_is_left_behind(home):
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(counterexample, [writes_a_cache] * 2, [SMALL] * 2)) == [5, 5]
    assert not home.exists()


def test_hypothesis_gets_its_folder_back(home):
    counterexample(writes_a_cache, SMALL)
    writes_a_cache(0)
    assert home.exists()


@pytest.mark.parametrize(
    "state",
    [random.getstate, lambda: pickle.dumps(np.random.get_state()), lambda: repr(settings())],
    ids=["random", "numpy", "settings"],
)
def test_global_state_is_left_as_it_was(state):
    before = state()
    with pytest.raises(LawViolation):
        check_laws(group(lambda a, b: random.random() + np.random.random()), SMALL)
    assert state() == before
