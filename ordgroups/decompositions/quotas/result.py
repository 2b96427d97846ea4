"""The result of `quota_decomposition`, which checks itself by adding up."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from ordgroups.decompositions import verifiers
from ordgroups.decompositions.quotas.families import Quota
from ordgroups.decompositions.results import Sum
from ordgroups.decompositions.sampling import Lottery, happens
from ordgroups.decompositions.terms import Term
from ordgroups.display import latex, term_plots
from ordgroups.display.text import listing, node, short
from ordgroups.errors import VerificationError
from ordgroups.groups.protocol import E, GroupElement, multiple
from ordgroups.groups.structure.inference import is_real
from ordgroups.matrices.matrix import Matrix, assemble, table_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

V = TypeVar("V", bound=GroupElement)

_SHOWN_CELLS = 6


class QuotaTerm(Term[Matrix[int], E]):
    """A weight on a matrix of whole numbers. It unpacks as `(weight, counts)`.

    >>> from ordgroups import quota_decomposition
    >>> term = quota_decomposition([["1/4", "3/4"]])[0]
    >>> term.counts, term.matrix
    (Matrix([[0, 1]], ZZ), Matrix([[0, 3/4]], QQ))
    """

    @property
    def matrix(self) -> Matrix[E]:
        """The counts times the weight."""
        if self._home is None:
            return self.counts * self.weight
        table, group = table_of(self.counts), self._home.group
        values = [multiple(n, self.weight, group.zero) for n in table.values]
        return assemble(table.with_values(values), group, None, self._home.is_decimal)

    @property
    def counts(self) -> Matrix[int]:
        """The number of units in each cell, over `ZZ`."""
        return self[1]

    def _shape_latex(self) -> str:
        return latex.number(self.counts)

    def _shape_text(self) -> str:
        table = table_of(self.counts)
        if not table.is_labelled and len(table.rows) * len(table.columns) <= 16:
            return f"[{', '.join(f'[{listing(row, short, 16)}]' for row in self.counts.tolist())}]"
        cells = (
            f"{node(row)}→{node(column)}" + f" ×{short(n)}" * (n != 1)
            for (row, column), n in self.counts.entries.items()
        )
        return f"[{listing(cells, str, _SHOWN_CELLS)}]"


class Rules(NamedTuple):
    """What was asked: the unit, the quotas, and how near a sum must be to count as whole."""

    unit: Any
    quotas: Sequence[Quota]
    tol: Any


class QuotaDecomposition(Sum[QuotaTerm[E], E]):
    """The result of `quota_decomposition`: its terms, heaviest first.

    >>> from ordgroups import quota_decomposition
    >>> d = quota_decomposition([[0.25, 0.75]])
    >>> d, d.verify()
    (0.75·[[0, 1]] + 0.25·[[1, 0]], True)
    """

    def __init__(
        self, matrix: Matrix[E], terms: Iterable[QuotaTerm[E]], residual: Matrix[E], rules: Rules
    ) -> None:
        super().__init__(matrix, terms, residual)
        self._rules = rules

    def sample(self, rng: object) -> QuotaTerm[E]:
        """Draw a term with the chance weight/unit, from a `random.Random` or a NumPy generator.

        An infinitesimal chance counts as zero.
        """
        if self._lottery:
            return self._terms[self._lottery.draw(rng)]
        left = self._rules.unit
        for term in self._terms[:-1]:
            if happens(term.weight, left, rng):
                return term
            left = left - term.weight
        return self._terms[-1]

    @cached_property
    def _lottery(self) -> Lottery | None:
        return Lottery([term.weight for term in self._terms]) if is_real(self.group) else None

    def verify(self) -> bool:
        """Return `True` if the terms add up and each keeps every quota, or raise."""
        matrix, (unit, _, tol), zero = self.matrix, self._rules, self.matrix.group.zero
        self._check_group()
        weights = [weight for weight, _ in self]
        if not all(weight > zero for weight in weights) or sum(weights, zero) != unit:
            raise VerificationError(
                f"The weights are not positive, or do not add up to {short(unit)}."
            )
        verifiers.check_descending(self)
        targets = self._sums(matrix, zero)
        seen: set[tuple[Hashable, int]] = set()
        for k, (_, counts) in enumerate(self):
            sums = self._sums(counts, 0)
            for key, n in {(key, sums.get(key, 0)) for key in sums.keys() | targets.keys()} - seen:
                seen.add((key, n))
                target = targets.get(key, zero)
                gap = multiple(n, unit, zero) - target if type(n) is int else unit
                gap = max(gap, -gap)
                if not gap < unit or (
                    not unit - gap > tol and gap + gap > unit and isinstance(key, str)
                ):
                    raise VerificationError(
                        f"Term {k} has {short(n)} units in "
                        f"{key if isinstance(key, str) else short(key)}, "
                        f"where the matrix has {short(target)}."
                    )
        placed = [(x, [cell]) for cell, x in self.residual.entries.items()]
        most = multiple(len(targets), tol, zero)
        if any(max(x, -x) > most for x, _ in placed):
            raise VerificationError("The residual is more than the tolerance accounts for.")
        spread = (
            (w if n == 1 else multiple(n, w, zero), [cell])
            for w, counts in self
            for cell, n in counts.entries.items()
        )
        verifiers.check_sum(matrix, chain(placed, spread))
        return True

    def _sums(self, matrix: Matrix[V], zero: V) -> dict[Hashable, V]:
        """Of each cell under its labels, and of each set under its name."""
        rows, columns, entries = self.matrix.rows, self.matrix.columns, matrix.entries
        sums: dict[Hashable, V] = dict(entries.items())
        sums["the total"] = sum(entries.values(), zero)
        for axis, labels, totals in (
            ("row", matrix.rows, matrix.row_sums),
            ("column", matrix.columns, matrix.column_sums),
        ):
            sums.update(
                (f"{axis} {k}, {short(x)}", total)
                for k, (x, total) in enumerate(zip(labels, totals))
            )
        for k, (name, places) in enumerate(self._rules.quotas):
            sums[f"{name}, number {k}"] = sum(
                (entries.get((rows[i], columns[j]), zero) for i, j in places), zero
            )
        return sums

    def _columns(self) -> dict[str, Iterable[object]]:
        return {"counts": (term.counts.entries for term in self)}

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the heaviest terms as patterns of cells, and return the Matplotlib axes."""
        tables = [
            (weight, table_of(counts)) for weight, counts in self._terms[: term_plots.PATTERNS]
        ]
        panels = [(weight, list(zip(t.i, t.j, t.values))) for weight, t in tables]
        return self._draw_patterns(ax, panels, "term")
