"""Which groups are dense, discrete, divisible and regular? Ask each as a sentence.

All nontrivial ordered Abelian groups satisfy the same universal sentences. These four need
"exists", and tell the groups apart. The example needs the extra `smt`.
"""

from ordgroups import QQ, RR, ZZ, Lex, is_divisible, least_positive
from ordgroups.symbolic import exists, forall, prove


def dense(a, b):
    return a >= b or exists(lambda c: a < c < b)


def discrete():
    return exists(lambda u: u > 0 and forall(lambda a: a <= 0 or a >= u))


# Divisibility and regularity are one sentence for each n. In these groups, n = 2 settles them all.
def divisible(a):
    return exists(lambda b: 2 * b == a)


def regular(a, b):
    """Of two different elements, one is a double or a double lies between them."""
    return a >= b or exists(lambda c: a <= 2 * c <= b)


SENTENCES = [dense, discrete, divisible, regular]
GROUPS = [ZZ, QQ, RR, Lex(ZZ, ZZ), Lex(ZZ, QQ), Lex(QQ, ZZ), Lex(QQ, QQ)]
table = {G: [bool(prove(sentence, over=G)) for sentence in SENTENCES] for G in GROUPS}

print(f"{'':13}", *(f"{sentence.__name__:10}" for sentence in SENTENCES))
for G, answers in table.items():
    print(f"{G!s:13}", *(f"{'yes' if holds else '-':10}" for holds in answers))

agrees = all(
    answers[:3] == [least_positive(G) is None, least_positive(G) is not None, is_divisible(G)]
    for G, answers in table.items()
)
print("The invariants agree:", agrees)
print("Why Lex(ZZ, ZZ) is not regular:", prove(regular, over=Lex(ZZ, ZZ)))
