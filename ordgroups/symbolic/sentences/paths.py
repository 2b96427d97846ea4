"""Run a function along every path, and gather those on which it holds into a formula.

The paths make a binary tree. Each run follows the tree to a branch that is not finished, and goes
on from there. A branch is pruned if z3 finds that it contradicts the comparisons above it.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple, NoReturn

from ordgroups._support import limits
from ordgroups._support.progress import Advance
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.symbolic.guards import (
    AbortRun,
    BadReturnValue,
    Escape,
    limit_error,
    truth_value,
    with_example,
)
from ordgroups.symbolic.sentences.smt import Smt, Z3Formula
from ordgroups.symbolic.sentences.terms import Scope, ScopedForm, SentenceTerm, TermGroup
from ordgroups.symbolic.sentences.translation import AffineForm, Relation, Translation
from ordgroups.symbolic.user_function import UserFunction

_EXPLORER: ContextVar[Explorer | None] = ContextVar("explorer", default=None)


def exists(condition: Callable[..., object], *, symbols: object = None) -> bool:
    """Say whether some elements meet a condition, inside a claim of `prove(…, over=G)`.

    The answer is a plain truth value, so it works under `not`, in an `if`, and in `given`.

    Args:
        condition: A function that returns `True` or `False`. Each parameter without a default is
            bound, and ranges over G. It may use outer symbols, and further quantifiers.
        symbols: Names or a count, for a function that takes `*args`.

    Raises:
        InputError: No `prove` with `over=` is under way.

    >>> from ordgroups import QQ, ZZ
    >>> from ordgroups.symbolic import prove
    >>> def has_a_half(a):
    ...     return exists(lambda b: 2 * b == a)
    >>> prove(has_a_half, over=QQ), prove(has_a_half, over=ZZ).counterexample["a"] % 2
    (True in QQ, as z3 decided, 1)
    """
    return _has_instance("exists", condition, symbols, True)


def forall(condition: Callable[..., object], *, symbols: object = None) -> bool:
    """Say whether all elements meet a condition, inside a claim of `prove(…, over=G)`.

    Args:
        condition: A function that returns `True` or `False`, as for `exists`.
        symbols: Names or a count, for a function that takes `*args`.

    Raises:
        InputError: No `prove` with `over=` is under way.

    >>> from ordgroups import ZZ
    >>> from ordgroups.symbolic import prove
    >>> prove(lambda: exists(lambda u: u > 0 and forall(lambda a: a <= 0 or a >= u)), over=ZZ)
    True in ZZ, as z3 decided
    """
    return not _has_instance("forall", condition, symbols, False)


def _has_instance(name: str, condition: Any, symbols: object, wanted: bool) -> bool:
    """Say whether a condition has the wanted truth value for some elements."""
    if (explorer := _EXPLORER.get()) is None:
        raise BadReturnValue(
            f"{name} needs a group to range over. Use it inside a claim, and name the group, as "
            "in prove(claim, over=ZZ). Keep the claim in one thread."
        )
    return explorer.quantify(name, condition, symbols, wanted)


@dataclass
class _Node:
    """A point in the runs of a function: a question with its possible answers, or an end.

    `result` says when the function holds from here on. It is `None` until all below is finished.
    """

    question: Hashable = None
    literals: dict[bool, Z3Formula] = field(default_factory=dict)  # Each answer, as a formula.
    branches: dict[bool, _Node] = field(default_factory=dict)
    result: Z3Formula = None


class _Run(NamedTuple):
    """One call of a function. Its answers and conditions start from those of the run around it."""

    trail: list[_Node]
    answers: dict[Hashable, bool]
    comparisons: list[Z3Formula]
    quantified: list[Z3Formula]


class Explorer:
    """Runs a claim and the functions of its quantifiers, and answers their comparisons.

    Attributes:
        group: The group of the symbols.
        escapes: The ways in which a symbol has escaped so far.
        has_literals: Whether a constant was a float, a text or a bare tuple.
        has_quantifiers: Whether there was one.
    """

    def __init__(self, G: OrderedAbelianGroup[Any], max_cases: int, advance: Advance) -> None:
        self.smt = Smt(max_cases * limits.SMT_STEPS_PER_CASE)
        self.translation = Translation(G, self.smt)
        self.group = TermGroup(self.translation, self)
        self.escapes: set[Escape] = set()
        self.has_literals = self.has_quantifiers = False
        self._max_cases, self._advance = max_cases, advance
        self._runs = [_Run([], {}, [], [])]  # Those under way, the innermost last.
        self._outer: dict[str, AffineForm] = {}  # The symbols of the claim itself.
        self._cases = self._comparisons_left = 0
        self._fatal_error: Exception | None = None

    def explore(self, call: Callable[[list[SentenceTerm]], bool], names: Sequence[str]) -> None:
        """Run a claim along every path. `call` may ask for an `example` of its own path."""
        self._outer = {name: self.translation.variable(name, 0) for name in names}
        self._cases, self._fatal_error = 0, None
        token = _EXPLORER.set(self)
        try:
            self._formula(call, list(self._outer.values()))
        finally:
            _EXPLORER.reset(token)

    def example(self, bound: int | None = None) -> tuple[Any, ...] | None:
        """Find values of the claim's symbols that take the present path, or return `None`.

        With a bound, their coordinates must be integers of at most that size.
        """
        if self._fatal_error:
            raise self._fatal_error
        run, variables = self._runs[-1], list(self._outer.values())
        small = [] if bound is None else self.translation.are_small(variables, bound)
        if not (formulas := [*run.comparisons, *run.quantified, *small]):
            return (self.translation.group.zero,) * len(variables)
        return self._values_in(self.smt.model(formulas))

    def rough_example(self) -> tuple[Any, ...] | None:
        """Find such values quickly, by disregarding what the quantifiers answered."""
        self.smt.may_hold(self._runs[-1].comparisons)
        return self._values_in(self.smt.recent_model())

    def _values_in(self, model: Any) -> tuple[Any, ...] | None:
        if model is None:
            return None
        return tuple(self.translation.value_in(model, f) for f in self._outer.values())

    def _formula(
        self, call: Callable[[list[SentenceTerm]], bool], variables: list[AffineForm]
    ) -> Z3Formula:
        """Say when a function holds, as a formula or a `bool`, under the present conditions."""
        root, around = _Node(), self._runs[-1]
        while root.result is None:
            self._count_case()
            run = _Run([root], dict(around.answers), [*around.comparisons], [*around.quantified])
            scope = Scope(len(self._runs))
            self._runs.append(run)
            try:
                symbols = [SentenceTerm(self.group, ScopedForm(f, scope)) for f in variables]
                holds = self._outcome(lambda: call(symbols))  # noqa: B023
                self.check_end_of_run()
            finally:
                scope.is_open = False
                self._runs.pop()
            run.trail[-1].result = holds
            for node in reversed(run.trail[:-1]):
                if any(branch.result is None for branch in node.branches.values()):
                    break
                node.result, node.branches = self._joined(node), {}
        return root.result

    def check_end_of_run(self) -> None:
        """Refuse a run that ends where an earlier one asked more, as a cached function does."""
        if self._runs[-1].trail[-1].question is not None:
            self._refuse_change()

    def _count_case(self) -> None:
        self._advance(1)
        self._cases += 1
        self._comparisons_left = limits.COMPARISONS
        if self._cases > self._max_cases:
            self.refuse(
                UndecidedError(
                    f"The sentence has more than {self._max_cases:,} cases. Raise max_cases, or "
                    "write maximum and minimum in place of max and min."
                )
            )

    def _outcome(self, call: Callable[[], bool]) -> bool:
        """Make one run. An error ends the whole search, unless no elements can take its path."""
        holds = False
        try:
            holds = call()
        except AbortRun:
            pass
        except RecursionError:
            self._fatal_error = self._fatal_error or limit_error("Python's recursion depth")
        except (BadReturnValue, UndecidedError) as error:
            self.refuse(self._fatal_error or error)
        except Exception as error:
            try:
                if (point := self.example()) is not None:
                    raise with_example(error, tuple(self._outer), point) if point else error
            except Exception as reported:
                self.refuse(reported)
        if self._fatal_error:
            raise self._fatal_error
        return holds

    def _joined(self, node: _Node) -> Z3Formula:
        """Join the results of a node's branches, with as few copies of its question as can be."""
        z3, results = self.smt.z3, {answer: x.result for answer, x in node.branches.items()}
        if len(results) == 1 or results[True] is results[False]:
            return results.popitem()[1]
        for answer, result in results.items():
            other, otherwise = results[not answer], node.literals[not answer]
            if result is False:
                return otherwise if other is True else z3.And(otherwise, other)
            if result is True and other is not False:
                return z3.Or(node.literals[answer], other)
        return z3.If(node.literals[True], results[True], results[False])

    # What the function asks.

    def compare(self, relation: Relation, form: AffineForm) -> bool:
        """Say whether a form is positive, or zero, on the present path."""
        self._comparisons_left -= 1
        run, question = self._runs[-1], (relation, form)
        if self._comparisons_left < 0 and run.trail:
            self._abort(limit_error(f"{limits.COMPARISONS:,} comparisons"))
        if not form.terms:
            zero = self.translation.zero.constant
            return form.constant > zero if relation == "positive" else form.constant == zero
        if question not in run.answers:
            build = partial(self.translation.comparison, relation, form)
            run.answers[question] = self._answer(question, build, is_quantified=False)
        return run.answers[question]

    def quantify(self, name: str, condition: Any, symbols: object, wanted: bool) -> bool:
        """Say whether, on the present path, a condition has the wanted value for some elements."""
        self.has_quantifiers = True

        def build() -> Z3Formula:
            function, depth = UserFunction(condition, None, symbols), len(self._runs)
            variables = [self.translation.variable(x, depth) for x in function.names]
            place = f"The condition of {name}"
            body = self._formula(
                lambda x: truth_value(function.call(x), place) == wanted, variables
            )
            bound = [x for f in variables for x in self.translation.vector(f)]
            return self.smt.z3.Exists(bound, body) if bound and not isinstance(body, bool) else body

        return self._answer((name, getattr(condition, "__code__", None)), build, is_quantified=True)

    def _answer(
        self, question: Hashable, build: Callable[[], Z3Formula], is_quantified: bool
    ) -> bool:
        """Take the first branch of a question that is not finished, and note its condition."""
        run = self._runs[-1]
        node = run.trail[-1]
        if self._fatal_error:
            raise AbortRun
        if len(run.comparisons) + len(run.quantified) > limits.UNDETERMINED_COMPARISONS:
            self._abort(limit_error(f"{limits.UNDETERMINED_COMPARISONS:,} open comparisons"))
        if len(run.trail) > limits.DISTINCT_COMPARISONS:
            self._abort(limit_error(f"{limits.DISTINCT_COMPARISONS:,} different comparisons"))
        if node.question is None:
            try:
                self._branch(node, build(), is_quantified)
            except Exception as error:
                self.refuse(error)
            node.question = question
        elif node.question != question:
            self._refuse_change()
        answer = next(answer for answer, x in node.branches.items() if x.result is None)
        run.trail.append(node.branches[answer])
        if len(node.branches) > 1:
            (run.quantified if is_quantified else run.comparisons).append(node.literals[answer])
        return answer

    def _branch(self, node: _Node, formula: Z3Formula, is_quantified: bool) -> None:
        """Give a node a branch for each possible answer. To prune by a quantifier is too slow."""
        if isinstance(formula, bool):
            node.branches = {formula: _Node()}
            return
        node.literals = {True: formula, False: self.smt.z3.Not(formula)}
        node.branches = {True: _Node(), False: _Node()}
        for answer, literal in () if is_quantified else node.literals.items():
            if not self.smt.may_hold([*self._runs[-1].comparisons, literal]):
                del node.branches[answer]
                break

    def refuse(self, error: Exception) -> NoReturn:
        """Raise the error now, and again after the run in case the function catches it."""
        self._fatal_error = self._fatal_error or error
        raise error

    def _abort(self, error: Exception) -> NoReturn:
        self._fatal_error = self._fatal_error or error
        raise AbortRun

    def _refuse_change(self) -> NoReturn:
        self.refuse(
            InputError(
                "The function did not repeat itself: two runs with the same answers went different "
                "ways. Let it depend on its arguments alone, with no cache."
            )
        )
