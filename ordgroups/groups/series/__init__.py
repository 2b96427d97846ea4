"""Series in an infinitesimal ε: finite Hahn series, the field Q(ε), and the Levi-Civita field.

Read `hahn.py` first.

    hahn, hahn_series             the group `Hahn`, and its elements
    series_element                what the elements of all these groups share
terms                         a series as a list of terms: sums, products and powers
    ring                          what the series of one group share: indices, coefficients, symbol
    division, recurrences         quotients and roots, exact or expanded, and how each term is found
    sympy_forms                   series to and from sympy expressions
    rational_functions,           the field Q(ε), and its elements
    rational_function_element
    polynomials, laurent          its arithmetic, on FLINT, and the expansion of an element
    levi_civita/                  endless series, in which the quotients and roots of the others lie
"""
