"""The terms of a decomposition. Each is a pair that starts with its weight."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from typing import Any, Generic

from ordgroups.display.text import factor, label, listing
from ordgroups.frozen import Frozen, FrozenDict
from ordgroups.groups.protocol import E
from ordgroups.inputs.labels import Labels

_SHOWN_LABELS = 10


class Circuit(tuple[E, tuple[Any, ...]], Generic[E]):
    """A weight on each step of a cycle. It unpacks as `(weight, cycle)`."""

    __slots__ = ()

    @property
    def weight(self) -> E:
        """A positive group element."""
        return self[0]

    @property
    def cycle(self) -> tuple[Any, ...]:
        """The labels in order, the first not repeated. A loop has length one."""
        return self[1]

    @property
    def mapping(self) -> Mapping[Any, Any]:
        """Each label of the cycle, sent to the next."""
        return FrozenDict(zip(self.cycle, self.cycle[1:] + self.cycle[:1]))

    def __repr__(self) -> str:
        return f"{factor(self.weight)}·({listing(self.cycle, label, _SHOWN_LABELS, ' ')})"


class FlowPath(tuple[E, tuple[Any, ...]], Generic[E]):
    """A weight on each step of a path. It unpacks as `(weight, nodes)`."""

    __slots__ = ()

    @property
    def weight(self) -> E:
        """A positive group element."""
        return self[0]

    @property
    def nodes(self) -> tuple[Any, ...]:
        """The labels from the source to the sink."""
        return self[1]

    @property
    def mapping(self) -> Mapping[Any, Any]:
        """Each label but the last, sent to the next."""
        return FrozenDict(pairwise(self.nodes))

    def __repr__(self) -> str:
        return f"{factor(self.weight)}·({listing(self.nodes, label, _SHOWN_LABELS, ' → ')})"


class BirkhoffTerm(Frozen, tuple[E, tuple[Any, ...]], Generic[E]):
    """A weight on a permutation. It unpacks as `(weight, permutation)`."""

    _rows: Labels
    _columns: Labels

    @property
    def weight(self) -> E:
        """A positive group element."""
        return self[0]

    @property
    def permutation(self) -> tuple[Any, ...]:
        """The column position of each row. In a partial term, an unmatched row has `None`."""
        return self[1]

    @property
    def mapping(self) -> Mapping[Any, Any]:
        """Row labels sent to column labels, without the unmatched rows."""
        pairs = zip(self._rows, self.permutation)
        return FrozenDict((row, self._columns[j]) for row, j in pairs if j is not None)

    def __repr__(self) -> str:
        if isinstance(self._rows, range) and isinstance(self._columns, range):
            body = listing(
                self.permutation, lambda j: "–" if j is None else str(j), _SHOWN_LABELS, " "
            )
        else:
            body = listing(self.mapping.items(), lambda pair: "→".join(map(label, pair)), 5)
        return f"{factor(self.weight)}·[{body}]"


def birkhoff_term(
    weight: E, permutation: tuple[int | None, ...], rows: Labels, columns: Labels
) -> BirkhoffTerm[E]:
    term: BirkhoffTerm[E] = BirkhoffTerm((weight, permutation))
    term._rows, term._columns = rows, columns
    return term
