"""The checks obey Hypothesis's own signals, and leave the process as they found it."""

from hypothesis import assume

from ordgroups import ZZ
from ordgroups.allocation import solve
from ordgroups.testing import (
    check_allocation,
)


def test_rejected_allocation_is_no_violation(monkeypatch):
    honest = solve.allocate
    monkeypatch.setattr(solve, "allocate", lambda *p: assume(len(p[1]) != 1) and honest(*p))
    assert check_allocation(ZZ, max_examples=5) is None
