"""Symbolic execution: run the function once for each feasible path, depth first.

A Python call cannot be copied at a comparison. So each run starts from the beginning, replays the
answers of the run before up to the latest fork with an untried answer, and takes that answer.

From there on the run keeps an integer point that satisfies its path condition, and answers as that
point does. This answer is plainly feasible. The simplex method then examines the other one. Either
it finds a Farkas certificate, and the comparison is forced, or it finds a point, and the
comparison is a fork that a later run comes back to.

A maximum can be a defined unknown, and no fork. The point then has a value for it too, and the
other answer of a comparison is examined by `splitting`.
"""

from __future__ import annotations

from collections.abc import Iterator
from enum import Enum
from itertools import islice
from typing import Generic, NamedTuple

from ordgroups._linear.inequalities import Inequality, IntegerPoint, LinearForm
from ordgroups._linear.simplex import holds_throughout
from ordgroups._support import limits
from ordgroups._support.progress import Advance
from ordgroups.errors import InputError, UndecidedError
from ordgroups.symbolic.execution_tree import (
    ComparisonNode,
    Definition,
    Lemmas,
    PathEnd,
    Split,
    TreeNode,
)
from ordgroups.symbolic.guards import limit_error, truth_value
from ordgroups.symbolic.solver.splitting import FeasibleRegion, whole_space
from ordgroups.symbolic.solver.symbolic_runs import SymbolicRun
from ordgroups.symbolic.user_function import UserFunction, V

_NOT_DETERMINISTIC = (
    "The function did not repeat itself: on the same answers it went another way. Let it depend on "
    "its arguments alone, and make any random generator inside it, with a seed."
)
_DEDUCTIONS_KEPT = 12  # For each conclusion. Only the latest, since each is tried in turn.
_HEAD_START = 8  # Cases that the search with unknowns may find before the other begins.
_RUNS_PER_STEP = 3  # Runs that branch, for each of the other search's `nonlinear_steps`.

_Decision = tuple[LinearForm, bool]  # A form, and whether it was taken to be positive.


class MaximumRule(Enum):
    """How a search treats `abs`, `maximum` and `minimum`."""

    DEFINED = "each is a new unknown"
    COMPARED = "each is found by comparing, once in a run"
    BUILT_IN = "they are Python's own"


class TooManyCases(UndecidedError):
    """The search has passed `max_cases`."""


class TooManySplits(UndecidedError):
    """The cases of the defined unknowns have passed `max_cases`."""


class _OpenFork(NamedTuple):
    """The answer at a fork that no run has taken yet."""

    depth: int  # How many steps come before it, the forced ones included.
    decision: _Decision
    region: FeasibleRegion  # The solutions of the path condition, with this answer.


class _Deduction(NamedTuple):
    """A forced comparison, whose certificate serves on every path that assumes the premises."""

    premises: frozenset[Inequality]
    node: ComparisonNode


