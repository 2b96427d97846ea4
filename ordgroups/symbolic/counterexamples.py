"""Run a claim on integers: to make a counterexample small, and to test what held on symbols.

`find_counterexample` is for a claim that fails on symbols. Small means a small sum of absolute
values. Points are tried in that order up to a limit, so the result need not be the smallest of all.
If the claim divides, a point is first multiplied by what makes every division exact.

`run_on_integers` is for a claim that holds on symbols. Those see only the group's operations, so a
claim that asks for a type, an identity or a text can hold on them and still be false. These runs
are a sample: they can refute, and prove nothing.
"""

from __future__ import annotations

import numbers
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext
from fractions import Fraction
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
from ordgroups._support.lazy import numpy
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError, silenced
from ordgroups.groups.lex import Lex
from ordgroups.groups.numbers import RR, ZZ
from ordgroups.symbolic.guards import truth_value, with_example
from ordgroups.symbolic.solver.splitting import FeasibleRegion
from ordgroups.symbolic.solver.symbolic_runs import RunAtPoint
from ordgroups.symbolic.user_function import UserFunction
from ordgroups.symbolic.writing.linear_forms import point_text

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


def _smallest_points(n: int, most: int, below: IntegerPoint | None) -> Iterator[IntegerPoint]:
    """Yield at most `most` points by ascending norm, all smaller than `below` if it is given."""
    norms = range(most if below is None else min(most, l1_norm(below)))
    return islice((point for norm in norms for point in _points_of_norm(n, norm)), most)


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


def fails_at(claim: UserFunction[object], point: IntegerPoint) -> bool:
    """Say whether the integers of the point satisfy `given` and make the claim false.

    A claim that could round on an `int`, as it does in `a / 3`, gets the same integers in `RR`.
    One that needs an attribute such as `a.group` cannot run on an `int`. It gets elements that
    act as those integers: first of `Lex(ZZ)`, and then symbols that compare as the point does.
    """
    values = _convert_point(RR, point) if claim.may_round else point
    try:
        return claim.meets_given(values) and not truth_value(claim.call(values), "The claim")
    except AttributeError:
        wrapped_outcome = _outcome(claim, _convert_point(_wrapped_integer, point))
        return wrapped_outcome is False or _returns_false(RunAtPoint(claim, point))


# Testing a claim that holds on symbols.


