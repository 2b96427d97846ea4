"""The symbolic elements that the user's function is called on, and the group that they form.

An element is a rational combination of the symbols, so its arithmetic is that of linear forms. It
has no order of its own: each comparison is put to a `SignOracle`. Whatever an ordered group cannot
do, such as a product of two elements, is refused: see `guards`.

In `prove` a maximum, such as `abs(a)`, is a further unknown of the forms, which the oracle defines.

Not every group has halves. But each ordered group lies in its *divisible hull*, the ordered group
of the fractions a/n, and that is where `a / n` is taken.
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Sequence
from operator import eq, ge, gt, le, lt
from typing import NoReturn

from ordgroups._inputs.frames import is_tabular
from ordgroups._inputs.operands import (
    SympyHook,
    compare_with_infinity,
    is_number,
)
from ordgroups._linear.inequalities import LinearForm, SymbolNames
from ordgroups._reals import Real
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import integer, short
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.base import Group
from ordgroups.groups.components import Cut
from ordgroups.groups.elements import Element
from ordgroups.symbolic.execution_tree import Definition
from ordgroups.symbolic.form_cache import CachedForm, FormCache
from ordgroups.symbolic.guards import (
    Escape,
    GuardedSymbol,
    constant_error,
    is_constant,
    is_infinite,
    why_no_element,
)
from ordgroups.symbolic.writing.linear_forms import (
    form_latex,
    form_sympy,
    form_text,
)


class SignOracle:
    """What answers the comparisons of symbols, and is told how else they are used.

    It is a `SymbolicRun` while the function runs, and a `FinishedRun` afterwards. `proof_checker`
    has one of its own. Only the first heeds the notes, so by default they are ignored.

    Attributes:
        definitions: The defined unknowns so far, in order.
        defines_maxima: Whether maxima go to `maximum`. Otherwise Python's own `max` finds them.
        is_finished: Whether the run is over, so that no proof depends on the symbols any more.
    """

    definitions: Sequence[Definition]
    defines_maxima = False
    is_finished = False

    def is_positive(self, cached: CachedForm) -> bool:
        """Say whether the form is positive."""
        raise NotImplementedError

    def maximum(self, pieces: tuple[LinearForm, ...]) -> CachedForm:
        """Return the maximum of different forms: a defined unknown, or else one of them."""
        raise NotImplementedError  # It is called only if `defines_maxima`.

    def refuse(self, error: Exception) -> NoReturn:
        """Raise the error. In a run it also ends the search, even if the function catches it."""
        raise error

    def note_escape(self, way: Escape) -> None:
        """Record that a symbol has gone where its comparisons are not seen."""

    def note_rounding(self, operand: object) -> None:
        """Record an operation that is exact here, but could round or overflow on an `int`."""

    def note_division(self, part: CachedForm) -> None:
        """Record the result of a division that may lie outside the group, in its divisible hull."""


def largest(oracle: SignOracle, forms: FormCache, pieces: Sequence[LinearForm]) -> CachedForm:
    """Find the first of the largest forms by comparing them, in the order in which `max` would."""
    best, *rivals = map(forms.intern, pieces)
    for rival in rivals:
        if oracle.is_positive(rival.minus[best]):
            best = rival
    return best


class Combination(GuardedSymbol, Element[CachedForm]):
    """A rational combination of the symbols of one run. It stands for an element of any group."""

    __slots__ = ()
    _data: CachedForm
    _group: CombinationGroup
    _how_to_convert = "For a claim about one group, name it, as in prove(claim, over=G)."

    def _plus(self, other: CachedForm) -> CachedForm:
        return self._data.plus[other]

    def _minus(self, other: CachedForm) -> CachedForm:
        return self._data.minus[other]

    def _less(self, first: CachedForm, second: CachedForm) -> bool:
        return self._group._oracle.is_positive(second.minus[first])

    # These six operators take most of the time, so within one run they skip `Element`'s checks.

    def __add__(self, other: object) -> Combination:
        if type(other) is Combination and other._group is self._group:
            return Combination(self._group, self._data.plus[other._data])
        return super().__add__(other)

    def __sub__(self, other: object) -> Combination:
        if type(other) is Combination and other._group is self._group:
            return Combination(self._group, self._data.minus[other._data])
        return super().__sub__(other)

    def __lt__(self, other: object) -> bool:
        if type(other) is Combination and other._group is self._group:
            return self._group._oracle.is_positive(other._data.minus[self._data])
        return compare_with_infinity(other, lt) if is_infinite(other) else super().__lt__(other)

    def __gt__(self, other: object) -> bool:
        if type(other) is Combination and other._group is self._group:
            return self._group._oracle.is_positive(self._data.minus[other._data])
        return compare_with_infinity(other, gt) if is_infinite(other) else super().__gt__(other)

    def __le__(self, other: object) -> bool:
        if type(other) is Combination and other._group is self._group:
            return not self._group._oracle.is_positive(self._data.minus[other._data])
        return compare_with_infinity(other, le) if is_infinite(other) else super().__le__(other)

    def __ge__(self, other: object) -> bool:
        if type(other) is Combination and other._group is self._group:
            return not self._group._oracle.is_positive(other._data.minus[self._data])
        return compare_with_infinity(other, ge) if is_infinite(other) else super().__ge__(other)

    def _peer(self, other: object) -> Combination | None:
        """Convert the other operand, or return `None` if its type is unknown here.

        A nonzero number, a sympy expression or an element of another run is refused.
        """
        if type(other) is Combination and other._group is self._group:
            return other
        if type(other) is int and not other:  # By far the most common number.
            return self._group._zero
        if isinstance(other, Combination | Real) or is_number(other) or is_expression(other):
            return self._group(other)
        return None

    def _decline(self, other: object) -> Combination:
        if isinstance(other, tuple) and is_constant(other):
            raise constant_error(other)
        return super()._decline(other)

    def _identity(self) -> object:
        return self._spelt_out(), self._data.denominator

    def _spelt_out(self) -> tuple[LinearForm, SymbolNames, tuple[Definition, ...]]:
        """Return the form, and the meaning of each of its places in this run."""
        form, names = self._data.form, self._group._names
        return form, names, tuple(self._group._oracle.definitions[: len(form) - len(names)])

    def __eq__(self, other: object) -> bool:
        """Decide equality by two comparisons: neither element is less than the other."""
        if (
            type(other) is Combination
            and self._data.form == other._data.form
            and self._identity() == other._identity()
        ):
            return True
        if is_infinite(other):
            return False
        if (peer := self._peer(other)) is None:
            return super().__eq__(other)
        first, second = self._data, peer._data
        try:
            if self._less(second, first):
                return False
        except UndecidedError:  # After the run, the second comparison may still settle it.
            if self._less(first, second):
                return False
            raise
        return not self._less(first, second)

    __hash__ = GuardedSymbol.__hash__  # Defining `__eq__` would otherwise drop it.

    def __deepcopy__(self, memo: object) -> Combination:
        """Return the element itself, which is immutable. A copy of its run would record nothing."""
        return self

    def __abs__(self) -> Combination:
        if self._group._oracle.defines_maxima:
            return self._group._maximum([self, -self])
        return super().__abs__()

    def __mul__(self, factor: object) -> Combination:
        """Multiply by an integer or a fraction, and refuse any other number."""
        if isinstance(factor, numbers.Rational):
            if not isinstance(factor, int):  # Such as a NumPy integer, which can overflow.
                self._group._oracle.note_rounding(factor)
            return self._times(int(factor.numerator), int(factor.denominator))
        if isinstance(factor, Combination | Real) or is_number(factor) or is_expression(factor):
            self._refuse_scalar("multiplied", factor)
        return NotImplemented

    def __truediv__(self, divisor: object) -> Combination:
        """Divide by an integer or a fraction in the divisible hull, and refuse anything else."""
        if not isinstance(divisor, numbers.Rational):
            self._refuse_scalar("divided", divisor)
        if not divisor:
            self._refuse(f"{self} cannot be divided by zero.")
        self._group._oracle.note_rounding(divisor)  # On an `int`, `/` gives a float.
        p, q = int(divisor.numerator), int(divisor.denominator)
        return self._times(q, p) if p > 0 else self._times(-q, -p)

    def _times(self, numerator: int, denominator: int) -> Combination:
        """Multiply by a fraction whose denominator is positive."""
        product = self._data.times(numerator, denominator)
        if denominator > 1 and product.denominator > 1:
            self._group._oracle.note_division(product)
        return Combination(self._group, product)

    def _end_search(self, error: Exception) -> NoReturn:
        self._group._oracle.refuse(error)

    def _note_escape(self, way: Escape) -> None:
        self._group._oracle.note_escape(way)

    def _as_sympy(self) -> sympy.Expr:
        self._note_escape(Escape.SYMPY)
        value: sympy.Expr = form_sympy(*self._spelt_out()) / self._data.denominator
        return value

    _sympy_ = SympyHook["Combination"](_as_sympy, lambda *_: True)

    def _typeset_(self) -> str:
        self._note_escape(Escape.TEXT)
        text, denominator = form_latex(*self._spelt_out()), self._data.denominator
        return text if denominator == 1 else rf"\frac{{{text}}}{{{integer(denominator)}}}"

    def __repr__(self) -> str:
        self._note_escape(Escape.TEXT)
        text, denominator = form_text(*self._spelt_out()), self._data.denominator
        if denominator == 1:
            return text
        is_sum = sum(map(bool, self._data.form)) > 1
        return f"({text})/{integer(denominator)}" if is_sum else f"{text}/{integer(denominator)}"


class CombinationGroup(Group[Combination]):
    """The free Abelian group on the symbols, ordered by the answers of one run.

    Each run has a group of its own, because each path orders the combinations in its own way.
    """

    def __init__(
        self, names: SymbolNames, oracle: SignOracle, zero: CachedForm | None = None
    ) -> None:
        self._names, self._oracle = names, oracle
        self._zero = Combination(self, zero or CachedForm((0,) * len(names)))

    @property
    def zero(self) -> Combination:
        return self._zero

    @property
    def _defines_maxima(self) -> bool:
        return self._oracle.defines_maxima

    def __contains__(self, value: object) -> bool:
        if isinstance(value, Combination):
            return value._group == self
        return (isinstance(value, Real) or is_number(value)) and bool(eq(value, 0))

    def __call__(self, value: object) -> Combination:
        """Accept an element of this group or a number equal to 0, and refuse anything else."""
        if type(value) is Combination and value._group is self:
            return value
        if value in self:
            if not isinstance(value, int | Combination):  # Such as 0.0: an `int` plus that rounds.
                self._oracle.note_rounding(value)
            return value if isinstance(value, Combination) else self._zero
        if (reason := why_no_element(value)) is None:
            raise InputError(f"{short(value)} is no combination of the symbols. Pass one, or 0.")
        self._oracle.refuse(TypeError(reason))

    def _note_foreign_operand(self, other: object) -> None:
        """Keep a comparison that no run can record from passing as "unequal".

        A constant of another group is refused. No element is `None` or text. Anything else may
        answer for itself, unseen.
        """
        if other is None or isinstance(other, str | bytes) or is_tabular(other):
            return  # A table compares its cells with us, one by one.
        if is_constant(other) and not self._oracle.is_finished:
            self._oracle.refuse(constant_error(other))
        self._oracle.note_escape(Escape.FOREIGN)

    def __deepcopy__(self, memo: object) -> CombinationGroup:
        return self

    def _maximum(self, elements: Sequence[Combination]) -> Combination:
        """Ask the oracle for the maximum of some elements.

        A common positive factor is taken out, so that |2a| and |a/2| share an unknown with |a|.
        """
        denominator = math.lcm(*[x._data.denominator for x in elements])
        forms = [
            x._data.form if denominator == 1 else x._data.times(denominator).form for x in elements
        ]
        pieces = tuple(dict.fromkeys(forms))
        if len(pieces) == 1:
            return elements[0]
        if (common := math.gcd(*[math.gcd(*piece) for piece in pieces])) > 1:
            pieces = tuple([tuple([c // common for c in piece]) for piece in pieces])
        result = self._oracle.maximum(pieces)
        is_scaled = common > 1 or denominator > 1
        return Combination(self, result.times(common, denominator) if is_scaled else result)

    def _divide(self, a: Combination, n: int, cut: Cut) -> Combination:
        """Divide within the group itself, and refuse if that is possible only in some groups."""
        if any(c % n for c in a._data.form):
            a._refuse(
                f"Whether {a} is divisible by {short(n)} depends on the group. Write a / n for "
                "the n-th part in the divisible hull."
            )
        return a / n

    def __eq__(self, other: object) -> bool:
        """Two groups are equal if both runs have finished with the same symbols and answers."""
        return self is other or (
            isinstance(other, CombinationGroup)
            and self._oracle.is_finished
            and self._oracle == other._oracle
        )

    def __hash__(self) -> int:
        return hash(self._names)

    def __reduce__(self) -> tuple[object, ...]:
        return CombinationGroup, (self._names, self._oracle)

    def __repr__(self) -> str:
        return f"⟨{', '.join(self._names)}⟩"
