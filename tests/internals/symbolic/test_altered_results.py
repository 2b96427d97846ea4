"""A real result is altered in one place, and `verify` must notice."""

import copy

import pytest
from sympy.abc import a

from ordgroups import VerificationError
from ordgroups.symbolic import cases, prove
from ordgroups.symbolic.execution_tree import ComparisonNode, PathEnd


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


def test_altered_counterexample_fails():
    verdict = prove(lambda a, b: a <= b)
    for counterexample in (verdict._counterexample._replace(point=(0, 0), path_condition=()), None):
        with pytest.raises(VerificationError):
            altered(verdict, _counterexample=counterexample, _claim=verdict._claim).verify()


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
