"""`method="fewest"`: deterministic, exact searches for a short decomposition, and lower bounds.

Finding the shortest is NP-hard, so the searches are heuristics, with a budget that is counted in
steps. Each starts from the greedy answer. Read one of the two `_search` modules first.

- `permutation_search` shares its budget between `planted`, which guesses the weights of a sum of
  few permutations, and `permutation_beam`, a beam search that `cost_models` steer.
- `cycle_search` turns paths into cycles, and gives each block of their graph to `cycle_beam`.

Both work on the stand-ins of `hashable_weights`, and stop early if they meet their `lower_bounds`.
"""
