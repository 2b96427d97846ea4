"""The proof of the allocation theorem, run against one rival partition.

The overlaps ν(A_i ∩ B_j) of a rival A with the optimum B form a sum-symmetric matrix, since A_t
and B_t both measure q_t. Each circuit of it moves equal amounts around a cycle of treatments, and
by the rearrangement inequality no such move lowers the score.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ordgroups.allocation.feasibility import measure_fault, overlap_fault
from ordgroups.allocation.spaces.ground import Ground
from ordgroups.allocation.spaces.protocol import Part
from ordgroups.allocation.treatments import Treatments
from ordgroups.decompositions.circuits.decompose import circuit_decomposition
from ordgroups.decompositions.circuits.result import CircuitDecomposition
from ordgroups.decompositions.terms import Circuit
from ordgroups.decompositions.verifiers import verify_circuits
from ordgroups.display import html
from ordgroups.display.text import count, factor, label, listing, short
from ordgroups.errors import InputError, VerificationError
from ordgroups.frozen import Frozen
from ordgroups.groups.integers import ZZ
from ordgroups.groups.reals import RR
from ordgroups.inputs.sequences import as_items
from ordgroups.inputs.table import by_labels
from ordgroups.matrices.matrix import Matrix, assemble
from ordgroups.reals import Scalar, ratio, to_scalar

_SHOWN_TREATMENTS = 10


def read_rival(space: Ground[Part], treatments: Treatments, rival: object) -> list[Part]:
    """The rival's parts by rank. An infeasible rival is refused."""
    given = rival if isinstance(rival, Mapping) else None
    if given is None:
        items = as_items(rival, "a sequence or dict of parts")
        if len(items) != len(treatments.names):
            raise InputError(
                f"The rival has {count(len(items), 'part')}. Give one for each of the "
                f"{count(len(treatments.names), 'treatment')}."
            )
        given = dict(zip(treatments.names, items))
    for name in (*treatments.names, *given):
        if name not in given or name not in treatments.names:
            raise InputError(
                f"The rival and the allocation differ at treatment {short(name)}: only one has "
                "it. Give a part for every treatment, an empty one for a quantity of zero."
            )
    parts = treatments.by_rank(given)
    if fault := measure_fault(space, treatments, parts) or overlap_fault(space, treatments, parts):
        raise InputError(f"The rival is infeasible. {fault} Give a partition with the quantities.")
    return parts


class Proof(Frozen):
    """Why an allocation scores at least as much as a rival. Made by `Allocation.prove`."""

    def __init__(
        self,
        space: Ground[Part],
        treatments: Treatments,
        optimal: Sequence[Part],
        rival: Sequence[Part],
    ) -> None:
        self._space: Ground[Any] = space
        self._treatments = treatments
        self._optimal, self._rival = optimal, rival
        ranked, measures = treatments.ranked, {}
        self._means: dict[tuple[Hashable, Hashable], Scalar] = {}
        for (i, j), piece in space.overlaps(rival, optimal).items():
            if measure := space.group(space.measure(piece)):
                measures[ranked[i], ranked[j]] = measure
                self._means[ranked[i], ranked[j]] = ratio(space.mass(piece), measure)
        names = treatments.names
        sources, targets = [row for row, _ in measures], [column for _, column in measures]
        table = by_labels(names, names, sources, targets, measures.values())
        self._overlap = assemble(table, space.group, None)
        self._circuits = circuit_decomposition(self._overlap)
        self._potency = dict(zip(ranked, treatments.potencies))
        self._gains = tuple(map(self._gain, self._circuits))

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

    def _gain(self, circuit: Circuit) -> Scalar:
        """The weight moves from i to j, and has there the mean responsiveness of A_i ∩ B_j."""
        potency = self._potency
        rate = sum(
            (potency[j] - potency[i]) * self._means[i, j] for i, j in circuit.mapping.items()
        )
        return (to_scalar if self._space.group is ZZ else RR)(circuit.weight * rate)

    def _score(self, parts: Sequence[Any]) -> Scalar:
        return self._treatments.score(map(self._space.mass, parts))

    def verify(self) -> bool:
        """Return `True` if every step holds, or raise `VerificationError`."""
        quantities = self._treatments.by_name(self._treatments.quantities)
        sums = zip(self.overlap.rows, self.overlap.row_sums, self.overlap.column_sums)
        for name, outflow, inflow in sums:
            if not outflow == inflow == quantities[name]:
                raise VerificationError(f"The overlaps of {short(name)} miss its quantity.")
        verify_circuits(self.overlap, self.circuits)
        if len(self.gains) != len(self.circuits):
            raise VerificationError("There is not one gain for each circuit.")
        for circuit, gain in zip(self.circuits, self.gains):
            if gain < 0 or gain != self._gain(circuit):
                raise VerificationError(
                    f"The gain {short(gain)} of {circuit} is negative or wrong."
                )
        difference = self._score(self._optimal) - self._score(self._rival)
        if sum(self.gains) != difference:
            raise VerificationError(
                f"The gains add up to {short(sum(self.gains))}, and the scores differ by "
                f"{short(difference)}."
            )
        return True

    def __repr__(self) -> str:
        return (
            f"Proof({count(len(self.circuits), 'circuit')}; the optimum gains "
            f"{short(sum(self.gains))} = {listing(self.gains, factor, 4, ' + ') or 0})"
        )

    def _repr_html_(self) -> str:
        names = self.overlap.rows
        shown, more = names[:_SHOWN_TREATMENTS], ["…"] * (len(names) > _SHOWN_TREATMENTS)
        overlaps = ([label(i), *(short(self.overlap[i, j]) for j in shown), *more] for i in names)
        gains = ([repr(c), short(gain)] for c, gain in zip(self.circuits, self.gains))
        theirs, ours = (short(self._score(parts)) for parts in (self._rival, self._optimal))
        steps = [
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
                f"The gains add up to {short(sum(self.gains))}. They lead from the rival's "
                f"score, {theirs}, to the optimum, {ours}. ∎"
            ),
        ]
        return html.block(html.steps(steps))
