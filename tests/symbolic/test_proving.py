import operator
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from itertools import count, pairwise, permutations, product

import numpy as np
import pytest
import sympy

from ordgroups import (
    InputError,
    Matrix,
    NegativeEntryError,
    UndecidedError,
    birkhoff_decomposition,
    circuit_decomposition,
    flow_decomposition,
    quota_decomposition,
)
from ordgroups.symbolic import cases, prove
from tests.oracles import nonzero, sum_of_circuits, sum_of_permutations


def positive(*values):
    return all(x > 0 for x in values)


def nonnegative(*values):
    return all(x >= 0 for x in values)


@pytest.mark.parametrize(
    "claim",
    [
        lambda a, b: abs(a + b) <= abs(a) + abs(b),
        lambda a, b: max(a, b) + min(a, b) == a + b,
        lambda a, b, c: (
            abs(a + b) + abs(b + c) + abs(c + a) <= abs(a) + abs(b) + abs(c) + abs(a + b + c)
        ),
        lambda a, b, c: not a < b <= c or 3 * a < b + c * np.int64(2),
        lambda a, b: (7 * a == 7 * b) == (a == b) == (not a - b),
        lambda a, b: sum([a, b]) - 0 == 0.0 + b + sympy.Integer(1) * a,
        lambda a, b: (2 * a + 4 * b) / 2 == a + b + b,
        lambda a, b, c, d: all(x <= y for x, y in pairwise(sorted([a, b, c, d]))),
        lambda a, n=3: n * abs(a) >= a,
        lambda: True,
    ],
)
def test_true_claim_is_proved(claim):
    verdict = prove(claim)
    assert verdict
    assert verdict.counterexample is None
    assert verdict.verify()


@pytest.mark.parametrize(
    ("claim", "given", "size"),
    [
        (lambda a, b: abs(a + b) == abs(a) + abs(b), None, 2),
        (lambda a: a != 0, None, 0),
        (lambda a, b: not 2 * a < b < 3 * a, None, 7),
        (lambda a, b: 5 * a != 7 * b, positive, 12),
        (lambda a, b: a <= 10**9 * b, positive, 10**9 + 2),
        (lambda a, b: not (a > 1000 * b > 0 or a < 0), None, 1),
    ],
)
def test_false_claim_is_refuted_by_the_least_integers(claim, given, size):
    verdict = prove(claim, given)
    point = verdict.counterexample
    assert not verdict
    assert verdict.verify()
    assert not claim(**point)
    assert {type(x) for x in point.values()} == {int}
    assert sum(map(abs, point.values())) == size
    assert given is None or given(*point.values())


@pytest.mark.parametrize(
    "cycles",
    [
        [(0,), (0, 1), (1,)],
        [(0, 1), (1, 2), (0, 2), (0, 1, 2), (0, 2, 1)],
        [(0, 1, 2, 3), (0, 2), (1, 3, 2), (3, 1, 0)],
    ],
)
def test_circuit_theorem_is_proved_for_all_weights_on_given_cycles(cycles):
    def theorem(*weights):
        T = sum_of_circuits(zip(weights, cycles))
        d = circuit_decomposition(T)
        return sum_of_circuits(d) == T and positive(*d.weights) and len(d) <= len(T) and d.verify()

    assert prove(theorem, nonnegative, symbols=list("abcde")[: len(cycles)])


@pytest.mark.parametrize("orders", [[(0, 1), (1, 0)], list(permutations(range(3)))[:3]])
def test_birkhoffs_theorem_is_proved_for_all_weights_on_given_permutations(orders):
    def theorem(*weights):
        T = sum_of_permutations(zip(weights, orders))
        d = birkhoff_decomposition(T)
        return sum_of_permutations(d) == T and len(d) <= 5 and d.verify()

    assert prove(theorem, positive, symbols=list("abc")[: len(orders)])


def test_search_for_fewest_terms_is_refused():
    def fewest(*weights):
        T = sum_of_permutations(zip(weights, permutations(range(3))))
        return birkhoff_decomposition(T, method="fewest")

    with pytest.raises(UndecidedError, match="greedy"):
        cases(fewest, positive, symbols="a b c d e")


