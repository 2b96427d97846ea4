"""The symbols of a sentence about one group. Unlike those of `symbols.py`, they mix with constants.

A symbol lives as long as the run of the function that it was passed to. So does every term that is
computed from it.
"""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import reduce
from threading import get_ident
from typing import Any, NamedTuple, NoReturn, Protocol

from ordgroups._display import latex
from ordgroups._inputs.arrays import is_array
from ordgroups._inputs.frames import is_tabular
from ordgroups._inputs.operands import SympyHook, is_number
from ordgroups._reals import Real
from ordgroups._support.gmp import mpq
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.base import Group, common_group, includes
from ordgroups.groups.components import Cut
from ordgroups.groups.elements import Element
from ordgroups.groups.numbers import ZZ
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.symbolic.guards import Escape, GuardedSymbol, is_constant, is_infinite
from ordgroups.symbolic.sentences.translation import (
    AffineForm,
    Relation,
    Translation,
    element_at,
)


@dataclass
class Scope:
    """One run of the claim, or of a function that is so many quantifiers deep."""

    depth: int
    is_open: bool = True
    thread: int = field(default_factory=get_ident)  # z3 would crash if another one used it.


_EVERYWHERE = Scope(-1)  # The scope of a constant.


class ScopedForm(NamedTuple):
    """The value of a term, and the innermost scope of the symbols that went into it."""

    form: AffineForm
    scope: Scope


class Comparer(Protocol):
    """What answers the comparisons of terms, and hears how else they are used."""

    escapes: set[Escape]
    has_literals: bool

    def compare(self, relation: Relation, form: AffineForm) -> bool: ...

    def refuse(self, error: Exception) -> NoReturn: ...


class SentenceTerm(GuardedSymbol, Element[ScopedForm]):
    """A combination of symbols and constants. It stands for an element of the group `over`."""

    __slots__ = ()
    _group: TermGroup

    def _plus(self, other: ScopedForm) -> ScopedForm:
        scope = self._group._innermost(self._data, other)
        return ScopedForm(self._data.form.plus(other.form), scope)

    def _minus(self, other: ScopedForm) -> ScopedForm:
        scope = self._group._innermost(self._data, other)
        return ScopedForm(self._data.form.minus(other.form), scope)

    def _less(self, first: ScopedForm, second: ScopedForm) -> bool:
        self._group._innermost(first, second)
        return self._group._comparer.compare("positive", second.form.minus(first.form))

    def _equals(self, peer: SentenceTerm) -> bool:
        return self._group._comparer.compare("zero", self._minus(peer._data).form)

    __hash__ = GuardedSymbol.__hash__

    def _peer(self, other: object) -> SentenceTerm | None:
        """Convert a constant, refuse one that the group lacks, and leave anything else alone."""
        if type(other) is SentenceTerm and other._group is self._group:
            return other
        if is_array(other) or is_tabular(other) or is_infinite(other):
            return None
        is_element = isinstance(other, Element | Real | tuple) or is_constant(other)
        if is_element or is_number(other) or is_expression(other) or other in self._group:
            return self._group(other)
        return None

    def _with(self, form: AffineForm) -> SentenceTerm:
        return SentenceTerm(self._group, ScopedForm(form, self._group._innermost(self._data)))

    def __abs__(self) -> SentenceTerm:
        return self._group._maximum([self, -self])

    def __mul__(self, factor: object) -> SentenceTerm:
        if isinstance(factor, numbers.Rational):
            return self._times(mpq(int(factor.numerator), int(factor.denominator)))
        if isinstance(factor, Element | Real | tuple) or is_number(factor) or is_expression(factor):
            self._refuse_scalar("multiplied", factor)
        return NotImplemented

    def __truediv__(self, divisor: object) -> SentenceTerm:
        if not isinstance(divisor, numbers.Rational):
            self._refuse_scalar("divided", divisor)
        if not divisor:
            self._refuse(f"{self} cannot be divided by zero.")
        return self._times(mpq(int(divisor.denominator), int(divisor.numerator)))

    def _times(self, q: mpq) -> SentenceTerm:
        translation = self._group._translation
        if q.denominator > 1 and any(translation.is_integer):
            n = short(int(q.denominator))
            self._refuse(
                f"{self} need not be divisible by {n} in {translation.group}. Multiply the other "
                f"side, or write exists(lambda x: {n} * x == …). In ZZ there is also //."
            )
        return self._with(self._data.form.times(q))

    def __floordiv__(self, n: object) -> Any:  # type: ignore[override]
        translation = self._group._translation
        self._group._innermost(self._data)
        if translation.group is not ZZ or not isinstance(n, numbers.Integral) or int(n) < 1:
            self._refuse(
                f"{self} has no quotient or remainder by {short(n)}. Those need over=ZZ, and a "
                "positive integer."
            )
        return self._with(translation.floor_quotient(self._data.form, int(n)))

    def __mod__(self, n: Any) -> Any:  # type: ignore[override]
        return self - self // n * n

    def __divmod__(self, n: object) -> Any:  # type: ignore[override]
        return self // n, self % n

    def _lies_in_(self, G: Group[Any]) -> bool:
        """Answer `self in G`, where the answer is the same for every element."""
        over = self._group._translation.group
        if common_group(over, G) is None or not includes(G, over):
            self._refuse(
                f"Not every element of {over} lies in {short(G)}, and no comparison tells "
                "which do. In ZZ, write a % 2 == 0 or exists(lambda x: 2 * x == a)."
            )
        return True

    def _refuse_parts(self, *others: object) -> NoReturn:
        self._refuse(
            f"{self} stands for many elements at once, so it has no bits, numerator or "
            "coordinates. Use +, - and comparisons alone."
        )

    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = __invert__ = _refuse_parts
    __lshift__ = __rshift__ = __getitem__ = bit_length = _refuse_parts
    numerator = denominator = property(_refuse_parts)
    __iter__ = None  # Or Python would iterate by a[0], a[1], …

    def _end_search(self, error: Exception) -> NoReturn:
        self._group._comparer.refuse(error)

    def _note_escape(self, way: Escape) -> None:
        self._group._comparer.escapes.add(way)

    def _refuse_to_leave(self, *others: object) -> NoReturn:
        self._refuse(f"{self} cannot go into sympy or a pickle. Use +, - and comparisons alone.")

    _sympy_ = SympyHook["SentenceTerm"](_refuse_to_leave, lambda *_: True)
    __reduce__ = _refuse_to_leave

    def __copy__(self) -> SentenceTerm:
        return self

    def __deepcopy__(self, memo: object) -> SentenceTerm:
        return self

    def _typeset_(self) -> str:
        return latex.escape(repr(self))

    def __repr__(self) -> str:
        self._note_escape(Escape.TEXT)
        return self._group._text(self._data.form)


