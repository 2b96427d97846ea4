"""The usual slips in a table that came from a file. Each is refused or announced, with its cure.

- `misread_files.py`: a wrong separator, a blank cell, a header among the data. Read it first.
- `headers.py`: what the name of a column says about it, and which columns make an edge.
- `index_column.py`: a column that names the rows, and could be taken for entries.
- `totals.py`: a row or a column of totals, which could be too.
"""
