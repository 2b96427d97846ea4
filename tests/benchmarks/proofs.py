"""Claims that are proved for every ordered group."""

from itertools import pairwise, permutations

from ordgroups import birkhoff_decomposition
from ordgroups.symbolic import prove
from tests.benchmarks.measure import best_times, head, row, seconds
from tests.oracles import sum_of_permutations


def hlawka(a, b, c):
    return abs(a + b) + abs(b + c) + abs(c + a) <= abs(a) + abs(b) + abs(c) + abs(a + b + c)


def birkhoff(orders):
    def claim(*weights):
        T = sum_of_permutations(list(zip(weights, orders)), 0)
        return len(birkhoff_decomposition(T)) <= (len(T) - 1) ** 2 + 1

    return (
        claim,
        lambda *weights: all(w > 0 for w in weights),
        ["a", "b", "c", "d", "e", "f"][: len(orders)],
    )


def circulant(n):
    return birkhoff([[(i + k) % n for i in range(n)] for k in range(n)])


def proofs():
    head("Claim", "Verdict", "Prove", "Verify")
    orders = list(permutations(range(3)))
    for name, claim, given, symbols in (
        ("The triangle inequality", lambda a, b: abs(a + b) <= abs(a) + abs(b), None, None),
        ("Hlawka's inequality", hlawka, None, None),
        (
            "Sorting six",
            lambda *x: all(a <= b for a, b in pairwise(sorted(x))),
            None,
            "a b c d e f",
        ),
        ("Birkhoff, the 3 × 3 circulant", *circulant(3)),
        ("Birkhoff, the 4 × 4 circulant", *circulant(4)),
        ("Birkhoff, five of the six permutations of 3", *birkhoff(orders[:5])),
        ("Birkhoff, all six", *birkhoff(orders)),
    ):
        ((t, verdict),) = best_times(
            lambda c=claim, g=given, s=symbols: prove(c, g, symbols=s, max_cases=10**6), rounds=1
        )
        ((u, verified),) = best_times(verdict.verify, rounds=1)
        assert verdict and verified
        row(name, verdict, seconds(t), seconds(u))
