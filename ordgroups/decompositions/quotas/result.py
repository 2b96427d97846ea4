"""The result of `quota_decomposition`, which checks itself by adding up."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from ordgroups._display import latex, term_plots
from ordgroups._inputs.randomness import as_generator
from ordgroups._support.squaring import multiple
from ordgroups._support.text import listing, node_label, short
from ordgroups.decompositions import verifiers
from ordgroups.decompositions.quotas.verifier import LotteryRules, check_lottery
from ordgroups.decompositions.results import SumOfTerms
from ordgroups.decompositions.sampling import WeightedSampler, bernoulli
from ordgroups.decompositions.terms import Term
from ordgroups.groups.coercion import is_real
from ordgroups.groups.protocol import E
from ordgroups.matrices.matrix import Matrix, matrix_from_table, table_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SHOWN_CELLS = 6  # The most cells in the repr of a large or labelled term.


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
        if self._context is None:
            return self.counts * self.weight
        table, group = table_of(self.counts), self._context.group
        values = [multiple(n, self.weight, group.zero) for n in table.values]
        return matrix_from_table(table.with_values(values), group, None, self._context.is_decimal)

    @property
    def counts(self) -> Matrix[int]:
        """The number of units in each cell, over `ZZ`."""
        return self[1]

    def _pattern_latex(self) -> str:
        return latex.number(self.counts)

    def _pattern_text(self) -> str:
        table = table_of(self.counts)
        if not table.is_labelled and len(table.rows) * len(table.columns) <= 16:
            return f"[{', '.join(f'[{listing(row, short, 16)}]' for row in self.counts.tolist())}]"
        cells = (
            f"{node_label(row)}→{node_label(column)}" + f" ×{short(n)}" * (n != 1)
            for (row, column), n in self.counts.entries.items()
        )
        return f"[{listing(cells, str, _SHOWN_CELLS)}]"


class QuotaDecomposition(SumOfTerms[QuotaTerm[E], E]):
    """The result of `quota_decomposition`: a sequence of `QuotaTerm`, heaviest first.

    The class is public for annotations and `isinstance`. Its constructor is private.

    >>> from ordgroups import quota_decomposition
    >>> d = quota_decomposition([[0.25, 0.75]])
    >>> d, d.verify()
    (0.75·[[0, 1]] + 0.25·[[1, 0]], True)
    """

    def __init__(
        self,
        matrix: Matrix[E],
        terms: Iterable[QuotaTerm[E]],
        residual: Matrix[E],
        rules: LotteryRules,
    ) -> None:
        super().__init__(matrix, terms, residual)
        self._rules = rules

    def sample(self, rng: object) -> QuotaTerm[E]:
        """Draw a term with the chance weight/unit.

        An infinitesimal chance counts as zero. Only the listed terms can come out, so two people
        may never win together. `random_rounding` draws from many more outcomes.

        Args:
            rng: An integer seed, a `random.Random` or a NumPy generator. One seed always gives the
                same term, so pass a generator to draw many.
        """
        rng = as_generator(rng)
        if self._sampler:
            return self._terms[self._sampler.draw(rng)]
        # The weights are not real numbers, so toss a biased coin for each term in turn.
        left = self._rules.unit
        for term in self._terms[:-1]:
            if bernoulli(term.weight, left, rng):
                return term
            left = left - term.weight
        return self._terms[-1]

    @cached_property
    def _sampler(self) -> WeightedSampler | None:
        """A sampler of the terms, or `None` if the weights are not real numbers."""
        return (
            WeightedSampler([term.weight for term in self._terms]) if is_real(self.group) else None
        )

    def verify(self) -> bool:
        """Check that the terms add up, and that each keeps every quota.

        Return `True`, or raise `VerificationError`.
        """
        self._check_group()
        verifiers.check_descending(self)
        check_lottery(self.matrix, self._terms, self.residual, self._rules)
        return True

    def _table_columns(self) -> dict[str, Iterable[object]]:
        return {"counts": (term.counts.entries for term in self)}

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the heaviest terms as patterns of cells, and return the Matplotlib axes.

        Args:
            ax: The Matplotlib axes to draw on. By default a new figure is made.
        """
        tables = [
            (weight, table_of(counts)) for weight, counts in self._terms[: term_plots.MAX_PANELS]
        ]
        panels = [(weight, list(zip(t.i, t.j, t.values))) for weight, t in tables]
        return self._draw_patterns(ax, panels, "term")
