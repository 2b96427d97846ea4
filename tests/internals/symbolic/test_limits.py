"""What keeps the work within bounds: limits on a run, branching at maxima, and lazy writing."""

from itertools import combinations

import pytest

from ordgroups import UndecidedError
from ordgroups._support import limits
from ordgroups.symbolic import prove
from ordgroups.symbolic.execution_tree import Definition
from ordgroups.symbolic.writing import written_proof
from tests.symbolic.test_proving import archimedes, positive
from tests.symbolic.test_written_proof import sorting_keeps_the_sum_of_gaps


def euclid(a, b):
    while a != b:
        a, b = (a - b, b) if a > b else (a, b - a)
    return a > 0


def recursive(a, b):
    return a < b or recursive(a - b, b)


def doubling(a, b):
    while a > 0:
        a = a + a


def swallowing(a, b):
    while True:
        try:
            if a < 0:
                return True
        except Exception:
            return True


@pytest.mark.parametrize("claim", [euclid, archimedes, recursive, doubling, swallowing])
def test_what_needs_archimedes_is_never_proved(claim, monkeypatch):
    for name, limit in {
        "UNDETERMINED_COMPARISONS": 60,
        "DISTINCT_COMPARISONS": 500,
        "COMPARISONS": 5000,
    }.items():
        monkeypatch.setattr(limits, name, limit)
    with pytest.raises(UndecidedError, match="never end"):
        prove(claim, positive)


def test_maxima_beyond_the_limit_are_compared(monkeypatch):
    monkeypatch.setattr(limits, "DEFINED_UNKNOWNS", 1)
    verdict = prove(lambda a, b: abs(a + b) <= abs(a) + abs(b))
    assert "(1 case)" not in repr(verdict)
    assert verdict.verify()


def spread_is_the_largest_distance(*x):
    return sorted(abs(a - b) for a, b in combinations(x, 2))[-1] == max(x) - min(x)


def test_claim_that_sorts_its_maxima_is_proved_by_branching():
    verdict = prove(spread_is_the_largest_distance, symbols=4)
    assert Definition not in map(type, verdict._tree)
    assert verdict.verify()


def test_cut_proof_does_not_write_the_rest(monkeypatch):
    verdict = prove(sorting_keeps_the_sum_of_gaps, symbols=5)
    steps, step = [], written_proof._step
    monkeypatch.setattr(written_proof, "_step", lambda *s: steps.append(s) or step(*s))
    str(verdict.proof)
    few = len(steps)
    str(verdict.proof.in_full())
    assert 10 * few < len(steps)
