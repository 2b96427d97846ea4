"""How results are shown: as text, LaTeX, HTML and plots. Progress bars are here too.

These modules take plain data, such as numbers, labels and lists. They import no group or solver.

- `text`: short plain text, for every `repr` and error message. Read it first.
- `latex`, `html`: what `sympy.latex` returns and what a notebook shows.
- `series`: a series as a sum of powers, in text and in LaTeX.
- `format_options`: whether output is abridged, and whether it prefers decimals to fractions.
- `graph_plots`: circuits and paths, drawn as a directed graph.
- `term_plots`: permutations and other terms, drawn as small matrices.
- `coloured_parts`: a space, coloured by treatment.
- `canvas`: the axes, legends and layout that those three share.
- `progress`: progress bars.
- `frozen_dict`: a read-only dict that prints briefly.
"""
