"""Ours against the peers, growth with size, the cost of each group, and proven bounds."""

import random
from functools import partial

import sympy
from sympy import exp, oo, pi, sin, sqrt, stats
from sympy.abc import x, y

from ordgroups import (
    QQ,
    RR,
    ZZ,
    Cells,
    Hahn,
    Lex,
    Parcel,
    Population,
    Rectangle,
    Segment,
    allocate,
    birkhoff_decomposition,
    circuit_decomposition,
)
from tests.benchmarks import inputs, peers
from tests.benchmarks.measure import best_times, head, peak_memory, row, seconds
from tests.oracles import sum_of_permutations

POTENCIES = [0, 1, 2, 3, 4]


def against_peers():
    head("Work", "Ours", "Peer", "Speed-up", "Terms: ours, peer's")
    birkhoff, circuits = birkhoff_decomposition, circuit_decomposition
    by_search = peers.circuits_by_search
    for name, ours, peer, data in (
        (
            "Birkhoff, dense",
            birkhoff,
            peers.birkhoff_by_assignment,
            inputs.dense_permutation_sum(200, 1600),
        ),
        ("Birkhoff, regular", birkhoff, peers.birkhoff_by_colouring, inputs.regular(2000, 15)),
        ("Circuits, dense", circuits, by_search, inputs.dense_permutation_sum(300, 2400)),
        ("Circuits, sparse", circuits, by_search, inputs.short_cycles(10_000, 50_000)),
    ):
        rounds = 21 if "regular" in name else 3
        (t, d), (u, terms) = best_times(partial(ours, data), partial(peer, data), rounds=rounds)
        assert d.verify() and not d.residual.entries
        row(name, seconds(t), seconds(u), f"{u / t:.1f}×", f"{len(d):,}, {len(terms):,}")

    problem = inputs.floats(10**6), POTENCIES, [200_000] * 5
    (t, mine), (u, theirs) = best_times(
        lambda: allocate(*problem).assignment[7], lambda: peers.treatment_by_transport(*problem, 7)
    )
    assert mine == theirs and allocate(*problem).verify()
    row("Allocation", seconds(t), seconds(u), f"{u / t:.1f}×", "")

    rng = random.Random(0)
    basis = [sympy.pi, *map(sympy.sqrt, (1, 2, 3, 5, 7))]
    sums = [sum(rng.randint(-99, 99) * b for b in basis) for _ in range(100)]
    triples = [rng.sample(range(100), 3) for _ in range(2000)]

    def compare(convert):
        sympy.core.cache.clear_cache()
        xs = list(map(convert, sums))
        return [bool(xs[i] + xs[j] < xs[k]) for i, j, k in triples]

    (t, mine), (u, theirs) = best_times(partial(compare, RR), partial(compare, sympy.S), rounds=3)
    assert mine == theirs
    row("Exact reals", seconds(t), seconds(u), f"{u / t:.0f}×", "")


