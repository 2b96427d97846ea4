"""Run a claim that holds on symbols again on integers, to catch what symbols cannot see.

Symbols see only the group's operations. A claim that asks for a type, an identity or a text can
hold on them and still be false. These runs are a sample: they can refute, and prove nothing.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from typing import NamedTuple

from ordgroups._linear.inequalities import IntegerPoint
from ordgroups._support.lazy import numpy
from ordgroups._support.text import short
from ordgroups.errors import InputError, silenced
from ordgroups.groups.lex import Lex
from ordgroups.groups.numbers import RR, ZZ
from ordgroups.symbolic.float_division import ExactInteger, RoundingInteger
from ordgroups.symbolic.printing import point_text
from ordgroups.symbolic.symbolic_runs import with_example
from ordgroups.symbolic.user_function import UserFunction, truth_value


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


def _is_spoilt_by_float_division(claim: UserFunction[object], point: IntegerPoint) -> bool:
    """Say whether the claim holds at the point if `/` is exact, and not if it gives a float."""
    return (
        _outcome(claim, _convert_point(ExactInteger, point)) is True
        and _outcome(claim, _convert_point(RoundingInteger, point)) is not True
    )


def _inconclusive(claim: UserFunction[object], point: IntegerPoint, event: str) -> SampleResult:
    """Report a run that neither confirms the claim nor refutes it."""
    clause = f"a run on integers at {point_text(point, claim.names)}, which {event}"
    return SampleResult(uncovered=(clause,))


def fails_exactly(claim: UserFunction[object], point: IntegerPoint) -> bool:
    """Say whether the point satisfies `given` and makes the claim false. Errors are not caught.

    A claim that could round on an `int`, as it does in `a / 3`, gets the same integers in `RR`.
    """
    values = _convert_point(RR, point) if claim.may_round else point
    return claim.meets_given(values) and not truth_value(claim.call(values), "The claim")


def fails_on_wrapped_integers(claim: UserFunction[object], point: IntegerPoint) -> bool:
    """Say whether the claim is false at the point in `Lex(ZZ)`. An error does not count."""
    return _outcome(claim, _convert_point(_wrapped_integer, point)) is False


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
