"""The `effort` argument, which scales the budget of every search for the fewest terms."""

from __future__ import annotations

import math
import numbers

from ordgroups._support.text import short
from ordgroups.errors import InputError


def check_effort(effort: object) -> None:
    """Raise `InputError` unless the effort is a positive, finite number."""
    if not isinstance(effort, numbers.Real) or effort <= 0 or not effort < math.inf:
        raise InputError(f"effort is {short(effort)}. Pass a positive number; the default is 1.")