class PathSearch(Generic[V]):
    """The search through all paths. Iterate once, for the value and the region of each case.

    Attributes:
        function: What is run.
        maxima: How maxima are treated.
        region: The solutions of the current path condition. It lists only the answers at forks,
            since the forced ones follow from them.
        steps: Every answer and definition on the current path, for the next run to replay.
        nonlinear_steps: The splits, and the comparisons that may have needed one. They measure
            the work that the unknowns have cost.
        tree: The execution tree so far.
        examples: A point on each finished path, by how the path ended.
        failing: The region of the path at which `runs_until_false` stopped, if one failed.
    """

    def __init__(
        self, function: UserFunction[V], max_cases: int, advance: Advance, maxima: MaximumRule
    ) -> None:
        self.function, self._max_cases, self._advance = function, max_cases, advance
        self.maxima, self.nonlinear_steps, self._splits = maxima, 0, 0
        self.region = whole_space(len(function.names))
        self.steps: list[_Decision | Definition] = []
        self.tree: list[TreeNode] = []
        self.examples: dict[PathEnd, list[IntegerPoint]] = {end: [] for end in PathEnd}
        self.failing: FeasibleRegion | None = None
        self._assumed: set[Inequality] = set()  # The inequalities of `region`, as a set.
        self._open_forks: list[_OpenFork] = []
        # `form > 0` and its negation, made once for each form and shared by all paths.
        self._alternatives: dict[LinearForm, tuple[Inequality, Inequality]] = {}
        self._deductions: dict[Inequality, list[_Deduction]] = {}  # By conclusion, newest first.

    def __iter__(self) -> Iterator[tuple[V, FeasibleRegion]]:
        return ((returned[0], self.region) for returned in self._runs() if returned)

    def runs_until_false(self) -> Iterator[None]:
        """Run a claim, and pause after each path. Stop at the first case in which it fails."""
        for returned in self._runs():
            if returned and not truth_value(returned[0], "The claim"):
                self.failing = self.region
                return
            yield

    def _runs(self) -> Iterator[list[V]]:
        """Run each path in turn. Yield `[value]`, or `[]` if `given` excludes it."""
        while True:
            returned = _RunInSearch(self).execute()
            self._record_end(PathEnd.CASE if returned else PathEnd.EXCLUDED)
            yield returned
            if not self._open_forks:
                break
            self._backtrack()
        if not self.examples[PathEnd.CASE]:
            raise InputError(
                "No elements of any ordered group meet given, so there is nothing to prove. "
                "To prove that its conditions contradict each other, make their negation the "
                "claim, as in prove(lambda a, b: not (a < b and b < a))."
            )

    def _record_end(self, end: PathEnd) -> None:
        """Add a leaf to the tree, and raise if there are too many of its kind."""
        self.tree.append(end)
        self.examples[end].append(self.region.example)
        self._advance(1)
        # A path that `given` excludes is no case, but such paths need a limit too.
        is_case = end is PathEnd.CASE
        most = self._max_cases if is_case else max(self._max_cases, limits.EXCLUDED_RUNS)
        if len(self.examples[end]) > most:
            raise TooManyCases(
                f"{'There are' if is_case else 'given rules out'} more than {most:,} cases. "
                "Raise max_cases=, use fewer symbols, or put them in order with given=."
            )

    def _backtrack(self) -> None:
        """Go back to the latest open fork, so that the next run takes its other answer."""
        depth, decision, self.region = self._open_forks.pop()
        self.steps[depth:] = [decision]
        self._assumed = set(self.region.inequalities)

    def decide(self, form: LinearForm) -> bool:
        """Say whether the form is positive at the current point, and record the comparison."""
        if (alternatives := self._alternatives.get(form)) is None:
            positive = Inequality(form, True)
            alternatives = self._alternatives[form] = positive, positive.negation()
        answer = alternatives[0].holds_at(self.region.point)
        taken, other = alternatives if answer else alternatives[::-1]
        node = self._recall(taken) or self._force_or_fork(taken, other, (form, not answer))
        self.tree.append(node)
        self.steps.append((form, answer))
        return answer

    def is_forced(self, form: LinearForm) -> bool:
        """Say whether the linear part of the path condition settles if the form is positive."""
        cone = self.region.cone
        if not cone.inequalities or len(form) > len(cone.point):
            return False
        positive = Inequality(form, True)
        answer = positive if positive.holds_at(cone.point) else positive.negation()
        return holds_throughout(answer, cone)

    def define(self, definition: Definition) -> None:
        """Record a new unknown."""
        self.region = self.region.define(definition)
        self.tree.append(definition)
        self.steps.append(definition)

    def _recall(self, conclusion: Inequality) -> ComparisonNode | None:
        """Find an earlier certificate that forces this answer here too, if there is one."""
        for premises, node in self._deductions.get(conclusion, ()):
            if premises <= self._assumed:
                return node
        return None

    def _remember(self, node: ComparisonNode, premises: frozenset[Inequality]) -> None:
        deductions = self._deductions.setdefault(node.inequality, [])
        deductions.insert(0, _Deduction(premises, node))
        del deductions[_DEDUCTIONS_KEPT:]

    def _count_split(self) -> None:
        self._splits += 1
        self.nonlinear_steps += 1
        if self._splits > self._max_cases:
            raise TooManySplits(f"The maxima have more than {self._max_cases:,} cases.")

    def _force_or_fork(
        self, taken: Inequality, other: Inequality, other_decision: _Decision
    ) -> ComparisonNode:
        """Prove the other answer impossible, or else save it for later."""
        if self.region.nonlinear or len(other.form) > len(self.function.names):
            self.nonlinear_steps += 1
        outcome = self.region.intersect(other, self._count_split)
        if not isinstance(outcome, FeasibleRegion):
            node = ComparisonNode(taken, certificate=outcome)
            if not isinstance(outcome, Split | Lemmas):
                self._remember(node, frozenset(used for _, used in outcome) - {other})
            return node
        self._open_forks.append(_OpenFork(len(self.steps), other_decision, outcome))
        smaller = self.region.intersect(taken)
        assert isinstance(smaller, FeasibleRegion)  # The current point lies in it.
        self.region = smaller
        self._assumed.add(taken)
        return ComparisonNode(taken, certificate=None)


