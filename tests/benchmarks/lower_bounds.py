"""How close the lower bound on paths and circuits comes, and what it costs."""

import json
import random
from collections import Counter
from itertools import pairwise

from ordgroups import circuit_decomposition, flow_decomposition
from tests.benchmarks.measure import best_times, head, row, seconds
from tests.data import FOLDER


def eight_cycles(seed):
    """Eight cycles of 2 to 10 nodes out of 10, with random weights up to a million, added up."""
    rng, flow = random.Random(seed), Counter()
    for _ in range(8):
        cycle, weight = rng.sample(range(10), rng.randint(2, 10)), rng.randint(1, 10**6)
        for arc in pairwise([*cycle, cycle[0]]):
            flow[arc] += weight
    return dict(flow)


def report(name, results, known):
    """Print a row that compares the bounds with the lengths of known decompositions."""
    # A result keeps its bound, so only the first round would measure anything.
    [(time, bounds)] = best_times(lambda: [d.lower_bound for d in results], rounds=1)
    assert all(bound <= length for bound, length in zip(bounds, known))
    reached = sum(bound == length for bound, length in zip(bounds, known))
    row(name, sum(known), sum(bounds), f"{reached} of {len(known)}", seconds(time))


def tightness():
    head("Graphs", "Known terms", "Sum of `lower_bound`", "Equal", "Time for all")
    if (path := FOLDER / "flows" / "splice_graphs.json").exists():
        genes = json.loads(path.read_text("utf-8"))
        results = [flow_decomposition({(i, j): x for i, j, x in gene["edges"]}) for gene in genes]
        report("Splice graphs", results, [gene["optimum"] for gene in genes])
    results = [circuit_decomposition(eight_cycles(seed)) for seed in range(200)]
    report("8 random cycles on 10 nodes", results, [8] * len(results))
