import pytest

from ordgroups import (
    UndecidedError,
)
from ordgroups._support import limits
from ordgroups.symbolic import prove
from tests.symbolic.test_proving import archimedes, positive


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
