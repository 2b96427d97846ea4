"""JSON as text: parse it strictly, check its shapes, and lay it out for a person to read."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias, TypeVar

from ordgroups._support import limits
from ordgroups._support.text import listing, short
from ordgroups.errors import InputError, UndecidedError

Json: TypeAlias = Any  # What `json.loads` gives. None of it is trusted.
T = TypeVar("T")

_KINDS = {dict: "an object", list: "a list", str: "text", int: "an integer", bool: "true or false"}
_LONG_VALUES = ("matrix", "residual", "entries", "terms", "paths", "circuits", "quotas")


class FaultAt(InputError):
    """A fault in a document, with the `place` that it lies at, such as `.terms[2].weight`."""

    def __init__(self, place: str, fault: Exception) -> None:
        super().__init__(str(fault))
        self.place: str = place + getattr(fault, "place", "")


def parse(text: str | bytes | bytearray) -> Json:
    """Parse JSON that may start with a byte-order mark, and in which no object repeats a key."""
    check_length(text)
    try:
        unmarked = text.removeprefix("\ufeff") if isinstance(text, str) else text
        return json.loads(unmarked, object_pairs_hook=_without_repeats)
    except ValueError as error:
        raise InputError(f"It is not whole, valid JSON: {error}.") from None


def _without_repeats(pairs: list[tuple[str, Json]]) -> dict[str, Json]:
    if len(found := dict(pairs)) < len(pairs):
        raise InputError(f"an object repeats one of the keys {short(list(found))}")
    return found


def check_length(text: str | bytes | bytearray) -> None:
    if len(text) > limits.STORED_LENGTH:
        raise InputError(f"The text passes the limit of {limits.STORED_LENGTH:,} characters.")


def laid_out(data: Json, indent: str = "") -> str:
    """Write an object or a list in ASCII, with a line for each key, each entry and each term."""
    inner = indent + "  "
    if isinstance(data, list):
        lines, brackets = list(map(json.dumps, data)), "[]"
    else:
        lines, brackets = [], "{}"
        for key, value in data.items():
            text = laid_out(value, inner) if key in _LONG_VALUES and value else json.dumps(value)
            lines.append(f'"{key}": {text}')
    body = f",\n{inner}".join(lines)
    return f"{brackets[0]}\n{inner}{body}\n{indent}{brackets[1]}"


def expect(data: Json, kind: type[T]) -> T:
    """Return a value if it has exactly this type."""
    if type(data) is not kind:
        raise InputError(f"{short(data)} should be {_KINDS[kind]}.")
    return data


def items(data: Json, length: int) -> list[Json]:
    """Return a list if it has this length."""
    if type(data) is not list or len(data) != length:
        raise InputError(f"{short(data)} should be a list of {length:,} items.")
    return data


def check_keys(data: Json, keys: Iterable[str]) -> None:
    """Check that an object has these keys and no other, so that nothing in it is dropped."""
    if expect(data, dict).keys() != (wanted := set(keys)):
        if missing := sorted(wanted - data.keys()):
            raise InputError(f"It lacks {listing(missing, short)}.")
        raise InputError(f"It should not have {listing(sorted(data.keys() - wanted), short)}.")


def field(data: Json, key: str, read: Callable[..., T], *arguments: object) -> T:
    """Call `read(data[key], *arguments)`, and put the key into the place of any fault."""
    try:
        return read(data[key], *arguments)
    except (InputError, UndecidedError) as error:
        raise FaultAt(f".{key}", error) from None


def each(data: Json, read: Callable[..., T], *arguments: object) -> list[T]:
    """Call `read(item, *arguments)` for each item of a list. A fault names the position."""
    given, found = expect(data, list), []
    try:
        for item in given:
            found.append(read(item, *arguments))
    except (InputError, UndecidedError) as error:
        raise FaultAt(f"[{len(found)}]", error) from None
    return found
