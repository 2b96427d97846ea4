"""The error for entries that turn out, in the middle of a solve, to break the laws of a group."""

from ordgroups._support.text import short
from ordgroups.errors import InputError


def group_law_error(weight: object) -> InputError:
    """Return the error for a step that fails, at this weight, though it cannot in an ordered group.

    For example, a weight does not vanish when it is subtracted from itself. Each step of a solver
    must empty a cell, or the solver would never end.
    """
    return InputError(
        f"The arithmetic at {short(weight)} broke a law, so the entries form no ordered group. "
        "ordgroups.testing.check_laws names the law that fails."
    )
