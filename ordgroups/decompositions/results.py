"""Decompositions as immutable sequences of terms, with T = Σ terms + residual exactly."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar, overload

from ordgroups.decompositions import verifiers
from ordgroups.decompositions.lower_bound import least_terms
from ordgroups.decompositions.sampling import Lottery
from ordgroups.decompositions.verifiers import Cell, Claim, Placed
from ordgroups.display import latex
from ordgroups.display.text import clip, count, short
from ordgroups.errors import InputError, VerificationError
from ordgroups.frozen import Frozen, is_pending
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.structure.inference import is_real
from ordgroups.matrices.exports import frame_of
from ordgroups.matrices.matrix import Matrix, table_of
from ordgroups.reals import ratio

Term = TypeVar("Term", bound=tuple[Any, Any])

_TEXT_WIDTH = 240
_TEXT_TERMS = 8
_LATEX_TERMS = 9


class Sum(Frozen, Sequence[Term], Generic[Term, E]):
    """Terms, and what they leave of a matrix."""

    def __init__(self, matrix: Matrix[E], terms: Iterable[Term], residual: Matrix[E]) -> None:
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

        But for a lottery under quotas it is nonnegative, save for floats that are zero to rounding.
        """
        return self._residual

    @property
    def weights(self) -> tuple[E, ...]:
        """The weight of each term."""
        return tuple(weight for weight, _ in self._terms)

    def to_pandas(self) -> Any:
        """A DataFrame with one row for each term. The weights stay exact."""
        return frame_of({"weight": self.weights, **self._columns()}, range(len(self)), "term")

    @abstractmethod
    def _columns(self) -> dict[str, Iterable[object]]:
        """What a table says of each term besides its weight."""

    def __len__(self) -> int:
        return len(self._terms)

    def __iter__(self) -> Iterator[Term]:
        return iter(self._terms)

    @overload
    def __getitem__(self, index: int) -> Term: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Term, ...]: ...
    def __getitem__(self, index: int | slice) -> Term | tuple[Term, ...]:
        return self._terms[index]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, type(self)):
            return NotImplemented
        return self._matrix == other._matrix and self._terms == other._terms

    def __hash__(self) -> int:
        return hash(self._matrix)

    def _check_group(self) -> None:
        group = self.matrix.group
        if self.group != group:
            raise VerificationError(
                f"The group is {short(self.group)}, and not that of the matrix."
            )
        if any(weight not in group for weight, _ in self):
            raise VerificationError(f"A weight is not in {short(group)}.")
        if self.weights != tuple(weight for weight, _ in self):
            raise VerificationError("The weights are not those of the terms.")

    def _shares(self, most: int) -> list[float] | None:
        """The first weights against the heaviest, for drawing. Some groups have no ratios."""
        if not is_real(self.group):
            return None
        weights = [weight for weight, _ in self._terms[:most]]
        heaviest = max(weights, default=1)
        return [float(ratio(weight, heaviest)) for weight in weights]

    @abstractmethod
    def _shape_latex(self, term: Term) -> str: ...

    def __repr__(self) -> str:
        shown: list[str] = []
        for term in self._terms[:_TEXT_TERMS]:
            if shown and sum(map(len, shown)) + len(repr(term)) > _TEXT_WIDTH:
                break
            shown.append(clip(repr(term), _TEXT_WIDTH))
        if len(shown) < len(self):
            shown.append(f"… [{count(len(self), 'term')}]")
        return " + ".join(shown + ["residual"] * bool(table_of(self._residual).values)) or "0"

    def _repr_latex_(self) -> str:
        head = self._terms[:_LATEX_TERMS]
        weights = [latex.weight(weight) for weight, _ in head]
        shown = [rf"{w} \cdot {self._shape_latex(term)}" for w, term in zip(weights, head)]
        if len(head) < len(self):
            shown.append(rf"\cdots\ \text{{({count(len(self), 'term')})}}")
        if table_of(self._residual).values:
            shown.append(r"\text{residual}")
        return latex.equation(shown, wide=any(len(repr(term)) > 32 for term in head))


class Decomposition(Sum[Term, E]):
    """Circuits or permutations, heaviest first."""

    def __init__(
        self, matrix: Matrix[E], terms: Iterable[Term], residual: Matrix[E], partial: bool = False
    ) -> None:
        super().__init__(matrix, terms, residual)
        self._partial = partial

    @cached_property
    def lower_bound(self) -> int:
        """No decomposition of `matrix - residual` into such terms is shorter than this."""
        return self._least_terms()

    def _least_terms(self) -> int:
        covered = self._matrix - self._residual if table_of(self._residual).values else self._matrix
        return least_terms(table_of(covered), self._meets_every_line(), len(self))

    def _meets_every_line(self) -> bool:
        """Whether each term is known to have a cell in every row and column."""
        return False

    def verify(self) -> bool:
        """Check every field. Return `True`, or raise `VerificationError`.

        The terms and the residual add up to the matrix, the terms descend, and the residual holds
        no further term above the rounding of floats.
        """
        matrix, residual = self.matrix, self.residual
        pairs = verifiers.read_terms(matrix, self, widen=True)
        verifiers.check_parts(matrix, pairs, self._cells(pairs), residual)
        self._check_complete(pairs, verifiers.above_rounding(matrix, residual))
        verifiers.check_descending(pairs)
        self._check_group()
        if not is_pending(self, "lower_bound") and not (
            self.lower_bound == self._least_terms() <= len(pairs)
        ):
            raise VerificationError(
                f"The lower bound {short(self.lower_bound)} is not what is proved."
            )
        return True

    @abstractmethod
    def _cells(self, pairs: list[Claim[E]]) -> Iterable[Placed[E]]: ...

    @abstractmethod
    def _check_complete(self, pairs: list[Claim[E]], left: list[Cell]) -> None:
        """Check what is special to this kind of term, and that these cells hold none."""

    def sample(self, rng: object) -> Term:
        """Draw a term exactly in proportion to its weight.

        `rng` is a `random.Random` or a NumPy generator.
        """
        return self._terms[self._lottery.draw(rng)]

    @cached_property
    def _lottery(self) -> Lottery:
        if not is_real(self.group):
            raise InputError(
                f"Elements of {short(self.group)} have no ratios, so the weights give no "
                "probabilities. Sampling needs a matrix over ZZ, QQ or RR."
            )
        if not self._terms:
            raise InputError("There is no term to draw. Decompose a matrix that is not zero.")
        return Lottery([weight for weight, _ in self._terms])
