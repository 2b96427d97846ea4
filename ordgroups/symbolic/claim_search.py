"""Search for a path on which a claim fails, in the better of two ways to treat its maxima.

A defined unknown is usually far better than a fork. But it is split afresh for each comparison, so
a claim that forks often in any case, as when it sorts distances, does better to branch at each
maximum once. No test tells the two kinds apart beforehand. So a search with unknowns that finds
many cases takes turns with one that branches, and the first to finish decides. Turns are counted
in steps, not in time, so the result is always the same.
"""

from __future__ import annotations

from collections.abc import Iterator

from ordgroups._support.progress import Advance
from ordgroups.errors import UndecidedError
from ordgroups.symbolic.execution_tree import PathEnd
from ordgroups.symbolic.path_search import MaximumRule, PathSearch, TooManySplits
from ordgroups.symbolic.regions import FeasibleRegion
from ordgroups.symbolic.user_function import UserFunction, truth_value

_HEAD_START = 8  # Cases that the search with unknowns may find before the other begins.
_RUNS_PER_STEP = 3  # Runs that branch, for each of the other search's `nonlinear_steps`.


class ClaimSearch:
    """A search that can be paused between runs, and ends at the first case that fails.

    Attributes:
        paths: The search through the paths.
        failing: The region of a path on which the claim is false, or `None` if none was found.
    """

    def __init__(self, paths: PathSearch[object]) -> None:
        self.paths = paths
        self.failing: FeasibleRegion | None = None
        self._runs: Iterator[list[object]] = paths.runs()

    def run(self) -> bool:
        """Make one more run, and say whether the search is over."""
        returned = next(self._runs, None)
        if returned and not truth_value(returned[0], "The claim"):
            self.failing = self.paths.region
        return returned is None or self.failing is not None


def finished_search(claim: UserFunction[object], max_cases: int, advance: Advance) -> ClaimSearch:
    """Return a search that has found a failing case, or has been through all the paths."""
    defining = ClaimSearch(PathSearch(claim, max_cases, advance, MaximumRule.DEFINED))
    branching = ClaimSearch(PathSearch(claim, max_cases, advance, MaximumRule.COMPARED))
    gave_up: UndecidedError | None = None  # What ended the search that branches.
    steps = 0
    try:
        while not defining.run():
            new_steps, steps = (
                defining.paths.nonlinear_steps - steps,
                defining.paths.nonlinear_steps,
            )
            if (
                new_steps
                and not gave_up
                and len(defining.paths.examples[PathEnd.CASE]) > _HEAD_START
            ):
                try:
                    if any(branching.run() for _ in range(_RUNS_PER_STEP * new_steps)):
                        return branching
                except UndecidedError as error:
                    gave_up = error
        return defining
    except TooManySplits:
        if gave_up:
            raise gave_up from None
    while not branching.run():
        pass
    return branching
