"""A reading that rests on a guess is announced, and input that is clear is read in silence.

An `InputWarning` is an error in these tests, unless a test expects it.
"""

import io
from collections import namedtuple

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
import sympy
import xarray as xr
from sympy.abc import x, y

from ordgroups import (
    Cells,
    Hahn,
    InputWarning,
    Lex,
    Matrix,
    Parcel,
    Population,
    allocate,
    birkhoff_decomposition,
    circuit_decomposition,
    random_rounding,
)

RING = pd.DataFrame({"source": list("abc"), "target": list("bca")})
DEBTS = pd.DataFrame({"from": ["a", "b"], "to": ["b", "a"], "amount": [5, 5]})
CHANCES = pd.DataFrame({"north": [0.5, 0.25, 0.25], "south": [0.5, 0.75, 0.75]})
SEATS = pd.DataFrame({"north": [1, 0, 1, 0, 0], "south": [0, 1, 0, 1, 1]})
RASTER = xr.DataArray([[1, 2], [3, 4]], dims=("y", "x"))
LOADERS = [pd.read_csv, pl.read_csv]


def load(text, reader=pd.read_csv, **options):
    return reader(io.BytesIO(text.encode()), **options)


def draw(table):
    return random_rounding(table, np.random.default_rng(0))


def along_t(values, labels):
    return xr.DataArray(values, {"t": labels})


