"""The axioms of a linearly ordered Abelian group, as data."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import product
from operator import itemgetter
from typing import NamedTuple

from hypothesis import strategies as st

from ordgroups.display.progress import Advance, progress_bar, silent
from ordgroups.groups.hahn import HahnElement
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.structure.division import euclid
from ordgroups.testing import values
from ordgroups.testing.search import demand
from ordgroups.testing.values import Strategy

_POOL = {1: 4, 2: 6, 3: 4}  # How many elements to draw, by the arity of the law.


class Law(NamedTuple):
    """`holds` takes the group's zero, and then as many elements as the law has variables."""

    name: str
    statement: str
    holds: Callable[..., object]

    @property
    def arity(self) -> int:
        return self.holds.__code__.co_argcount - 1


def _least_index_dominates(zero: object, a: object) -> bool:
    """The reverse convention satisfies every axiom too, so it needs a law of its own."""
    if not isinstance(a, HahnElement) or not a.items():
        return True
    _, coefficient = min(a.items(), key=itemgetter(0))
    return bool((a > a.group.zero) == (coefficient > coefficient - coefficient))


def _comparisons_agree(zero: E, a: E, b: E) -> bool:
    at_most, equal = bool(a <= b), bool(a == b)
    less = at_most and not equal
    return (a < b, b > a, b >= a, a != b) == (less, less, at_most, not equal)


LAWS = (
    Law("zero_is_neutral", "a + 0 = a = 0 + a", lambda z, a: a + z == a and z + a == a),
    Law("negation_is_inverse", "a + (−a) = 0", lambda z, a: a + -a == z and -a + a == z),
    Law("addition_is_commutative", "a + b = b + a", lambda z, a, b: a + b == b + a),
    Law(
        "addition_is_associative",
        "(a + b) + c = a + (b + c)",
        lambda z, a, b, c: (a + b) + c == a + (b + c),
    ),
    Law("subtraction_adds_the_negative", "a − b = a + (−b)", lambda z, a, b: a - b == a + -b),
    Law("order_is_reflexive", "a ≤ a", lambda z, a: a <= a),
    Law("order_is_total", "a ≤ b or b ≤ a", lambda z, a, b: a <= b or b <= a),
    Law(
        "order_is_antisymmetric",
        "a ≤ b and b ≤ a imply a = b",
        lambda z, a, b: not (a <= b and b <= a) or a == b,
    ),
    Law(
        "order_is_transitive",
        "a ≤ b and b ≤ c imply a ≤ c",
        lambda z, a, b, c: not (a <= b and b <= c) or a <= c,
    ),
    Law(
        "order_is_translation_invariant",
        "a ≤ b implies a + c ≤ b + c",
        lambda z, a, b, c: not a <= b or a + c <= b + c,
    ),
    Law("comparisons_agree", "<, >, ≥ and ≠ follow from ≤ and =", _comparisons_agree),
    Law(
        "least_index_dominates",
        "a Hahn series has the sign of its coefficient of least index",
        _least_index_dominates,
    ),
)


def check_laws(
    G: OrderedAbelianGroup[E], elements: Strategy[object] | None = None, *, progress: bool = False
) -> None:
    """Test each axiom, and raise `LawViolation` at the first that fails.

    Its `.witness` is a tuple of shrunk elements. `elements` is a strategy of values that `G`
    converts; the library's groups need none.
    """
    with progress_bar(progress, "Laws", "examples") as advance:
        for law in LAWS:
            check_law(law, G, elements, advance)


def check_law(
    law: Law,
    G: OrderedAbelianGroup[E],
    elements: Strategy[object] | None,
    advance: Advance = silent,
) -> None:
    """Try the law on every tuple from a drawn pool, which finds rare coincidences sooner."""

    def witnesses(pool: list[E]) -> Iterator[tuple[E, ...]]:
        yield from product(pool, repeat=law.arity)
        if law.name == "order_is_antisymmetric" and len(pool) > 1:
            with suppress(Exception):  # Another law names an operation that raises.
                yield _tie_with_zero(pool[0], pool[1], G.zero), G.zero

    pools = st.lists(values.elements(G, elements), min_size=1, max_size=_POOL[law.arity])
    demand(law.name, law.statement, lambda w: law.holds(G.zero, *w), pools, advance, witnesses)


def _tie_with_zero(a: E, b: E, zero: E) -> E:
    """Euclid's algorithm ends at an element that ties with zero. Chance would rarely find one."""
    found = euclid(a if zero <= a else -a, b if zero <= b else -b, zero)
    return found[1] if found else zero
