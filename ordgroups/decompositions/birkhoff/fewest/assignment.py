"""The least-cost assignment in integers. SciPy's is optional and would round, so it is not used."""

from __future__ import annotations


def cheapest(costs: list[dict[int, int]]) -> list[int] | None:
    """The column of each row in a perfect matching of least cost, or `None` if there is none.

    `costs[row]` holds the allowed columns. Each unmatched row follows a shortest augmenting path,
    and column prices keep the reduced costs nonnegative.
    """
    n = len(costs)
    price, row_of, column_of = [0] * n, [-1] * n, [-1] * n
    waiting = []
    for row, line in enumerate(costs):
        if not line:
            return None
        column = min(line, key=line.__getitem__)
        if row_of[column] < 0:
            row_of[column], column_of[row] = row, column
        else:
            waiting.append(row)
    for root in waiting:
        frontier = {j: cost - price[j] for j, cost in costs[root].items()}
        parent = dict.fromkeys(frontier, root)
        settled: dict[int, int] = {}
        while True:
            if not frontier:
                return None
            column = min(frontier, key=frontier.__getitem__)
            reach = frontier.pop(column)
            row = row_of[column]
            if row < 0:
                break
            settled[column] = reach
            offset = reach - costs[row][column] + price[column]
            for j, cost in costs[row].items():
                if j not in settled:
                    distance = offset + cost - price[j]
                    if j not in frontier or distance < frontier[j]:
                        frontier[j], parent[j] = distance, row
        for j, distance in settled.items():
            price[j] += distance - reach
        while column >= 0:
            row = row_of[column] = parent[column]
            column_of[row], column = column, column_of[row]
    return column_of
