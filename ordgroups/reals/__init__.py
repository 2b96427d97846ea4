"""Exact real numbers. A nonzero sign comes from an enclosure, and zero only from a proof.

From the bottom up:

- `intervals`: MPFR arithmetic with directed rounding.
- `atoms`, `sums`, `functions`: a real as a sparse rational combination of monomials in atoms.
- `enclosures`: an interval around such a sum.
- `algebraic`, `relations`, `identities`: proofs that a sum is zero.
- `signs`, `checked`: decisions, and the functions that need one for their domain.
- `bridge`: the way in from sympy, and back.
- `element`: `Real` and `RR`.
- `coordinates`: rational coordinates, for subgroups and lattices.
"""

from ordgroups.reals.element import Real

__all__ = ["Real"]