class TermGroup(Group[SentenceTerm]):
    """The terms of one sentence, ordered by the answers of the run that is under way."""

    _defines_maxima = True

    def __init__(self, translation: Translation, comparer: Comparer) -> None:
        self._translation, self._comparer = translation, comparer
        self._zero = SentenceTerm(self, ScopedForm(translation.zero, _EVERYWHERE))

    @property
    def zero(self) -> SentenceTerm:
        return self._zero

    def __contains__(self, value: object) -> bool:
        if isinstance(value, GuardedSymbol):
            return isinstance(value, SentenceTerm) and value._group is self
        return value in self._translation.group

    def __call__(self, value: object) -> SentenceTerm:
        """Accept a term or a constant of the group, and refuse anything else."""
        if type(value) is SentenceTerm and value._group is self:
            return value
        G, form = self._translation.group, None
        with suppress(InputError):
            form = (
                None if isinstance(value, GuardedSymbol) else self._translation.constant(G(value))
            )
        if form is None:
            self._zero._refuse(
                f"{short(value)} is no symbol of this sentence, and no element of {G} with "
                "rational coordinates. Pass one, or another group as over=."
            )
        if not isinstance(value, numbers.Rational | Real | Element):
            self._comparer.has_literals = True
        return SentenceTerm(self, ScopedForm(form, _EVERYWHERE))

    def _innermost(self, *values: ScopedForm) -> Scope:
        """Return the innermost scope of some operands, and refuse one whose scope has ended."""
        for form, scope in values:
            if not scope.is_open:
                self._zero._refuse(
                    f"{self._text(form)} is used outside its quantifier, or after its run. Put all "
                    "that is said of it inside the function that takes it."
                )
            if scope is not _EVERYWHERE and scope.thread != get_ident():
                self._zero._refuse("A symbol is used in another thread. Keep the claim in one.")
        return max((scope for _, scope in values), key=lambda scope: scope.depth)

    def _maximum(self, elements: Sequence[SentenceTerm]) -> SentenceTerm:
        scope = self._innermost(*(x._data for x in elements))
        form = reduce(self._translation.maximum, (x._data.form for x in elements))
        return SentenceTerm(self, ScopedForm(form, scope))

    def _text(self, form: AffineForm) -> str:
        names, G = self._translation.names, self._translation.group
        parts = [names[k] if c == 1 else f"{short(c)}*{names[k]}" for k, c in form.terms]
        if any(form.constant) or not parts:
            parts.append(short(element_at(G, iter(form.constant))))
        return " + ".join(parts)

    def _join(self, other: OrderedAbelianGroup[Any]) -> Group[Any] | None:
        return None if common_group(self._translation.group, other) is None else self

    def _note_foreign_operand(self, other: object) -> None:
        """Keep a comparison that no run can record from passing as "unequal"."""
        if is_constant(other):
            self._zero._refuse(
                f"{short(other)} is compared with something that holds a symbol, and does not mix "
                f"with it. Use elements of {self._translation.group} alone."
            )
        if not (other is None or isinstance(other, str | bytes) or is_tabular(other)):
            self._comparer.escapes.add(Escape.FOREIGN)

    def _divide(self, a: SentenceTerm, n: int, cut: Cut) -> SentenceTerm:
        return a / n

    def __eq__(self, other: object) -> bool:
        return self is other

    __hash__ = object.__hash__

    def __deepcopy__(self, memo: object) -> TermGroup:
        return self

    def __repr__(self) -> str:
        return f"⟨symbols in {self._translation.group}⟩"
