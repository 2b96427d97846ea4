"""`maximum`, `minimum` and `abs` as defined unknowns, judged by Python's own `max` and `min`."""

from itertools import combinations

from ordgroups._support import limits
from ordgroups.symbolic import prove
from ordgroups.symbolic.execution_tree import Definition


def test_maxima_beyond_the_limit_are_compared(monkeypatch):
    monkeypatch.setattr(limits, "DEFINED_UNKNOWNS", 1)
    verdict = prove(lambda a, b: abs(a + b) <= abs(a) + abs(b))
    assert "(4 cases)" in repr(verdict)
    assert verdict.verify()


def spread_is_the_largest_distance(*x):
    return sorted(abs(a - b) for a, b in combinations(x, 2))[-1] == max(x) - min(x)


def test_claim_that_sorts_its_maxima_is_proved_by_branching():
    verdict = prove(spread_is_the_largest_distance, symbols=4)
    assert Definition not in map(type, verdict._tree)
    assert verdict.verify()