class _RunInSearch(SymbolicRun[V]):
    """The run of one path. It replays the search's steps, and then asks it for new ones."""

    def __init__(self, search: PathSearch[V]) -> None:
        super().__init__(search.function, defines_maxima=search.maxima is not MaximumRule.BUILT_IN)
        self._search = search
        self._to_replay = search.steps[::-1]  # The next one is last.

    def _decide(self, form: LinearForm) -> bool:
        if self._to_replay:
            step = self._to_replay.pop()
            if isinstance(step, Definition) or step[0] != form:
                self._abort(InputError(_NOT_DETERMINISTIC))
            return step[1]
        if len(self._search.region.inequalities) > limits.UNDETERMINED_COMPARISONS:
            self._abort(
                limit_error(
                    f"{limits.UNDETERMINED_COMPARISONS:,} comparisons that could go either way"
                )
            )
        try:
            return self._search.decide(form)
        except TooManySplits as error:
            self._abort(error)
        except (RecursionError, MemoryError):  # The tree may be half written, so do not go on.
            self._abort(limit_error("Python's recursion depth or memory"))

    def _define(self, definition: Definition, comparison: LinearForm | None) -> bool:
        if self._search.maxima is not MaximumRule.DEFINED:
            return False
        if self._to_replay:
            if not isinstance(self._to_replay[-1], Definition):
                return False  # The run before compared here. `_decide` checks that it did.
            if self._to_replay.pop() != definition:
                self._abort(InputError(_NOT_DETERMINISTIC))
        elif comparison is not None and self._search.is_forced(comparison):
            return False
        else:
            self._search.define(definition)
        return True

    def _finish(self) -> tuple[tuple[Inequality, ...], IntegerPoint]:
        if self._to_replay:  # The function stopped short of a comparison that it made before.
            self._fatal_error = self._fatal_error or InputError(_NOT_DETERMINISTIC)
        return self._search.region.inequalities, self._search.region.example


def finished_search(
    claim: UserFunction[object], max_cases: int, advance: Advance
) -> PathSearch[object]:
    """Search until a case fails or all paths are run, in the better of two ways to treat maxima.

    A defined unknown is usually far better than a fork. But it is split afresh for each comparison,
    so a claim that forks often in any case, as when it sorts distances, does better to branch at
    each maximum once. No test tells the two kinds apart beforehand. So a search with unknowns that
    finds many cases takes turns with one that branches, and the first to finish is returned. Turns
    are counted in steps, not in time, so the result is always the same.
    """
    defining = PathSearch(claim, max_cases, advance, MaximumRule.DEFINED)
    branching = PathSearch(claim, max_cases, advance, MaximumRule.COMPARED)
    branching_runs = branching.runs_until_false()
    gave_up: UndecidedError | None = None  # What ended the search that branches.
    steps = 0
    try:
        for _ in defining.runs_until_false():
            turn = _RUNS_PER_STEP * (defining.nonlinear_steps - steps)
            steps = defining.nonlinear_steps
            if not gave_up and len(defining.examples[PathEnd.CASE]) > _HEAD_START:
                try:
                    if len(list(islice(branching_runs, turn))) < turn:
                        return branching
                except UndecidedError as error:
                    gave_up = error
        return defining
    except TooManySplits:
        if gave_up:
            raise gave_up from None
    for _ in branching_runs:
        pass
    return branching
