"""Claims that symbols alone would get wrong. The oracle is the claim itself, on plain integers."""

import json
import math
import operator
import pickle
from fractions import Fraction
from itertools import count

import numpy as np
import pytest
import sympy

from ordgroups import QQ, ZZ, InputError, InputWarning, birkhoff_decomposition
from ordgroups.symbolic import cases, prove


def forgiving(claim):
    def forgiven(a, b):
        try:
            return claim(a, b)
        except (TypeError, AttributeError, ValueError):
            return True

    return forgiven


FAIL_NEAR_ZERO = {
    "sympy.Max": lambda a, b: sympy.Max(a, b) != sympy.Min(a, b),
    "is": lambda a, b: a is not b,
    "in ZZ": lambda a, b: a not in ZZ,
    "math.gcd": forgiving(lambda a, b: math.gcd(a, b) > 0),
    "str": lambda a, b: str(a) != str(b),
    "format": lambda a, b: "-" not in f"{a}",
    "set of texts": lambda a, b: len({repr(a), repr(b)}) == 2,
    "dict by id": lambda a, b: len({id(a): a, id(b): b}) == 2,
    "isinstance": lambda a, b: not isinstance(a, int) or a >= b,
    "type": lambda a, b: type(a) is not int,
    "hasattr": lambda a, b: not hasattr(a, "denominator"),
    "dtype": lambda a, b: np.array([a, b]).dtype == object,
    "np.isfinite": forgiving(lambda a, b: not np.isfinite(a)),
    "Fraction": forgiving(lambda a, b: Fraction(a) < 2),
    "json": forgiving(lambda a, b: json.dumps(a) != "1"),
    "bit_length": forgiving(lambda a, b: a.bit_length() < 2),
    "after division": lambda a, b: (2 * a) / 2 not in ZZ or a is not b,
    "far case": lambda a, b: not (b > 0 and a > 1000 * b and isinstance(a, int)),
}

FAIL_AT_1000 = {
    "str": lambda a, b: str(a) != "1000",
    "percent": lambda a, b: "%s" % a != "1000",  # noqa: UP031
    "latex": lambda a, b: sympy.latex(a) != "1000",
    "sympify": lambda a, b: sympy.sympify(a) != 1000,
    "math.gcd": forgiving(lambda a, b: math.gcd(a, b) != 1000),
    "range": forgiving(lambda a, b: len(range(a)) != 1000),
    "index": forgiving(lambda a, b: operator.index(a) != 1000),
    "in QQ": lambda a, b: a not in QQ or a != 1000,
}


@pytest.mark.parametrize("name", FAIL_NEAR_ZERO)
def test_claim_that_holds_only_on_symbols_is_refuted(name):
    verdict = prove(FAIL_NEAR_ZERO[name])
    assert not verdict
    assert not FAIL_NEAR_ZERO[name](**verdict.counterexample)
    assert verdict.verify()


@pytest.mark.parametrize("name", FAIL_AT_1000)
def test_escape_is_told_where_the_sample_misses(name):
    assert not FAIL_AT_1000[name](1000, 0)
    with pytest.warns(InputWarning, match="not cover"):
        verdict = prove(FAIL_AT_1000[name])
    assert "not cover" in repr(pickle.loads(pickle.dumps(verdict)))


@pytest.mark.parametrize("misuse", [float, hash, lambda a: {a: 1}, lambda a: np.array([a], float)])
def test_forgiven_misuse_is_refused(misuse):
    with pytest.raises(TypeError):
        prove(forgiving(lambda a, b: misuse(a) is None))


def test_counterexample_meets_given():
    assert prove(lambda a, b: a is not b, lambda a: a > 0).counterexample == {"a": 1, "b": 1}


def test_given_that_allows_more_on_integers_is_seen():
    assert not prove(lambda a: a > 0, lambda a: a > 0 or isinstance(a, int))


def test_claim_that_needs_elements_is_refuted_on_them():
    verdict = prove(lambda a, b: a is not b or a != a.group.zero)
    assert verdict.counterexample == {"a": 0, "b": 0}
    assert verdict.verify()


