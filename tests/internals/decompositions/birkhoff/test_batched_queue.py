"""The queue that sorts in batches, judged by `max`."""

import random

from ordgroups.decompositions.algorithms.matchings import BatchedQueue


def test_empty_queue_has_nothing_to_refill_with():
    assert BatchedQueue([], [], 3).refill() is False


def test_heaviest_cell_comes_first_while_cells_return_lighter():
    for seed in range(20):
        rng = random.Random(seed)
        values = [rng.randint(1, 40) for _ in range(1 + 2 * seed)]
        waiting = set(range(len(values)))
        queue = BatchedQueue(sorted(waiting), values, 1)
        while waiting:
            assert queue.heaviest or queue.refill()
            cell = queue.heaviest.pop()
            assert values[cell] == max(values[k] for k in waiting)
            waiting.remove(cell)
            values[cell] -= rng.randint(1, 30)
            if values[cell] > 0:
                waiting.add(cell)
                queue.push_all([cell])
        assert not queue.heaviest
        assert not queue.refill()


def test_batch_takes_all_the_cells_of_its_least_value():
    queue = BatchedQueue(list(range(50)), [1] * 10 + [2] * 39 + [3], 1)
    queue.refill()
    assert set(queue.heaviest) >= set(range(10, 50))


def test_cell_that_returns_at_the_cutoff_joins_its_equals():
    values = [2, 2, 5]
    queue = BatchedQueue([0, 1, 2], values, 3)
    queue.refill()
    values[queue.heaviest.pop()] = 2
    queue.push_all([2])
    assert sorted(queue.heaviest) == [0, 1, 2]
