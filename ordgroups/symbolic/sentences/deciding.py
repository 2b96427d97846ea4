"""Decide a sentence in one group: look for a path on which it fails, then try it on elements."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from ordgroups._support.frozen import FrozenDict
from ordgroups._support.progress import Advance, no_progress
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError, VerificationError, silenced, warn
from ordgroups.groups.conversion import require_group
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.symbolic.cases_and_verdicts import Verdict
from ordgroups.symbolic.counterexamples import SampleResult, sample_points
from ordgroups.symbolic.guards import ESCAPE_CURE, describe_escapes, truth_value, with_example
from ordgroups.symbolic.sentences.paths import Explorer
from ordgroups.symbolic.sentences.terms import SentenceTerm
from ordgroups.symbolic.sentences.translation import coordinate_groups, element_at
from ordgroups.symbolic.user_function import UserFunction
from ordgroups.symbolic.writing.linear_forms import point_text

Values = tuple[Any, ...]  # An element of the group for each symbol of the claim.

_PATHS_SAMPLED = 24
_QUANTIFIED_SAMPLES = 6  # Each of these takes a call of z3.
_EXTRA_SHARE = 0.05  # Of the budget, for a sample and for making a counterexample small.


class _Counterexample(BaseException):
    """Ends the search at the first path on which the claim fails."""


def prove_over(
    G: OrderedAbelianGroup[Any],
    function: UserFunction[object],
    max_cases: int,
    advance: Advance,
) -> GroupVerdict:
    """Decide a claim in the group G. See `prove`."""
    require_group(G, "over")
    coordinate_groups(G)  # A wrong group is reported before a missing z3 is.
    explorer = Explorer(G, max_cases, advance)
    samples: list[Values] = []
    uncovered: tuple[str, ...] = ()
    try:
        failure = _search(explorer, function, samples)
    except UndecidedError:  # There is no answer, but a small point may still refute the claim.
        if (failure := _try_samples(explorer, function, samples).failure) is None:
            raise
    else:
        if failure is None:
            uncovered = describe_escapes(explorer.escapes)
            failure, inconclusive = _try_samples(explorer, function, samples)
            uncovered = uncovered + inconclusive if failure is None else ()
        elif not _fails_at(explorer, function, failure):
            raise InputError(
                f"The claim fails on symbols, but holds on the elements {short(failure)}, "
                "which take the same way. Let it depend on +, - and comparisons alone."
            )
        elif explorer.has_quantifiers:  # No element stood in for a bound variable in that check.
            uncovered = describe_escapes(explorer.escapes)
    if uncovered:
        warn(f"The verdict does not cover {', or '.join(uncovered)}. {ESCAPE_CURE}")
    return GroupVerdict(function.for_replay(), explorer, max_cases, failure, samples, uncovered)


def _search(
    explorer: Explorer, function: UserFunction[object], samples: list[Values]
) -> Values | None:
    """Find values at which the claim fails, if there are any. Add an example of some paths."""
    is_met = False

    def follow(symbols: list[SentenceTerm]) -> bool:
        nonlocal is_met
        if function.meets_given(symbols):
            if not is_met and (point := explorer.example()) is not None:
                is_met = True
                samples.append(point)
            holds = truth_value(function.call(symbols), "The claim")
            explorer.check_end_of_run()
            if not holds and (point := explorer.example()) is not None:
                raise _Counterexample(_smaller(explorer) or point)
        if len(samples) < _PATHS_SAMPLED and (point := explorer.rough_example()) is not None:
            samples.append(point)
        return True

    try:
        explorer.explore(follow, function.names)
    except _Counterexample as found:
        values: Values = found.args[0]
        return values
    if not is_met:
        raise InputError(
            f"No elements of {explorer.translation.group} meet given, so there is nothing to "
            "prove. To prove that none do, make `not given(…)` the claim."
        )
    return None


def _smaller(explorer: Explorer) -> Values | None:
    """Look for an example of the present path with small integer coordinates."""
    explorer.smt.renew_budget(_EXTRA_SHARE)
    with suppress(UndecidedError):
        return next(filter(None, map(explorer.example, (0, 1, 2, 5))), None)
    return None


def _fails_at(explorer: Explorer, function: UserFunction[object], values: Values) -> bool:
    """Say whether some elements meet `given` and make the claim false. z3 does the quantifiers.

    Real elements round beside a float, `maximum` may hand them a bare tuple, and an `int` has no
    `.group`. In those cases they are replaced by constant terms.
    """
    explorer.smt.renew_budget()
    if not explorer.has_literals:
        with suppress(AttributeError):
            return _is_refuted(explorer, function, values)
    terms = [explorer.group(a) for a in values]
    return _is_refuted(explorer, function, [terms[values.index(a)] for a in values])


def _is_refuted(explorer: Explorer, function: UserFunction[object], values: Sequence[Any]) -> bool:
    def follow(_: object) -> bool:
        fails = function.meets_given(values) and not truth_value(function.call(values), "The claim")
        if fails and explorer.example() is not None:
            raise _Counterexample
        return True

    try:
        explorer.explore(follow, names=())
    except _Counterexample:
        return True
    return False


def _try_samples(
    explorer: Explorer, function: UserFunction[object], examples: list[Values]
) -> SampleResult:
    """Run the claim on real elements, which show what symbols cannot: types and identities."""
    G, n = explorer.translation.group, len(function.names)
    small = map(iter, sample_points(n * len(explorer.translation.is_integer), []))
    near_zero = [tuple(element_at(G, point) for _ in range(n)) for point in small]
    most = _QUANTIFIED_SAMPLES // 2 if explorer.has_quantifiers else None
    uncovered: tuple[str, ...] = ()
    for point in dict.fromkeys([*islice(near_zero, most), *islice(examples, most)]):
        values = tuple(point[point.index(a)] for a in point)  # Equal elements are one object.
        try:
            with silenced():
                if _fails_at(explorer, function, values):
                    return SampleResult(failure=values)
        except UndecidedError:
            break
        except AssertionError as error:
            raise with_example(error, function.names, values) from None
        except Exception as error:
            where = point_text(values, function.names)
            uncovered = uncovered or (f"a run at {where}, which raises {short(error)}",)
    return SampleResult(uncovered=uncovered)


class GroupVerdict(Verdict):
    """The verdict on a sentence in one group. It rests on z3, and has no certificate."""

    def __init__(
        self,
        claim: UserFunction[object],
        explorer: Explorer,
        max_cases: int,
        failure: Values | None,
        samples: list[Values],
        uncovered: tuple[str, ...],
    ) -> None:
        super().__init__(claim, (), None, uncovered)
        self._group, self._max_cases = explorer.translation.group, max_cases
        self._failure, self._samples = failure, samples
        self._has_literals = explorer.has_literals

    def __bool__(self) -> bool:
        return self._failure is None

    @property
    def counterexample(self) -> dict[str, Any] | None:
        """Elements of the group at which the claim fails, or `None` if it holds."""
        return None if self._failure is None else FrozenDict(zip(self._names, self._failure))

    @property
    def proof(self) -> None:
        """`None`, since z3 gives no certificate."""
        return None

    def verify(self) -> bool:
        """Run the claim at the counterexample, or on a sample. Raise if it contradicts us."""
        if self._claim is None:
            raise VerificationError(
                "A verdict from a pickle has lost its claim, and z3 left no certificate. Call "
                "prove again."
            )
        explorer = Explorer(self._group, self._max_cases, no_progress)
        explorer.has_literals = self._has_literals
        if self._failure is None:
            if (found := _try_samples(explorer, self._claim, self._samples).failure) is not None:
                raise VerificationError(f"The claim fails at {point_text(found, self._names)}.")
        elif not _fails_at(explorer, self._claim, self._failure):
            where = point_text(self._failure, self._names)
            raise VerificationError(f"The claim does not fail at {where}.")
        return True

    def __repr__(self) -> str:
        where = f" at {point_text(self._failure, self._names)}" if self._failure else ""
        decided = f"in {self._group}{where}, as z3 decided"
        if uncovered := ", or ".join(self._uncovered):
            return f"{bool(self)} on symbols {decided}, but not covering {uncovered}"
        return f"{bool(self)} {decided}"
