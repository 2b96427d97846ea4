"""`maximum`, `minimum` and `abs` as defined unknowns, judged by Python's own `max` and `min`."""

import math
import operator
import pickle
import random
from fractions import Fraction
from itertools import product

import pytest
import sympy

from ordgroups import InputError, InputWarning, UndecidedError
from ordgroups.symbolic import cases, maximum, minimum, prove

PAIRS = [(maximum, max), (minimum, min)]


@pytest.mark.parametrize(("ours", "built_in"), PAIRS)
@pytest.mark.parametrize(
    ("values", "options"),
    [
        ((2, 7, -9), {}),
        ((1, 1.0), {}),
        (("banana",), {}),
        (([2, -7],), {"key": abs}),
        (([],), {"default": None}),
        (([3],), {"default": 9, "key": None}),
    ],
)
def test_ordinary_values_give_what_python_gives(ours, built_in, values, options):
    assert repr(ours(*values, **options)) == repr(built_in(*values, **options))


@pytest.mark.parametrize(
    ("values", "options", "error"),
    [
        ((), {}, TypeError),
        ((3,), {}, TypeError),
        ((1, 2), {"default": 0}, TypeError),
        (([],), {}, ValueError),
    ],
)
def test_bad_arguments_raise_what_python_raises(values, options, error):
    with pytest.raises(error):
        maximum(*values, **options)


@pytest.mark.parametrize(
    "claim",
    [
        lambda a, b: maximum(x for x in (a, b)) == -minimum([-a, -b], default=0),
        lambda a, b: maximum(a, 0) + minimum(0.0, a) == a,
        lambda a, b: maximum(-math.inf, a, b) >= minimum(a, sympy.oo),
        lambda a, b: maximum(a, math.inf, b) == math.inf,
        lambda a, b: minimum(a, -math.inf) == -math.inf,
        lambda a, b: maximum(a, b) == (a + b + abs(a - b)) / 2,
        lambda a, b: maximum(a / 2, b / 3) == maximum(3 * a, 2 * b) / 6,
        lambda a, b: abs(0 * a) == maximum(b, b) - b,
    ],
)
def test_identity_is_proved_in_one_case(claim):
    verdict = prove(claim)
    assert repr(verdict).endswith("every ordered Abelian group (1 case)")
    assert verdict.verify()


def test_key_chooses_among_symbols():
    assert prove(lambda a, b: abs(maximum(a, b, key=abs)) == maximum(abs(a), abs(b)))


def test_nonzero_number_among_symbols_is_refused():
    with pytest.raises(TypeError, match="holds none but 0"):
        prove(lambda a: maximum(a, 1) > 0)


def test_hypothesis_may_take_maxima():
    assert prove(lambda a, b, e: a - b < 2 * e, lambda a, b, e: maximum(abs(a), abs(b)) < e)


def test_hypothesis_that_a_definition_contradicts_is_refused():
    with pytest.raises(InputError, match="meet given"):
        prove(lambda a: True, lambda a: abs(a) > a and abs(a) > -a)


def test_maximum_that_the_hypothesis_settles_may_recur_in_another_order():
    assert prove(lambda a, b: maximum(a, b) == maximum(b, a), lambda a, b: a >= b).verify()


def test_cases_stay_linear():
    found = cases(lambda a, b: maximum(a, b) - minimum(a, abs(b)))
    assert repr(found) == repr(cases(lambda a, b: max(a, b) - min(a, max(b, -b))))


def test_error_for_too_many_cases_names_maximum_and_minimum():
    with pytest.raises(UndecidedError, match="maximum and minimum"):
        prove(lambda *a: min(a) <= max(a), symbols=4, max_cases=3)


def test_claim_with_more_splits_than_cases_is_proved_by_branching():
    def claim(a, b):
        return all(
            k * (abs(a + b) + abs(a - b)) >= k * abs(a) + (k - 1) * abs(b) for k in range(1, 30)
        )

    assert prove(claim, max_cases=len(cases(claim))).verify()


