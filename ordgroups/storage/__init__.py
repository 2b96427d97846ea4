"""`to_json` and `from_json`: groups, matrices and decompositions as text that lasts.

`docs/storing.md` describes the format. Every later release must read it, and the files in
`tests/storage/version_1` are there to prove that. Each writer stands beside its reader.

- `documents.py` has the two functions, and the decompositions.
- `stored_matrices.py`, `stored_groups.py` and `stored_numbers.py` have the parts.
- `syntax.py` parses and lays out JSON, checks its shapes, and says where a fault lies.
"""
