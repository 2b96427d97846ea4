"""`StrategyKit`, with which a group defines its Hypothesis strategy without importing it.

Hypothesis is an optional dependency, so nothing in `groups/` imports it at run time. Instead,
`ordgroups.testing` fills a `StrategyKit` and hands it to `Group._strategy`.
"""

from __future__ import annotations

from collections.abc import Sequence
from types import ModuleType
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from ordgroups._support.gmp import mpq
from ordgroups._support.squaring import multiple
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.protocol import E, OrderedAbelianGroup

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

# A Hypothesis strategy. The name is in quotes because it is not imported at run time.
ElementStrategy: TypeAlias = "SearchStrategy[Any]"


class StrategyKit(NamedTuple):
    """Hypothesis's combinators, and the strategies of numbers that all groups share."""

    st: ModuleType  # The module `hypothesis.strategies`, for `tuples`, `lists`, `builds` and so on.
    small_integers: SearchStrategy[int]  # A few around zero, so that ties are likely.
    integers: SearchStrategy[int]  # Small ones, huge ones, and those where machine words overflow.
    rationals: SearchStrategy[mpq]

    def elements(self, group: OrderedAbelianGroup[E]) -> SearchStrategy[E]:
        """Return the group's own strategy, or raise `InputError` if it has none."""
        if (build := getattr(group, "_strategy", None)) is None:
            raise no_strategy_error(group)
        strategy: SearchStrategy[E] = build(self)
        return strategy

    def combinations(
        self, generators: Sequence[E], zero: E, max_terms: int | None = None
    ) -> ElementStrategy:
        """Draw integer combinations of all the generators, or of at most `max_terms` of them."""
        st = self.st
        terms = [st.builds(multiple, self.integers, st.just(g), st.just(zero)) for g in generators]
        if max_terms and terms:
            summands = st.lists(st.one_of(terms), max_size=max_terms)
        else:
            summands = st.tuples(*terms).map(list)
        sums: ElementStrategy = summands.map(lambda chosen: sum(chosen, zero))
        return sums


def no_strategy_error(group: object) -> InputError:
    """Make the error for a group that cannot draw its own elements."""
    return InputError(
        f"No strategy is known for {short(group)}. Pass elements=, a Hypothesis strategy of values "
        "that the group converts."
    )