@pytest.mark.parametrize(
    ("edges", "weight"),
    [
        (load(RING.to_csv()), "Unnamed: 0"),
        (load(RING.to_csv(), pl.read_csv), ""),
        (RING.reset_index(), "index"),
        (RING.assign(Id=[7, 8, 9]), "Id"),
        (RING.assign(year=2020), "year"),
        (RING.assign(flow_id=[7, 8, 9]), "flow_id"),
        (list(RING.itertuples()), "Index"),
        (RING.assign(hops=1).to_dict("records"), "hops"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_leftover_column_is_not_the_weight_in_silence(edges, weight):
    with pytest.warns(InputWarning, match=f"weight={weight!r}"):
        Matrix.from_edges(edges)


def test_unknown_headers_state_the_reading_and_the_explicit_call_is_silent():
    table = DEBTS.set_axis(["lender", "borrower", "eur"], axis=1)
    with pytest.warns(InputWarning, match="'lender'.*'borrower'") as caught:
        guessed = Matrix.from_edges(table)
    assert "source='lender', target='borrower', weight='eur'" in str(caught[0].message)
    assert Matrix.from_edges(table, source="lender", target="borrower", weight="eur") == guessed


@pytest.mark.parametrize(
    "header", [("creditors", "debtors", "amounts"), ("TONODE", "FROMNODE", "FLOW")]
)
def test_plural_and_glued_headers_are_read(header):
    assert Matrix.from_edges(pd.DataFrame([["b", "a", 5]], columns=header)).entries == {
        ("a", "b"): 5
    }


Edge = namedtuple("Edge", "to weight source")
ANNOUNCED = {
    "keys of a multigraph": (
        lambda: Matrix.from_edges(nx.MultiDiGraph([(0, 1), (0, 1)]).edges),
        "keys are read",
    ),
    "keys of an undirected multigraph": (
        lambda: Matrix.from_edges(nx.MultiGraph([(0, 1)]).edges(keys=True)),
        "keys are read",
    ),
    "undirected edges": (
        lambda: Matrix.from_edges(nx.Graph([(0, 1, {"weight": 2})]).edges(data="weight")),
        "undirected",
    ),
    "amount in text": (lambda: Matrix(nx.DiGraph([(0, 1, {"amount": "5"})])), "'amount'"),
    "amount as a tuple": (lambda: Matrix(nx.DiGraph([(0, 1, {"load": (1, 2)})])), "'load'"),
    "amount beside weight": (
        lambda: Matrix(nx.DiGraph([(0, 1, {"weight": 5}), (1, 0, {"amount": 5})])),
        "'amount'",
    ),
    "mixed records": (lambda: Matrix.from_edges([(0, 1, 5), Edge(0, 5, 1)]), "different kinds"),
    "numbered columns out of order": (
        lambda: Matrix.from_edges(pd.DataFrame([[0, 1, 5]])[[2, 0, 1]]),
        "from 2 to 0",
    ),
    "only the weight named": (
        lambda: Matrix.from_edges(DEBTS.set_axis(list("uvw"), axis=1), weight="w"),
        "from 'u' to 'v'",
    ),
    "edge that is a total": (
        lambda: Matrix.from_edges([("a", "b", 5), ("b", "a", 7), ("Total", "-", 12)]),
        "row of totals",
    ),
    "groupby": (
        lambda: circuit_decomposition(DEBTS.groupby(["from", "to"]).sum(), partial=True),
        r"from_edges\(frame.reset_index\(\)\)",
    ),
    "groupby with unknown names": (
        lambda: Matrix(DEBTS.set_axis(list("uvw"), axis=1).groupby(["u", "v"]).sum()),
        "reset_index",
    ),
    "groupby through Arrow": (
        lambda: Matrix(pa.table(DEBTS.groupby(["from", "to"]).sum())),
        "edge list",
    ),
    "numbered edges as a matrix": (
        lambda: Matrix(pl.DataFrame({"from": [0, 1, 2], "to": [1, 2, 0], "amount": [2, 2, 2]})),
        r"from_edges\(frame\)",
    ),
    "columns from 1 and rows from 0": (
        lambda: circuit_decomposition(pd.DataFrame([[0, 5], [5, 0]], columns=[1, 2]), partial=True),
        "matched by label",
    ),
    "digits as labels": (
        lambda: Matrix(pl.DataFrame({"a": ["07", "12"], "x": [1, 2], "y": [3, 4]})),
        "count as row labels",
    ),
    "totals of a raster": (
        lambda: Cells(pd.crosstab(list("aab"), list("xyy"), margins=True)),
        "'All' is the sum",
    ),
    "total as the first member": (lambda: Population({"Total": 3, "a": 1, "b": 2}), "'Total'"),
    "coordinates of members": (lambda: Population(along_t([3, 1], [102, 101])), "to_pandas"),
    "coordinates of a matrix": (
        lambda: Matrix(RASTER.assign_coords(y=["a", "b"], x=["b", "a"])),
        "to_pandas",
    ),
    "labels of a Matrix": (lambda: Cells(Matrix({("a", "x"): 1})), "to_pandas"),
    "coordinates that differ": (
        lambda: allocate([1, 2], along_t([0, 1], ["a", "b"]), along_t([1, 1], ["a", "c"])),
        "by position",
    ),
    "Series with other labels": (
        lambda: Matrix([pd.Series({"a": 1, "b": 2}), pd.Series({"b": 3, "c": 4})]),
        "by position",
    ),
    "Series named in another order": (
        lambda: Matrix([pd.Series({"a": 5, "b": 0}, name=name) for name in "ba"]),
        "rows are named",
    ),
    "stale index in Arrow": (
        lambda: Matrix(pa.table(CHANCES.set_axis(range(5, 8))).slice(1)),
        "stored index",
    ),
    "latitude first": (
        lambda: Parcel(1, (x, y), pd.DataFrame({"lat": [0, 0, 1], "lon": [0, 2, 0]})),
        "'lat' is read as x",
    ),
}


@pytest.mark.parametrize(("call", "reading"), ANNOUNCED.values(), ids=ANNOUNCED)
def test_guess_is_announced(call, reading):
    with pytest.warns(InputWarning, match=reading):
        call()


def with_first(name, values, table):
    return pd.concat([pd.Series(values, name=name), table], axis=1)


@pytest.mark.parametrize("enter", [draw, Cells, Matrix])
@pytest.mark.parametrize(
    "table",
    [
        with_first("pupil_id", [101, 102, 103], CHANCES),
        load(CHANCES.to_csv()),
        pl.from_pandas(CHANCES).with_row_index(),
        CHANCES.assign(PupilID=[7, 3, 9]),
        with_first("Schüler", [3, 1, 2], CHANCES),
        with_first("pupil", [1, 2, 3, 4, 5], SEATS),
        with_first("pupil", [4711, 815, 2342, 1001, 333], SEATS),
    ],
    ids=lambda table: str(table.columns[0]),
)
def test_column_that_numbers_the_rows_is_announced(enter, table):
    with pytest.warns(InputWarning, match="may number the rows"):
        enter(table)


@pytest.mark.parametrize("reader", LOADERS)
@pytest.mark.parametrize(
    ("enter", "text"),
    [
        (Population, "4.5\n1\n9\n"),
        (Population, "1987\n2040\n1850\n"),
        (Population, "ann,4\nbob,1\n"),
        (lambda table: Population(table[table.columns[0]]), "4\n1\n9\n"),
        (Cells, "1,2,3\n4,5,6\n"),
        (Cells, "2,2\n4,5\n"),
        (draw, "0.5,0.5\n0.25,0.75\n"),
    ],
)
def test_file_without_a_header_is_announced(reader, enter, text):
    with pytest.warns(InputWarning, match="header=None"):
        enter(load(text, reader))


@pytest.mark.parametrize(
    "table",
    [
        CHANCES,
        SEATS,
        with_first("pupil_id", [101, 102, 103], CHANCES).set_index("pupil_id"),
        with_first("pupil", ["ann", "bob", "cy"], CHANCES),
        pd.DataFrame([[1, 2, 3], [2, 3, 1], [3, 1, 2]], columns=list("abc")),
        pd.DataFrame([[0, 5], [5, 0]], index=["ID", "WA"], columns=["ID", "WA"]),
        load("1,2\n3,4\n", header=None),
        load("1,2\n3,4\n", pl.read_csv, has_header=False),
        load(pd.DataFrame([[1, 2], [3, 4]]).to_csv(index=False)),
        load("2019,2020\n1,2\n"),
        RASTER,
    ],
)
@pytest.mark.parametrize("enter", [Cells, Matrix])
def test_clean_table_is_read_in_silence(enter, table):
    assert enter(table) is not None  # A warning would have raised.


def test_graph_with_only_colours_counts_its_edges_in_silence():
    assert Matrix(nx.DiGraph([(0, 1, {"colour": "red"})])).entries == {(0, 1): 1}


@pytest.mark.parametrize("strong", [along_t, pd.Series, lambda v, k: dict(zip(k, v))])
@pytest.mark.parametrize("measured", [along_t, pd.Series, lambda v, k: dict(zip(k, v))])
def test_coordinates_are_matched_with_labels_of_any_kind(strong, measured):
    potencies, quantities = strong([0, 2], ["none", "full"]), measured([1, 3], ["full", "none"])
    assert allocate([4, 1, 9, 6], potencies, quantities).score == 2 * 9


def test_names_of_a_series_stay_with_their_treatments_beside_an_array():
    potencies, quantities = along_t([0, 2], ["none", "full"]), pd.Series({"full": 1, "none": 3})
    assert allocate([4, 1, 9, 6], potencies, quantities).parts["full"] == (2,)


def test_areas_are_matched_by_dimension_and_coordinate():
    values = RASTER.assign_coords(y=[0, 1], x=[0, 1])
    cells = Cells(values, areas=values.isel(x=[1, 0]).T)
    assert cells.whole == {(0, 0): 1, (0, 1): 2, (1, 0): 3, (1, 1): 4}


AB, BA = namedtuple("AB", "a b"), namedtuple("BA", "b a")


@pytest.mark.parametrize(
    "rows",
    [
        [pd.Series({"a": 1, "b": 2}), pd.Series({"b": 4, "a": 3})],
        [along_t([1, 2], ["a", "b"]), along_t([4, 3], ["b", "a"])],
        [AB(1, 2), BA(4, 3)],
        [pd.Series({"a": 1, "b": 2}), pd.Series({"b": 4, "a": 3}), [0, 0]],
    ],
)
def test_rows_with_labels_are_lined_up(rows):
    assert Matrix(rows).tolist()[1] == [3, 4]
    assert Cells(rows).mass({(1, 0): 1}) == 3


def test_range_that_arrow_stored_stays_the_index():
    frame = pd.DataFrame({"f": [4, 1, 9, 6, 2, 3]})
    assert set(Population(pa.table(frame.set_axis(range(101, 107)))).whole) == set(range(101, 107))
    assert set(Population(pa.table(frame.iloc[0:3:2])).whole) == {0, 2}


def test_names_in_an_arrow_table_win_over_its_stored_range():
    frame = pd.DataFrame({"who": list("pqr"), "f": [4, 1, 9]})
    assert set(Population(pa.table(frame.iloc[1:])).whole) == {"q", "r"}


@pytest.mark.parametrize("dtype", [pl.Datetime("ns"), pl.Datetime("ns", "UTC"), pl.Duration("ns")])
def test_times_a_nanosecond_apart_are_two_nodes(dtype):
    ends = {"from": pl.Series([0, 1]).cast(dtype), "to": pl.Series([1, 2]).cast(dtype)}
    T = Matrix.from_edges(pl.DataFrame(ends | {"amount": [5, 7]}))
    assert len({*T.rows, *T.columns}) == 3


def test_sparse_raster_has_its_zeros_and_adds_repeats_exactly():
    repeated = scipy.sparse.coo_array((np.int8([100, 100]), ([0, 0], [1, 1])), shape=(2, 2))
    for raster in (repeated, scipy.sparse.csr_matrix([[0, 200], [0, 0]])):
        assert allocate(Cells(raster), [0, 1], [3, 1]).score == 200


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
