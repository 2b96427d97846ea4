"""Algorithms on plain graphs, whose nodes are numbered. Nothing here knows of a `Matrix`.

- `cycle_cancelling`: subtract cycles until none is left. Read it first. `short_cycles` is a variant
  that keeps them short.
- `matchings`: bottleneck matching, and the Hungarian method.
- `push_relabel`: maximum flow. `max_circulation` builds a minimum-cost flow on it.
- `contraction`: shrink a graph and split it into blocks, keeping its cycles.
- `sampling`: exact random draws.

The amounts on the arcs may lie in any ordered group. Where they turn out to break its laws, an
algorithm raises `group_law_error`, and does not run for ever.
"""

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