def test_state_kept_between_runs_is_seen():
    calls = count()
    assert not prove(lambda a: next(calls) == 0)


def test_claim_that_fails_only_once_is_refused():
    calls = count()
    with pytest.raises(InputError, match="repeat itself"):
        prove(lambda a: next(calls) != 1)


def test_assertion_that_fails_on_integers_is_raised():
    def claim(a, b):
        assert a is not b
        return True

    with pytest.raises(AssertionError) as caught:
        prove(claim)
    assert caught.value.example == {"a": 0, "b": 0}


def test_error_on_integers_is_told():
    with pytest.warns(InputWarning, match="ZeroDivisionError"):
        prove(lambda a, b: 1 / (a is not b) > 0)


@pytest.mark.parametrize(
    "claim",
    [
        lambda a, b: a + a.group.zero == a,
        lambda a, b: a - b in a.group,
        lambda a, b: birkhoff_decomposition([[abs(a)]]).matrix[0, 0].group == b.group,
        lambda a, b: np.array([a, b]).sum() == a + b,
        lambda a, b: np.sort([a, b])[0] == min(a, b),
        lambda a, b: np.array([1, 2]) @ np.array([a, b]) == a + 2 * b,
    ],
)
def test_true_claim_is_proved_without_a_caveat(claim):
    assert "every ordered" in repr(prove(claim))


@pytest.mark.parametrize(
    "claim",
    [
        lambda a: print(a) or abs(a) >= a,
        lambda a: sympy.sympify(a + a) == 2 * sympy.sympify(a),
        lambda a: 3**40 * a + 0.0 == 3**40 * a,
        lambda a: a * np.int64(2**62) * 4 == 2**64 * a,
    ],
)
def test_true_claim_stays_true_under_a_warning(claim):
    with pytest.warns(InputWarning):
        verdict = prove(claim)
    assert verdict
    assert verdict.verify()


def test_number_of_runs_on_integers_is_bounded():
    kinds = []
    prove(lambda *x: kinds.append(type(x[0])) or len(sorted(x)) == 5, symbols="a b c d e")
    assert 25 < kinds.count(int) < 50


@pytest.mark.parametrize("show", [repr, sympy.latex, lambda found: found._repr_html_()])
def test_cases_tell_of_an_escape(show):
    with pytest.warns(InputWarning, match="sympy"):
        found = cases(lambda a, b: sympy.Max(a, b) != sympy.Min(a, b))
    assert "not cover" in show(found)


def test_printing_cases_after_the_run_is_no_escape():
    found = cases(lambda a: abs(a))
    assert str(found[0].value) == "-a"
    assert "not cover" not in repr(found)


@pytest.mark.parametrize(
    "claim",
    [
        lambda a, b: a / 49 * 49 == a,
        lambda a, b: a / 10 + b / 10 == (a + b) / 10,
        lambda a, b: Fraction(1, 3) * a == a / 3,
        lambda a, b: max(a, 0) / 3 + min(a, 0) / 3 == a / 3,
        lambda a, b: (2 * 3**40 * a) / 2 == 3**40 * a,
        lambda a, b: (a / 3**40 + b) - b == a / 3**40,
        lambda a, b: (10**400 * a) / 7 * 7 == 10**400 * a,
        lambda a, b: np.mean([a, b, b]) * 3 == a + 2 * b,
    ],
)
def test_float_division_puts_no_caveat_on_a_true_claim(claim):
    assert "every ordered" in repr(prove(claim))


def test_division_does_not_excuse_a_test_of_the_type():
    with pytest.warns(InputWarning, match="not cover"):
        prove(lambda a: a / 2 + a / 2 == a and type(a) is not int)


def test_failure_on_integers_alone_has_exact_divisions():
    verdict = prove(lambda a, b: a / 3 <= 0 or a is not b)
    assert verdict.counterexample == {"a": 3, "b": 3}
