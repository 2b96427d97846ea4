"""Pass the symbols to the parameters of the user's function and its `given`."""

from __future__ import annotations

import inspect
import numbers
from collections.abc import Callable, Sequence
from inspect import Parameter
from math import lcm
from typing import Generic, TypeVar

from ordgroups._linear.inequalities import SymbolNames
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import count, short
from ordgroups.errors import InputError
from ordgroups.symbolic.escapes import Escape
from ordgroups.symbolic.form_cache import FormCache
from ordgroups.symbolic.symbol_names import read_names

V = TypeVar("V")  # What the user's function returns.

_VARIADIC = Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD  # `*args` and `**kwargs`.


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
        self.escapes: set[Escape] = set()
        self.may_round = False
        self.uses_sympy_numbers = False
        self.common_denominator = 1

    @property
    def uses_divisible_hull(self) -> bool:
        """Whether it has taken a part, such as a / 2, that not every group has."""
        return self.common_denominator > 1

    def note_denominator(self, denominator: int) -> None:
        """Record the denominator of a value that the function has computed."""
        self.common_denominator = lcm(self.common_denominator, denominator)

    def meets_given(self, values: Sequence[object]) -> bool:
        """Say whether the values satisfy the hypothesis, if there is one."""
        return self._given is None or truth_value(self._given(values), "given")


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


def _names_of_parameters(parameters: list[Parameter] | None) -> SymbolNames:
    """Name a symbol after each required parameter. A parameter with a default keeps it."""
    if parameters is None or any(p.kind is p.VAR_POSITIONAL for p in parameters):
        raise InputError(
            "The function does not name its parameters. Pass symbols='a b c', or symbols=3."
        )
    return tuple(p.name for p in _required(parameters))


def _choose_names(parameters: list[Parameter] | None, symbols: object) -> SymbolNames:
    """Name the symbols. A count of just the required parameters leaves them their own names."""
    if symbols is None:
        return _names_of_parameters(parameters)
    names = read_names(symbols)
    if isinstance(symbols, numbers.Integral) and parameters is not None:
        own_names = tuple(p.name for p in _required(parameters))
        if len(own_names) == len(names):
            return own_names
    return names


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
