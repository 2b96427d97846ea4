"""How results are shown: as LaTeX, HTML and plots. Plain text is in `_support/text.py`.

These modules take plain data, such as numbers, labels and lists. They import no group or solver.

- `latex`, `html`: what `sympy.latex` returns and what a notebook shows. Read `latex` first.
- `series`: a series as a sum of powers, in text and in LaTeX.
- `canvas`: the axes, legends and layout that all plots share.
- `graph_plots`: circuits and paths, drawn as a directed graph.
- `term_plots`: permutations and other terms, drawn as small matrices.
- `coloured_parts`: a space, coloured by treatment.
"""
