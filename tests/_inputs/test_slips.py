"""The usual slips in a table from a file are named: wrong settings, two spellings, and totals."""

import io
from functools import partial

import numpy as np
import pandas as pd
import polars as pl
import pytest

from ordgroups import Cells, InputError, InputWarning, Matrix, Population, circuit_decomposition
from tests._inputs.test_guesses import LOADERS, load

CLEAN = "account,farm,mill,shop\nfarm,0,30,10\nmill,15,0,25\nshop,25,10,0\n"
TOTALS = "account,a,b,{0}\na,100,300,400\nb,300,0,301\n{0},399,300,700\n"
RING = [("farm", "mill", 5), ("mill", "shop", 5), ("shop", "farm", 5), ("mill", "farm", 1)]


def frame(text, index_col=0):
    return pd.read_csv(io.StringIO(text), index_col=index_col)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (frame(CLEAN.replace("farm,0,", "farm,,")), r"\('farm', 'farm'\) is blank.*fillna"),
        (frame(CLEAN.replace("farm,0,", "farm,,")).astype("Int64"), "fillna"),
        (frame(CLEAN, index_col=None).iloc[:, ::-1], "Column 'account' holds text"),
        (frame(CLEAN.replace("\nmill", "\nmill ")), "'mill ' and column 'mill'"),
        (frame(CLEAN.replace(",mill", ",Mill")), "'mill' and column 'Mill'"),
        (frame(CLEAN.replace("\nmill", "\nmill\u200b")), "column 'mill'"),
        (frame("n,1,2\n1,0,5\n2,5,0\n"), "Row 1 and column '1'"),
        (frame("a,b\n0,5\n5,0\n", index_col=None), "share no label"),
        (frame(CLEAN + ",,,\n").fillna(0), "row 3 is blank"),
        (frame("x,A,B,C\n" + CLEAN), "Row 'account' holds text"),
        (frame(CLEAN + "shop,0,0,0\n"), "'shop' names 2 rows"),
        (frame(CLEAN.replace(",", ";")), "sep=';'"),
        (frame(CLEAN.replace("30", '"1,030"')), "thousands"),
        (frame(TOTALS.format("total")), "totals: row 'total' and column 'total'"),
        (frame(TOTALS.format("Grand Total ")), "totals"),
        (frame(TOTALS.format("All")), "totals"),
        (frame(TOTALS.format("total")).drop(columns="total"), "totals: row 'total'\\."),
        (frame(TOTALS.format("total").replace("700", "")).fillna(0), "totals"),
    ],
)
@pytest.mark.parametrize("is_partial", [False, True])
def test_fault_is_named(table, cause, is_partial):
    with pytest.raises(InputError, match=cause):
        circuit_decomposition(table, partial=is_partial)


def test_account_that_is_only_named_total_is_kept():
    assert Matrix(frame(CLEAN.replace("shop", "Total SA"))).rows == ("farm", "mill", "Total SA")


def test_labels_that_differ_in_case_may_be_two_nodes():
    assert list(circuit_decomposition({("a", "A"): 1, ("A", "a"): 1})) == [(1, ("a", "A"))]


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


@pytest.mark.parametrize("reader", [pd.read_csv, pl.read_csv])
@pytest.mark.parametrize(
    ("text", "enter"), [(EDGES, Matrix.from_edges), (TABLE, Matrix)], ids=["edges", "table"]
)
@pytest.mark.parametrize(("save", "cause"), SAVED.values(), ids=SAVED)
def test_saved_file_gives_the_clean_result_or_names_the_cause(reader, text, enter, save, cause):
    if reader is pl.read_csv and "１" in save(text).decode():  # Or Polars itself refuses.
        reader = partial(reader, infer_schema=False)

    def solve():
        return circuit_decomposition(enter(reader(io.BytesIO(save(text)))), partial=True).matrix

    if cause:
        with pytest.raises((InputError, InputWarning), match=cause):
            solve()
    else:
        assert solve().entries == {(u, v): 20 if x == 1 else 15 for u, v, x in RING}


def test_file_that_became_one_header_is_pointed_out():
    for enter, text in ((Matrix.from_edges, EDGES), (Matrix, TABLE)):
        with pytest.raises(InputWarning, match="line ends"):
            enter(pl.DataFrame(schema=[*dict.fromkeys(text.replace("\n", "\r").split(","))]))


@pytest.mark.parametrize(
    ("enter", "text", "readers", "cause"),
    [
        (Matrix.from_edges, "from;to;amount\na;b;1,5\nb;a;2,5\n", [pd.read_csv], "sep=';'"),
        (Matrix.from_edges, "from;to;amount\na;b;1,5\nb;a;2\n", [pd.read_csv], "decimal"),
        (Matrix, "n;a;b\na;0,5;1,5\nb;1,5;0,5\n", [pd.read_csv], "sep=';'"),
        (Matrix.from_edges, "from,to,amount\na,b,5\nb,a,7\nTotal,,12\n", LOADERS, "totals"),
        (Matrix.from_edges, "from,to,amount\na,b,5\nb,a,7\n,,12\n", LOADERS, "totals"),
        (Matrix.from_edges, "from,to,amount\na,b,5\n  \nb,a,7\n", [pl.read_csv], "line of spaces"),
        (Matrix, "n,a,b\na,0,5\nb,5,0\n  \n", [pl.read_csv], "line of spaces"),
        (Cells, "a,b\n0,5\n \n5,0\n", [pl.read_csv], "line of spaces"),
        (Matrix.from_edges, "from,to,amount,\na,b,5,\n", LOADERS, "trailing separator"),
        (Matrix, "n,a,b,\na,0,5,\nb,5,0,\n", LOADERS, "trailing separator"),
        (Population, "n,f,\na,1,\nb,5,\n", LOADERS, "trailing separator"),
    ],
)
def test_misread_file_is_refused_with_its_cause(enter, text, readers, cause):
    for reader in readers:
        with pytest.raises(InputError, match=cause):
            enter(load(text, reader))


def test_cure_for_a_line_of_spaces_works():
    table = load("n,a,b\na,0,5\nb,5,0\n  \n", pl.read_csv)
    assert Matrix(table.filter(pl.first().str.strip_chars() != "")).rows == ("a", "b")
