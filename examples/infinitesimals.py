"""A doubly stochastic matrix perturbed by an infinitesimal, over the field Q(eps)."""

import sympy

from ordgroups import RationalFunctions, birkhoff_decomposition

eps, half = sympy.Symbol("eps"), sympy.Rational(1, 2)
G = RationalFunctions(eps)
T = [
    [half - eps, half - eps**2, eps + eps**2],
    [eps + eps**2, half - eps, half - eps**2],
    [half - eps**2, eps + eps**2, half - eps],
]
d = birkhoff_decomposition(T, G)
d.verify()

for weight, permutation in d:
    size = "infinitesimal" if sympy.sympify(weight).subs(eps, 0) == 0 else "appreciable"
    print(f"{permutation} has the {size} weight {weight}")
