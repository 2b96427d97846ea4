"""What each file in `version_1` holds, built afresh. Add to them, and never write one again."""

from decimal import Decimal
from fractions import Fraction

import sympy as sp
from sympy.abc import x as X

from ordgroups import (
    QQ,
    RR,
    ZZ,
    ConvexSubgroup,
    Hahn,
    LeviCivita,
    Lex,
    Matrix,
    OrderedLattice,
    RationalFunctions,
    Reversed,
    Subgroup,
    birkhoff_decomposition,
    circuit_decomposition,
    flow_decomposition,
    levi_order,
    quota_decomposition,
)

THIRD = sp.Rational(1, 3)
REALS = [
    *(sp.pi, sp.EulerGamma, sp.Catalan, sp.E, 2**THIRD * sp.sqrt(15) - THIRD),
    *(1 / (1 + sp.pi), sp.sqrt(1 + sp.sqrt(2)), sp.CRootOf(X**5 - 4 * X - 2, 1)),
    *(f(THIRD) for f in (sp.exp, sp.log, sp.sin, sp.cos, sp.atan, sp.asin, sp.erf, sp.gamma)),
    *(f(THIRD) for f in (sp.Si, sp.Shi, sp.Ci, sp.Chi, sp.Ei, sp.erfi, sp.elliptic_k, sp.erfinv)),
    *(sp.erfc(9), sp.zeta(3), sp.digamma(sp.sqrt(2)), sp.loggamma(sp.pi * 10**20)),
    *(sp.besselj(THIRD, 2), sp.besseli(1, THIRD), sp.lowergamma(THIRD, 2)),
    *(sp.LambertW(THIRD), sp.LambertW(-THIRD, -1)),
]
LABELS = ["a", "1", 1, False, ("x", (2, None)), (), 2**70, 'é\n"∞']


def ledger():
    owed = [("farm", "mill", "12.35"), ("mill", "shop", "7.1"), ("shop", "farm", "9")]
    debts = Matrix.from_edges([(a, b, Decimal(x)) for a, b, x in owed])
    return circuit_decomposition(debts, partial=True, method="largest")


def lottery():
    chances = {"p": {"x": "1/2", "y": "1/2"}, "q": {"x": "1/2", "y": "1/2"}, "r": {"x": 1}}
    return quota_decomposition(chances, quotas={"near": [("p", "x"), ("q", "x")]})


def series():
    L = LeviCivita()
    e = L.gen
    atan = L(sp.atan(L.symbol + 1))
    return Matrix(
        [[1 / (1 - e), (2 + e) ** Fraction(1, 2) / e, e.exp() * e.sin(), atan, e.cos().log()]]
    )


def nested():
    plane, field = Lex(ZZ, QQ), RationalFunctions(sp.Symbol("t", positive=True))
    t = field.gen
    pairs = [
        (Reversed(ZZ), 3),
        (plane / ConvexSubgroup(plane, (0, 1)), (2, 5)),
        (Subgroup(RR, [1, sp.sqrt(2)]), 3 - sp.sqrt(2)),
        (OrderedLattice([[1, sp.sqrt(2)]]), (4, -3)),
        (levi_order(3, [[2, -3, 0]], positive=[(-1, 0, 1), (0, 0, -1)]), (1, 1, 1)),
        (Hahn(QQ), {Fraction(1, 2): 3}),
        (Hahn(ZZ), {"gold": 1, "silver": -2}),
        (Hahn(RR, Lex(ZZ, ZZ), symbol="u"), {(0, 1): sp.pi}),
        (field, (1 + t) / (3 - t**2)),
    ]
    return Matrix([[tuple(G(x) for G, x in pairs)]], Lex(*(G for G, _ in pairs)))


SAMPLES = {
    "group": lambda: Lex(ZZ, Hahn(Hahn(QQ), QQ)),
    "reals": lambda: Matrix([REALS], RR),
    "labels": lambda: Matrix({(x, "to"): k + 1 for k, x in enumerate(LABELS)}),
    "series": series,
    "nested": nested,
    "ledger": ledger,
    "floats": lambda: birkhoff_decomposition([[1 / 3, 2 / 3 + 1e-16], [2 / 3, 1 / 3]]),
    "partial": lambda: birkhoff_decomposition([[1, 2, 0], [0, 1, 1]], partial=True),
    "flow": lambda: flow_decomposition({(0, 1): 9, (1, 0): 2, (1, 2): "13/2"}, tol="1/2"),
    "lottery": lottery,
    "float_lottery": lambda: quota_decomposition([[1 / 3, 1 / 3, 1 / 3]]),
}
