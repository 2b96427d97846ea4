"""The columns of an edge list are found by name, by header or by position."""

import csv
import io
from collections import namedtuple
from itertools import permutations

import numpy as np
import polars as pl
import pytest
import rustworkx

from ordgroups import (
    InputError,
    InputWarning,
    Matrix,
)
from tests._inputs.test_frames import TABLES

RIGHT = {("farm", "mill"): 5, ("mill", "shop"): 7}
DATA = [["farm", "mill"], ["mill", "shop"], [5, 7]]


@pytest.mark.parametrize(
    "header",
    [
        ("source", "target", "weight"),
        (" From", "TO ", "\ufeffAmount"),
        ("debtors", "creditors", "amounts"),
        ("FROMNODE", "TONODE", "FLOW"),
        ("payer_id", "payeeId", "Amount (EUR)"),
    ],
)
@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_header_decides_in_any_order(header, order):
    columns = {header[k]: DATA[k] for k in order}
    for make in TABLES.values():
        assert Matrix.from_edges(make(columns)).entries == RIGHT
    assert Matrix.from_edges(pl.DataFrame(columns).to_dicts()).entries == RIGHT


@pytest.mark.parametrize("header", [("debtor", "creditor", "cents"), ("origin", "there", "flow")])
@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_leftover_column_takes_the_open_role_with_a_warning(header, order):
    with pytest.warns(InputWarning, match="source={!r}, target={!r}, weight={!r}".format(*header)):
        T = Matrix.from_edges(pl.DataFrame({header[k]: DATA[k] for k in order}))
    assert T.entries == RIGHT


def test_position_decides_where_there_is_no_header():
    for header in (("column_1", "column_2", "column_3"), ("0", "1", "2")):
        assert Matrix.from_edges(pl.DataFrame(dict(zip(header, DATA)))).entries == RIGHT
    assert Matrix.from_edges({(*cell, x) for cell, x in RIGHT.items()}).entries == RIGHT


def test_records_are_read_by_their_fields():
    Edge = namedtuple("Edge", "target source weight")
    assert Matrix.from_edges(Edge(v, u, x) for (u, v), x in RIGHT.items()).entries == RIGHT
    rows = csv.DictReader(io.StringIO("amount,from,to\n5,farm,mill\n7,mill,shop\n"))
    assert Matrix.from_edges(rows).entries == RIGHT


def test_named_columns_win():
    table = pl.DataFrame({"to": DATA[0], "from": DATA[1], "year": [1, 2], "paid": DATA[2]})
    assert Matrix.from_edges(table, source="to", target="from", weight="paid").entries == RIGHT
    assert Matrix.from_edges(table.rows(), source=0, target=1, weight=3).entries == RIGHT
    for names, cause in (
        ({"weight": "x"}, "Pass one of"),
        ({"source": "to", "target": "to"}, "twice"),
    ):
        with pytest.raises(InputError, match=cause):
            Matrix.from_edges(table, **names)


@pytest.mark.parametrize("kind", [rustworkx.PyDiGraph, rustworkx.PyGraph])
def test_graph_of_another_library_is_refused_and_its_edge_list_is_read(kind):
    graph = kind()
    graph.extend_from_weighted_edge_list([(0, 1, 3)])
    with pytest.raises(InputError, match="NetworkX"):
        Matrix(graph)
    with pytest.raises(InputError, match="no edge list"):
        Matrix.from_edges(graph)
    assert Matrix.from_edges(graph.weighted_edge_list()).entries == {(0, 1): 3}


@pytest.mark.parametrize(
    ("sources", "rows"), [("bab", ("b", "a")), ([7, 2, np.int64(7), 5], (2, 5, 7))]
)
def test_text_is_ordered_as_it_appears_and_integers_by_size(sources, rows):
    T = Matrix.from_edges([(source, k, 1) for k, source in enumerate(sources)])
    assert T.rows == rows
    assert set(T.entries) == {(source, k) for k, source in enumerate(sources)}