def sample_points(n: int, example_lists: Iterable[Sequence[IntegerPoint]]) -> list[IntegerPoint]:
    """Choose the points at which to run a claim that holds on symbols, smallest first.

    They are zero, some points near it, and evenly spaced members of each list of examples.
    """
    points = list(_smallest_points(n, _SAMPLES_NEAR_ZERO, below=None))
    for examples in example_lists:
        taken = min(len(examples), _SAMPLES_PER_LIST)
        points += [examples[k * len(examples) // taken] for k in range(taken)]
    return sorted(dict.fromkeys(points), key=l1_norm)


class SampleResult(NamedTuple):
    """What the runs on integers found. With the defaults, the claim held in each.

    Attributes:
        failure: A point at which the claim is false, or `None`.
        uncovered: A clause about the first inconclusive run, if there was one and no failure. It
            follows the words "does not cover".
    """

    failure: IntegerPoint | None = None
    uncovered: tuple[str, ...] = ()


def run_on_integers(claim: UserFunction[object], points: Sequence[IntegerPoint]) -> SampleResult:
    """Run the claim at each point in turn, until it fails. A failure must recur on a second run.

    The points are first scaled so that every division is exact. That leaves each on its path.
    """
    points = [tuple(claim.common_denominator * x for x in point) for point in points]
    uncovered: tuple[str, ...] = ()
    # A warning would be about values that the user never chose.
    with silenced(), numpy.errstate(all="ignore") if "numpy" in sys.modules else nullcontext():
        for point in points:
            result = _run_at(claim, point)
            if result.failure is None:
                uncovered = uncovered or result.uncovered
            elif result == _run_at(claim, point):
                return result
            else:
                raise InputError(
                    "The claim did not repeat itself: it failed at "
                    f"{point_text(point, claim.names)}, and then held there. Let it depend on its "
                    "arguments alone."
                )
    return SampleResult(uncovered=uncovered)


def _run_at(claim: UserFunction[object], point: IntegerPoint) -> SampleResult:
    """Run the claim at one point.

    Plain integers decide, with two exceptions. A failure that may be due to rounding is judged in
    `RR`. After an error the claim is run on wrapped integers. If an `assert` fails on those, that
    is raised. If the first error was an `AttributeError`, the second run decides.
    """
    outcome = _outcome(claim, point)
    if outcome is False and claim.may_round:
        return _run_without_rounding(claim, point)
    if isinstance(outcome, OverflowError) and _is_spoilt_by_float_division(claim, point):
        return SampleResult()
    if isinstance(outcome, Exception):
        wrapped_outcome = _outcome(claim, _convert_point(_wrapped_integer, point))
        if isinstance(wrapped_outcome, AssertionError):
            raise with_example(wrapped_outcome, claim.names, point)
        if isinstance(outcome, AttributeError):
            outcome = wrapped_outcome
    if isinstance(outcome, Exception):
        return _inconclusive(claim, point, f"raises {short(outcome)}")
    return SampleResult() if outcome else SampleResult(failure=point)


def _run_without_rounding(claim: UserFunction[object], point: IntegerPoint) -> SampleResult:
    """Judge a failure on plain integers by the same values in `RR`, where nothing rounds."""
    outcome = _outcome(claim, _convert_point(RR, point))
    if outcome is False:
        return SampleResult(failure=point)
    # A division of integers gives a float, and to sympy 1.0 does not equal 1.
    if outcome is True and (claim.uses_sympy_numbers or _is_spoilt_by_float_division(claim, point)):
        return SampleResult()
    return _inconclusive(claim, point, "fails, perhaps by rounding")


def _inconclusive(claim: UserFunction[object], point: IntegerPoint, event: str) -> SampleResult:
    """Report a run that neither confirms the claim nor refutes it."""
    clause = f"a run on integers at {point_text(point, claim.names)}, which {event}"
    return SampleResult(uncovered=(clause,))


def _outcome(claim: UserFunction[object], values: Sequence[object]) -> bool | Exception:
    """Say whether the hypothesis implies the claim at these values, or return the error raised."""
    try:
        return not claim.meets_given(values) or truth_value(claim.call(values), "The claim")
    except Exception as error:
        return error


def _wrapped_integer(n: int) -> object:
    """Make an element that acts as the integer, and unlike an `int` has `.group`."""
    return Lex(ZZ)((n,))


def _convert_point(convert: Callable[[int], object], point: IntegerPoint) -> list[object]:
    """Convert each coordinate. Equal ones become one object, as they may be in any group."""
    elements = {x: convert(x) for x in point}
    return [elements[x] for x in point]


def _is_spoilt_by_float_division(claim: UserFunction[object], point: IntegerPoint) -> bool:
    """Say whether the claim holds at the point if `/` is exact, and not if it gives a float.

    Python's `int / int` is a float, so a true claim can fail on large integers. The two kinds of
    integer tried here differ only in whether `/` rounds, so that is then the only cause.
    """
    return (
        _outcome(claim, _convert_point(ExactInteger, point)) is True
        and _outcome(claim, _convert_point(RoundingInteger, point)) is not True
    )


def _keeping_type(operation: Callable[..., object]) -> Callable[..., object]:
    """Wrap an operator of `int`, so that an integer result has the class of the operand."""

    def method(self: int, *others: object) -> object:
        result = operation(self, *others)
        return type(self)(result) if isinstance(result, int) else result

    return method


class RoundingInteger(int):
    """An `int` whose sums, differences and multiples keep its class. Its `/` gives a float."""


for _name in ("add", "radd", "sub", "rsub", "mul", "rmul", "neg", "pos", "abs"):
    setattr(RoundingInteger, f"__{_name}__", _keeping_type(getattr(int, f"__{_name}__")))


class ExactInteger(RoundingInteger):
    """The same, but its `/` gives another of its class, or a `Fraction`."""

    def __truediv__(self, divisor: object) -> ExactInteger | Fraction:  # type: ignore[override]
        if not isinstance(divisor, numbers.Rational):
            return NotImplemented
        quotient = Fraction(int(self) * int(divisor.denominator), int(divisor.numerator))
        return ExactInteger(quotient) if quotient.denominator == 1 else quotient
