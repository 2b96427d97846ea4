"""The Hermite normal form of a lattice of integer vectors, its relations, and their torsion.

The elimination is sparse, counts its steps, and stops at a limit. FLINT's Hermite form is for dense
matrices. It takes hundreds of times as long on a few relations among a thousand generators.
"""

from __future__ import annotations

from collections.abc import Sequence

import gmpy2

from ordgroups._support import limits
from ordgroups.errors import InputError

SparseVector = dict[int, int]  # The nonzero entries of an integer vector, by position.


class EchelonBasis:
    """A basis in echelon form of the lattice that the vectors added so far generate.

    `basis` maps each pivot position to the basis vector whose first nonzero entry is there.
    Positions from `width` on are *tags*: they are carried along and take no pivot, so they can
    record which combination of the inputs a vector is.
    """

    def __init__(self, width: int) -> None:
        self.basis: dict[int, SparseVector] = {}
        self._width, self._steps_left = width, limits.ELIMINATION_STEPS

    def combine(self, a: int, x: SparseVector, b: int, y: SparseVector) -> SparseVector:
        """Return a·x + b·y, and charge the work to the limit on steps."""
        total = {k: a * c for k, c in x.items()} if a != 1 else x.copy()
        for k, c in y.items():
            total[k] = total[k] + b * c if k in total else b * c
        longest = max((c.bit_length() for c in total.values()), default=0)
        self._steps_left -= 8 + len(total) * (1 + longest // 1024)
        if self._steps_left < 0:
            raise InputError(
                f"Reducing the relations passes the limit of {limits.ELIMINATION_STEPS:,} steps. "
                "Use fewer generators, or sparser relations."
            )
        return {k: c for k, c in total.items() if c}

    def add(self, x: SparseVector) -> SparseVector | None:
        """Add a vector to the lattice, and return `None` if that raises the rank.

        Otherwise some combination has reduced to zero, and its tags are returned. Where a pivot
        does not divide the entry under it, the extended Euclidean algorithm replaces it with their
        greatest common divisor.
        """
        while x and (k := min(x)) < self._width:
            if k not in self.basis:
                self.basis[k] = x if x[k] > 0 else {j: -c for j, c in x.items()}
                return None
            y = self._reduce(k)
            if x[k] % y[k] == 0:
                x = self.combine(1, x, -(x[k] // y[k]), y)
                continue
            common, a, b = gmpy2.gcdext(y[k], x[k])
            merged, x = (
                self.combine(a, y, b, x),
                self.combine(y[k] // common, x, -(x[k] // common), y),
            )
            self.basis[k] = merged
        return x

    def hermite_form(self) -> list[SparseVector]:
        """List the basis by ascending pivot, with each vector reduced modulo the later ones."""
        return [self._reduce(k) for k in sorted(self.basis, reverse=True)][::-1]

    def _reduce(self, pivot: int) -> SparseVector:
        """Reduce one basis vector modulo the later ones, which keeps the numbers short."""
        basis, y, k = self.basis, self.basis[pivot], pivot
        while later := [j for j in y if j > k and j in basis and not 0 <= y[j] < basis[j][j]]:
            k = min(later)
            y = self.combine(1, y, -(y[k] // basis[k][k]), basis[k])
        basis[pivot] = y
        return y


def kernel(
    columns: Sequence[SparseVector], height: int
) -> tuple[list[SparseVector], list[SparseVector]]:
    """Return a basis of the integer relations among the columns, and one of their lattice.

    The columns have `height` entries. The relations are in Hermite normal form, which is unique:
    each ends at a later position than the one before, on a positive entry, and the entries of later
    relations in that position are nonnegative and smaller.
    """
    echelon = EchelonBasis(height)
    found: dict[int, SparseVector] = {}
    for c, column in enumerate(columns):
        if (tags := echelon.add(column | {height + c: 1})) is None:
            continue
        sign = 1 if tags[height + c] > 0 else -1
        x, k = {j - height: sign * n for j, n in tags.items()}, c
        while earlier := [j for j in x if j < k and j in found]:
            k = max(earlier)
            x = echelon.combine(1, x, -(x[k] // found[k][k]), found[k])
        found[c] = x
    basis = [{j: n for j, n in x.items() if j < height} for x in echelon.hermite_form()]
    return list(found.values()), basis


def torsion(
    columns: Sequence[SparseVector], basis: Sequence[SparseVector]
) -> tuple[list[int], int] | None:
    """Find a vector of finite order modulo the rows of a matrix, and that order.

    `None` means that there is no torsion. `basis` is the basis of the lattice of the columns that
    `kernel` gives.

    The matrix is B·Y, where the columns of B are that basis. The rows of Y are a basis of all the
    whole vectors in the rational span of the matrix's rows. So the torsion subgroup is Z^rank
    modulo the rows of B, and a pivot above 1 in their echelon form shows a row of Y that has that
    order.
    """
    rows: dict[int, SparseVector] = {}
    for k, x in enumerate(basis):
        for j, n in x.items():
            rows.setdefault(j, {})[k] = n
    echelon = EchelonBasis(len(basis))
    for j in sorted(rows):
        echelon.add(rows[j])
    echelon.hermite_form()
    last = max((k for k, x in echelon.basis.items() if x[k] > 1), default=None)
    if last is None:
        return None
    element = []
    for column in columns:
        for x in basis[: last + 1]:
            if times := column.get(min(x), 0) // x[min(x)]:
                column = echelon.combine(1, column, -times, x)
        element.append(int(times))
    return element, int(echelon.basis[last][last])
