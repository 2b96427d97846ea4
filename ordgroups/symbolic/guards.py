"""Guards against what would spoil a proof, and the words in which they report it.

Once a symbol has become text or a sympy expression, the function can branch on it without making
a comparison that the search sees. That is an *escape*, and the proof does not cover such a branch.
"""

from __future__ import annotations

from collections.abc import Collection
from enum import Enum

from ordgroups._linear.inequalities import IntegerPoint, SymbolNames
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError
from ordgroups.symbolic.writing.linear_forms import point_text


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
_MAY_NEVER_END = (
    "It may never end in some group, as Euclid's algorithm does on an infinitesimal. Bound its "
    "loops, or bound the ratios in given=, as with a < 10 * b."
)


def describe_escapes(escapes: Collection[Escape]) -> tuple[str, ...]:
    """Write a clause for each escape, to follow the words "does not cover"."""
    return tuple(f"what depends on a symbol {way.value}" for way in Escape if way in escapes)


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
