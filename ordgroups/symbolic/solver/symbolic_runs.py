"""One run of the user's function on symbols, with its limits and its errors.

A run answers the function's comparisons. If the function does something that would spoil the
proof, the run records the error and raises it at the end, so that catching it cannot hide it.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import gcd, lcm
from operator import mul, neg
from typing import Generic, NoReturn

from ordgroups._linear.inequalities import (
    Inequality,
    IntegerPoint,
    LinearForm,
    SymbolNames,
    primitive,
    scaled,
)
from ordgroups._support import limits
from ordgroups._support.sympy_nodes import is_expression
from ordgroups.errors import UndecidedError
from ordgroups.symbolic.execution_tree import Definition
from ordgroups.symbolic.form_cache import CachedForm
from ordgroups.symbolic.guards import AbortRun, BadReturnValue, Escape, limit_error, with_example
from ordgroups.symbolic.solver.splitting import FeasibleRegion, region_of
from ordgroups.symbolic.symbols import Combination, CombinationGroup, SignOracle, largest
from ordgroups.symbolic.user_function import UserFunction, V
from ordgroups.symbolic.writing.linear_forms import form_text


class SymbolicRun(SignOracle, ABC, Generic[V]):
    """One call of the function, and the oracle of its symbols.

    It remembers its answers, so the sign of each form is decided once. A subclass says how.
    """

    def __init__(self, function: UserFunction[V], defines_maxima: bool = False) -> None:
        self._function, self.defines_maxima = function, defines_maxima
        self.definitions: list[Definition] = []
        self._maxima: dict[frozenset[LinearForm], CachedForm] = {}  # By their pieces.
        # The same answers twice: by the identity of a form, which is quicker, and by its value.
        self._answers_by_identity: dict[CachedForm, bool] = {}
        self._answers: dict[LinearForm, bool] = {}
        self._comparisons_left = limits.COMPARISONS
        self._fatal_error: Exception | None = None  # The first one, to be raised after the call.

    @abstractmethod
    def _decide(self, form: LinearForm) -> bool:
        """Say whether a form is positive. It is new to this run, and has coprime coefficients."""

    def _define(self, definition: Definition, comparison: LinearForm | None) -> bool:
        """Record a definition that is new to this run, or decline it. Say which.

        If it has two pieces, `comparison` is the form whose sign would choose between them.
        """
        return False

    @abstractmethod
    def _finish(self) -> tuple[tuple[Inequality, ...], IntegerPoint]:
        """End the run. Return its path condition, and a point that satisfies it."""

    def is_positive(self, cached: CachedForm) -> bool:
        """Say whether a form is positive on this path, and count the comparison."""
        self._comparisons_left -= 1
        if self._comparisons_left < 0:
            self._abort(limit_error(f"{limits.COMPARISONS:,} comparisons"))
        if (answer := self._answers_by_identity.get(cached)) is not None:
            return answer
        form = cached.form
        if (answer := self._answers.get(form)) is None:
            if len(self._answers) > limits.DISTINCT_COMPARISONS:
                self._abort(limit_error(f"{limits.DISTINCT_COMPARISONS:,} different comparisons"))
            common = gcd(*form)
            if common > 1:  # In an ordered group, a positive multiple of x has the sign of x.
                answer = self.is_positive(CachedForm(primitive(form)))
            else:
                answer = common == 1 and self._decide(form)  # The form 0 is not positive.
            self._answers[form] = answer
        if len(self._answers_by_identity) < limits.DISTINCT_COMPARISONS:
            self._answers_by_identity[cached] = answer
        return answer

    def maximum(self, pieces: tuple[LinearForm, ...]) -> CachedForm:
        """Return the maximum of different forms: a defined unknown, or else one of them."""
        self._comparisons_left -= 1
        if self._comparisons_left < 0:
            self._abort(limit_error(f"{limits.COMPARISONS:,} comparisons"))
        if (result := self._maxima.get(key := frozenset(pieces))) is None:
            result = self._new_unknown(pieces) or largest(self, self._function.forms, pieces)
            self._maxima[key] = result
        return result

    def _new_unknown(self, pieces: tuple[LinearForm, ...]) -> CachedForm | None:
        """Define an unknown as the maximum, or return `None` if the pieces are to be compared.

        Two forms are compared if the answer is known already, since that makes no new case.
        """
        if len(self.definitions) >= limits.DEFINED_UNKNOWNS:
            return None
        forms, comparison = self._function.forms, None
        if len(pieces) == 2:
            comparison = primitive(forms.intern(pieces[1]).minus[forms.intern(pieces[0])].form)
            if comparison in self._answers or self._answers.get(tuple(map(neg, comparison))):
                return None
        index = len(self._function.names) + len(self.definitions)
        # With one order for all definitions, a tie between two forms is always broken alike.
        in_order = sorted(pieces, key=lambda form: form + (0,) * (index - len(form)), reverse=True)
        if not self._define(definition := Definition(index, tuple(in_order)), comparison):
            return None
        self.definitions.append(definition)
        return forms.unknown(index)

    def refuse(self, error: Exception) -> NoReturn:
        """Raise the error now, and again after the call in case the function catches it."""
        self._fatal_error = self._fatal_error or error
        raise error

    def note_escape(self, way: Escape) -> None:
        self._function.escapes.add(way)

    def note_rounding(self, operand: object) -> None:
        self._function.may_round = True
        self._function.uses_sympy_numbers |= is_expression(operand)

    def note_division(self, part: CachedForm) -> None:
        function = self._function
        function.common_denominator = lcm(function.common_denominator, part.denominator)

    def _abort(self, error: Exception) -> NoReturn:
        """Leave the function, and raise the error after the call.

        Should the function catch even `AbortRun`, each further comparison raises it again.
        """
        self._fatal_error = self._fatal_error or error
        self._comparisons_left = 0
        raise AbortRun

    def execute(self) -> list[V]:
        """Call the function on symbols. Return `[value]`, or `[]` if `given` excludes the path.

        An error of the function's own is raised with an example of integers that cause it.
        """
        function = self._function
        group = CombinationGroup(function.names, self, function.forms.zero)
        symbols = [Combination(group, form) for form in function.forms.symbols]
        returned: list[V] = []
        own_error: Exception | None = None
        try:
            if function.meets_given(symbols):
                value = function.call(symbols)
                if isinstance(value, Iterator):
                    raise BadReturnValue(
                        "The function returned an iterator, whose comparisons would come after "
                        "the run. Wrap it in list(), or for a claim in all()."
                    )
                returned.append(value)
        except AbortRun:
            pass
        except RecursionError:
            self._fatal_error = self._fatal_error or limit_error("Python's recursion depth")
        except Exception as error:
            own_error = error
        path_condition, example = self._finish()
        # Elements may outlive the run. From now on the path condition alone orders them.
        group._oracle = FinishedRun(function.names, path_condition, tuple(self.definitions))
        if self._fatal_error:
            raise self._fatal_error
        if isinstance(own_error, BadReturnValue):
            raise own_error
        if own_error is not None:
            raise with_example(
                own_error, function.names, scaled(example, function.common_denominator)
            )
        return returned


@dataclass
class FinishedRun(SignOracle):
    """The oracle of elements that outlive their run, such as those in the value of a case.

    It gives an answer that the path condition implies, and otherwise raises `UndecidedError`.
    """

    names: SymbolNames
    path_condition: tuple[Inequality, ...]
    definitions: tuple[Definition, ...]
    is_finished = True

    @cached_property
    def _region(self) -> FeasibleRegion | None:
        return region_of(len(self.names), self.definitions, self.path_condition)

    def _is_possible(self, inequality: Inequality) -> bool:
        return self._region is not None and isinstance(
            self._region.intersect(inequality), FeasibleRegion
        )

    def is_positive(self, cached: CachedForm) -> bool:
        positive = Inequality(cached.form, True)
        if not self._is_possible(positive.negation()):
            return True
        if not self._is_possible(positive):
            return False
        text = form_text(cached.form, self.names, self.definitions)
        raise UndecidedError(
            f"The conditions of this case leave open whether {text} > 0. Make that comparison "
            "inside the function, where both answers are followed.",
            text,
        )

    def __reduce__(self) -> tuple[object, ...]:
        return FinishedRun, (self.names, self.path_condition, self.definitions)


class RunAtPoint(SymbolicRun[V]):
    """A run on symbols that answers each comparison as the integers of one point would.

    It finds each maximum by comparing, so its path condition is in the symbols alone.

    Attributes:
        path_condition: The answers so far.
        scale: The least multiple of the point at which each division so far is exact.
    """

    def __init__(self, function: UserFunction[V], point: IntegerPoint) -> None:
        super().__init__(function)
        self._point = point
        self.path_condition: list[Inequality] = []
        self.scale = 1

    def note_division(self, part: CachedForm) -> None:
        super().note_division(part)
        numerator = sum(map(mul, part.form, self._point))
        self.scale = lcm(self.scale, part.denominator // gcd(part.denominator, numerator))

    def _decide(self, form: LinearForm) -> bool:
        positive = Inequality(form, True)
        answer = positive.holds_at(self._point)
        self.path_condition.append(positive if answer else positive.negation())
        return answer

    def _finish(self) -> tuple[tuple[Inequality, ...], IntegerPoint]:
        return tuple(self.path_condition), self._point
