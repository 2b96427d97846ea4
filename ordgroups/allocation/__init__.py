"""Optimal allocation by Theorem 3: the stronger treatment goes to the more responsive.

Read `ordgroups/theorems/theorem_3_optimal_score.py` for the theorem, and then `solve`.

- `solve`: `allocate`, which reads a space (`spaces/`) and the `treatments`, and cuts the sorted
  partition. Where that has no closed form, `refinement` finds a partition that is nearly optimal,
  and `duality_bounds` proves how nearly.
- `result`: `Allocation`. `digits` prints its figures, and `plots` draws it.
- `prices`: optimality against all rivals at once, by linear programming duality.
  `verify_allocation` uses this argument.
- `proof`: optimality against one rival, by Theorem 3's own argument with circuits.

Throughout, ν is the measure and f the *responsiveness*. The *mass* of a part is ∫ f dν over it.
The *rank* of a treatment is its place by ascending potency, from 0. *Cut* k is the border between
the parts of ranks k and k + 1, and its *level* is the value of f there.
"""
