"""One reader for each kind of argument, in whichever container it comes.

- `any_matrix.py` reads a matrix as a `Table`. Read it first.
- `graphs.py` does so for an edge list or a NetworkX graph.
- `labelled_values.py` reads a column or a raster, and `pairing.py` matches one with another.
- `shapes.py` reads polygons.
"""
