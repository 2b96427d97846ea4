"""Forty sentences, with their truth in lexicographic products as the theory gives it.

A group is described by a word such as "ZQ", for `Lex(ZZ, QQ)`. It is discrete if the word ends in
Z, and divisible if it has no Z. It is regular in the sense of Robinson and Zakon if the quotient by
each nonzero convex subgroup is divisible, and so if no Z stands before the last place. With z
letters Z, the quotient G/nG has nᶻ elements.
"""

from itertools import combinations, pairwise

from ordgroups import QQ, ZZ, Lex
from ordgroups.symbolic import exists, forall, maximum, minimum

WORDS = ["Z", "Q", "ZZ", "ZQ", "QZ", "QQ", "ZQZ"]


def group(word):
    factors = [ZZ if letter == "Z" else QQ for letter in word]
    return Lex(*factors) if len(factors) > 1 else factors[0]


def always(word):
    return True


def never(word):
    return False


def discrete(word):
    return word[-1] == "Z"


def dense(word):
    return word[-1] == "Q"


def divisible(word):
    return "Z" not in word


def regular(word):
    return "Z" not in word[:-1]


def z_group(word):
    return regular(word) and discrete(word)


def divides(n, a):
    return exists(lambda x: n * x == a)


def is_least(u):
    return u > 0 and forall(lambda x: x <= 0 or x >= u)


def meets_every_interval(n):
    """Every interval with more than n elements holds a multiple of n."""
    return lambda a, b: (
        not exists(lambda *x: all(p < q for p, q in pairwise((a, *x, b))), symbols=n - 1)
        or exists(lambda c: a <= n * c <= b)
    )


def has_a_clash(*a):
    return any(divides(2, x - y) for x, y in combinations(a, 2))


SENTENCES = {
    "unbounded": (lambda a: exists(lambda b: b > a), always),
    "greatest": (lambda: exists(lambda a: forall(lambda b: b <= a)), never),
    "inverse": (lambda a: exists(lambda b: a + b == 0), always),
    "torsion": (lambda: exists(lambda a: a != 0 and 3 * a == 0), never),
    "dense": (lambda a, b: a >= b or exists(lambda c: a < c < b), dense),
    "three between": (lambda a, b: a >= b or exists(lambda x, y, z: a < x < y < z < b), dense),
    "least positive": (lambda: exists(is_least), discrete),
    "successor": (
        lambda a: exists(lambda b: b > a and forall(lambda c: not a < c < b)),
        discrete,
    ),
    "uniform step": (
        lambda: exists(lambda u: u > 0 and forall(lambda a: not exists(lambda c: a < c < a + u))),
        discrete,
    ),
    "one least": (lambda u, v: not (is_least(u) and is_least(v)) or u == v, always),
    "halves": (lambda a: divides(2, a), divisible),
    "thirds": (lambda a: divides(3, a), divisible),
    "midpoint": (lambda a, b: exists(lambda c: c - a == b - c), divisible),
    "odd": (lambda: exists(lambda a: forall(lambda b: 2 * b != a)), lambda w: "Z" in w),
    "Bézout": (lambda a: exists(lambda x, y: 3 * x + 5 * y == a), always),
    "common factor": (lambda a: exists(lambda x, y: 4 * x + 6 * y == a), divisible),
    "coprime": (lambda a: (divides(2, a) and divides(3, a)) == divides(6, a), always),
    "remainders": (lambda a, b: exists(lambda c: divides(2, c - a) and divides(3, c - b)), always),
    "one of three": (lambda a, b: has_a_clash(0, a, b), lambda w: w.count("Z") <= 1),
    "one of five": (lambda a, b, c, d: has_a_clash(0, a, b, c, d), lambda w: w.count("Z") <= 2),
    "two cosets": (
        lambda: exists(lambda u: forall(lambda a: exists(lambda b: a in (2 * b, 2 * b + u)))),
        lambda w: w.count("Z") <= 1,
    ),
    "2-regular": (meets_every_interval(2), regular),
    "3-regular": (meets_every_interval(3), regular),
    "Z-group": (
        lambda: exists(
            lambda u: is_least(u) and forall(lambda a: exists(lambda b: 2 * b <= a <= 2 * b + u))
        ),
        z_group,
    ),
    "floor": (
        lambda a: exists(lambda b: 2 * b <= a and forall(lambda c: 2 * c > a or c <= b)),
        lambda w: divisible(w) or z_group(w),
    ),
    "approximation": (
        lambda a, e: e <= 0 or exists(lambda b: abs(a - 2 * b) < e),
        divisible,
    ),
    "coarse approximation": (lambda a, e: e <= 0 or exists(lambda b: abs(a - 2 * b) <= e), regular),
    "bounded error": (
        lambda: exists(lambda m: forall(lambda a: exists(lambda b: abs(a - 3 * b) <= m))),
        always,
    ),
    "small doubles": (lambda e: e <= 0 or exists(lambda d: d > 0 and 2 * d <= e), dense),
    "continuity": (
        lambda e: e <= 0 or exists(lambda d: d > 0 and forall(lambda x: abs(x) >= d or 3 * x < e)),
        always,
    ),
    "closed continuity": (
        lambda e: e <= 0 or exists(lambda d: d > 0 and forall(lambda x: abs(x) > d or 2 * x <= e)),
        dense,
    ),
    "supremum": (
        lambda a, b: exists(
            lambda s: s >= a and s >= b and forall(lambda t: t < a or t < b or t >= s)
        ),
        always,
    ),
    "Riesz": (
        lambda a, b, c: (
            minimum(a, b, c) < 0
            or c > a + b
            or exists(lambda x, y: 0 <= x <= a and 0 <= y <= b and x + y == c)
        ),
        always,
    ),
    "strict Riesz": (lambda c: c <= 0 or exists(lambda x, y: x > 0 < y and x + y == c), dense),
    "positive parts": (
        lambda a: exists(lambda p, q: p - q == a and minimum(p, q) == 0),
        always,
    ),
    "centre": (
        lambda a, b: exists(lambda c: 2 * maximum(abs(c - a), abs(c - b)) <= abs(a - b)),
        divisible,
    ),
    "median": (
        lambda a, b, c: forall(
            lambda x: (
                sum(abs(y - sorted([a, b, c])[1]) for y in (a, b, c))
                <= sum(abs(y - x) for y in (a, b, c))
            )
        ),
        always,
    ),
    "squeeze": (lambda a: a == 0 or not forall(lambda e: e <= 0 or abs(a) <= e), dense),
    "eventually even": (
        lambda: exists(lambda m: forall(lambda a: a < m or divides(2, a))),
        divisible,
    ),
    "gaps in the evens": (
        lambda m: exists(
            lambda a: a > m and forall(lambda b: b <= a or exists(lambda c: a < 2 * c < b))
        ),
        dense,
    ),
}
