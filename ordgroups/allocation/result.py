"""`Allocation`, the result of `allocate`: the optimal partition, its score and its prices."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from ordgroups._display import html, latex
from ordgroups._display.coloured_parts import Legend
from ordgroups._display.html import TextAndLatex
from ordgroups._display.latex import Typeset
from ordgroups._reals import Scalar, leading_digits
from ordgroups._support.frozen import Frozen
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import (
    IN_DECIMALS,
    count,
    format_option,
    items_to_show,
    label,
    node_label,
    short,
)
from ordgroups.allocation import digits
from ordgroups.allocation.plots import conditions, draw_allocation
from ordgroups.allocation.proof import Proof, read_rival
from ordgroups.allocation.spaces.cells import CellsBackend, protected
from ordgroups.allocation.spaces.core.continuum import ContinuumBackend
from ordgroups.allocation.spaces.core.interface import Backend, Extent
from ordgroups.allocation.spaces.population import MembersBackend
from ordgroups.allocation.spaces.user_defined import UserSubclassBackend
from ordgroups.allocation.treatments import ByTreatment, Treatments
from ordgroups.allocation.verify_allocation import Claims
from ordgroups.errors import InputError
from ordgroups.groups.base import common_group
from ordgroups.groups.numbers import RR
from ordgroups.matrices.exports import frame_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

V = TypeVar("V")
# The headings of the table that LaTeX and HTML show.
_COLUMNS = "treatment", "potency", "quantity", "part", "threshold", "mass", "price"
_MEMBERS = 5  # How many members a part shows by default, and how many go on a line of LaTeX.


class AllocationSolution(Protocol):
    """What an `Allocation` reports. `solve` has the two kinds: exact, and bounded.

    The figures mean what those of `Allocation` do, but go by rank. `levels` and `level_bounds` have
    an entry for every cut, beside empty parts too.
    """

    backend: Backend[Any]
    treatments: Treatments
    is_exact: bool

    @property
    def parts(self) -> Sequence[object]: ...
    @property
    def masses(self) -> Sequence[Scalar]: ...
    @property
    def score(self) -> Scalar | float: ...
    @property
    def bounds(self) -> tuple[object, object]: ...
    @property
    def levels(self) -> Sequence[Scalar | float]: ...
    @property
    def level_bounds(self) -> Sequence[tuple[object, object]]: ...
    @property
    def prices(self) -> Sequence[Scalar | float]: ...
    @property
    def is_unique(self) -> bool | None: ...
    @property
    def extents(self) -> Sequence[Extent | None] | None: ...

    def verify(self, claims: Claims) -> None:
        """Check the fields that an allocation reports, or raise `VerificationError`."""


class Allocation(Frozen, Typeset):
    """The result of `allocate`. Exact values are computed when they are first asked for.

    `parts`, `measures`, `masses` and `prices` are indexed by treatment. They are tuples if the
    treatments were given in a sequence, and read-only dicts if they have names.

    Two allocations are equal if they give the same parts of the same space to the same treatments.
    The order of the members counts.

    The class is public for annotations and `isinstance`. Its constructor is private.

    >>> from ordgroups import allocate
    >>> a = allocate({"p": 3, "q": 1, "r": 5}, {"none": 0, "full": 2}, {"none": 1, "full": 2})
    >>> a.parts["full"], a.thresholds, a.score, a.verify()
    (('p', 'r'), (3,), 16, True)
    """

    def __init__(self, solution: AllocationSolution) -> None:
        self._solution = solution
        self._backend, self._treatments = solution.backend, solution.treatments

    @property
    def is_exact(self) -> bool:
        """Whether the score, and all else, is exact. If not, see `bounds`."""
        return self._solution.is_exact

    @cached_property
    def parts(self) -> ByTreatment[Any]:
        """The part of the space that gets each treatment."""
        return self._treatments.by_name(self._solution.parts)

    @cached_property
    def measures(self) -> ByTreatment[Any]:
        """The measure of each part. It is the quantity, to within `rtol` if the density varies."""
        return self._treatments.by_name(self._treatments.quantities)

    @cached_property
    def masses(self) -> ByTreatment[Any]:
        """The integral of the responsiveness over each part."""
        return self._treatments.by_name(self._solution.masses)

    @cached_property
    def score(self) -> Any:
        """The score, Σ potency × mass. If the allocation is not exact, this is the lower bound."""
        return self._solution.score

    @property
    def bounds(self) -> tuple[Any, Any]:
        """Proven bounds `(low, high)` of the optimal score. They are equal if it is exact.

        At a constant density, the parts themselves score at least `low`.
        """
        return self._solution.bounds

    @cached_property
    def thresholds(self) -> tuple[Any, ...]:
        """The least responsiveness in each nonempty part after the weakest, ascending."""
        return tuple(self._solution.levels[cut] for cut in self._threshold_cuts())

    @cached_property
    def threshold_bounds(self) -> tuple[tuple[Any, Any], ...]:
        """A proven `(low, high)` around each threshold of the optimal partition."""
        return tuple(self._solution.level_bounds[cut] for cut in self._threshold_cuts())

    def _threshold_cuts(self) -> list[int]:
        """List the cuts that have a threshold: those below each nonempty part but the weakest."""
        return [rank - 1 for rank, q in enumerate(self._treatments.quantities) if q][1:]

    @cached_property
    def prices(self) -> ByTreatment[Any]:
        """The optimal prices of the dual linear program, with zero for the weakest treatment.

        They satisfy complementary slackness: every member's treatment maximises potency × f −
        price.
        """
        return self._treatments.by_name(self._solution.prices)

    @cached_property
    def is_unique(self) -> bool | None:
        """Whether every other partition scores less, null sets aside. `None` if not exact."""
        return self._solution.is_unique

    @property
    def assignment(self) -> Any:
        """The treatment of each member of a plain population, or of each cell.

        For a population it is a read-only mapping, in the order of the members. With counts there
        is none, so read `parts`. For `Cells` it has the shape and labels of the values. A shared
        cell goes to the treatment with most of it, and in a tie to the weaker. A cell that is
        masked, or has no area, holds `None`.

        >>> from ordgroups import Cells, allocate
        >>> allocate(Cells([[3, 1], [2, 5]]), [0, 1], [2, 2]).assignment
        [[1, 0], [0, 1]]
        """
        return protected(self._assignment)

    @cached_property
    def _assignment(self) -> object:
        backend, treatments = self._backend, self._treatments
        if not isinstance(space := backend.underlying, MembersBackend | CellsBackend):
            raise AttributeError(
                f"{space} has no single members to assign. Use .parts, or .treatment_at "
                "on a Segment or a Rectangle."
            )
        if isinstance(backend, UserSubclassBackend):
            parts = treatments.by_rank(self.parts)  # Raises if an inherited split does not fit.
            if "split" in backend.overrides:
                return space.assignment_of(parts, treatments)
        return space.assignment(treatments)

    def treatment_at(self, point: object) -> Any:
        """Return the treatment at a point of a space that is given by a formula.

        Args:
            point: A number for a `Segment`, or a pair `(x, y)` for a `Rectangle` or a `Parcel`.
        """
        if not isinstance(space := self._backend.underlying, ContinuumBackend):
            hint = ".assignment, or " if isinstance(space, MembersBackend | CellsBackend) else ""
            raise InputError(f"{space} has no points. Use {hint}.parts.")
        for name in self._treatments.ranked:
            if space.holds(self.parts[name], point):
                return name
        raise InputError(f"The point {short(point)} lies outside {space}. Pass one inside.")

    def verify(self) -> bool:
        """Check every field against the space. Return `True`, or raise `VerificationError`."""
        self._solution.verify(self)
        return True

    def prove(self, rival: object) -> Proof:
        """Return a `Proof` that a rival partition scores no more, by Theorem 3's circuits.

        Args:
            rival: A part for each treatment, in a sequence or in a dict by name. The parts must
                partition the space, and each must have the quantity of its treatment.

        Raises:
            InputError: The rival is no such partition, or this allocation is not exact.
        """
        if not self.is_exact:
            low, high = digits.outward(*self.bounds)
            raise InputError(
                "This allocation is bounded, not exact, so circuits have no exact gains. What is "
                f"proved: no feasible rival scores above {high}, and the best scores at least "
                f"{low}. For a proof by circuits, use a step function on Cells."
            )
        parts = read_rival(self._backend, self._treatments, rival)
        return Proof(self._backend, self._treatments, self._treatments.by_rank(self.parts), parts)

    def to_pandas(self) -> Any:
        """A DataFrame with one row for each treatment. The values stay exact.

        The threshold is the least responsiveness that gets the treatment, and `None` for the
        weakest and for an empty part.
        """
        treatments = self._treatments
        columns = {
            "potency": treatments.by_name(treatments.potencies),
            "quantity": self.measures,
            "threshold": treatments.by_name(self._spread_over_ranks(self.thresholds)),
            "mass": self.masses,
            "price": self.prices,
            "part": self.parts,
        }
        names = treatments.names
        return frame_of({k: [x[t] for t in names] for k, x in columns.items()}, names, "treatment")

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the space, coloured by treatment, and return the Matplotlib axes.

        Members are bars of height f. A segment is the graph of f, or that of its density if that
        varies. A raster or a region is a map. The parts of a bounded allocation are made of small
        tiles, whose borders the map smooths to level curves of f if those lie within 5% of a side.

        Args:
            ax: The Matplotlib axes to draw on. By default a new figure is made.
        """
        treatments, levels = self._treatments, self._spread_over_ranks(self.thresholds)
        texts = [
            "" if x is None else leading_digits(x) if self.is_exact else str(x) for x in levels
        ]
        if (extents := self._solution.extents) is None:
            legend = Legend(treatments.ranked, texts, [text and f"f ≳ {text}" for text in texts])
        else:
            legend = Legend(treatments.ranked, texts, conditions(extents, texts))
        parts = treatments.by_rank(self.parts)
        return draw_allocation(
            ax, self._backend, legend, treatments.quantities, parts, self.thresholds
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Allocation):
            return NotImplemented
        ours, theirs = self._treatments, other._treatments
        groups = ours.value_group or RR, theirs.value_group or RR
        return (
            common_group(*groups) is not None
            and ours.by_name(ours.potencies) == theirs.by_name(theirs.potencies)
            and self.measures == other.measures
            and self._backend.definition() == other._backend.definition()
            and (self.parts, self.bounds) == (other.parts, other.bounds)
        )

    def __hash__(self) -> int:
        return hash(frozenset(self._treatments.names))

    def _spread_over_ranks(self, by_threshold: Sequence[V]) -> list[V | None]:
        """Give each rank the value for the threshold where its part starts, or else `None`."""
        found = dict(zip((cut + 1 for cut in self._threshold_cuts()), by_threshold))
        return list(map(found.get, range(len(self._treatments.names))))

    def _shown_score(self) -> TextAndLatex:
        if self.is_exact:
            text, source = digits.show_exact(self.score)
            return TextAndLatex(f"score {text}", rf"\text{{score}} = {source}")
        low, high = digits.outward(*self.bounds)
        source = rf"{latex.numeral(low)} \le \text{{score}} \le {latex.numeral(high)}"
        return TextAndLatex(f"score between {low} and {high}", source)

    def _rows(self) -> Iterator[list[TextAndLatex]]:
        """Yield a row of the table for each treatment, by rank."""
        treatments = self._treatments
        show = digits.show_exact if self.is_exact else digits.show_approximate
        threshold_bounds = self._spread_over_ranks(self.threshold_bounds)
        for name, potency, quantity, bounds in zip(
            treatments.ranked, treatments.potencies, treatments.quantities, threshold_bounds
        ):
            if bounds is None:
                threshold = TextAndLatex("")
            else:
                threshold = show(bounds[0]) if self.is_exact else digits.show_bounds(*bounds)
            yield [
                TextAndLatex(label(name)),
                digits.show_exact(potency),
                digits.show_exact(quantity),
                _show_part(self.parts[name], self.is_exact),
                threshold,
                show(self.masses[name]),
                show(self.prices[name]),
            ]

    def __repr__(self) -> str:
        treatments = count(len(self._treatments.names), "treatment")
        with format_option(IN_DECIMALS, self._treatments.is_decimal):
            return f"Allocation({treatments} on {self._backend}: {self._shown_score().text})"

    def _typeset_(self) -> str:
        with format_option(IN_DECIMALS, self._treatments.is_decimal):
            table = latex.table(_COLUMNS, ([cell.source for cell in row] for row in self._rows()))
            return latex.stack([table, self._shown_score().source])

    def _repr_html_(self) -> str:
        with format_option(IN_DECIMALS, self._treatments.is_decimal):
            return html.block(
                html.table(_COLUMNS, self._rows(), len(self._treatments.names)),
                html.paragraph(f"{self._backend}: ", self._shown_score()),
            )


