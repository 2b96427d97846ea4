"""Timing and memory. Contenders take turns, so that a busy machine slows them alike."""

import gc
import time
import tracemalloc


def best_times(*jobs, rounds=5):
    """For each job, its least time in seconds and its result."""
    best = [(float("inf"), None)] * len(jobs)
    for _ in range(rounds):
        for k, job in enumerate(jobs):
            best[k] = best[k][0], None
            gc.collect()
            start = time.perf_counter()
            result = job()
            best[k] = min(best[k][0], time.perf_counter() - start), result
            del result
    return best


def peak_memory(job):
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def head(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def seconds(t):
    return f"{t:.3g} s"