def test_hypothesis_may_be_the_balance_itself():
    def theorem(a, b, c, d):
        rows = [[a, b], [c, d]]
        return sum_of_permutations(birkhoff_decomposition(rows)) == nonzero(rows)

    assert prove(theorem, lambda a, b, c, d: nonnegative(a, b, c, d) and a + b == c + d == a + c)


@pytest.mark.parametrize(
    "solve",
    [
        lambda a, b, c: flow_decomposition([[0, a, c], [b, 0, a], [0, b, 0]]),
        lambda a, b, c: circuit_decomposition([[0, a], [b, c]], partial=True, method="largest"),
        lambda a, b, c: birkhoff_decomposition([[a, b, c]], partial=True),
        lambda a, b, c: quota_decomposition([[a, b], [c, 0]], unit=a + b + c),
        lambda a, b, c: circuit_decomposition([[0, (a, b)], [(a, b), (c, -a)]]),
    ],
)
def test_other_solvers_run_on_symbols(solve):
    assert prove(lambda a, b, c: solve(a, b, c).verify(), positive)


def archimedes(a, b):
    return any(n * a > b for n in count())


def test_bounded_ratio_makes_the_loop_end():
    assert prove(archimedes, lambda a, b: a > 0 and b < 10 * a)


@pytest.mark.parametrize(
    "misuse",
    [
        hash,
        lambda a: {a},
        lambda a: a * a,
        lambda a: a + 1,
        lambda a: a > 1,
        lambda a: a == 1,
        lambda a: sympy.Integer(1) == a,
        lambda a: a != Fraction(1, 2),
        lambda a: Decimal(1) == a,
        lambda a: np.float64(1) < a,
        lambda a: 0.5 * a,
        lambda a: a / 2.5,
        lambda a: a % 2,
        lambda a: a**2,
        lambda a: a + sympy.Symbol("a"),
        lambda a: Matrix([[a, 1]]),
        float,
        int,
    ],
)
def test_misuse_is_a_type_error_that_cannot_be_hidden(misuse):
    def hiding(a):
        try:
            misuse(a)
        except Exception:
            return True
        return False

    with pytest.raises(TypeError, match=r"group|hashed|sympy"):
        prove(hiding)


def test_except_hides_no_branch():
    def claim(a, b):
        try:
            return a <= b
        except BaseException:
            return True

    assert not prove(claim)


def test_own_exception_is_passed_on_with_an_example():
    with pytest.raises(NegativeEntryError, match="For example") as caught:
        cases(lambda a: circuit_decomposition([[a]]))
    assert caught.value.example["a"] < 0


def test_exception_on_one_branch_has_an_example_on_that_branch():
    with pytest.raises(KeyError) as caught:
        prove(lambda a, b: {False: True}[a > 2 * b])
    assert caught.value.example["a"] > 2 * caught.value.example["b"]


def test_own_exception_of_length_zero_is_passed_on():
    class Complaints(Exception):
        def __len__(self):
            return len(self.args)

    def claim(a):
        if a < 0:
            raise Complaints
        return True

    with pytest.raises(Complaints):
        cases(claim)


def test_function_that_does_not_repeat_itself_is_refused():
    calls, rng = count(), random.Random(0)
    for fickle in (
        lambda a, b: a < b if next(calls) % 2 else a < 0,
        lambda a, b: sorted(rng.sample([a, b, -a, a + b], 4)),
    ):
        with pytest.raises(InputError, match="repeat itself"):
            cases(fickle)


