"""The terms of a decomposition: circuits, paths and permutations, each with a weight."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, repeat
from typing import Any, Generic, TypeVar

from ordgroups._display import latex
from ordgroups._display.latex import Typeset
from ordgroups._inputs.labels import Labels, positions
from ordgroups._inputs.table import Table
from ordgroups._support.frozen import Frozen, FrozenDict
from ordgroups._support.text import IN_DECIMALS, as_factor, format_option, listing, node_label
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.matrix import Matrix, is_decimal, matrix_from_table, table_of

T = TypeVar("T")
PatternT = TypeVar("PatternT")  # What a term puts its weight on: a cycle, a permutation and so on.

_SHOWN_LABELS = 10  # A longer cycle, path or permutation is cut short in print.
_TYPESET_ORDER = 5  # Up to here a permutation is typeset as its matrix.


@dataclass(frozen=True)
class TermContext(Generic[E]):
    """What a term knows of the matrix that it came from: its labels and its group.

    `is_decimal` says whether the entries were written as decimals, so that weights print as such.
    """

    rows: Labels
    columns: Labels
    group: OrderedAbelianGroup[E]
    is_decimal: bool = False

    @cached_property
    def _label_positions(self) -> tuple[dict[Hashable, int], dict[Hashable, int]]:
        return positions(self.rows), positions(self.columns)

    def matrix(self, cells: Mapping[Hashable, Hashable], weight: E) -> Matrix[E]:
        """Build the matrix with `weight` in each cell. `cells` maps row labels to column labels."""
        rows, columns = self._label_positions
        i, j = [rows[x] for x in cells], [columns[x] for x in cells.values()]
        return matrix_from_table(
            Table(self.rows, self.columns, i, j, [weight] * len(i)),
            self.group,
            None,
            self.is_decimal,
        )


def make_terms(kind: Callable[[Any], T], pairs: Iterable[object], matrix: Matrix[E]) -> list[T]:
    """Turn pairs (weight, pattern) into terms of one kind, which know the matrix that they are of.

    They all share one dict of attributes, since there may be millions of them.
    """
    table = table_of(matrix)
    shared = {"_context": TermContext(table.rows, table.columns, matrix.group, is_decimal(matrix))}
    terms = list(map(kind, pairs))
    # A deque of length 0 runs the loop at the speed of C.
    deque(map(object.__setattr__, terms, repeat("__dict__"), repeat(shared)), 0)
    return terms


class Term(Frozen, Typeset, tuple[E, PatternT], Generic[PatternT, E]):
    """A pair of a weight and the pattern that it multiplies, such as a cycle."""

    _context: TermContext[E] | None = None  # It is `None` in a term that a user made.

    @property
    def weight(self) -> E:
        """A positive group element."""
        return self[0]

    def _pattern_text(self) -> str:
        """Write the pattern, without the weight, as text."""
        raise NotImplementedError

    def _pattern_latex(self) -> str:
        """Write the pattern, without the weight, in LaTeX."""
        raise NotImplementedError

    def _in_notation_of_matrix(self) -> AbstractContextManager[None]:
        """Return a context in which numbers print as decimals if the matrix was written so."""
        return format_option(
            IN_DECIMALS, IN_DECIMALS.get() or bool(self._context and self._context.is_decimal)
        )

    def _typeset_(self) -> str:
        with self._in_notation_of_matrix():
            return rf"{latex.as_factor(self.weight)} \cdot {self._pattern_latex()}"

    def __repr__(self) -> str:
        with self._in_notation_of_matrix():
            return f"{as_factor(self.weight)}·{self._pattern_text()}"


class _MappingTerm(Term[tuple[Any, ...], E]):
    """A term that has at most one cell in each row, and so maps rows to columns."""

    @property
    def mapping(self) -> Mapping[Any, Any]:
        """The column label for each row label that the term meets."""
        raise NotImplementedError

    @property
    def matrix(self) -> Matrix[E]:
        """The term with its weight in it, under the labels of the decomposed matrix."""
        if self._context is None:
            return Matrix(dict.fromkeys(self.mapping.items(), self.weight))
        return self._context.matrix(self.mapping, self.weight)


class Circuit(_MappingTerm[E]):
    """A weight on each step of a cycle. It unpacks as `(weight, cycle)`.

    >>> from ordgroups import circuit_decomposition
    >>> (term,) = circuit_decomposition([[0, 5], [5, 0]])
    >>> term.weight, term.cycle, term.mapping, term.matrix
    (5, (0, 1), {0: 1, 1: 0}, Matrix([[0, 5], [5, 0]], ZZ))
    """

    @property
    def cycle(self) -> tuple[Any, ...]:
        """The labels in order, the first not repeated. A loop has length one."""
        return self[1]

    @property
    def mapping(self) -> Mapping[Any, Any]:
        """Each label of the cycle, sent to the next."""
        return FrozenDict(zip(self.cycle, self.cycle[1:] + self.cycle[:1]))

    def _pattern_text(self) -> str:
        return f"({listing(self.cycle, node_label, _SHOWN_LABELS, ' ')})"

    def _pattern_latex(self) -> str:
        return latex.bracketed_list(self.cycle, latex.node_label, "()", r"\;\;")


class FlowPath(_MappingTerm[E]):
    """A weight on each step of a path. It unpacks as `(weight, nodes)`.

    >>> from ordgroups import flow_decomposition
    >>> (path,) = flow_decomposition({("well", "tank"): 4, ("tank", "tap"): 4})
    >>> path.weight, path.nodes
    (4, ('well', 'tank', 'tap'))
    """

    @property
    def nodes(self) -> tuple[Any, ...]:
        """The labels from the source to the sink."""
        return self[1]

    @property
    def mapping(self) -> Mapping[Any, Any]:
        """Each label but the last, sent to the next."""
        return FrozenDict(pairwise(self.nodes))

    def _pattern_text(self) -> str:
        return f"({listing(self.nodes, node_label, _SHOWN_LABELS, ' → ')})"

    def _pattern_latex(self) -> str:
        return latex.bracketed_list(self.nodes, latex.node_label, "()", r" \to ")


class BirkhoffTerm(_MappingTerm[E]):
    """A weight on a permutation. It unpacks as `(weight, permutation)`.

    >>> from ordgroups import birkhoff_decomposition
    >>> (term,) = birkhoff_decomposition([[0, 2], [2, 0]])
    >>> term.weight, term.permutation, term.mapping
    (2, (1, 0), {0: 1, 1: 0})
    """

    @property
    def _labels(self) -> tuple[Labels, Labels]:
        """The row and column labels, which are positions in a term that a user made."""
        if self._context:
            return self._context.rows, self._context.columns
        return range(len(self[1])), range(1 + max(filter(None, self[1]), default=0))

    @property
    def permutation(self) -> tuple[Any, ...]:
        """The column position of each row. In a partial term, an unmatched row has `None`."""
        return self[1]

    @property
    def mapping(self) -> Mapping[Any, Any]:
        """Row labels sent to column labels, without the unmatched rows."""
        rows, columns = self._labels
        return FrozenDict((x, columns[j]) for x, j in zip(rows, self.permutation) if j is not None)

    def _pattern_text(self) -> str:
        if all(isinstance(labels, range) for labels in self._labels):
            body = listing(
                self.permutation, lambda j: "–" if j is None else str(j), _SHOWN_LABELS, " "
            )
        else:
            body = listing(self.mapping.items(), lambda pair: "→".join(map(node_label, pair)), 5)
        return f"[{body}]"

    def _pattern_latex(self) -> str:
        (rows, columns), order = self._labels, self.permutation
        if not (isinstance(rows, range) and isinstance(columns, range)):
            pairs = self.mapping.items()
            return latex.bracketed_list(
                pairs, lambda pair: r" \to ".join(map(latex.node_label, pair)), "[]", limit=5
            )
        if max(len(rows), len(columns)) > _TYPESET_ORDER:
            return latex.bracketed_list(
                order, lambda j: "{-}" if j is None else str(j), "[]", r"\;\;"
            )
        return latex.matrix(rows, columns, lambda i, j: str(int(order[i] == j)), heads=False)
