"""One draw: shift a cycle of fractional arcs either way, by a fair bet, until none is left."""

from __future__ import annotations

from itertools import islice

from ordgroups.decompositions.problem import lawless
from ordgroups.decompositions.quotas.circulation import Circulation
from ordgroups.decompositions.sampling import happens
from ordgroups.groups.protocol import E

Ways = list[dict[int, int]]  # For each node, the fractional halves that leave it, by target.

_FEW = 12


def draw(flow: Circulation[E], rng: object) -> list[int]:
    """The whole number in each cell. `room[half]` is how far its arc can move that way.

    A node with one fractional arc has another, so a walk on them meets itself. As in the walk for
    circuits, the path is kept up to the first arc that a shift makes whole.
    """
    unit, zero = flow.unit, flow.zero
    room = [side for rest in flow.rests for side in (unit - rest, rest)]
    ways: Ways = [{} for _ in range(flow.size)]
    for arc, (tail, head, rest) in enumerate(zip(flow.tails, flow.heads, flow.rests)):
        if rest > zero:
            ways[tail][head], ways[head][tail] = 2 * arc, 2 * arc + 1
    depth, path, steps, node = [-1] * flow.size, list[int](), list[int](), 0
    for start in range(flow.size):
        while path or ways[start]:
            node = node if path else start
            target = _next(ways[node], path, depth)
            if target < 0:
                raise lawless(unit)
            depth[node] = len(path)
            path.append(node)
            steps.append(ways[node][target])
            node, first = target, depth[target]
            if first >= 0:
                cycle = [*path[first:], node]
                settled = _shift(steps[first:], room, unit, rng)
                for k in settled:
                    del ways[cycle[k]][cycle[k + 1]], ways[cycle[k + 1]][cycle[k]]
                for dropped in cycle[settled[0] : -1]:
                    depth[dropped] = -1
                node = cycle[settled[0]]
                del path[first + settled[0] :], steps[first + settled[0] :]
    return [
        units + (not room[2 * arc] > zero) for arc, units in enumerate(flow.units[: flow.cells])
    ]


def _next(out: dict[int, int], path: list[int], depth: list[int]) -> int:
    """The way on that closes the shortest cycle, if one does. Never straight back."""
    if len(out) > _FEW:
        for target in path[-2:-_FEW:-1]:
            if target in out:
                return target
    back, best, deepest = len(path) - 1, -1, -2
    for target in islice(reversed(out), _FEW):
        if deepest < depth[target] and (depth[target] < 0 or depth[target] != back):
            best, deepest = target, depth[target]
    return best


def _shift(halves: list[int], room: list[E], unit: E, rng: object) -> list[int]:
    """Go as far as possible one way, at odds that keep every mean. Return the places now whole."""
    rooms = list(map(room.__getitem__, halves))
    forward, most = min(rooms), max(rooms)
    back = unit - most
    amount, end = (forward, forward) if happens(back, forward + back, rng) else (-back, most)
    for half, space in zip(halves, rooms):
        room[half] = space = space - amount
        room[half ^ 1] = unit - space
    return [k for k, space in enumerate(rooms) if space == end]
