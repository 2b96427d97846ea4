"""Guards against what would spoil a proof: what symbols refuse, and how they can escape.

What an ordered group cannot do, such as hashing an element or adding 1 to it, is *refused*, and
that ends the search. So does an answer that is no truth value, or a run that passes a limit.

Once a symbol has become text or a sympy expression, the function can branch on it without making
a comparison that the search sees. That is an *escape*. It is allowed, with a warning that the proof
does not cover such a branch.

Nothing here depends on how symbols are represented, or on how comparisons are decided.
"""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Collection
from enum import Enum
from typing import Any, NoReturn

from ordgroups._inputs.operands import as_nonfinite_float, is_number
from ordgroups._linear.inequalities import IntegerPoint, SymbolNames
from ordgroups._reals import Real
from ordgroups._support.lazy import is_instance
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.euclid import SymbolicElement
from ordgroups.groups.protocol import GroupElement
from ordgroups.symbolic.writing.linear_forms import point_text

_GROUP_OPERATIONS = "An ordered group has only +, -, comparisons and integer multiples."
_WRITE_A_FRACTION = "For a part of a group element, write a / 2 or Fraction(2, 3) * a."
_MAY_NEVER_END = (
    "It may never end in some group, as Euclid's algorithm does on an infinitesimal. Bound its "
    "loops, or bound the ratios in given=, as with a < 10 * b."
)


class Escape(Enum):
    """What the function did with a symbol. Each value completes the phrase "a symbol …"."""

    SYMPY = "turned into a sympy expression"
    TEXT = "written as text"
    INTEGER = "tried as a Python integer"
    FOREIGN = "compared with something that is no element"


# The last sentences of the warning.
ESCAPE_CURE = (
    "Use only +, - and comparisons inside the function, with abs, maximum and minimum. "
    "Print or convert elements after the run."
)


def describe_escapes(escapes: Collection[Escape]) -> tuple[str, ...]:
    """Write a clause for each escape, to follow the words "does not cover"."""
    return tuple(f"what depends on a symbol {way.value}" for way in Escape if way in escapes)


class GuardedSymbol(SymbolicElement):
    """A base for symbols, which refuses whatever an ordered group cannot do."""

    __slots__ = ()
    _group: Any  # If it `_defines_maxima`, its `_maximum` takes one without comparing.

    @abstractmethod
    def _end_search(self, error: Exception) -> NoReturn:
        """Raise the error, so that it ends the search even if the function catches it."""

    @abstractmethod
    def _note_escape(self, way: Escape) -> None:
        """Record that the symbol has gone where its comparisons are not seen."""

    def _refuse(self, message: str) -> NoReturn:
        self._end_search(TypeError(message))

    def _refuse_scalar(self, verb: str, scalar: object) -> NoReturn:
        cure = _GROUP_OPERATIONS if isinstance(scalar, GuardedSymbol) else _WRITE_A_FRACTION
        self._refuse(
            f"{self} cannot be {verb} by {short(scalar)}, which is no integer or Fraction. {cure}"
        )

    def __hash__(self) -> NoReturn:
        self._refuse(
            f"{self} cannot be hashed, because it may or may not equal another element. Keep "
            "elements in a list: `in`, `count` and `index` compare them."
        )

    def _refuse_quotient(self, *others: object) -> NoReturn:
        self._refuse(
            f"{self} has no such quotient, remainder or power. {_GROUP_OPERATIONS} Only with "
            "over=ZZ are there // and % by a positive integer."
        )

    def _refuse_conversion(self, *others: object) -> NoReturn:
        self._refuse(
            f"{self} stands for many elements at once, so it is no number. {_GROUP_OPERATIONS}"
        )

    __floordiv__ = __rfloordiv__ = __mod__ = __divmod__ = __rdivmod__ = _refuse_quotient
    __rtruediv__ = __rmod__ = __pow__ = __rpow__ = _refuse_quotient
    __int__ = __float__ = __round__ = __trunc__ = __floor__ = __ceil__ = _refuse_conversion

    def __index__(self) -> NoReturn:
        """Raise a `TypeError` that the function may catch, and record an escape.

        Libraries call this to tell integers from other things, so it must not end the search.
        """
        self._note_escape(Escape.INTEGER)
        raise TypeError(
            f"A symbol stands for an element of any group, not an integer. {_GROUP_OPERATIONS}"
        )

    def refuse_ratios(self) -> NoReturn:
        """End the search, for a solver that is about to ask for the ratio of two elements."""
        self._end_search(
            UndecidedError(
                "The search for fewest terms goes by the ratios of the entries, and on symbols "
                "those make endless cases. Pass method='greedy'."
            )
        )


