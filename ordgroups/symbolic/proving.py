"""The entry points: `cases` lists the paths through a function, and `prove` decides a claim."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from typing import Any

from ordgroups._linear.inequalities import scaled
from ordgroups._support.progress import progress_bar
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError, warn
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.symbolic.cases_and_verdicts import Case, Cases, Verdict
from ordgroups.symbolic.counterexamples import (
    Counterexample,
    find_counterexample,
    run_on_integers,
    sample_points,
)
from ordgroups.symbolic.guards import ESCAPE_CURE, describe_escapes
from ordgroups.symbolic.sentences.deciding import prove_over
from ordgroups.symbolic.solver.path_search import (
    MaximumRule,
    PathSearch,
    TooManyCases,
    finished_search,
)
from ordgroups.symbolic.user_function import UserFunction, V

_USE_MAXIMUM = (
    "Python's max and min make a case for each outcome. In their place use maximum and minimum, "
    "from ordgroups.symbolic, which are split only where the proof needs it."
)


def cases(
    function: Callable[..., V],
    given: Callable[..., object] | None = None,
    *,
    symbols: object = None,
    max_cases: int = 100_000,
    progress: bool = False,
) -> Cases[V]:
    """List what a function returns on symbols, and under which conditions.

    This is symbolic execution: where a comparison could go either way, both ways are run. The
    function is called once for each case. Their number can grow as fast as the number of orderings
    of the values that it compares. If a symbol goes into sympy or into text, an `InputWarning` and
    the result say that the cases do not cover what depends on that.

    Args:
        function: Ordinary Python that adds, subtracts and compares its arguments, and multiplies
            or divides them by rationals. Each parameter without a default gets a symbol.
        given: A function of the same symbols that says which values count.
        symbols: Names such as `"a b c"` or `"x:4"`, or a count, for a function that takes `*args`.
        max_cases: How many cases to allow.
        progress: Show a bar on standard error.

    Returns:
        A `Cases`, which is a sequence with one `Case` for each path through the function.

    Raises:
        TypeError: An element is hashed, multiplied by another, or mixed with a nonzero number.
        InputError: Nothing meets `given`, or the function does not repeat itself.
        UndecidedError: There are too many cases, or a run keeps comparing.
        Exception: Whatever the function raises, with integers that cause it in `.example`.

    >>> cases(lambda a, b: max(a, b) - min(a, b), given=lambda a, b: a != b)
    Conditions  Value
    b < a       a - b
    a < b       b - a
    """
    user_function = UserFunction(function, given, symbols)
    names = user_function.names
    with progress_bar(progress, "Cases", "runs") as advance:
        search = PathSearch(
            user_function, _read_max_cases(max_cases), advance, MaximumRule.BUILT_IN
        )
        found = [
            Case(
                names,
                region.inequalities,
                scaled(region.example, user_function.common_denominator),
                value,
            )
            for value, region in search
        ]
    # At each fork the strict answer is listed first, so that ties tend to come last.
    found.sort(key=lambda case: [not inequality.strict for inequality in case._path_condition])
    if uncovered := describe_escapes(user_function.escapes):
        warn(f"The cases do not cover {', or '.join(uncovered)}. {ESCAPE_CURE}")
    return Cases(names, found, tuple(search.tree), uncovered, user_function.uses_divisible_hull)


def prove(
    claim: Callable[..., object],
    given: Callable[..., object] | None = None,
    *,
    over: OrderedAbelianGroup[Any] | None = None,
    symbols: object = None,
    max_cases: int = 100_000,
    progress: bool = False,
) -> Verdict:
    """Prove a claim for every ordered Abelian group, or for the one group `over`, or refute it.

    The docstring of `ordgroups.symbolic` says why running the claim on symbols is a proof.

    Each comparison that can go either way makes a case, as in `cases`, and so do those inside
    Python's `max` and `min`. But `abs`, `maximum` and `minimum` stand for new unknowns, which are
    split only where the proof needs it. The search stops at the first case that fails.

    A claim that holds on symbols is run again on a few integers, and is false if it fails there. If
    a symbol goes into sympy or into text, an `InputWarning` and the verdict say that the proof does
    not cover that. If the claim divides, it is about the divisible hull, and the verdict says so.

    With `over`, the claim may also use `exists`, `forall` and constants of that group, and over
    `ZZ` it may use `//` and `%` by a positive integer. z3 then decides it, and leaves no proof.

    Args:
        claim: A function that returns `True` or `False`. It may do all that one for `cases` may.
        given: A function of the same symbols: the hypothesis.
        over: `ZZ`, `QQ`, `RR` or a `Lex` of those. It needs the extra `smt`.
        symbols: Names such as `"a b c"` or `"x:4"`, or a count, for a claim that takes `*args`.
        max_cases: How many cases to allow. With `over` it also scales the steps of z3.
        progress: Show a bar on standard error.

    Returns:
        A `Verdict`, which is true if the claim is proved, and otherwise has a `.counterexample`.

    Raises:
        TypeError: An element is hashed, multiplied by another, or mixed with a number that the
            group may lack. Or a bound variable is used outside its quantifier.
        InputError: Nothing meets `given`, the claim gives no truth value or does not repeat
            itself, or `over` is another group.
        UndecidedError: There are too many cases, a run keeps comparing, or z3 gives up.
        Exception: Whatever the claim raises, with integers that cause it in `.example`.

    >>> prove(lambda a, b: abs(a + b) <= abs(a) + abs(b))
    True in every ordered Abelian group (1 case)
    >>> prove(lambda a, b: abs(a - b) <= abs(a) - abs(b))
    False at a = 0, b = -1
    """
    function = UserFunction(claim, given, symbols)
    with progress_bar(progress, "Proof", "runs") as advance:
        if over is not None:
            return prove_over(over, function, _read_max_cases(max_cases), advance)
        try:
            search = finished_search(function, _read_max_cases(max_cases), advance)
        except UndecidedError as error:  # There is no proof, but a small point may still refute it.
            if (counterexample := find_counterexample(function, None)) is not None:
                return Verdict(function, (), counterexample)
            if isinstance(error, TooManyCases):
                raise UndecidedError(f"{error} {_USE_MAXIMUM}") from None
            raise
    if search.failing is not None:
        return Verdict(function, (), find_counterexample(function, search.failing))
    # The claim holds on every path. Look for what symbols cannot see.
    points = sample_points(len(function.names), search.examples.values())
    sample = run_on_integers(function, points)
    if sample.failure is not None:
        return Verdict(function, (), Counterexample(sample.failure, path_condition=()))
    if uncovered := describe_escapes(function.escapes) + sample.uncovered:
        warn(f"The proof does not cover {', or '.join(uncovered)}. {ESCAPE_CURE}")
    divides = function.uses_divisible_hull
    return Verdict(function.for_replay(), tuple(search.tree), None, uncovered, divides)


def _read_max_cases(max_cases: object) -> int:
    if not isinstance(max_cases, numbers.Integral) or int(max_cases) < 1:
        raise InputError(f"max_cases is {short(max_cases)}. Pass a positive integer.")
    return int(max_cases)
