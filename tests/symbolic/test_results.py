import copy
import random

import numpy as np
import pytest
import sympy
from scipy.optimize import linprog
from sympy.abc import a, b, c

from ordgroups import UndecidedError, VerificationError
from ordgroups._linear.inequalities import Inequality
from ordgroups._linear.simplex import cone_of
from ordgroups.symbolic import cases, prove
from ordgroups.symbolic.execution_tree import ComparisonNode, PathEnd
from ordgroups.symbolic.redundancy import irredundant_conditions


def altered(result, **fields):
    twin = copy.copy(result)
    vars(twin).update(fields)
    return twin


def triangle():
    return cases(lambda a, b: abs(a + b) <= abs(a) + abs(b))


def test_dropped_or_repeated_case_fails():
    found = triangle()
    for k in range(len(found)):
        for kept in (found[:k] + found[k + 1 :], (*found[:k], found[k - 1], *found[k + 1 :])):
            with pytest.raises(VerificationError):
                altered(found, _cases=kept).verify()


@pytest.mark.parametrize("field", [{"_point": (5, 5)}, {"conditions": (a > 0,)}])
def test_altered_case_fails(field):
    found = triangle()
    with pytest.raises(VerificationError):
        altered(found, _cases=(altered(found[0], **field), *found[1:])).verify()


def forgeries(tree):
    for k, item in enumerate(tree):
        if item is PathEnd.CASE:
            yield tree[:k] + tree[k + 1 :]
        elif item.certificate is None:
            yield (
                *tree[:k],
                ComparisonNode(
                    item.inequality, ((1, item.inequality), (1, item.inequality.negation()))
                ),
                *tree[k + 1 :],
            )
        else:
            (n, inequality), *rest = item.certificate
            negated = [(-m, used) for m, used in item.certificate]
            for wrong in ([(n + 1, inequality), *rest], rest, negated, []):
                yield (*tree[:k], ComparisonNode(item.inequality, tuple(wrong)), *tree[k + 1 :])


@pytest.mark.parametrize(
    "result", [triangle(), prove(lambda a, b: max(a + b, -a - b) <= max(a, -a) + max(b, -b))]
)
def test_altered_certificate_fails(result):
    trees = list(forgeries(result._tree))
    assert len(trees) > 20
    assert result.verify()
    for tree in trees:
        with pytest.raises(VerificationError):
            altered(result, _tree=tree).verify()


def test_altered_counterexample_fails():
    verdict = prove(lambda a, b: a <= b)
    for counterexample in (verdict._counterexample._replace(point=(0, 0), path_condition=()), None):
        with pytest.raises(VerificationError):
            altered(verdict, _counterexample=counterexample, _claim=verdict._claim).verify()


def are_feasible(systems):
    """Ask SciPy about many systems in 4 symbols, in one linear program.

    Each system has its own symbols, and a margin in [0, 1] that its strict forms must reach. A
    solution can be scaled, so the greatest margin is 1 if there is one, and 0 otherwise.
    """
    rows = np.zeros((sum(map(len, systems)), len(systems), 5))
    inequalities = [(k, f) for k, system in enumerate(systems) for f in system]
    for row, (k, f) in zip(rows, inequalities):
        row[k] = [*(-x for x in f.form), f.strict]
    costs, bounds = [0, 0, 0, 0, -1] * len(systems), ([(None, None)] * 4 + [(0, 1)]) * len(systems)
    best = linprog(costs, rows.reshape(len(rows), -1), np.zeros(len(rows)), bounds=bounds)
    return (best.x[4::5] > 0.5).tolist()


def random_system(seed):
    rng = random.Random(seed)
    return list(
        {Inequality(tuple(rng.choices(range(-2, 3), k=4)), rng.random() < 0.5): 0 for _ in range(8)}
    )


SYSTEMS = [random_system(seed) for seed in range(60)]


def test_feasibility_agrees_with_scipy():
    assert [cone_of(4, system) is not None for system in SYSTEMS] == are_feasible(SYSTEMS)


@pytest.fixture(scope="module")
def simplified():
    """Each feasible system, with its irredundant conditions as inequalities."""

    def kept(system):
        return [
            Inequality(tuple(sign * (y - x) for x, y in zip(low, high)), relation == "<")
            for low, relation, high in irredundant_conditions(4, system)
            for sign in ((1, -1) if relation == "=" else (1,))
        ]

    return [(system, kept(system)) for system in SYSTEMS if cone_of(4, system)]


def test_irredundant_conditions_imply_the_system(simplified):
    for system, kept in simplified:
        assert not any(are_feasible([[*kept, f.negation()] for f in system]))


def test_no_strict_condition_follows_from_the_others(simplified):
    denials = [
        [*(other for other in kept if other != f), f.negation()]
        for _, kept in simplified
        for f in kept
        if f.strict
    ]
    assert all(are_feasible(denials))


def test_conditions_hold_nothing_implied():
    (case,) = cases(lambda a, b, c: a, lambda a, b, c: a < c and a < b and b < c and a <= c)
    assert set(case.conditions) == {a < b, b < c}


def test_cycle_of_weak_inequalities_becomes_equations():
    (case,) = cases(lambda a, b, c: a, lambda a, b, c: a <= b <= c <= a and b > 0)
    assert sum(isinstance(x, sympy.Eq) for x in case.conditions) == 2
    assert len(case.conditions) == 3


def test_elements_compare_after_the_run_as_far_as_is_settled():
    ((x, y, z),) = [case.value for case in cases(lambda a, b, c: (a, b, c), lambda a, b: 0 < a < b)]
    assert x < y < 2 * y
    assert x != y
    assert y != x
    assert abs(x - y) == y - x
    assert sympy.sympify(2 * x - z) == 2 * a - c
    with pytest.raises(UndecidedError, match="leave open"):
        max(x, z)


def test_elements_of_two_cases_do_not_mix():
    first, second = (case.value for case in cases(lambda a, b: max(a, b)))
    with pytest.raises(TypeError, match="another case"):
        first + second


def test_cases_print_as_a_table():
    found = cases(lambda *x: sorted(x)[1], symbols="a b c")
    assert "a ≤ b ≤ c   b" in repr(found).splitlines()
    assert "<td>c &lt; b &lt; a</td><td>b</td>" in found._repr_html_()
    assert r"a \le b \le c & b" in sympy.latex(found)


def test_symbol_name_stays_text_in_html():
    assert "<b>" not in cases(abs, symbols=["<b>"])._repr_html_()


def test_long_table_is_cut_short_with_a_count():
    found = cases(lambda *x: [t > 0 for t in x], symbols="a b c d e")
    assert "32" in repr(found).splitlines()[-1]
