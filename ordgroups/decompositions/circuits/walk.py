"""The proof of Theorem 1 as a walk: follow positive entries until a node repeats, and cancel."""

from __future__ import annotations

from collections.abc import Iterator

from ordgroups.decompositions.problem import lawless
from ordgroups.groups.protocol import E
from ordgroups.inputs.table import Table

Exits = list[dict[int, int]]  # For each node, the cells that leave it, by their target.
Found = Iterator[tuple[E, tuple[int, ...]]]

_FEW = 12  # How many exits one step looks at.
_REACH = 64  # With more, how far back along the path it looks.


def cancel_cycles(table: Table[E], values: list[E], floor: E) -> Found[E]:
    """Yield `(weight, cycle)` until the entries above `floor` hold no cycle. Lowers `values`.

    A cycle starts at its least node. Any choice of exit is correct. The choices made here favour
    short cycles, and cycles that empty several entries at once.
    """
    exits: Exits = [{} for _ in table.rows]
    for cell, (source, target, value) in enumerate(zip(table.i, table.j, values)):
        if not value > floor:
            continue
        if source == target:
            values[cell] = value - value
            yield value, (source,)
        elif source in exits[target]:
            back = exits[target][source]
            other = values[back]
            weight = value if value < other else other
            values[cell], values[back] = value, other = value - weight, other - weight
            if value > floor:
                exits[source][target] = cell
            if not other > floor:
                del exits[target][source]
            yield weight, (source, target) if source < target else (target, source)
        else:
            exits[source][target] = cell
    yield from _walk(exits, table.j, values, floor)


def _walk(exits: Exits, targets: list[int], values: list[E], floor: E) -> Found[E]:
    """The path is kept after each circuit, up to the first entry that it emptied."""
    depth = [-1] * len(exits)
    path: list[int] = []
    steps: list[int] = []  # The cell that leaves each node of the path, taken out of its exits.

    def extend(node: int) -> int:
        """Go on from a node until one repeats, and return its depth: −1 if the path is used up."""
        while (out := exits[node]) or path:
            if not out:  # A dead end: the entry that led here lies on no cycle.
                node = path.pop()
                depth[node] = -1
                steps.pop()
                continue
            if len(out) > _FEW:
                target, cell = _exit_towards(path, out)
            else:
                arriving = values[steps[-1]] if steps else floor
                for target, cell in out.items():
                    if values[cell] == arriving or depth[target] >= 0:
                        break
                del out[target]
            depth[node] = len(path)
            path.append(node)
            steps.append(cell)
            if depth[node := target] >= 0:
                return depth[node]
        return -1

    def cancel(cycle: list[int], cells: list[int], weight: E) -> int:
        """Lower the cycle, cut the path at the first entry emptied, and return its source."""
        cut = -1
        for source, cell in zip(cycle, cells):
            values[cell] = rest = values[cell] - weight
            if not rest > floor:
                cut = depth[source] if cut < 0 else cut
                depth[source] = -1
            elif cut >= 0:
                depth[source], exits[source][targets[cell]] = -1, cell
        if cut < 0:
            raise lawless(weight)
        end = path[cut]
        del path[cut:], steps[cut:]
        return end

    value_of = values.__getitem__
    for node in range(len(exits)):
        while (first := extend(node)) >= 0:
            cycle, cells = path[first:], steps[first:]
            weight = min(map(value_of, cells))
            node = cancel(cycle, cells, weight)
            least = cycle.index(min(cycle))
            yield weight, tuple(cycle[least:] + cycle[:least] if least else cycle)


def _exit_towards(path: list[int], out: dict[int, int]) -> tuple[int, int]:
    """Take one of many exits: if there is one, back to a recent node of the path."""
    for target in path[-2 : -min(len(out), _REACH) : -1]:
        if target in out:
            return target, out.pop(target)
    return out.popitem()
