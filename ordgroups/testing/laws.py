"""The axioms of a linearly ordered Abelian group, and `check_laws`, which tests them.

The laws are tried on drawn elements first, where a failure shrinks to a small witness. Then they
are tried on the elements that `built_elements` makes from those.

Archimedean classes, subgroups and quotients are computed from an element's components in Hahn's
embedding, which the axioms never look at. `COMPONENT_LAWS` tie those to the sign and to addition.
`groups/components.py` defines components and their paths.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from itertools import groupby, pairwise, product
from operator import add, itemgetter
from typing import NamedTuple

from hypothesis import settings
from hypothesis import strategies as st

from ordgroups._reals import is_real_number
from ordgroups._support.progress import progress_bar
from ordgroups.groups.components import Components
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.series.hahn_series import HahnElement
from ordgroups.groups.structure import components, has_real_components
from ordgroups.testing import element_strategies
from ordgroups.testing.built_elements import Triple, build_triples
from ordgroups.testing.element_strategies import Strategy
from ordgroups.testing.search import (
    DEFAULT_OPTIONS,
    Property,
    SearchOptions,
    check_properties,
    skipping_overflow,
)

_POOL_SIZES = {1: 6, 2: 6, 3: 4}  # The most drawn elements to combine, by the arity of the law.


class Law(NamedTuple):
    """One axiom.

    Attributes:
        name: Its name in `LawViolation.law` and in `OrderedGroupTests`.
        statement: What it says, for messages.
        holds: Tests it. It takes the group, and then an element for each variable.
    """

    name: str
    statement: str
    holds: Callable[..., object]

    @property
    def arity(self) -> int:
        """The number of variables."""
        return self.holds.__code__.co_argcount - 1


def _comparisons_agree(G: OrderedAbelianGroup[E], a: E, b: E) -> bool:
    """Say whether `<`, `>`, `>=` and `!=` give the answers that `<=` and `==` imply."""
    at_most, equal = bool(a <= b), bool(a == b)
    less = at_most and not equal
    return (a < b, b > a, b >= a, a != b) == (less, less, at_most, not equal)


LAWS = (
    Law("zero_is_neutral", "a + 0 = a = 0 + a", lambda G, a: a + G.zero == a and G.zero + a == a),
    Law("negation_is_inverse", "a + (−a) = 0", lambda G, a: a + -a == G.zero and -a + a == G.zero),
    Law("addition_is_commutative", "a + b = b + a", lambda G, a, b: a + b == b + a),
    Law(
        "addition_is_associative",
        "(a + b) + c = a + (b + c)",
        lambda G, a, b, c: (a + b) + c == a + (b + c),
    ),
    Law("subtraction_adds_the_negative", "a − b = a + (−b)", lambda G, a, b: a - b == a + -b),
    Law("order_is_reflexive", "a ≤ a", lambda G, a: a <= a),
    Law("order_is_total", "a ≤ b or b ≤ a", lambda G, a, b: a <= b or b <= a),
    Law(
        "order_is_antisymmetric",
        "a ≤ b and b ≤ a imply a = b",
        lambda G, a, b: not (a <= b and b <= a) or a == b,
    ),
    Law(
        "order_is_transitive",
        "a ≤ b and b ≤ c imply a ≤ c",
        lambda G, a, b, c: not (a <= b and b <= c) or a <= c,
    ),
    Law(
        "order_is_translation_invariant",
        "a ≤ b implies a + c ≤ b + c",
        lambda G, a, b, c: not a <= b or a + c <= b + c,
    ),
    Law("comparisons_agree", "<, >, ≥ and ≠ follow from ≤ and =", _comparisons_agree),
)


def _least_index_dominates(G: OrderedAbelianGroup[E], a: object) -> bool:
    """Say whether a Hahn series has the sign of its coefficient of least index.

    Ordering by the greatest index satisfies every axiom too, so the convention needs a law of its
    own. The law is true of zero, and of anything that is no Hahn series.
    """
    if not isinstance(a, HahnElement) or not a.items():
        return True
    _, coefficient = min(a.items(), key=itemgetter(0))
    return bool((a > a.group.zero) == (coefficient > coefficient - coefficient))


def _components_give_the_order(G: OrderedAbelianGroup[E], a: E) -> bool:
    """Say whether the paths of `a` ascend, and `a` has the sign of its first nonzero component."""
    if has_real_components(G) and not all(is_real_number(x) for _, x in components(G, a)):
        return False  # The group claims that its components are numbers.
    if _has_no_parts(G, a):
        return True
    found = components(G, a)
    if not all(first < second for (first, _), (second, _) in pairwise(found)):
        return False
    for _, value in found:
        if value != (zero := value - value):
            return bool((value > zero) == (a > G.zero))
    return False


def _components_add(G: OrderedAbelianGroup[E], a: E, b: E) -> bool:
    """Say whether components add path by path, both those that give the order and the others."""
    if _has_no_parts(G, a) and _has_no_parts(G, b):
        return True
    total = a + b
    for ordered in (True, False):
        summands = components(G, a, ordered=ordered) + components(G, b, ordered=ordered)
        negated_total = [(path, -value) for path, value in components(G, total, ordered=ordered)]
        if not _cancel_at_each_path(summands + negated_total):
            return False
    return True


def _has_no_parts(G: OrderedAbelianGroup[E], a: E) -> bool:
    """Say whether `a` is zero or its own only component, so that the axioms cover it already."""
    found = components(G, a)
    return found[0][1] is a if len(found) == 1 else a == G.zero


def _cancel_at_each_path(terms: Components) -> bool:
    """Say whether the values at each path add up to zero. Paths need not be hashable."""
    for _, at_one_path in groupby(sorted(terms, key=itemgetter(0)), itemgetter(0)):
        total = reduce(add, (value for _, value in at_one_path))
        if total != total - total:
            return False
    return True


# These hold of the library's groups by convention. They say nothing of a user's own elements.
COMPONENT_LAWS = (
    Law(
        "least_index_dominates",
        "a Hahn series has the sign of its coefficient of least index",
        _least_index_dominates,
    ),
    Law(
        "components_give_the_order",
        "the paths of _components ascend, and a has the sign of its first nonzero component",
        _components_give_the_order,
    ),
    Law(
        "components_add",
        "the _components of a + b are those of a plus those of b, path by path",
        _components_add,
    ),
)


def check_laws(
    G: OrderedAbelianGroup[E],
    elements: Strategy[object] | None = None,
    *,
    progress: bool = False,
    max_examples: int | None = None,
) -> None:
    """Test each axiom of a linearly ordered Abelian group.

    The axioms are tried on drawn elements, and on others that are built from them: very large
    ones, near neighbours, very small differences and long sums. That finds overflow, rounding and
    tolerances even if the drawn elements are small.

    Args:
        G: The group.
        elements: A strategy of values that `G` converts. The library's groups need none.
        progress: Show a bar on standard error.
        max_examples: How many to draw for each law. The default is the Hypothesis profile's.

    Raises:
        LawViolation: At the first law that fails. Its `.witness` is a tuple of elements, which
            are shrunk if they were drawn.
        InputError: `G` is no group, or needs `elements`.
        Unsatisfiable: Hypothesis's error, if an overflow or `assume` skips every example.

    >>> from ordgroups import QQ, ZZ, Lex
    >>> check_laws(Lex(ZZ, QQ), max_examples=10)
    """
    with progress_bar(progress, "Laws", "examples") as advance:
        check_some_laws(LAWS + COMPONENT_LAWS, G, elements, SearchOptions(max_examples, advance))


def check_some_laws(
    laws: Sequence[Law],
    G: OrderedAbelianGroup[E],
    elements: Strategy[object] | None,
    options: SearchOptions = DEFAULT_OPTIONS,
) -> None:
    """Test these laws on drawn elements and then on built ones. Raise `LawViolation` if one fails.

    Each example is a small pool of elements. A law is tried on every tuple from the pool, which
    finds rare coincidences sooner than separate draws do.
    """
    drawn: list[E] = []

    def remember(pool: list[E]) -> list[E]:
        drawn.extend(pool)
        return pool

    pool_size = max(_POOL_SIZES[law.arity] for law in laws)
    pools = st.lists(element_strategies.elements(G, elements), min_size=1, max_size=pool_size).map(
        remember
    )
    check_properties([_on_drawn_elements(law, G) for law in laws], pools, options)

    # Nothing more is drawn, but this too is a search, so that an operation may call `assume()`.
    examples = int(options.max_examples or settings().max_examples)
    triples = cache(lambda: build_triples(drawn, G.zero, examples))
    properties = [_on_built_elements(law, G, triples) for law in laws]
    check_properties(properties, st.none(), options._replace(max_examples=1))


def _on_drawn_elements(law: Law, G: OrderedAbelianGroup[E]) -> Property:
    """State a law for every tuple from a pool. An overflow skips a tuple, and other errors fail."""

    @skipping_overflow
    def holds(witness: tuple[E, ...]) -> object:
        return law.holds(G, *witness)

    def witnesses(pool: list[E]) -> Iterable[tuple[E, ...]]:
        return product(pool[: _POOL_SIZES[law.arity]], repeat=law.arity)

    return Property(law.name, law.statement, holds, witnesses)


def _on_built_elements(
    law: Law, G: OrderedAbelianGroup[E], triples: Callable[[], list[Triple[E]]]
) -> Property:
    """State a law for the first members of each built triple.

    The caller never offered these elements, so the group may refuse them with any error.
    """

    def holds(witness: tuple[E, ...]) -> bool:
        try:
            return bool(law.holds(G, *witness))
        except Warning:  # A filter made it an error. NumPy's integers warn as they wrap.
            raise
        except Exception:
            return True

    def witnesses(nothing_drawn: None) -> Iterable[tuple[E, ...]]:
        return (triple[: law.arity] for triple in triples())

    return Property(law.name, law.statement, holds, witnesses)
