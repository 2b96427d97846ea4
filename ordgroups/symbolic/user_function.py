"""Name the symbols, and pass them to the parameters of the user's function and its `given`.

In the argument `symbols`, a range such as "x:4" means what it does in `sympy.symbols`. It is parsed
here, so that a range that is huge or runs backwards is refused, and sympy is not loaded.
"""

from __future__ import annotations

import inspect
import numbers
import re
from collections import Counter
from collections.abc import Callable, Sequence
from inspect import Parameter
from itertools import product
from math import prod
from string import ascii_letters
from types import CellType, FunctionType
from typing import Generic, TypeVar

from ordgroups._inputs.sequences import as_items
from ordgroups._linear.inequalities import SymbolNames
from ordgroups._support import limits
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import count, short
from ordgroups.errors import InputError
from ordgroups.symbolic.form_cache import FormCache
from ordgroups.symbolic.guards import Escape, truth_value

V = TypeVar("V")  # What the user's function returns.

_VARIADIC = Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD  # `*args` and `**kwargs`.

# How many names a count or ranges may make. The forms of n symbols hold n² coefficients.
_MAX_GENERATED = 2_000
_MAX_DIGITS = 18  # In each end of a range of numbers.

_BARE_RANGE = r"[0-9]*:[0-9]+|[a-zA-Z]?:[a-zA-Z]"
# One pair of parentheses may set a range off from its neighbours, as in "x1(:3)".
_RANGE = re.compile(rf"(\((?:{_BARE_RANGE})\)|{_BARE_RANGE})")
_PASS_NAMES = "Pass names such as 'a b c', a range such as 'x:4' or 'a:d', or a count."


class UserFunction(Generic[V]):
    """The function that was passed to `prove` or `cases`, and what all its runs share.

    Attributes:
        names: The names of the symbols.
        forms: The cache of linear forms.
        call: The function itself, taking a sequence with one value for each name.
        escapes: The ways in which a symbol has escaped so far.
        may_round: Whether it has done something that is exact on symbols, but on an `int` would
            compute with floats or machine integers.
        uses_sympy_numbers: Whether a sympy number was an operand of such an operation.
        common_denominator: The least common denominator of the values computed so far. On the
            paths that were run, every division is exact at multiples of it.
    """

    def __init__(
        self, function: Callable[..., V], given: Callable[..., object] | None, symbols: object
    ) -> None:
        parameters = _parameters(function, "The function")
        self.names = _choose_names(parameters, symbols)
        self.forms = FormCache(len(self.names))
        self.call = _bind(function, self.names, "The function", may_omit=False)
        self._given = None if given is None else _bind(given, self.names, "given", may_omit=True)
        self._functions = function, given
        self.escapes: set[Escape] = set()
        self.may_round = False
        self.uses_sympy_numbers = False
        self.common_denominator = 1

    @property
    def uses_divisible_hull(self) -> bool:
        """Whether it has taken a part, such as a / 2, that not every group has."""
        return self.common_denominator > 1

    def for_replay(self) -> UserFunction[object]:
        """Copy the function and its hypothesis, with their outer variables as they are now."""
        function, given = self._functions
        given = None if given is None else _with_present_variables(given)
        return UserFunction(_with_present_variables(function), given, self.names)

    def meets_given(self, values: Sequence[object]) -> bool:
        """Say whether the values satisfy the hypothesis, if there is one."""
        return self._given is None or truth_value(self._given(values), "given")


def _with_present_variables(function: Callable[..., object]) -> Callable[..., object]:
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


# Parameters.


def _parameters(function: object, place: str) -> list[Parameter] | None:
    """List the parameters of a function, or return `None` for a built-in with no signature."""
    if not callable(function):
        raise InputError(
            f"{place} is {short(function)}. Pass a Python function, such as lambda a, b: a < b."
        )
    if inspect.isgeneratorfunction(function) or inspect.iscoroutinefunction(function):
        raise InputError(f"{place} does not run when it is called. Let it return a list.")
    try:
        return list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return None


def _required(parameters: list[Parameter]) -> list[Parameter]:
    """Select the parameters that must be given a value."""
    return [p for p in parameters if p.default is p.empty and p.kind not in _VARIADIC]


def _choose_names(parameters: list[Parameter] | None, symbols: object) -> SymbolNames:
    """Name a symbol after each required parameter, unless `symbols` names them.

    A parameter with a default keeps it. A count of just the required ones leaves them their names.
    """
    own_names = tuple(p.name for p in _required(parameters or []))
    if symbols is not None:
        names = _read_names(symbols)
        is_their_count = isinstance(symbols, numbers.Integral) and len(names) == len(own_names)
        return own_names if is_their_count else names
    if parameters is None or any(p.kind is p.VAR_POSITIONAL for p in parameters):
        raise InputError(
            "The function does not name its parameters. Pass symbols='a b c', or symbols=3."
        )
    return own_names


