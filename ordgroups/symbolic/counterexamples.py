"""Find a small integer counterexample, and confirm it by running the claim on it.

Small means a small sum of absolute values. Points are tried in that order up to a limit, so the
result need not be the smallest of all. If the claim divides, a point is first multiplied by what
makes every division exact.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from operator import mul, sub
from typing import NamedTuple

from ordgroups._linear.inequalities import (
    Inequality,
    IntegerPoint,
    LinearForm,
    l1_norm,
    satisfies,
    scaled,
)
from ordgroups.errors import InputError, UndecidedError
from ordgroups.symbolic.concrete_runs import fails_exactly, fails_on_wrapped_integers
from ordgroups.symbolic.printing import point_text
from ordgroups.symbolic.regions import FeasibleRegion
from ordgroups.symbolic.symbolic_runs import RunAtPoint
from ordgroups.symbolic.user_function import UserFunction, truth_value

# To make a counterexample small:
_POINTS_TESTED = 20_000  # Points that are tested against the failing path condition.
_POINTS_RUN = 400  # Points at which the claim is run, which costs more.
# To sample a claim that holds on symbols:
_SAMPLES_NEAR_ZERO = 25  # The smallest points.
_SAMPLES_PER_LIST = 24  # Examples of the cases, and as many of the paths that `given` excludes.


class Counterexample(NamedTuple):
    """A point at which the claim fails, and the condition of the path that it takes.

    The path condition is empty if the claim failed only on integers, and not on symbols.
    """

    point: IntegerPoint
    path_condition: tuple[Inequality, ...]


def _points_of_norm(n: int, norm: int) -> Iterator[IntegerPoint]:
    """Yield the points with n coordinates whose absolute values add up to `norm`."""
    if not norm:
        yield (0,) * n
        return
    for leading_zeros in range(n):
        for first in range(norm, 0, -1):
            for rest in _points_of_norm(n - leading_zeros - 1, norm - first):
                yield (0,) * leading_zeros + (first,) + rest
                yield (0,) * leading_zeros + (-first,) + rest


def _smallest_points(n: int, most: int, below: IntegerPoint | None) -> Iterator[IntegerPoint]:
    """Yield at most `most` points by ascending norm, all smaller than `below` if it is given."""
    norms = range(most if below is None else min(most, l1_norm(below)))
    return islice((point for norm in norms for point in _points_of_norm(n, norm)), most)


def sample_points(n: int, example_lists: Iterable[Sequence[IntegerPoint]]) -> list[IntegerPoint]:
    """Choose the points at which to run a claim that holds on symbols, smallest first.

    They are zero, some points near it, and evenly spaced members of each list of examples.
    """
    points = list(_smallest_points(n, _SAMPLES_NEAR_ZERO, below=None))
    for examples in example_lists:
        taken = min(len(examples), _SAMPLES_PER_LIST)
        points += [examples[k * len(examples) // taken] for k in range(taken)]
    return sorted(dict.fromkeys(points), key=l1_norm)


def find_counterexample(
    claim: UserFunction[object], failing: FeasibleRegion | None
) -> Counterexample | None:
    """Find a small point at which the claim fails.

    Args:
        claim: The claim.
        failing: The region of a path on which it fails, or `None` if no such path is known. Only in
            that case can the result be `None`. A smaller point on another path is preferred.

    Raises:
        InputError: The claim fails on symbols, but holds on the integers that were found.
    """
    best = None if failing is None else _smallest_in_region(claim, failing)
    best = _first_failing_run(claim, below=best.point if best else None) or best
    if best and not fails_at(claim, best.point):
        raise InputError(
            f"The claim fails on symbols, but holds on the integers "
            f"{point_text(best.point, claim.names)} that take the same way. Let it depend "
            "on +, - and comparisons of its arguments alone."
        )
    return best


def _smallest_in_region(claim: UserFunction[object], region: FeasibleRegion) -> Counterexample:
    """Look in a failing region for a point smaller than its example.

    Only a convex part is searched: that in which each maximum is attained as at the example.
    """
    conditions = _linear_conditions(region)
    smaller = _smallest_points(len(claim.names), _POINTS_TESTED, below=region.example)
    point = next((p for p in smaller if satisfies(p, conditions)), region.example)
    if claim.uses_divisible_hull:
        run = RunAtPoint(claim, point)
        run.execute()
        point = scaled(point, run.scale)
    return Counterexample(point, conditions)


def _linear_conditions(region: FeasibleRegion) -> tuple[Inequality, ...]:
    """Replace each unknown by a piece that it equals at the region's point.

    The result is in the symbols alone. It has the region's inequalities, and says that each chosen
    piece is at least its rivals.
    """
    n = len(region.example)
    chosen: list[LinearForm] = []  # For each unknown, in the symbols.

    def substitute(form: LinearForm) -> LinearForm:
        result = form[:n]
        for c, piece in zip(form[n:], chosen):
            if c:
                result = tuple([x + c * y for x, y in zip(result, piece)])
        return result

    choices: list[Inequality] = []
    for definition in region.definitions:
        pieces = list(map(substitute, definition.pieces))
        largest = max(pieces, key=lambda piece: sum(map(mul, piece, region.point)))
        choices += [Inequality(tuple(map(sub, largest, piece)), False) for piece in pieces]
        chosen.append(largest)
    return (
        *[Inequality(substitute(form), strict) for form, strict in region.inequalities],
        *[choice for choice in choices if any(choice.form)],
    )


def _first_failing_run(
    claim: UserFunction[object], below: IntegerPoint | None
) -> Counterexample | None:
    """Run the claim along the paths of the smallest points, until a limit or the best failure."""
    best = None
    for point in _smallest_points(len(claim.names), _POINTS_RUN, below):
        if below is not None and l1_norm(point) >= l1_norm(below):
            break
        run = RunAtPoint(claim, point)
        try:
            fails = _returns_false(run)
        except UndecidedError:
            break
        except Exception:  # An error is no counterexample, and the caller has an answer without it.
            continue
        if fails and (below is None or run.scale * l1_norm(point) < l1_norm(below)):
            below = scaled(point, run.scale)
            best = Counterexample(below, tuple(run.path_condition))
    return best


def _returns_false(run: RunAtPoint[object]) -> bool:
    """Execute a run, and say whether `given` holds on it and the claim does not."""
    return any(not truth_value(answer, "The claim") for answer in run.execute())


def fails_at(claim: UserFunction[object], point: IntegerPoint) -> bool:
    """Say whether the integers of the point satisfy `given` and make the claim false.

    A claim that needs an attribute such as `a.group` cannot run on an `int`. It gets elements that
    act as those integers: first of `Lex(ZZ)`, and then symbols that compare as the point does.
    """
    try:
        return fails_exactly(claim, point)
    except AttributeError:
        return fails_on_wrapped_integers(claim, point) or _returns_false(RunAtPoint(claim, point))