# Operands that are no symbols of the run.


def why_no_element(value: object) -> str | None:
    """Say why a value cannot stand beside the symbols, or return `None` if its type is unknown.

    The value is neither 0 nor a symbol of the current run.
    """
    if isinstance(value, GuardedSymbol):
        return (
            f"{value} belongs to another case, under other conditions. Keep no element from "
            "one call to the next. To compare across cases, use sympy.sympify on both."
        )
    if is_infinite(value):
        return (
            f"{short(value)} is no element of an ordered group. An element can only be compared "
            "with it."
        )
    if isinstance(value, Real) or is_number(value):
        return (
            f"{short(value)} is a number, and an ordered group holds none but 0. Add a symbol to "
            "stand for it, and say in given= that it is positive. Or name a group, as in "
            "prove(claim, over=QQ)."
        )
    if is_expression(value):
        return (
            f"{short(value)} is a sympy expression, and no element of the run. Use the "
            "function's own parameters, or call sympy.sympify on the element."
        )
    return None


def is_infinite(value: object) -> bool:
    """Say whether a value is ∞ or −∞, of any library."""
    if type(value) is int or isinstance(value, GuardedSymbol):  # The usual operands, told quickly.
        return False
    return as_nonfinite_float(value) in (math.inf, -math.inf)


def is_constant(value: object) -> bool:
    """Say whether a value can be an element of an ordered group, as (1, 0) or a duration can."""
    if isinstance(value, tuple):
        return bool(value) and all(is_number(x) or is_constant(x) for x in value)
    if isinstance(value, GuardedSymbol) or getattr(value, "ndim", 0) > 0:
        return False
    has_order = any("__lt__" in vars(kind) for kind in type(value).__mro__[:-1])
    return has_order and isinstance(value, GroupElement)


def constant_error(value: object) -> TypeError:
    """Make the error for comparing a symbol with an element of some particular group."""
    return TypeError(
        f"{short(value)} belongs to one particular group, and a symbol stands for an element of "
        "any. Add a symbol to stand for it, and say in given= what is known of it. Or name "
        "the group, as in prove(claim, over=G)."
    )


# What the function may not return, and how its errors are reported.


class AbortRun(BaseException):
    """Ends a run from inside a comparison. The function's `except Exception` cannot catch it."""


class BadReturnValue(InputError):
    """The user's function returned the wrong kind of thing. No example is added to this error."""


def truth_value(answer: object, place: str) -> bool:
    """Read the answer of a claim or a hypothesis, and refuse all but a plain true or false.

    `bool` would not do: it takes a generator or a nonempty tuple as true whatever is in it, and
    the `None` of a forgotten `return` as false. `place` names the function in the error.
    """
    if (
        isinstance(answer, bool)
        or is_instance(answer, "numpy", "bool_")
        or is_instance(answer, "sympy.logic.boolalg", "BooleanAtom")
        or (type(answer) is int and answer in (0, 1))
    ):
        return bool(answer)
    cure = "Return a comparison, or join several with `and` or all()."
    if answer is None:
        cure = "Return the comparison. After assert statements, return True."
    raise BadReturnValue(f"{place} returned {short(answer)}, which is not True or False. {cure}")


def limit_error(limit: str) -> UndecidedError:
    """Make the error for a run that has passed a limit, and so may never end."""
    return UndecidedError(f"One run of the function passed the limit of {limit}. {_MAY_NEVER_END}")


def with_example(error: Exception, names: SymbolNames, point: IntegerPoint) -> Exception:
    """Attach the point that causes an error, as `.example` and as a sentence, and return it.

    The sentence becomes a note. It joins a plain message instead if the error is an `InputError`,
    or on Python 3.10, which shows no notes.
    """
    vars(error).setdefault("example", dict(zip(names, point)))
    sentence = f"For example, this happens at {point_text(point, names)}."
    has_plain_message = len(error.args) <= 1 and all(isinstance(text, str) for text in error.args)
    if has_plain_message and (isinstance(error, InputError) or not hasattr(error, "add_note")):
        error.args = (" ".join([*error.args, sentence]),)
    else:
        vars(error).setdefault("__notes__", []).append(sentence)
    return error