def _bind(
    function: Callable[..., V], names: SymbolNames, place: str, may_omit: bool
) -> Callable[[Sequence[object]], V]:
    """Wrap a function so that it takes one sequence, with a value for each symbol.

    The values are passed by name if the parameters are named after the symbols, and otherwise by
    position. With `may_omit`, the function may name just some of the symbols.
    """
    parameters = _parameters(function, place)
    if parameters is not None:
        if _can_bind_by_name(parameters, names, may_omit):
            return _bind_by_name(function, parameters, names)
        _check_binding_by_position(parameters, names, place)
    return lambda values: function(*values)


def _can_bind_by_name(parameters: list[Parameter], names: SymbolNames, may_omit: bool) -> bool:
    if any(p.kind in _VARIADIC for p in parameters):
        return False
    if any(p.name not in names for p in _required(parameters)):
        return False
    return may_omit or set(names) <= {p.name for p in parameters}


def _bind_by_name(
    function: Callable[..., V], parameters: list[Parameter], names: SymbolNames
) -> Callable[[Sequence[object]], V]:
    """Give each parameter the value of the symbol that it is named after."""
    named = [p for p in parameters if p.name in names]
    positional = [names.index(p.name) for p in named if p.kind is p.POSITIONAL_ONLY]
    keywords = {p.name: names.index(p.name) for p in named[len(positional) :]}
    return lambda values: function(
        *[values[k] for k in positional], **{name: values[k] for name, k in keywords.items()}
    )


def _check_binding_by_position(parameters: list[Parameter], names: SymbolNames, place: str) -> None:
    """Check that the symbols fit the parameters, and that none lands under another's name."""
    for parameter, name in zip(_required(parameters), names):
        if parameter.name in names and parameter.name != name:
            raise InputError(
                f"{place} has the parameter {parameter.name} in the place of another symbol. The "
                f"symbols are {short(names)}: name its parameters after them."
            )
    try:
        inspect.Signature(parameters).bind(*names)
    except TypeError:
        raise InputError(
            f"{place} cannot take the {count(len(names), 'symbol')} {short(names)}. Give it one "
            "parameter for each, or *args."
        ) from None


# The argument `symbols`.


def _read_names(symbols: object) -> SymbolNames:
    """Read a count, a text such as "a b x:4", a sympy symbol, or a list of names and ranges."""
    if isinstance(symbols, bool | set | frozenset):
        raise InputError(
            f"symbols is {short(symbols)}, which gives no names in order. {_PASS_NAMES}"
        )
    if isinstance(symbols, numbers.Number) or is_instance(symbols, "sympy", "Number"):
        return _numbered_names(symbols)
    if isinstance(symbols, str):
        symbols = symbols.replace(",", " ").split()
    elif is_instance(symbols, "sympy", "Symbol"):
        symbols = [symbols]
    names: list[str] = []
    for item in as_items(symbols, "a list of names", limits.DISTINCT_COMPARISONS):
        names += _read_item(item, most=_MAX_GENERATED - len(names))
    if repeated := [name for name, times in Counter(names).items() if times > 1]:
        raise InputError(f"symbols names {short(repeated[0])} twice. Name each once.")
    return tuple(names)


def _numbered_names(count: object) -> SymbolNames:
    """Make the names x0, x1, and so on."""
    if not isinstance(count, numbers.Integral) or int(count) < 0:
        raise InputError(f"symbols is {short(count)}, which is no count. {_PASS_NAMES}")
    if int(count) > _MAX_GENERATED:
        raise _too_many(count)
    return tuple(f"x{k}" for k in range(int(count)))


def _read_item(item: object, most: int) -> list[str]:
    """Read one name, or a text with ranges that stands for at most `most` names."""
    if is_instance(item, "sympy", "Symbol") and str(item).strip():
        return [str(item)]
    if not isinstance(item, str) or not item.strip():
        raise InputError(f"symbols holds {short(item)}, which is no name. {_PASS_NAMES}")
    if ":" not in item:
        return [item]
    pieces = _RANGE.split(item)  # Plain text and ranges alternate.
    if "\\:" in item or any(":" in text for text in pieces[::2]):
        raise InputError(f"symbols holds {short(item)}, whose colon makes no range. {_PASS_NAMES}")
    choices = [_read_range(piece, item) if k % 2 else [piece] for k, piece in enumerate(pieces)]
    if not all(choices):
        return []
    if prod(map(len, choices)) > most:
        raise _too_many(item)
    return ["".join(map(str, parts)) for parts in product(*choices)]


def _read_range(text: str, item: str) -> Sequence[object]:
    """List a range within `item`. One of letters includes its end, and one of numbers does not."""
    start, end = text.strip("()").split(":")
    if end.isalpha():
        first, last = ascii_letters.index(start or "a"), ascii_letters.index(end)
        if first <= last:
            return ascii_letters[first : last + 1]
    elif max(len(start), len(end)) > _MAX_DIGITS:
        raise InputError(f"symbols holds {short(item)}, whose numbers are too long. {_PASS_NAMES}")
    elif int(start or 0) <= int(end):
        return range(int(start or 0), int(end))
    raise InputError(f"symbols holds {short(item)}, in which {text} runs backwards. {_PASS_NAMES}")


def _too_many(request: object) -> InputError:
    return InputError(
        f"With {short(request)}, symbols passes the limit of {_MAX_GENERATED:,} names. Pass fewer."
    )
