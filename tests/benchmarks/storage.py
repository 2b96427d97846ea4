"""Writing and reading JSON, at two sizes."""

import random
from functools import partial

from ordgroups import Matrix, from_json, to_json
from tests.benchmarks.measure import best_times, head, peak_memory, row, seconds


def ledger(entries):
    rng, firms = random.Random(0), [f"firm {k}" for k in range(entries // 10)]
    return Matrix.from_edges(
        (*rng.sample(firms, 2), rng.randrange(1, 10**7) / 100) for _ in range(entries)
    )


def storage():
    head("Entries", "Text", "Writing", "Reading", "Memory to write", "Memory to read")
    for entries in (10**5, 10**6):
        text = to_json(T := ledger(entries))
        jobs = partial(to_json, T), partial(from_json, text)
        (writing, _), (reading, found) = best_times(*jobs, rounds=2)
        assert found == T
        sizes = [f"{size / 1e6:.0f} MB" for size in (len(text), *map(peak_memory, jobs))]
        row(f"{entries:,}", sizes[0], seconds(writing), seconds(reading), *sizes[1:])
