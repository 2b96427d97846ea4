"""Build elements on which a nearly lawful group is likely to fail, from a few ordinary ones.

    What is built               How                             What it finds
    very large elements         repeated doubling               wrapping and saturation
    near neighbours             a large element plus a small    rounding, relative tolerances
    very small elements         gaps between sorted elements    absolute tolerances
    long sums                   adding up the drawn elements    bounded denominators
    ties with zero              Euclid's algorithm              an order that is not antisymmetric

Only the group's own operations are used, so all that is built lies in the group, and a sound group
satisfies every law on it. If an operation raises, that line of building ends and the others go on.
"""

from __future__ import annotations

import gc
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from itertools import combinations, cycle, pairwise
from types import BuiltinFunctionType, FunctionType, ModuleType
from typing import TypeVar

from ordgroups.groups.base import Group
from ordgroups.groups.euclid import euclid
from ordgroups.groups.protocol import E

T = TypeVar("T")
Triple = tuple[E, E, E]

_MAX_DOUBLINGS = 1100  # Enough to take 1 past the largest float, which is below 2¹⁰²⁴.
_FEW_DOUBLINGS = 64
_TESTED_DOUBLINGS = (4, 16, 64, 256)  # And the last. Rounding that has once begun goes on.
_WATCHED_DOUBLINGS = 20  # If doubling squares the numbers in an element, it shows within so many.
_MAX_SUMMANDS = 256
_MAX_SORTED = 40  # The most elements between which to take gaps, and the most rounds of that.
_MAX_GROWTH = 512  # In bytes. Building stops when one step adds more than this to an element.
_MAX_OBJECTS = 400  # How many objects to look at, in measuring an element.
_SHARED = (type, ModuleType, FunctionType, BuiltinFunctionType, Group)  # No part of an element.


