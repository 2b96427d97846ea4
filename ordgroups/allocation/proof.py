"""`Proof`: show by cyclic exchanges that one rival cannot beat the optimum (Theorem 3).

The overlaps ν(A_i ∩ B_j) of a rival A with the optimum B form a sum-symmetric matrix, since A_t
and B_t both measure q_t. By Theorem 1 it is a sum of circuits. Each circuit moves equal amounts
around a cycle of treatments, and by the rearrangement inequality no such move lowers the score.

The plain version is `ordgroups/theorems/theorem_3_optimal_score.py`. This one works on any space,
and uses the fast `circuit_decomposition`. Where f is real, a circuit moves a proportional share of
the mass of each overlap, rather than chosen members, so its gain may differ from the plain one.

Reference for the inequality: G. H. Hardy, J. E. Littlewood and G. Pólya (1934), Inequalities.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from ordgroups._display import html, latex
from ordgroups._display.html import TextAndLatex
from ordgroups._display.latex import Typeset
from ordgroups._inputs.arrays import array_values
from ordgroups._inputs.readers.labelled_values import Axis, LabelSource, read_labelled
from ordgroups._inputs.readers.pairing import match_axes
from ordgroups._inputs.table import table_from_labels
from ordgroups._reals import Scalar, ratio
from ordgroups._support.frozen import Frozen
from ordgroups._support.text import (
    IN_DECIMALS,
    as_factor,
    count,
    format_option,
    label,
    listing,
    short,
)
from ordgroups.allocation import digits
from ordgroups.allocation.spaces.core.finite import FiniteBackend
from ordgroups.allocation.spaces.core.interface import Backend, Part
from ordgroups.allocation.treatments import Treatments
from ordgroups.allocation.verify_allocation import measure_violation, overlap_violation
from ordgroups.decompositions.circuits.circuit_decomposition import (
    CircuitDecomposition,
    circuit_decomposition,
)
from ordgroups.decompositions.verifiers import verify_circuits
from ordgroups.errors import InputError, VerificationError
from ordgroups.groups.inference import exact_value
from ordgroups.groups.numbers import RR, ZZ
from ordgroups.matrices.matrix import Matrix, matrix_from_table

TreatmentPair = tuple[Hashable, Hashable]  # The names (i, j) of the overlap A_i ∩ B_j.

_SHOWN_TREATMENTS = 10  # The most columns of the overlap matrix that HTML shows.


def read_rival(backend: Backend[Part], treatments: Treatments, rival: object) -> list[Part]:
    """List the parts of a rival partition by rank, and refuse it if it is infeasible."""
    names, given = treatments.names, read_labelled(rival, "parts of the rival")
    (axis,), items = given.axes, array_values(given.values)
    if axis.naming is not LabelSource.KEYS and len(items) != len(names):
        raise InputError(
            f"The rival has {count(len(items), 'part')}. Give one for each of the "
            f"{count(len(names), 'treatment')}."
        )
    if axis.naming is LabelSource.KEYS and (unmatched := set(names) ^ set(axis.labels)):
        name = next(x for x in (*names, *axis.labels) if x in unmatched)
        raise InputError(
            f"The rival and the allocation differ at treatment {short(name)}: only one has "
            "it. Give a part for every treatment, an empty one for a quantity of zero."
        )
    order: Sequence[int] = range(len(names))
    if axis.naming is not LabelSource.POSITIONS:
        # Treatments without names are known by their numbers, so a rival may be indexed by those.
        naming = LabelSource.KEYS if set(axis.labels) == set(names) else treatments.naming
        order = match_axes(Axis(names, naming), axis, "the treatments and the rival's parts")
    parts: list[Any] = treatments.by_rank({name: items[k] for name, k in zip(names, order)})
    if violation := measure_violation(backend, treatments, parts) or overlap_violation(
        backend, treatments, parts
    ):
        raise InputError(
            f"The rival is infeasible. {violation} Give a partition with the quantities."
        )
    return parts


class Proof(Frozen, Typeset):
    """Theorem 3's proof that an allocation scores at least as much as a rival.

    It is made by `Allocation.prove`. The `overlap` of the two partitions splits into `circuits`,
    whose `gains` lead from the rival's score to the optimum.

    The class is public for annotations and `isinstance`. Its constructor is private.

    >>> from ordgroups import allocate
    >>> proof = allocate([1, 5], [0, 2], [1, 1]).prove([(1,), (0,)])
    >>> proof.circuits, proof.gains, proof.verify()
    (1·(0 1), (8,), True)
    """

    def __init__(
        self,
        backend: Backend[Part],
        treatments: Treatments,
        optimal: Sequence[Part],
        rival: Sequence[Part],
    ) -> None:
        self._backend: Backend[Any] = backend
        self._treatments = treatments
        self._optimal: Sequence[Any] = optimal
        self._rival: Sequence[Any] = rival
        self._potency = dict(zip(treatments.ranked, treatments.potencies))
        self._overlap, pieces = self._measure_overlaps(backend)
        self._circuits = circuit_decomposition(self._overlap)
        self._gains = self._find_gains(backend, pieces)

    def _measure_overlaps(
        self, backend: Backend[Part]
    ) -> tuple[Matrix[Scalar], dict[TreatmentPair, Part]]:
        """Build the matrix ν(A_i ∩ B_j), and return it with those of the sets that are not null."""
        ranked, names = self._treatments.ranked, self._treatments.names
        measures, pieces = {}, {}
        for (i, j), piece in backend.overlaps(self._rival, self._optimal).items():
            if measure := backend.group(backend.measure(piece)):
                measures[ranked[i], ranked[j]], pieces[ranked[i], ranked[j]] = measure, piece
        sources, targets = [row for row, _ in measures], [column for _, column in measures]
        table = table_from_labels(names, names, sources, targets, measures.values())
        return matrix_from_table(table, backend.group, None, self._treatments.is_decimal), pieces

    @property
    def overlap(self) -> Matrix[Any]:
        """The matrix ν(A_i ∩ B_j), with the rival's parts as rows and the optimal as columns."""
        return self._overlap

    @property
    def circuits(self) -> CircuitDecomposition[Any]:
        """The decomposition of the overlap matrix."""
        return self._circuits

    @property
    def gains(self) -> tuple[Any, ...]:
        """What each circuit adds to the rival's score. None is negative."""
        return self._gains

    def _find_gains(
        self, backend: Backend[Part], pieces: Mapping[TreatmentPair, Part]
    ) -> tuple[Scalar, ...]:
        """Compute what each circuit adds to the score.

        On its step i → j, a circuit of weight w moves a measure w of A_i ∩ B_j from potency s_i to
        s_j. If f is real, the mass that moves is w times the mean of f there. Another group may
        have no means, so there the circuit moves w actual members.
        """
        circuits_through: dict[TreatmentPair, list[int]] = {}
        for k, circuit in enumerate(self.circuits):
            for step in circuit.mapping.items():
                circuits_through.setdefault(step, []).append(k)
        group, weights = backend.value_group, self.circuits.weights
        gains: list[Scalar] = [self._treatments.zero] * len(weights)
        for (i, j), indices in circuits_through.items():
            piece, moved = pieces[i, j], [weights[k] for k in indices]
            if group is not None and isinstance(finite := backend.underlying, FiniteBackend):
                masses = list(map(backend.mass, finite.subdivide(piece, moved)))
            else:
                mean = ratio(backend.mass(piece), backend.group(backend.measure(piece)))
                masses = [weight * mean for weight in moved]
            for k, mass in zip(indices, masses):
                step_up = self._potency[j] - self._potency[i]
                gains[k] = gains[k] + self._treatments.times(step_up, mass)
        if group is not None:
            return tuple(gains)
        return tuple(map(exact_value if backend.group is ZZ else RR, gains))

    def _total_gain(self) -> Scalar:
        total: Scalar = sum(self.gains, self._treatments.zero)
        return total

    def _scores(self, backend: Backend[Part]) -> list[Scalar]:
        """Compute the score of the rival, and that of the optimum."""
        return [self._treatments.score(map(backend.mass, p)) for p in (self._rival, self._optimal)]

    def verify(self) -> bool:
        """Return `True` if every step holds, or raise `VerificationError`."""
        quantities = dict(zip(self._treatments.ranked, self._treatments.quantities))
        sums = zip(self.overlap.rows, self.overlap.row_sums, self.overlap.column_sums)
        for name, outflow, inflow in sums:
            if not outflow == inflow == quantities.get(name):
                raise VerificationError(f"The overlaps of {short(name)} miss its quantity.")
        backend = self._backend.without_caches()
        overlap, pieces = self._measure_overlaps(backend)
        if not overlap == self.overlap == self.circuits.matrix:
            raise VerificationError("The overlaps are not those of the two partitions.")
        verify_circuits(self.overlap, self.circuits)
        self.circuits.verify()
        if len(self.gains) != len(self.circuits):
            raise VerificationError("There is not one gain for each circuit.")
        for circuit, gain, right in zip(
            self.circuits, self.gains, self._find_gains(backend, pieces)
        ):
            if gain < self._treatments.zero or gain != right:
                raise VerificationError(
                    f"The gain {short(gain)} of {circuit} is negative or wrong."
                )
        theirs, ours = self._scores(backend)
        difference = ours - theirs
        if self._total_gain() != difference:
            raise VerificationError(
                f"The gains add up to {short(self._total_gain())}, and the scores differ by "
                f"{short(difference)}."
            )
        return True

    def __repr__(self) -> str:
        with format_option(IN_DECIMALS, self._treatments.is_decimal):
            return (
                f"Proof({count(len(self.circuits), 'circuit')}; the optimum gains "
                f"{short(self._total_gain())} = {listing(self.gains, as_factor, 4, ' + ') or 0})"
            )

    def _typeset_(self) -> str:
        with format_option(IN_DECIMALS, self._treatments.is_decimal):
            rows = (list(map(latex.number, pair)) for pair in zip(self.circuits, self.gains))
            rival, ours = self._scores(self._backend)
            theirs, gain = map(latex.as_factor, (rival, self._total_gain()))
            return latex.stack(
                [
                    rf"\text{{overlap}} = {latex.number(self.overlap)}",
                    latex.table(("circuit", "gain"), rows),
                    rf"\text{{optimum}} = \text{{rival}} + \text{{gains}} = {theirs} + {gain} = "
                    rf"{latex.number(ours)}",
                ]
            )

    def _repr_html_(self) -> str:
        with format_option(IN_DECIMALS, self._treatments.is_decimal):
            return html.block(html.numbered_list(self._html_steps()))

    def _html_steps(self) -> list[str]:
        """Write the four steps of the proof as HTML."""
        names = self.overlap.rows
        shown, more = names[:_SHOWN_TREATMENTS], ["…"] * (len(names) > _SHOWN_TREATMENTS)
        overlaps: Iterable[list[str | TextAndLatex]] = (
            [label(i), *(digits.show_exact(self.overlap[i, j]) for j in shown), *more]
            for i in names
        )
        gains: Iterable[list[str | TextAndLatex]] = (
            [repr(c), digits.show_exact(gain)] for c, gain in zip(self.circuits, self.gains)
        )
        theirs, ours, gain = map(
            digits.show_exact, (*self._scores(self._backend), self._total_gain())
        )
        return [
            html.paragraph(
                "Measure how the rival's parts (rows) overlap the optimal ones (columns)."
            )
            + html.table(["ν", *map(label, shown), *more], overlaps, len(names)),
            html.paragraph(
                "Each row and its column add up to one quantity, so it splits into circuits."
            ),
            html.paragraph("A circuit passes equal amounts around a cycle, and never loses by it.")
            + html.table(["circuit", "gain"], gains, len(self.gains)),
            html.paragraph(
                *("The gains add up to ", gain, ". They lead from the rival's score, ", theirs),
                *(", to the optimum, ", ours, ". ∎"),
            ),
        ]
