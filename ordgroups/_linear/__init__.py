"""Exact linear algebra over the integers: echelon forms, relations and the simplex method.

It works on plain vectors, and knows nothing of groups or symbols.
"""
