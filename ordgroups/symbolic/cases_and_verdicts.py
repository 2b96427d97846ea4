"""The results of symbolic execution: `Cases` and its `Case`s, and the `Verdict` on a claim."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, Generic, overload

from ordgroups._display import html, latex
from ordgroups._display.latex import Typeset
from ordgroups._linear.inequalities import Inequality, IntegerPoint, SymbolNames
from ordgroups._support.frozen import Frozen, FrozenDict, is_pending
from ordgroups._support.lazy import sympy
from ordgroups._support.text import count, short
from ordgroups.errors import VerificationError
from ordgroups.symbolic import proof_checker
from ordgroups.symbolic.counterexamples import Counterexample, fails_at
from ordgroups.symbolic.execution_tree import Definition, ExecutionTree, PathEnd
from ordgroups.symbolic.user_function import UserFunction, V
from ordgroups.symbolic.writing import linear_forms
from ordgroups.symbolic.writing.linear_forms import Condition, irredundant_conditions
from ordgroups.symbolic.writing.written_proof import WrittenProof

_SHOWN_CASES = 12  # The rows of the table that `repr` prints.


class Case(Frozen, Typeset, Generic[V]):
    """One path through a function: the conditions for taking it, and the value returned.

    >>> from ordgroups.symbolic import cases
    >>> case = cases(lambda a, b: max(a, b) - a)[0]
    >>> case.conditions, case.value, case.example
    ((a < b,), b - a, {'a': -1, 'b': 0})
    >>> case.value > 0
    True
    """

    def __init__(
        self,
        names: SymbolNames,
        path_condition: tuple[Inequality, ...],
        point: IntegerPoint,
        value: V,
    ) -> None:
        self._names, self._path_condition = names, path_condition
        self._point, self._value = point, value

    @property
    def value(self) -> V:
        """What the function returned. Its elements compare as far as the conditions settle it."""
        return self._value

    @property
    def example(self) -> dict[str, int]:
        """An integer for each symbol, which together meet the conditions."""
        return FrozenDict(zip(self._names, self._point))

    @cached_property
    def conditions(self) -> tuple[sympy.Rel, ...]:
        """The conditions as sympy relations, with those of `given`. None follows from the rest."""
        return self._relations()

    def _relations(self) -> tuple[sympy.Rel, ...]:
        return tuple(linear_forms.condition_sympy(c, self._names) for c in self._simplified())

    def _simplified(self) -> tuple[Condition, ...]:
        return irredundant_conditions(len(self._names), self._path_condition)

    def _row_text(self) -> tuple[str, str]:
        """Write the conditions and the value as text."""
        return linear_forms.conditions_text(self._simplified(), self._names), short(self._value)

    def _typeset_(self) -> str:
        conditions = linear_forms.conditions_latex(self._simplified(), self._names)
        return rf"{latex.number(self._value)} \quad \text{{if }} {conditions}"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Case):
            return NotImplemented
        is_same = (self._names, self._path_condition) == (other._names, other._path_condition)
        return is_same and (self is other or bool(self._value == other._value))

    def __hash__(self) -> int:
        return hash(self._path_condition)

    def __repr__(self) -> str:
        return ": ".join(self._row_text())


class Cases(Frozen, Typeset, Sequence[Case[V]]):
    """The result of `cases`: a sequence of disjoint cases that cover all that `given` allows.

    Each item is a `Case`.

    The class is public for annotations and `isinstance`. Its constructor is private.

    >>> from ordgroups.symbolic import cases
    >>> found = cases(lambda a: abs(a))
    >>> [case.value for case in found], found.verify()
    ([-a, a], True)
    """

    def __init__(
        self,
        names: SymbolNames,
        cases: Iterable[Case[V]],
        tree: ExecutionTree,
        uncovered: tuple[str, ...] = (),
        divides: bool = False,
    ) -> None:
        self._names, self._cases, self._tree = names, tuple(cases), tree
        self._uncovered = uncovered  # Clauses that follow the words "does not cover".
        self._divides = divides  # Whether values lie in the divisible hull.

    def __len__(self) -> int:
        return len(self._cases)

    def __iter__(self) -> Iterator[Case[V]]:
        return iter(self._cases)

    @overload
    def __getitem__(self, index: int) -> Case[V]: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Case[V], ...]: ...
    def __getitem__(self, index: int | slice) -> Case[V] | tuple[Case[V], ...]:
        return self._cases[index]

    def __eq__(self, other: object) -> bool:
        return self._cases == other._cases if isinstance(other, Cases) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._cases)

    def verify(self) -> bool:
        """Check that the cases leave nothing out. Return `True`, or raise `VerificationError`.

        Each branch that was dropped must have a Farkas certificate: nonnegative integer multiples
        of its conditions that add up to 0 > 0. Each example must meet its conditions. The function
        is not run again.
        """
        if Definition in map(type, self._tree):
            raise VerificationError("The cases have a defined unknown, so they are not linear.")
        paths = proof_checker.verified_paths(len(self._names), self._tree)
        expected = [path.conditions for path in paths if path.end is PathEnd.CASE]
        if len(self) != len(expected) or {case._path_condition for case in self} != set(expected):
            raise VerificationError("The cases are not the branches that the function took.")
        for k, case in enumerate(self):
            proof_checker.check_example(self._names, case.example, case._path_condition)
            if not is_pending(case, "conditions") and case.conditions != case._relations():
                raise VerificationError(f"The conditions of case {k} are not those of its branch.")
        return True

    def __repr__(self) -> str:
        rows = [("Conditions", "Value"), *(case._row_text() for case in self[:_SHOWN_CASES])]
        width = max(len(conditions) for conditions, _ in rows)
        lines = [f"{conditions:{width}}  {value}" for conditions, value in rows]
        if len(self) > _SHOWN_CASES:
            lines.append(f"… [{count(len(self), 'case')}]")
        return "\n".join(lines + self._caveats())

    def _caveats(self) -> list[str]:
        """Write a sentence for each thing that the cases do not cover, and one if they divide."""
        notes = ["Quotients lie in the divisible hull of the group."] if self._divides else []
        return notes + [f"The cases do not cover {what}." for what in self._uncovered]

    def _repr_html_(self) -> str:
        rows = (case._row_text() for case in self)
        table = html.table(("Conditions", "Value"), rows, len(self))
        return html.block(table, *map(html.paragraph, self._caveats()))

    def _typeset_(self) -> str:
        rows = (
            (
                linear_forms.conditions_latex(case._simplified(), self._names),
                latex.number(case.value),
            )
            for case in self
        )
        table = latex.table(("Conditions", "Value"), rows)
        notes = [latex.escape(line) for line in self._caveats()]
        return latex.stack([table, *notes]) if notes else table


class Verdict(Frozen):
    """The result of `prove`. It is true if the claim holds in every ordered Abelian group.

    If the proof does not cover something, such as a symbol that went into sympy, the verdict is
    still true. It then prints as "True on symbols", followed by what is not covered.

    With `over`, it is about that group alone, and rests on z3. Its `proof` is then `None`, and
    `verify()` runs the claim at the counterexample, or at a sample of elements.

    The class is public for annotations and `isinstance`. Its constructor is private.

    >>> from ordgroups.symbolic import prove
    >>> verdict = prove(lambda a, b: a + b >= a)
    >>> bool(verdict), verdict.counterexample, verdict.verify()
    (False, {'a': 0, 'b': -1}, True)
    """

    def __init__(
        self,
        claim: UserFunction[object],
        tree: ExecutionTree,
        counterexample: Counterexample | None,
        uncovered: tuple[str, ...] = (),
        divides: bool = False,
    ) -> None:
        self._names, self._tree, self._counterexample = claim.names, tree, counterexample
        self._claim: UserFunction[object] | None = claim  # Only `verify` runs it.
        self._uncovered = uncovered  # Clauses that follow the words "does not cover".
        self._divides = divides  # Whether values lie in the divisible hull.

    def __bool__(self) -> bool:
        return self._counterexample is None

    @property
    def counterexample(self) -> dict[str, Any] | None:
        """Small integers on which the claim was run and failed, or `None` if it is proved.

        With `over`, they are elements of that group.
        """
        found = self._counterexample
        return None if found is None else FrozenDict(zip(self._names, found.point))

    @property
    def proof(self) -> WrittenProof | None:
        """The argument for the claim, to print or to show in a notebook, or `None` if it is false.

        A long one is cut short, and `.proof.in_full()` is not.
        """
        if not self:
            return None
        return WrittenProof(self._names, self._tree, self._uncovered, self._divides)

    def verify(self) -> bool:
        """Check the verdict. Return `True`, or raise `VerificationError`.

        A proof must leave no branch out, as for `Cases.verify`. Each of its definitions must be in
        earlier unknowns, and each split of one must have all its cases. The claim is run again on
        symbols, along the first path, each path with a definition and each that `given` excludes.
        It must take the same maxima there, and end in the same way.

        A counterexample must take the branch that failed, and the claim is run on it again. A
        verdict from a pickle has no claim, so nothing is run.
        """
        example = self.counterexample
        if bool(self) != (example is None) or bool(self) != (self._counterexample is None):
            raise VerificationError("The verdict and its counterexample disagree.")
        if example is None or self._counterexample is None:
            self._verify_proof()
            return True
        proof_checker.check_example(self._names, example, self._counterexample.path_condition)
        point = tuple(example.values())
        if self._claim and not fails_at(self._claim, point):
            where = linear_forms.point_text(point, self._names)
            raise VerificationError(f"The claim does not fail at {where}.")
        return True

    def _verify_proof(self) -> None:
        for k, path in enumerate(proof_checker.verified_paths(len(self._names), self._tree)):
            # To replay every path would take nearly as long as the proof did.
            if self._claim and (k == 0 or path.definitions or path.end is PathEnd.EXCLUDED):
                proof_checker.check_path(self._claim, path)
        if PathEnd.CASE not in self._tree:
            raise VerificationError("The proof has no case.")

    def __copy__(self) -> Verdict:
        """Copy the verdict with its claim, which a pickle leaves out."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        return twin

    def __deepcopy__(self, memo: dict[int, object]) -> Verdict:
        twin = copy.copy(self)
        vars(twin).update(copy.deepcopy(self.__getstate__(), memo), _claim=self._claim)
        return twin

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_claim": None}  # A lambda does not pickle.

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Verdict):
            return self.__getstate__() == other.__getstate__()
        return bool(self) == other if isinstance(other, bool) else NotImplemented

    def __hash__(self) -> int:
        return hash(bool(self))

    def _latex(self, printer: object = None) -> str:
        """Write the verdict for `sympy.latex`."""
        return latex.escape(repr(self))

    def __repr__(self) -> str:
        if (example := self.counterexample) is not None:
            return f"False at {linear_forms.point_text(tuple(example.values()), self._names)}"
        cases = count(self._tree.count(PathEnd.CASE), "case")
        if self._uncovered:
            uncovered = ", or ".join(self._uncovered)
            where = " in the divisible hull" if self._divides else ""
            return f"True on symbols{where} ({cases}), but the proof does not cover {uncovered}"
        if self._divides:
            return f"True in the divisible hull of every ordered Abelian group ({cases})"
        return f"True in every ordered Abelian group ({cases})"
