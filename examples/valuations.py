"""Find the value group of a rank-two valuation on Q(x, y), and how it ramifies under roots."""

from sympy import Poly, symbols

from ordgroups import QQ, Lex, Subgroup, convex_subgroups, least_positive, subgroup_index

x, y = symbols("x y")
V = Lex(QQ, QQ)  # It has room for the value of every root.


def v(polynomial):
    """The least exponent of a term, where x is infinitely smaller than y."""
    return min(V(exponents) for exponents in Poly(polynomial, x, y).monoms())


G = Subgroup(V, [v(x), v(y)])
print(f"v(x**2 + x*y**3) = {v(x**2 + x * y**3)}")
print(f"The value group has the basis {G.basis}, and rank {len(convex_subgroups(G)) - 1}.")

# Each extension adjoins an n-th root of f for each pair (f, n).
for roots in [(x, 2)], [(y**2 + x, 3)], [(x * y, 2), (y, 3)]:
    H = G + Subgroup(V, [v(f) / n for f, n in roots])
    small = convex_subgroups(H)[1]
    coarse = subgroup_index(H, G + small)
    fine = subgroup_index(small, G & small)
    # The index reaches the bound on the degree in each case, so H is the whole value group.
    print("\nAdjoin " + " and ".join(f"({f})**(1/{n})" for f, n in roots))
    print(f"  Basis: {H.basis}")
    print(f"  Least positive value: {least_positive(H)}")
    print(f"  Ramification index: {subgroup_index(H, G)} = {coarse} (coarse) * {fine} (fine)")
