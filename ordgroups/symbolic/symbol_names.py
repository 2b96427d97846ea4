"""Read the argument `symbols`: names, ranges of names such as "x:4", or a count.

Ranges mean what they do in `sympy.symbols`. They are parsed here, so sympy is not needed.
"""

from __future__ import annotations

import numbers
import re
from collections import Counter
from collections.abc import Sequence
from itertools import product
from math import prod
from string import ascii_letters

from ordgroups._inputs.sequences import as_items
from ordgroups._linear.inequalities import SymbolNames
from ordgroups._support import limits
from ordgroups._support.lazy import is_instance
from ordgroups._support.text import short
from ordgroups.errors import InputError

# How many names a count or ranges may make. The forms of n symbols hold n² coefficients.
_MAX_GENERATED = 2_000
_MAX_DIGITS = 18  # In each end of a range of numbers.

_BARE_RANGE = r"[0-9]*:[0-9]+|[a-zA-Z]?:[a-zA-Z]"
# One pair of parentheses may set a range off from its neighbours, as in "x1(:3)".
_RANGE = re.compile(rf"(\((?:{_BARE_RANGE})\)|{_BARE_RANGE})")
_CURE = "Pass names such as 'a b c', a range such as 'x:4' or 'a:d', or a count."


def read_names(symbols: object) -> SymbolNames:
    """Read a count, a text such as "a b x:4", a sympy symbol, or a list of names and ranges."""
    if isinstance(symbols, bool | set | frozenset):
        raise InputError(f"symbols is {short(symbols)}, which gives no names in order. {_CURE}")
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
        raise InputError(f"symbols is {short(count)}, which is no count. {_CURE}")
    if int(count) > _MAX_GENERATED:
        raise _too_many(count)
    return tuple(f"x{k}" for k in range(int(count)))


def _read_item(item: object, most: int) -> list[str]:
    """Read one name, or a text with ranges that stands for at most `most` names."""
    if is_instance(item, "sympy", "Symbol") and str(item).strip():
        return [str(item)]
    if not isinstance(item, str) or not item.strip():
        raise InputError(f"symbols holds {short(item)}, which is no name. {_CURE}")
    if ":" not in item:
        return [item]
    pieces = _RANGE.split(item)  # Plain text and ranges alternate.
    if "\\:" in item or any(":" in text for text in pieces[::2]):
        raise InputError(f"symbols holds {short(item)}, whose colon makes no range. {_CURE}")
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
        raise InputError(f"symbols holds {short(item)}, whose numbers are too long. {_CURE}")
    elif int(start or 0) <= int(end):
        return range(int(start or 0), int(end))
    raise InputError(f"symbols holds {short(item)}, in which {text} runs backwards. {_CURE}")


def _too_many(request: object) -> InputError:
    return InputError(
        f"With {short(request)}, symbols passes the limit of {_MAX_GENERATED:,} names. Pass fewer."
    )
