"""Netting against two solvers of least-cost flow, and one draw against our own circuits."""

import csv
import random
from collections import Counter
from fractions import Fraction
from functools import partial
from itertools import islice, pairwise

import networkx as nx
import numpy as np
from ortools.graph.python import min_cost_flow

from ordgroups import circuit_decomposition, quota_decomposition, random_rounding
from tests.benchmarks import inputs
from tests.benchmarks.measure import best_times, head, peak_memory, row, seconds
from tests.data import FOLDER


def stored(name):
    if not (path := FOLDER / "synthetic" / name).exists():
        return None
    totals = Counter()
    for u, v, x in islice(csv.reader(path.read_text("utf-8").splitlines()), 1, None):
        totals[int(u), int(v)] += int(x)
    return dict(totals)


def invoices(firms):
    """Ten to a firm, between firms of Pareto sizes, for lognormal amounts."""
    rng, totals = np.random.default_rng(0), Counter()
    sizes = 1 + rng.pareto(1.5, firms)
    pairs = rng.choice(firms, (10 * firms, 2), p=sizes / sizes.sum()).tolist()
    for (u, v), cents in zip(pairs, rng.lognormal(10.5, 1.3, len(pairs))):
        totals[u, v if u != v else (v + 1) % firms] += int(cents) + 1
    return dict(totals)


def reviewers(papers):
    """Each paper spreads three places over twenty reviewers, in units of 1/100,000."""
    rng, table = random.Random(0), {}
    for paper in range(papers):
        cuts = [0, *sorted(rng.sample(range(1, 300_000), 19)), 300_000]
        chosen = rng.sample(range(papers * 8 // 3), 20)
        table.update(((paper, r), b - a) for r, (a, b) in zip(chosen, pairwise(cuts)))
    return table


def surpluses(debts):
    found = Counter()
    for (u, v), x in debts.items():
        found[u] += x
        found[v] -= x
    return found


def by_networkx(debts):
    graph = nx.DiGraph(
        (u, v, {"capacity": x, "weight": 1}) for (u, v), x in debts.items() if u != v
    )
    nx.set_node_attributes(graph, {node: -x for node, x in surpluses(debts).items()}, "demand")
    return nx.network_simplex(graph)[0]


def by_or_tools(debts):
    solver, cells, net = min_cost_flow.SimpleMinCostFlow(), np.array(list(debts)), surpluses(debts)
    amounts = np.array(list(debts.values()))
    arcs = solver.add_arcs_with_capacity_and_unit_cost(*cells.T, amounts, np.ones_like(amounts))
    solver.set_nodes_supplies(list(net), list(net.values()))
    assert solver.solve() == solver.OPTIMAL
    return int(solver.flows(arcs).sum())


def netting_and_draws():
    head("Work", "Peer", "Ours", "Peer's", "Ours over the peer's")
    small = stored("invoices.csv") or invoices(2000)
    for debts, name, peer in (
        (small, "NetworkX", by_networkx),
        (small, "OR-Tools", by_or_tools),
        (invoices(20_000), "OR-Tools", by_or_tools),
    ):
        ours = partial(circuit_decomposition, debts, partial=True, method="largest")
        (t, d), (u, least) = best_times(
            ours, partial(peer, debts), rounds=3 if len(debts) < 10**5 else 2
        )
        assert sum(d.residual.row_sums) == least and d.verify()
        row(f"Netting {len(debts):,} debts", name, seconds(t), seconds(u), f"{t / u:.3g}")

    def draw(table):
        return partial(random_rounding, table, random.Random(0), unit=100_000)

    table = stored("reviewers.csv") or reviewers(911)
    circuits = partial(circuit_decomposition, inputs.short_cycles(len(table) // 5, len(table)))
    (t, _), (u, _) = best_times(draw(table), circuits)
    row(f"A draw from {len(table):,} cells", "our circuits", seconds(t), seconds(u), f"{t / u:.3g}")
    jobs = [draw(reviewers(n)) for n in (911, 9110)]
    (u, _), (t, _) = best_times(*jobs, rounds=2)
    small_memory, large_memory = map(peak_memory, jobs)
    row(
        "A draw from 182,200 cells",
        "one from a tenth",
        seconds(t),
        seconds(u),
        f"{t / u:.3g}, and {large_memory / small_memory:.3g} in memory",
    )


def exact_shares(cells, width=4):
    """Rows of shares x/Σx, so that each row has a denominator of its own."""
    rng = random.Random(0)
    rows = [[rng.randrange(1, 10**6) for _ in range(width)] for _ in range(cells // width)]
    return [[Fraction(x, sum(row)) for x in row] for row in rows]


def unrelated_fractions(cells):
    rng = random.Random(0)
    return [[Fraction(rng.randrange(1, 10**5), rng.randrange(10**5, 10**6))] for _ in range(cells)]


def exact_lotteries():
    head("Chances", "Cells", "A draw", "With ten times the cells", "Ratio")
    for name, make in (("Rows of shares", exact_shares), ("One column", unrelated_fractions)):
        for cells in (400, 4000):
            jobs = (
                partial(random_rounding, make(n), random.Random(0)) for n in (cells, 10 * cells)
            )
            (u, _), (t, _) = best_times(*jobs, rounds=3)
            row(name, f"{cells:,}", seconds(u), seconds(t), f"{t / u:.3g}")
    head("Chances, 640 cells", "`quota_decomposition`", "`verify()`")
    for name, make in (("Rows of shares", exact_shares), ("One column", unrelated_fractions)):
        ((t, d),) = best_times(partial(quota_decomposition, make(640)), rounds=3)
        ((u, _),) = best_times(d.verify, rounds=3)
        row(name, seconds(t), seconds(u))