def test_claim_that_changes_its_maxima_between_runs_is_refused():
    factors = iter(range(1, 99))
    with pytest.raises(InputError, match="repeat itself"):
        prove(lambda a, b: maximum(next(factors) * a, b) > 0 or True)


def test_unknown_is_written_as_its_maximum():
    seen = []
    with pytest.warns(InputWarning):
        prove(lambda a, b: not seen.append(str(a + minimum(a, abs(b)))))
    assert seen[0] == "a - max(-max(b, -b), -a)"


def test_unknown_keeps_its_meaning_after_the_run():
    seen = []
    prove(lambda a, b: not seen.append((maximum(a, b), a, b)))
    m, a, b = pickle.loads(pickle.dumps(seen[0]))
    assert 2 * m >= a + b
    with pytest.raises(UndecidedError):
        m > a  # noqa: B015


def test_unknowns_of_two_runs_are_not_confused():
    seen = []
    prove(lambda a, b: not seen.append(abs(a)))
    prove(lambda a, b: not seen.insert(1, abs(b)) if hasattr(a, "group") else True)
    with pytest.raises(TypeError, match="another case"):
        seen[0] == seen[1]  # noqa: B015


def test_verdict_says_that_it_is_about_the_divisible_hull():
    assert "divisible hull" in repr(prove(lambda a, b: (a + b) / 2 <= maximum(a, b)))


@pytest.mark.parametrize(
    ("claim", "size"),
    [
        (lambda a, b: a / 3 <= 0, 3),
        (lambda a, b: abs(a) / 1000 <= abs(b), 1000),
        (lambda a, b: not 0 < a / 2 < b / 3, 8),
    ],
)
def test_every_division_is_exact_at_the_counterexample(claim, size):
    point = prove(claim).counterexample
    assert not claim(*map(Fraction, point.values()))
    assert sum(map(abs, point.values())) == size


def test_division_is_exact_at_the_example_of_a_case():
    assert {case.example["a"] % 3 for case in cases(lambda a: abs(a / 3))} == {0}


def random_claim(rng):
    """Make a claim and a hypothesis, which take the functions to use for max and min."""

    def term(depth):
        if not depth:
            weights = [rng.randint(-1, 2) for _ in range(3)]
            return lambda x, top, bottom: sum(map(operator.mul, weights, x))
        f, g, h = term(depth - 1), term(depth - 1), term(0)
        return rng.choice(
            [
                lambda *v: v[1](f(*v), g(*v), h(*v)),
                lambda *v: v[2](f(*v), g(*v)),
                lambda *v: v[1](f(*v), -f(*v)) if v[1] is max else abs(f(*v)),
                lambda *v: f(*v) + g(*v),
                lambda *v: f(*v) if h(*v) > 0 else v[2](g(*v), 0),
            ]
        )

    left, right, bound = term(2), term(1), term(1)
    return (
        lambda *v: left(*v) <= right(*v) + 3 * v[1](v[0][0], -v[0][0], v[0][1], v[0][2]),
        lambda *v: bound(*v) >= 0,
    )


@pytest.mark.parametrize("seed", range(30))
def test_verdict_is_that_of_pythons_own_max_and_min(seed):
    claim, given = random_claim(random.Random(seed))
    ours, theirs = (
        prove(lambda *x, f=f: claim(x, *f), lambda *x, f=f: given(x, *f), symbols=3)
        for f in zip(*PAIRS)
    )
    assert bool(ours) == bool(theirs)
    assert ours.verify()
    if ours:
        points = product(range(-2, 3), repeat=3)
        assert all(claim(x, max, min) for x in points if given(x, max, min))


def test_search_with_unknowns_goes_on_when_branching_has_too_many_cases():
    def claim(*x):
        return abs(sum(x)) <= sum(map(abs, x)) and sorted(map(abs, x[:4]))[0] >= 0

    # Branching at each `abs` makes over 2⁸ cases. How many `sorted` makes depends on the Python.
    assert prove(claim, symbols=8, max_cases=40)