def test_claim_that_fails_only_on_symbols_is_refused():
    with pytest.raises(InputError, match="holds on the integers"):
        prove(lambda a: isinstance(a, int))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: prove(lambda a: True, lambda a: a < 0 < a), "meet given"),
        (lambda: prove(lambda a: None), "return True"),
        (lambda: prove(lambda a, b: (a < b, b < a)), "not True or False"),
        (lambda: prove(lambda a: a), "not True or False"),
        (lambda: prove(lambda a, b: (x > 0 for x in (a, b))), "iterator"),
        (lambda: cases(lambda a, b: a, lambda a, b: [a > 0, b > 0]), "given returned"),
        (lambda: cases(lambda a, b: a, lambda b, c: b > c), "another symbol"),
        (lambda: cases(lambda *x: x), "symbols="),
        (lambda: cases(lambda a: a, symbols="x y"), "cannot take"),
        (lambda: cases(max, symbols="x x"), "twice"),
        (lambda: cases(sympy.Symbol("a") > 0), "Python function"),
        (lambda: cases(lambda a: a, max_cases=0), "max_cases"),
    ],
)
def test_bad_argument_is_refused(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_max_cases_is_the_most_that_is_allowed():
    def order(a, b, c):
        return a <= b, b <= c, a <= c

    assert len(cases(order, max_cases=6)) == 6
    with pytest.raises(UndecidedError, match="max_cases"):
        cases(order, max_cases=5)


def test_given_goes_by_name():
    assert prove(lambda a, b: a + b > a, lambda b: b > 0)
    assert prove(lambda a, b: a > b, lambda b, a: a > b)
    assert prove(lambda a, b: a > b, lambda x, y: x > y)


def test_symbols_may_come_from_sympy():
    assert len(cases(max, symbols=sympy.symbols("x y"))) == 2


def random_function(rng):
    def form():
        weights = [rng.randint(-2, 2) for _ in range(3)]
        return lambda x: sum(map(operator.mul, weights, x))

    def tree(depth):
        if not depth:
            return form()
        f, g, h, kind = tree(depth - 1), tree(depth - 1), form(), rng.randrange(5)
        return [
            lambda x: max(f(x), g(x)),
            lambda x: abs(f(x)) - g(x),
            lambda x: f(x) if h(x) == 0 else g(x),
            lambda x: f(x) if 0 <= h(x) < g(x) else h(x),
            lambda x: sorted([f(x), g(x), h(x)])[1],
        ][kind]

    body, bound = tree(2), form()
    return (lambda a, b, c: body((a, b, c))), (lambda a, b, c: bound((a, b, c)) >= 0)


RELATIONS = {
    "<": np.less,
    "<=": np.less_equal,
    "==": np.equal,
    ">=": np.greater_equal,
    ">": np.greater,
}


def evaluate(linear, columns):
    """Evaluate a linear sympy expression at many points, given a column for each symbol."""
    terms = sympy.sympify(linear).as_coefficients_dict().items()
    zeros = np.zeros_like(columns["a"])
    return sum((operator.index(n) * columns[symbol.name] for symbol, n in terms if n), zeros)


@pytest.mark.parametrize("seed", range(25))
def test_each_point_lies_in_one_case_which_has_its_value(seed):
    function, given = random_function(random.Random(seed))
    found = cases(function, given)
    points = [*(tuple(c.example.values()) for c in found), *product(range(-3, 4), repeat=3)]
    columns = dict(zip("abc", np.array(points).T))
    values = [[] for _ in points]
    for k, case in enumerate(found):
        inside = np.full(len(points), True)
        for c in case.conditions:
            inside &= RELATIONS[c.rel_op](evaluate(c.lhs, columns), evaluate(c.rhs, columns))
        assert inside[k]  # Point k is this case's example.
        for i, value in zip(np.flatnonzero(inside), evaluate(case.value, columns)[inside]):
            values[i].append(value)
    assert values == [[function(*point)] if given(*point) else [] for point in points]
    assert found.verify()


def test_cases_pickle():
    found = cases(lambda a, b: birkhoff_decomposition([[a, b], [b, a]]), positive)
    twin = pickle.loads(pickle.dumps(found))
    assert twin == found
    assert repr(twin) == repr(found)
    assert twin.verify()
    assert all(case.value.verify() for case in twin)


@pytest.mark.parametrize("claim", [lambda a: abs(a) >= a, lambda a: a >= 0])
def test_verdict_pickles(claim):
    verdict = prove(claim)
    twin = pickle.loads(pickle.dumps(verdict))
    assert twin == verdict
    assert twin.verify()
