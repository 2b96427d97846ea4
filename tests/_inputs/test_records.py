"""Records are read by their keys, in whatever order each record has them.

A swap is its own inverse, so it cannot tell a permutation from its inverse. These tests try every
order of three keys, which includes both rotations.
"""

import sqlite3
from collections import namedtuple
from contextlib import closing
from itertools import permutations, product

import pandas as pd
import pytest
import xarray as xr

from ordgroups import Cells, Matrix, Population, allocate


def named_tuple(fields):
    return namedtuple("Record", fields)(**fields)


def data_array(fields):
    return xr.DataArray(list(fields.values()), coords={"key": list(fields)})


def database_row(fields):
    with closing(sqlite3.connect(":memory:")) as database:
        database.row_factory = sqlite3.Row
        columns = ", ".join(f"? AS {key}" for key in fields)
        return database.execute(f"SELECT {columns}", list(fields.values())).fetchone()


def reordered(fields, order):
    keys = list(fields)
    return {keys[k]: fields[keys[k]] for k in order}


ORDERS = list(permutations(range(3)))
ROWS = [{"a": 1, "b": 2, "c": 3}, {"a": 4, "b": 5, "c": 6}, {"a": 7, "b": 8, "c": 9}]
EDGES = [{"source": 1, "target": 2, "weight": 50}, {"source": 3, "target": 4, "weight": 70}]
EDGE_KINDS = [dict, pd.Series, named_tuple, database_row]
ROW_KINDS = [pd.Series, named_tuple, data_array]


@pytest.mark.parametrize("kind", EDGE_KINDS)
def test_each_edge_is_read_by_its_own_keys(kind):
    for orders in product(ORDERS, repeat=2):
        edges = list(map(kind, map(reordered, EDGES, orders)))
        assert Matrix.from_edges(edges).entries == {(1, 2): 50, (3, 4): 70}, orders


@pytest.mark.parametrize("kind", EDGE_KINDS)
def test_named_fields_are_found_in_each_edge_among_others(kind):
    first, second = {"p": 1, "q": 2, "r": 50, "s": 9}, {"p": 3, "q": 4, "r": 70, "s": 8}
    for order in permutations(range(4)):
        edges = [kind(first), kind(reordered(second, order))]
        T = Matrix.from_edges(edges, source="q", target="p", weight="r")
        assert T.entries == {(2, 1): 50, (4, 3): 70}, order


def shuffled_rows(kind):
    """Yield records, and their entries in the order of the first record's keys."""
    for first, second in product(ORDERS[::3], ORDERS):
        rows = list(map(reordered, ROWS, [first, second, second[::-1]]))
        yield list(map(kind, rows)), [[row[key] for key in rows[0]] for row in ROWS]


@pytest.mark.parametrize("kind", ROW_KINDS)
def test_rows_of_a_matrix_follow_the_keys_of_the_first(kind):
    for rows, right in shuffled_rows(kind):
        assert Matrix(rows).tolist() == right


@pytest.mark.parametrize("kind", ROW_KINDS)
def test_rows_of_a_raster_follow_the_keys_of_the_first(kind):
    for rows, right in shuffled_rows(kind):
        cells = Cells(rows)
        assert [[cells.mass({(i, j): 1}) for j in range(3)] for i in range(3)] == right


def test_dict_of_rows_is_read_by_key():
    right = {(i, key): entry for i, row in enumerate(ROWS) for key, entry in row.items()}
    for order in ORDERS:
        rows = [ROWS[0], reordered(ROWS[1], order), reordered(ROWS[2], order[::-1])]
        assert Matrix(dict(enumerate(rows))).entries == right


@pytest.mark.parametrize("kind", [dict, pd.Series, data_array])
def test_counts_are_matched_with_values_by_key(kind):
    for order in ORDERS:
        assert Population(ROWS[0], kind(reordered(ROWS[1], order))).whole == ROWS[1]


def test_areas_are_matched_with_a_raster_by_row_and_by_column():
    areas = pd.DataFrame(ROWS, index=list("pqr"))
    right = {(i, key): area for i, row in zip("pqr", ROWS) for key, area in row.items()}
    for rows, columns in zip(ORDERS, ORDERS[1:] + ORDERS[:1]):
        assert Cells(areas * 0 + 1, areas.iloc[list(rows), list(columns)]).whole == right


@pytest.mark.parametrize("kind", [dict, pd.Series])
def test_quantities_are_matched_with_potencies_by_key(kind):
    quantities = {"a": 1, "b": 2, "c": 3}
    for order in ORDERS:
        found = allocate(Population([1] * 6), kind(ROWS[1]), kind(reordered(quantities, order)))
        assert {key: len(found.parts[key]) for key in quantities} == quantities
