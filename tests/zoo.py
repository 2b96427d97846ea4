"""One of each of the library's groups, and some nestings."""

import operator
from fractions import Fraction

from sympy import Symbol, pi, sqrt

from ordgroups import (
    QQ,
    RR,
    ZZ,
    CustomGroup,
    Hahn,
    Lex,
    OrderedLattice,
    RationalFunctions,
    Reversed,
    Subgroup,
    levi_order,
)

eps = Symbol("eps")

EMBEDDABLE = [
    ZZ,
    QQ,
    RR,
    Lex(ZZ, QQ),
    Lex(Lex(ZZ, ZZ), Hahn(ZZ)),
    Hahn(QQ),
    Hahn(Lex(ZZ, ZZ), index=Lex(ZZ, ZZ)),
    Hahn(RR, index=QQ),
    Reversed(Lex(RR, Reversed(ZZ))),
    OrderedLattice([[1, sqrt(2)]]),
    OrderedLattice([[1, 1, 0], [0, 1, pi]]),
    Subgroup(RR, [1, sqrt(2), pi]),
    Subgroup(Lex(ZZ, QQ), [(2, 0), (0, "1/3")]),
    levi_order(3, [[2, -3, 0]]),
]
GROUPS = [*EMBEDDABLE, RationalFunctions(eps), Lex(RationalFunctions(eps), ZZ)]

WRAPPED_INTEGERS = CustomGroup(zero=0, add=operator.add, neg=operator.neg, le=operator.le)
# Doubling squares here, so a careless loop of doublings never ends.
PRODUCTS = CustomGroup(zero=Fraction(1), add=operator.mul, neg=lambda a: 1 / a, le=operator.le)
