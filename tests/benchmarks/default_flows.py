"""The default method of `flow_decomposition`: its paths on splice graphs, and its growth."""

import json
import random
from collections import Counter
from functools import partial
from itertools import pairwise

from ordgroups import Matrix, flow_decomposition
from tests.benchmarks.measure import best_times, head, row, seconds
from tests.data import FOLDER


def random_paths(count, unit):
    """A sum of paths from one source to one sink, through nine layers of count/10 nodes."""
    rng, width, totals = random.Random(0), count // 10, Counter()
    for _ in range(count):
        weight = rng.randint(1, 1000) * unit
        inner = [2 + layer * width + rng.randrange(width) for layer in range(9)]
        for step in pairwise([0, *inner, 1]):
            totals[step] += weight
    return Matrix(dict(totals))


def measure(name, matrices):
    [(time, found)] = best_times(partial(decompose_all, matrices), rounds=2)
    assert all(d.verify() for d in found)
    edges = sum(len(T.entries) for T in matrices)
    row(name, f"{edges:,}", f"{sum(map(len, found)):,}", seconds(time))


def decompose_all(matrices):
    return [flow_decomposition(T) for T in matrices]


def default_paths():
    head("Flow", "Edges", "Paths", "Time")
    if (path := FOLDER / "flows/splice_graphs.json").exists():
        genes = json.loads(path.read_text("utf-8"))
        measure("splice graphs", [Matrix.from_edges(gene["edges"]) for gene in genes])
    for unit, kind in [(1, "integers"), (0.1, "floats")]:
        for count in (1000, 10_000):
            measure(f"{count:,} random paths, {kind}", [random_paths(count, unit)])
