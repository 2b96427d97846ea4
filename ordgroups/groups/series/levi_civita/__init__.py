"""The Levi-Civita field: series with real coefficients and rational indices, computed on demand.

- `field`, `number`: the group `LeviCivita`, and its elements. Read them first.
- `lazy_sums`: how an element is stored, as a linear combination of shared atoms.
- `expansions`: how the terms of an atom are found, as far as they are asked for.
- `zero_tests`: the first term of a series, or a proof that it has none.
- `rewriting`: multiplying out and differentiating, for those proofs.
- `functions`: quotients, powers, exp, log and the trigonometric functions.
- `formulas`: to and from sympy. `trees`: to and from the form that is stored.
"""
