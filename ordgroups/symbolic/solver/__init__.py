"""Find every path through a function, and prove that there are no others.

- `path_search`: runs the function once for each path, and builds the execution tree. Read it first.
- `symbolic_runs`: one such run, which answers the comparisons of its symbols.
- `splitting`: finds a solution of a path condition, or a refutation, by cases on the maxima.
- `unknowns`, `lemmas`: which maximum to split, and how to bound a long sum of them term by term.

The simplex method itself is in `ordgroups._linear.simplex`.
"""
