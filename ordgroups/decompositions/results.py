"""The base class of all results: an immutable sequence of terms, with T = Σ terms + residual."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

from ordgroups._display import graph_plots, latex, term_plots
from ordgroups._display.latex import Typeset
from ordgroups._inputs.randomness import as_generator
from ordgroups._reals import exact_or_rounded, ratio, to_scalar
from ordgroups._support.frozen import Frozen
from ordgroups._support.lazy import require
from ordgroups._support.text import clip, count, items_to_show, node_label, short
from ordgroups.decompositions.algorithms.sampling import WeightedSampler
from ordgroups.errors import InputError, UndecidedError, VerificationError
from ordgroups.groups.numbers import is_real
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.matrices.exports import frame_of, numpy_types
from ordgroups.matrices.matrix import Matrix, in_notation_of, listed_latex, table_of
from ordgroups.matrices.plain_numbers import converter

if TYPE_CHECKING:
    from matplotlib.axes import Axes


D = TypeVar("D")  # A type that weights are converted to.
TermT = TypeVar("TermT", bound=tuple[Any, Any])

_TEXT_WIDTH = 240  # Roughly the most characters that the terms take in a repr.
_TEXT_TERMS = 8  # The most terms in a repr.
_TEXT_RESIDUAL = 3  # The most entries of the residual in a repr.
_LATEX_TERMS = 9  # The most terms that are typeset by default.
_MAX_RANKED_ENTRIES = 10**5  # A plot looks for the largest of only this many residual entries.


class Decomposition(Frozen, Typeset, Sequence[TermT], Generic[TermT, E]):
    """A matrix written exactly as a sequence of terms plus a residual.

    This class holds what all results share: the sequence protocol, printing, plotting and drawing a
    term. The result of each theorem adds `verify`, and the public methods that make sense for it.
    """

    def __init__(self, matrix: Matrix[E], terms: Iterable[TermT], residual: Matrix[E]) -> None:
        self._matrix = matrix
        self._terms = tuple(terms)
        self._residual = residual

    @property
    def matrix(self) -> Matrix[E]:
        """The matrix that was decomposed."""
        return self._matrix

    @property
    def group(self) -> OrderedAbelianGroup[E]:
        """The group of the weights."""
        return self._matrix.group

    @property
    def residual(self) -> Matrix[E]:
        """What no term covers. It is zero for balanced exact input.

        It is nonnegative, except where the matrix has a negative float that is a rounded zero.
        In a lottery under quotas it may have either sign.
        """
        return self._residual

    @property
    def weights(self) -> tuple[E, ...]:
        """The weight of each term."""
        return tuple(weight for weight, _ in self._terms)

    @overload
    def tolist(self, dtype: None = None) -> list[tuple[E, Any]]: ...
    @overload
    def tolist(self, dtype: type[D]) -> list[tuple[D, Any]]: ...
    def tolist(self, dtype: type[Any] | None = None) -> list[tuple[Any, Any]]:
        """Return the terms as plain pairs, such as `(weight, cycle)`.

        The counts of a lottery come as a list of rows. A flow's paths come before its circuits.

        Args:
            dtype: The type of the weights: `Fraction`, `Decimal`, `int`, `str` or `float`. Only
                `float` rounds. By default they stay elements of the group.

        Raises:
            InputError: A weight has no exact value of that type, as a third has no `Decimal`.
        """
        with in_notation_of(self._matrix):
            convert = converter(dtype)
            return [(convert(w), x.tolist() if isinstance(x, Matrix) else x) for w, x in self]

    def to_numpy(self, dtype: Any = object) -> Any:
        """Return the weights as a NumPy array, with one item for each term.

        Args:
            dtype: As for `Matrix.to_numpy`.
        """
        held, plain = numpy_types(dtype)
        with in_notation_of(self._matrix):
            return require("numpy").fromiter(map(converter(plain), self.weights), held, len(self))

    def to_pandas(self, dtype: Any = object) -> Any:
        """Return a DataFrame with one row for each term.

        Args:
            dtype: The type of the weights, as for `Matrix.to_numpy`.
        """
        weights = self.to_numpy(dtype)
        frame = frame_of(self._table_columns(), range(len(self)), "term")
        frame.insert(0, "weight", require("pandas").Series(weights, frame.index, weights.dtype))
        return frame

    @abstractmethod
    def verify(self) -> bool:
        """Check every field. Return `True`, or raise `VerificationError`."""

    @abstractmethod
    def _table_columns(self) -> dict[str, Iterable[object]]:
        """Return the columns of `to_pandas` other than the weight, by name."""

    def _options(self) -> object:
        """Return what `options_of` does."""
        return None

    def __len__(self) -> int:
        return len(self._terms)

    def __iter__(self) -> Iterator[TermT]:
        return iter(self._terms)

    @overload
    def __getitem__(self, index: int) -> TermT: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[TermT, ...]: ...
    def __getitem__(self, index: int | slice) -> TermT | tuple[TermT, ...]:
        return self._terms[index]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return self._matrix == other._matrix and self._terms == other._terms

    def __hash__(self) -> int:
        return hash(self._matrix)

    def _check_group(self) -> None:
        """Raise unless `.group` and `.weights` agree with the matrix and the terms."""
        group = self.matrix.group
        if self.group != group:
            raise VerificationError(
                f"The group is {short(self.group)}, and not that of the matrix."
            )
        if any(weight not in group for weight, _ in self):
            raise VerificationError(f"A weight is not in {short(group)}.")
        if self.weights != tuple(weight for weight, _ in self):
            raise VerificationError("The weights are not those of the terms.")

    def _decomposed(self) -> Matrix[E]:
        """Return what the terms add up to."""
        return self._matrix - self._residual if table_of(self._residual).values else self._matrix

    def _draw_term(self, rng: object) -> TermT:
        """Draw a term exactly in proportion to its weight, which must be a real number."""
        return self._terms[self._sampler.draw(as_generator(rng))]

    @cached_property
    def _sampler(self) -> WeightedSampler:
        if not is_real(self.group):
            raise InputError(
                f"Elements of {short(self.group)} have no ratios, so the weights give no "
                "probabilities. Sampling needs a matrix over ZZ, QQ or RR."
            )
        if not self._terms:
            raise InputError("There is no term to draw. Decompose a matrix that is not zero.")
        return WeightedSampler([weight for weight, _ in self._terms])

    def _relative_sizes(self, values: Sequence[E]) -> list[float] | None:
        """Divide each value by the largest, for a plot. Return `None` if the group is not real."""
        if not is_real(self.group):
            return None
        sizes = list(map(to_scalar, values))
        largest = max(sizes, default=1)
        return [float(ratio(size, largest)) for size in sizes]

    def _largest_residual_cells(self, n: int) -> list[int]:
        """Return the indices of the n entries of the residual that are largest in absolute value.

        In a huge residual only the first entries are ranked, and none if their order is undecided.
        """
        values = table_of(self._residual).values
        places = list(range(min(len(values), _MAX_RANKED_ENTRIES)))
        with suppress(UndecidedError):
            places = sorted(places, key=lambda k: max(values[k], -values[k]), reverse=True)
        return places[:n]

    def _plot_graph(self, ax: Axes | None, terms: Sequence[TermT], noun: str) -> Axes:
        """Plot the first terms and the residual as arrows in a graph. `noun` names a term."""
        head, rest = terms[: graph_plots.MAX_TERMS], table_of(self._residual)
        with in_notation_of(self._matrix):
            return graph_plots.draw_terms(
                ax,
                terms,
                [exact_or_rounded(weight) for weight, _ in head],
                self._relative_sizes([weight for weight, _ in head]),
                self._matrix.entries,
                [
                    (rest.cell(k), exact_or_rounded(rest.values[k]))
                    for k in self._largest_residual_cells(graph_plots.MAX_RESIDUAL_ENTRIES)
                ],
                len(rest.values),
                noun,
            )

    def _plot_patterns(
        self, ax: Axes | None, panels: Sequence[term_plots.Panel], noun: str
    ) -> Axes:
        """Plot a small grid of cells for each panel, and for the residual. `noun` names a term."""
        rest, matrix = table_of(self._residual), self._matrix
        with in_notation_of(matrix):
            left = list(zip(rest.i, rest.j, rest.values))
            largest = [exact_or_rounded(rest.values[k]) for k in self._largest_residual_cells(1)]
            return term_plots.draw_patterns(
                ax,
                [(exact_or_rounded(weight), cells) for weight, cells in panels],
                self._relative_sizes(self.weights[: len(panels)]),
                (matrix.rows, matrix.columns),
                count(len(self), noun),
                (largest[0] if len(rest.values) <= _MAX_RANKED_ENTRIES else "", left)
                if left
                else None,
            )

    def __repr__(self) -> str:
        shown: list[str] = []
        for term in self._terms[:_TEXT_TERMS]:
            if shown and sum(map(len, shown)) + len(repr(term)) > _TEXT_WIDTH:
                break
            shown.append(clip(repr(term), _TEXT_WIDTH))
        if len(shown) < len(self):
            shown.append(f"… [{count(len(self), 'term')}]")
        if table_of(self._residual).values:
            shown.append(self._residual_text())
        return " + ".join(shown) or "0"

    def _residual_text(self) -> str:
        """Write the first few entries of the residual."""
        rest = table_of(self._residual)
        with in_notation_of(self._matrix):
            cells = (
                f"{'→'.join(map(node_label, rest.cell(k)))}: {short(x)}"
                for k, x in enumerate(rest.values)
            )
            head = list(islice(cells, _TEXT_RESIDUAL))
        while len(head) > 1 and sum(map(len, head)) > _TEXT_WIDTH // 3:
            head.pop()
        if len(head) < len(rest.values):
            head.append(f"… [{len(rest.values):,} entries]")
        return f"residual{{{', '.join(head)}}}"

    def _summands(self) -> list[tuple[str, int]]:
        """Return the LaTeX of each summand that is shown, with its rough width in characters."""
        head = self._terms[: items_to_show(_LATEX_TERMS)]
        shown = [(latex.number(term), len(repr(term)) + 6) for term in head]
        if len(head) < len(self):
            shown.append((rf"\cdots\ \text{{({count(len(self), 'term')})}}", 16))
        if (rest := table_of(self._residual)).values:
            is_wide = len(rest.columns) > (5 if rest.is_labelled else 10)
            body = listed_latex(self._residual) if is_wide else latex.number(self._residual)
            source = rf"\underbrace{{{body}}}_{{\text{{residual}}}}"
            shown.append((source, (10 if rest.is_labelled else 5) * len(rest.columns)))
        return shown

    def _typeset_(self) -> str:
        return " + ".join(source for source, _ in self._summands()) or "0"

    def _displayed_(self) -> str:
        return latex.equation(self._summands())


def options_of(d: Decomposition[Any, Any]) -> Any:
    """Return what `verify` must know of the call: `partial`, `tol` or the `LotteryRules`."""
    return d._options()