def _show_part(part: object, is_exact: bool) -> TextAndLatex:
    """Show a part briefly. `is_exact` is false for a part of a bounded allocation."""
    if isinstance(part, tuple | Mapping):
        return _show_members(part)
    if is_expression(part, "Basic") and not is_exact:
        # The ends of these intervals are long fractions that lie only near the true cuts.
        long_fractions = (q for q in part.atoms(sympy.Rational) if q.q > 1000)
        rounded = part.xreplace({q: sympy.Float(q, 6) for q in long_fractions})
        if rounded != part:
            return TextAndLatex(f"≈ {short(rounded)}", rf"\approx {latex.formula(rounded)}")
    return TextAndLatex(short(part), latex.number(part))


def _show_members(part: tuple[object, ...] | Mapping[Any, object]) -> TextAndLatex:
    """Show the first members of a finite part in braces, with their amounts if it has any."""
    texts, sources = [], []
    for x in islice(part, items_to_show(_MEMBERS)):
        if isinstance(part, Mapping):
            texts.append(f"{node_label(x)}: {short(part[x])}")
            sources.append(rf"{latex.node_label(x)}\colon {latex.number(part[x])}")
        else:
            texts.append(node_label(x))
            sources.append(latex.node_label(x))
    more = f", … [{len(part):,}]" if len(part) > len(texts) else ""
    lines = [r",\ ".join(sources[k : k + _MEMBERS]) for k in range(0, len(sources), _MEMBERS)]
    body = latex.stack(lines) if len(lines) > 1 else "".join(lines) + latex.escape(more)
    return TextAndLatex(f"{{{', '.join(texts)}{more}}}", rf"\left\{{{body}\right\}}")
