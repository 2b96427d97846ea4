"""Run a claim again along a verified path, to check that the tree is about that claim.

A tree can be flawless and prove something else. It may define m as max(a, a) where the claim took
max(a, b), or mark as excluded a path that `given` allows. So the claim is run on symbols that get
their answers from the path alone. Nothing is solved here, and nothing is shared with the search
but the symbols' own arithmetic.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from math import gcd
from types import CellType, FunctionType
from typing import NoReturn

from ordgroups._linear.inequalities import LinearForm
from ordgroups._support.text import short
from ordgroups.errors import VerificationError, silenced
from ordgroups.symbolic.elements import Combination, CombinationGroup, largest
from ordgroups.symbolic.escapes import Escape
from ordgroups.symbolic.execution_tree import PathEnd
from ordgroups.symbolic.form_cache import CachedForm, FormCache
from ordgroups.symbolic.user_function import UserFunction, truth_value
from ordgroups.symbolic.verifier import VerifiedPath


class _OffThePath(BaseException):
    """Ends a replay from inside. The claim's `except Exception` cannot catch it."""


class _PathOracle:
    """A `SignOracle` that knows only what one path says.

    Attributes:
        is_lost: Whether the claim has asked for anything else.
    """

    defines_maxima = True

    def __init__(self, path: VerifiedPath, forms: FormCache) -> None:
        self.definitions = path.definitions
        self.is_lost = False
        self._forms = forms
        self._maxima = {frozenset(pieces): forms.unknown(m) for m, pieces in path.definitions}
        # `form ≥ 0` says that `-form` is not positive.
        self._answers = {
            form if strict else tuple([-c for c in form]): bool(strict)
            for form, strict in path.conditions + path.consequences
        }

    def is_positive(self, cached: CachedForm) -> bool:
        if not (common := gcd(*cached.form)):
            return False
        form = cached.form if common == 1 else tuple([c // common for c in cached.form])
        if form not in self._answers:
            self.is_lost = True
            raise _OffThePath
        return self._answers[form]

    def maximum(self, pieces: tuple[LinearForm, ...]) -> CachedForm:
        """Use the path's definition of just these pieces. Without one, it must compare them."""
        if (key := frozenset(pieces)) not in self._maxima:
            self._maxima[key] = largest(self, self._forms, pieces)
        return self._maxima[key]

    def refuse(self, error: Exception) -> NoReturn:
        self.is_lost = True
        raise _OffThePath

    def note_escape(self, way: Escape) -> None:
        """Do nothing: the verdict has said this already."""

    def note_rounding(self, operand: object) -> None:
        """Do nothing: symbols do not round."""

    def note_division(self, part: CachedForm) -> None:
        """Do nothing: the verdict has said this already."""


def check_path(claim: UserFunction[object], path: VerifiedPath) -> None:
    """Check that the claim follows the path, and is then excluded or true, as the path says."""
    oracle = _PathOracle(path, claim.forms)
    group = CombinationGroup(claim.names, oracle, claim.forms.zero)
    symbols = [Combination(group, form) for form in claim.forms.symbols]
    ends_as_recorded = False
    try:
        with suppress(_OffThePath), silenced():  # The first run has given its warnings.
            if claim.meets_given(symbols):
                is_case = path.end is PathEnd.CASE
                ends_as_recorded = is_case and truth_value(claim.call(symbols), "The claim")
            else:
                ends_as_recorded = path.end is PathEnd.EXCLUDED
    except Exception as error:
        raise _mismatch(f"it raises {short(error)}") from error
    if oracle.is_lost:
        raise _mismatch("it takes a maximum or makes a comparison that the proof does not have")
    if not ends_as_recorded:
        raise _mismatch("it ends otherwise than the proof says")


def _mismatch(event: str) -> VerificationError:
    return VerificationError(
        f"The proof is not of this claim: when that is run again, {event}. If the claim reads "
        "data that has changed since, prove it again."
    )


def with_present_variables(function: Callable[..., object]) -> Callable[..., object]:
    """Copy a function, so that it keeps the values that its outer variables have now.

    A claim that is made in a loop reads the loop's variable, and may be verified after the loop.
    The copy is shallow. A callable that is no plain function is returned as it is.
    """
    if not isinstance(function, FunctionType):
        return function
    cells = tuple(map(_copy_cell, function.__closure__ or ()))
    copy = FunctionType(
        function.__code__, dict(function.__globals__), None, function.__defaults__, cells
    )
    copy.__kwdefaults__ = function.__kwdefaults__
    vars(copy).update(vars(function))  # A decorator may keep the signature there.
    return copy


def _copy_cell(cell: CellType) -> CellType:
    try:
        return CellType(cell.cell_contents)
    except ValueError:  # The variable has no value yet.
        return cell
