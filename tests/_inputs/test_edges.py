"""Edge lists are read by header, and likely slips in labels and totals are pointed out."""

import csv
import io
from collections import namedtuple
from functools import partial
from itertools import permutations

import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx
import sympy

from ordgroups import (
    Hahn,
    InputError,
    InputWarning,
    Lex,
    Matrix,
    Population,
    birkhoff_decomposition,
    circuit_decomposition,
)
from tests._inputs.test_frames import TABLES

RIGHT = {("farm", "mill"): 5, ("mill", "shop"): 7}
DATA = [["farm", "mill"], ["mill", "shop"], [5, 7]]
RING = [("farm", "mill", 5), ("mill", "shop", 5), ("shop", "farm", 5), ("mill", "farm", 1)]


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


@pytest.mark.parametrize("typo", ["Mill", "mill ", "ｍｉｌｌ", "mill\u200b", "\xa0mill"])
def test_twin_labels_are_both_named_at_the_callers_line(typo):
    edges = [*RING[:1], (typo, "shop", 5), *RING[2:]]
    for enter in (
        Matrix.from_edges,
        lambda e: circuit_decomposition({(u, v): x for u, v, x in e}, partial=True),
    ):
        with pytest.warns(InputWarning) as caught:
            enter(edges)
        assert repr(typo) in str(caught[0].message)
        assert "'mill'" in str(caught[0].message)
        assert caught[0].filename == __file__
    with pytest.warns(InputWarning, match="'mill'"):
        Population({"mill": 1, typo: 2})


def test_number_and_its_text_are_twins_and_single_letters_are_not():
    with pytest.warns(InputWarning, match="1 and '1'"):
        Matrix.from_edges([(1, 2, 5), (2, "1", 5)])
    assert len(Matrix.from_edges([("a", "A", 1), ("x1", "X1", 1), ("A", "a", 1)]).entries) == 3


@pytest.mark.parametrize("name", ["Suma", "合計", "zusammen"])
@pytest.mark.parametrize("scale", [1, 0.1])
def test_totals_are_found_by_their_sums(name, scale):
    u, v, x = map(np.array, zip(*RING, ("farm", "shop", 2)))
    table = pd.crosstab(u, v, x * scale, aggfunc="sum", margins=True, margins_name=name).fillna(0)
    for moved in (table, table.iloc[::-1, ::-1]):
        with pytest.warns(InputWarning, match=f"row '{name}'.*column '{name}'"):
            Matrix(moved)
    with pytest.warns(InputWarning, match=f"row '{name}'") as caught:
        Matrix(table.drop(columns=name))
    assert f"column '{name}'" not in str(caught[0].message)
    assert len(Matrix(table.drop(index=name, columns=name)).entries) == 5


def test_total_among_members_is_pointed_out():
    with pytest.warns(InputWarning, match="'Total' is the sum"):
        Population({"a": 1, "b": 2, "Total": 3})
    assert len(Population({"a": 1, "b": 2, "c": 3}).whole) == 3


def test_sympys_domains_are_named():
    for domain in (sympy.RR, sympy.QQ.algebraic_field(sympy.sqrt(2))):
        with pytest.warns(InputWarning, match="from sympy import"):
            Lex(domain)
    with pytest.warns(InputWarning, match="ordgroups.RR"):
        birkhoff_decomposition([[2**53 + 1, 1], [1, 2**53 + 1]], sympy.RR)
    assert birkhoff_decomposition([[3]], sympy.ZZ)[0].weight == 3


def test_number_in_text_is_no_index_without_a_group():
    with pytest.warns(InputWarning, match="index=QQ"):
        Hahn()({"1/2": 1})
    assert Hahn()({"a": 1}) > Hahn()({"b": 1})


EDGES = "from,to,amount\nfarm,mill,15\nmill,shop,15\nshop,farm,15\nmill,farm,20\n"
TABLE = "account,farm,mill,shop\nfarm,0,15,0\nmill,20,0,15\nshop,15,0,0\n"
SAVED = {
    "byte-order mark": (lambda t: t.encode("utf-8-sig"), None),
    "Windows": (lambda t: t.replace("\n", "\r\n").encode(), None),
    "full-width digits": (lambda t: t.replace("15", "１５").encode(), None),
    "upper-case header": (lambda t: t.replace("from,to", "FROM,To").encode(), None),
    "semicolons": (lambda t: t.replace(",", ";").encode(), "separator=';'"),
    "tabs": (lambda t: t.replace(",", "\t").encode(), r"sep='\\t'"),
    "stray space": (lambda t: t.replace("\nmill", "\nmill ", 1).encode(), "'mill '"),
    "space after commas": (lambda t: t.replace(",", ", ").encode(), "space"),
    "letter case": (lambda t: t.replace("\nmill", "\nMill", 1).encode(), "'Mill'"),
    "title": (lambda t: ("Debts" + "," * t.split()[0].count(",") + "\n" + t).encode(), "header"),
    "blank row": (lambda t: (t + "," * t.split()[0].count(",") + "\n").encode(), "blank"),
}


@pytest.mark.parametrize("load", [pd.read_csv, pl.read_csv])
@pytest.mark.parametrize(
    ("text", "enter"), [(EDGES, Matrix.from_edges), (TABLE, Matrix)], ids=["edges", "table"]
)
@pytest.mark.parametrize(("save", "cause"), SAVED.values(), ids=SAVED)
def test_saved_file_gives_the_clean_result_or_names_the_cause(load, text, enter, save, cause):
    if load is pl.read_csv and "１" in save(text).decode():  # Or Polars itself refuses.
        load = partial(load, infer_schema=False)

    def solve():
        return circuit_decomposition(enter(load(io.BytesIO(save(text)))), partial=True).matrix

    if cause:
        with pytest.raises((InputError, InputWarning), match=cause):
            solve()
    else:
        assert solve().entries == {(u, v): 20 if x == 1 else 15 for u, v, x in RING}


def test_file_that_became_one_header_is_pointed_out():
    for enter, text in ((Matrix.from_edges, EDGES), (Matrix, TABLE)):
        with pytest.raises(InputWarning, match="line ends"):
            enter(pl.DataFrame(schema=[*dict.fromkeys(text.replace("\n", "\r").split(","))]))


@pytest.mark.parametrize("kind", [rustworkx.PyDiGraph, rustworkx.PyGraph])
def test_graph_of_another_library_is_refused_and_its_edge_list_is_read(kind):
    graph = kind()
    graph.extend_from_weighted_edge_list([(0, 1, 3)])
    with pytest.raises(InputError, match="NetworkX"):
        Matrix(graph)
    with pytest.raises(InputError, match="no edge list"):
        Matrix.from_edges(graph)
    assert Matrix.from_edges(graph.weighted_edge_list()).entries == {(0, 1): 3}