def growth():
    head("Work", "Small", "Ten times the size", "Time", "Memory")

    def one_member(values):
        return allocate(values, POTENCIES, [len(values) // 5] * 5).assignment[7]

    for name, job, sizes in (
        (
            "Birkhoff",
            birkhoff_decomposition,
            [inputs.sparse_permutation_sum(n, 8) for n in (3000, 30_000)],
        ),
        ("Allocation", one_member, [inputs.floats(n) for n in (10**5, 10**6)]),
        (
            "Circuits",
            circuit_decomposition,
            [inputs.short_cycles(n, 5 * n) for n in (10**4, 10**5)],
        ),
    ):
        jobs = [partial(job, data) for data in sizes]
        (t, small), (u, large) = best_times(*jobs)
        assert name == "Allocation" or (small.verify() and large.verify())
        if name == "Circuits":
            lengths = [sum(len(cycle) for _, cycle in d) for d in (small, large)]
            name += f", whose output grows {lengths[1] / lengths[0]:.1f}×"
        memory = list(map(peak_memory, jobs))
        row(name, seconds(t), seconds(u), f"{u / t:.1f}×", f"{memory[1] / memory[0]:.1f}×")


def by_group():
    head("Group", "Weight", "Birkhoff", "Circuits")
    rng, root = random.Random(0), RR(sympy.sqrt(2))
    draws = [
        (rng.randrange(1, 10**6), rng.randrange(1, 10**6), rng.sample(range(50), 50))
        for _ in range(200)
    ]
    for G, shown, weight in (
        (ZZ, "a", lambda a, b: a),
        (QQ, "a / (1 + b mod 12)", lambda a, b: QQ(a) / (1 + b % 12)),
        (Lex(ZZ, ZZ), "(a, b)", lambda a, b: (a, b)),
        (Hahn(QQ), "{0: a, 1: b}", lambda a, b: {0: a, 1: b}),
        (RR, "a + b√2", lambda a, b: a + b * root),
    ):
        T = sum_of_permutations([(G(weight(a, b)), order) for a, b, order in draws], G.zero)
        found = best_times(
            *(partial(f, T, G) for f in (birkhoff_decomposition, circuit_decomposition))
        )
        assert all(d.verify() for _, d in found)
        row(f"`{G}`", shown, *(seconds(t) for t, _ in found))


def scores():
    head("Space", "Score", "Score and parts")
    values = inputs.floats(10**6)
    raster = values.reshape(1000, 1000)
    for name, make in (
        ("`Population` of 10⁶ floats", lambda: Population(values)),
        ("`Cells` on a 1,000 × 1,000 raster", lambda: Cells(raster)),
        ("The same, with an area for each cell", lambda: Cells(raster, areas=1 + raster.T)),
    ):

        def solve(with_parts, make=make):
            a = allocate(make(), POTENCIES, shares=[1] * 5)
            assert a.score > 0 and (not with_parts or len(a.parts) == 5)
            return a

        (t, _), (u, a) = best_times(partial(solve, False), partial(solve, True), rounds=2)
        assert a.verify()
        row(name, seconds(t), seconds(u))


def proven_bounds():
    head("f", "Space", "3 treatments", "5 treatments")
    for f, ranges in (
        (sympy.sin(7 * x) + x + 1, [(x, 0, 2)]),
        (sympy.exp(-(10**8) * (x - sympy.Rational(37, 100)) ** 2), [(x, 0, 1)]),
        (sympy.exp(-(x**2) - y**2), [(x, -2, 2), (y, -2, 2)]),
    ):

        def solve(k, f=f, ranges=ranges):
            space = (Segment if len(ranges) == 1 else Rectangle)(f, *ranges)
            a = allocate(space, range(k), [space.measure(space.whole) / k] * k)
            assert len(a.parts) == k
            return a

        found = best_times(partial(solve, 3), partial(solve, 5), rounds=2)
        assert all(a.verify() for _, a in found)
        sides = " × ".join(f"[{low}, {high}]" for _, low, high in ranges)
        row(f"`{f}`", sides, *(seconds(t) for t, _ in found))


def spaces():
    head("Space", "Exact", "Allocate", "Verify")
    unit, triangle = [(x, 0, 1), (y, 0, 1)], [(0, 0), (1, 0), (0, 1)]
    hill = exp(-8 * ((x - 0.3) ** 2 + (y - 0.6) ** 2))
    normal = exp(-(x**2) / 2) / sqrt(2 * pi)
    for name, make, shares in (
        ("sin(x)/x on [0, π]", lambda: Segment(sin(x) / x, (x, 0, pi)), [pi - 1, 1]),
        ("1/√x on [0, 1]", lambda: Segment(1 / sqrt(x), unit[0]), [3, 1]),
        ("1 − x at density 2x", lambda: Segment(1 - x, unit[0], 2 * x), [3, 1]),
        ("an exponential variable", lambda: stats.Exponential("X", 1), [5, 3, 2]),
        ("a gamma variable of shape 2.7", lambda: stats.Gamma("X", 2.7, 1), [3, 1]),
        (
            "exp(x − 1/2) at the normal density",
            lambda: Segment(exp(x - 0.5), (x, -oo, oo), normal),
            [95, 5],
        ),
        ("x·exp(−x) + 10⁶ on [0, 5]", lambda: Segment(x * exp(-x) + 10**6, (x, 0, 5)), [3, 2]),
        ("x + y on a triangle", lambda: Parcel(x + y, (x, y), triangle), [1, 1]),
        ("a hill on a triangle", lambda: Parcel(hill, (x, y), triangle), [3, 1]),
        ("8 + that hill on a square", lambda: Rectangle(8 + hill, *unit), [99, 1]),
        ("x², 1,000 treatments", lambda: Segment(x**2, unit[0]), [1] * 1000),
        ("x², 4,000 treatments", lambda: Segment(x**2, unit[0]), [1] * 4000),
    ):
        ((t, a),) = best_times(
            lambda m=make, s=shares: allocate(m(), range(len(s)), shares=s), rounds=1
        )
        ((u, verified),) = best_times(a.verify, rounds=1)
        assert verified
        row(name, "yes" if a.is_exact else "no", seconds(t), seconds(u))
