"""`Matrix`: an immutable sparse matrix over an ordered group, with labels.

Read `matrix.py` first. Its methods call the functions here, which work on a plain `Table`.

- `construction.py` has the steps from a caller's container to a matrix.
- `canonical.py` sorts the cells, adds up those that repeat, and drops zeros.
- `algebra.py` has sums and products, and `powers.py` has `T ** n` and the inverse.
- `exports.py` writes a matrix for NumPy, pandas, sympy and NetworkX, and as text.

`balance.py` builds on `Matrix`. It tests the hypotheses of Theorems 1 and 2, and makes matrices
that satisfy them.
"""