def build_triples(drawn: list[E], zero: E, examples: int) -> list[Triple[E]]:
    """Build triples on which to try the laws. A law of fewer variables takes the first members.

    Args:
        drawn: The elements to build from, the simplest first.
        zero: The group's zero.
        examples: How many examples the caller asked for. The work grows with it.
    """
    triples = [(zero, zero, zero)]
    positive = _absolute_values(drawn, zero)
    if not positive:
        return triples
    count = examples // 20 + 1
    sums = _long_sums(_spread(positive, _MAX_SUMMANDS))
    # Long sums bring in the denominators of all the elements, which lets the gaps get smaller.
    gaps = _ever_smaller_gaps(_spread(positive, min(examples, _MAX_SORTED)) + sums, zero)
    small = _spread(gaps[::-1], count + 1)
    large = [x for a in _spread(positive, count) + small[:count] for x in _large_multiples(a, zero)]
    large += _multiples_in_each_class(_spread(gaps, 2 * examples), zero, count + 2)
    # Doubling takes a tiny coordinate out of a tolerance, and the element's sign may then change.
    large += [_doublings(a, zero, _FEW_DOUBLINGS)[-1] for a in _spread(gaps, 3 * count)]
    steps = _spread(positive, examples)

    recipes = [
        (_triples_that_cancel, _spread(list(pairwise(drawn)), examples // 2 + 1)),
        (_triples_that_underflow, list(pairwise(gaps))),
        (_triples_near, list(zip(large + sums + small, cycle(steps)))),
        (_triples_near, [*zip(steps, small), *combinations(sums[-4:], 2)]),
        (_tie_with_zero, _spread(list(pairwise(positive)), 2 * count)),
        (_tie_with_zero, list(pairwise(sums[-2:]))),
    ]
    for make_triples, pairs in recipes:
        for a, b in pairs:
            with suppress(Exception):
                triples.extend(make_triples(a, b, zero))
    return triples


def _spread(items: list[T], count: int) -> list[T]:
    """Choose at most `count` items, evenly spaced and starting with the first."""
    count = min(count, len(items))
    return [items[k * len(items) // count] for k in range(count)]


def _absolute_values(elements: list[E], zero: E) -> list[E]:
    """List |a| for each nonzero element a whose sign the group can tell."""
    found = []
    for a in elements:
        with suppress(Exception):
            if a != zero:
                found.append(a if zero <= a else -a)
    return found


def _triples_that_cancel(a: E, b: E, zero: E) -> Iterator[Triple[E]]:
    """Yield triples whose members cancel, or are equal but were computed in different ways."""
    yield from ((a, -a, b), (b, a, -a))
    yield from ((a + b, -b, -a), (a + b - b, a, b))


def _triples_that_underflow(a: E, b: E, zero: E) -> Iterator[Triple[E]]:
    """Yield a triple that breaks associativity, if two unequal elements differ by zero."""
    if a != b and a + -b == zero:
        yield a, -b, b


def _triples_near(a: E, step: E, zero: E) -> Iterator[Triple[E]]:
    """Yield triples that set `a` against itself, against zero and against its neighbour a + step.

    Those that need no addition come first, since an addition may raise.
    """
    yield from ((a, a, -a), (-a, -a, a), (zero, a, a), (-a, zero, -a))
    yield from ((step, a, -a), (step, zero, a))
    neighbour = a + step
    yield from ((a, neighbour, neighbour + step), (neighbour, a, -a), (-neighbour, -a, step))
    yield zero, a, a + a


def _multiples_in_each_class(positive: list[E], zero: E, most: int) -> list[E]:
    """List large multiples from at most `most` of the elements' Archimedean classes, lowest first.

    In a lexicographic product, a coordinate that wraps shows only where those before it are zero.
    """
    found: list[E] = []
    with suppress(Exception):
        remaining = sorted(positive)
        while remaining and most:
            found += _large_multiples(remaining[0], zero)
            remaining = [a for a in remaining if found[-1] < a]
            most -= 1
    return found


def _large_multiples(a: E, zero: E) -> list[E]:
    """Choose a few of the doublings of a positive element, and the last."""
    doublings = _doublings(a, zero, _MAX_DOUBLINGS)
    return [doublings[k] for k in _TESTED_DOUBLINGS if k < len(doublings) - 1] + doublings[-1:]


def _doublings(a: E, zero: E, most: int) -> list[E]:
    """List a, 2a, 4a, … for a positive element, doubling it at most `most` times.

    The list ends early where the double is not larger, which is just where a number wraps or
    saturates. It also ends where doubling is dear: among ratios under multiplication, it squares.
    """
    found = [a]
    with suppress(Exception):
        for k in range(most):
            double = a + a
            if not (a < double and zero < double):
                break
            if k < _WATCHED_DOUBLINGS and _outgrows(double, a):
                break
            found.append(a := double)
    return found


def _ever_smaller_gaps(positive: list[E], zero: E) -> list[E]:
    """Replace the elements by the gaps between them, again and again, and list all the gaps.

    Most of the gaps between n numbers are about n times smaller than the numbers. Each round is
    listed in descending order, so the least element that was reached comes last.
    """
    found: list[E] = []
    with suppress(Exception):
        ascending = sorted(positive)
        for _ in range(len(positive)):
            gaps = [b - a for a, b in pairwise([zero, *ascending])]
            previous, ascending = ascending, sorted(_absolute_values(gaps, zero))
            found += reversed(ascending)
            middle = len(ascending) // 2
            if len(ascending) == 1 or _outgrows(ascending[middle], previous[middle]):
                break
    return found


def _long_sums(summands: list[E]) -> list[E]:
    """List the sums of the first 1, 2, 4, 8, … elements, and of them all, until they grow long."""
    found = [total := summands[0]]
    with suppress(Exception):
        for count, a in enumerate(summands[1:], start=2):
            total = total + a
            if count.bit_count() == 1 or count == len(summands):
                found.append(total)
                if _outgrows(total, found[-2]):
                    break
    return found


def _tie_with_zero(a: E, b: E, zero: E) -> Iterator[Triple[E]]:
    """Run Euclid's algorithm on positive a and b, and set the last remainders against zero.

    The very last is both ≤ 0 and ≥ 0, so it breaks antisymmetry unless it equals 0. Nothing is
    yielded if the algorithm does not stop soon, or if the doubling that it rests on is dear.
    """
    if any(len(_doublings(x, zero, _WATCHED_DOUBLINGS)) <= _WATCHED_DOUBLINGS for x in (a, b)):
        return
    for remainder in euclid(a, b, zero) or ():
        yield remainder, zero, a
        yield from _triples_near(a, remainder, zero)


def _outgrows(new: object, old: object) -> bool:
    """Say whether an element takes much more memory than the one that it was built from."""
    return _size_in_bytes(new) > _size_in_bytes(old) + _MAX_GROWTH


def _size_in_bytes(element: object) -> int:
    """Estimate the memory of an element and of the objects inside it, by breadth-first search."""
    size, queue = 0, [element]
    for x in queue:
        inside = [part for part in gc.get_referents(x) if not isinstance(part, _SHARED)]
        size += sys.getsizeof(x) if inside else _size_of_atom(x)
        queue += inside[: _MAX_OBJECTS - len(queue)]
    return size


def _size_of_atom(atom: object) -> int:
    """Measure an object by its pickle, since a number from a C library may hide its memory."""
    try:
        return len(pickle.dumps(atom))
    except Exception:
        return sys.getsizeof(atom)
