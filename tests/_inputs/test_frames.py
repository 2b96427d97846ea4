"""One table, through every container and every entrance, gives one answer."""

import io
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from ordgroups import Cells, InputError, InputWarning, Matrix, OrderedLattice, Population, allocate
from ordgroups import birkhoff_decomposition as B
from ordgroups import circuit_decomposition as C
from tests.oracles import run_python

TENTH = Fraction(1, 10)


def chunked(columns):
    table = pa.table(columns)
    return pa.concat_tables([table.slice(0, 1), table.slice(1)])


TABLES = {
    "pandas": pd.DataFrame,
    "nullable": lambda columns: pd.DataFrame(columns).convert_dtypes(),
    "categorical": lambda columns: pd.DataFrame(columns).astype("category"),
    "arrow-backed": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "polars": pl.DataFrame,
    "lazy": pl.LazyFrame,
    "arrow": pa.table,
    "batch": pa.record_batch,
    "chunked": chunked,
    "structured": lambda columns: pd.DataFrame(columns).to_records(index=False),
}


class Arrayish:
    """A plain tensor, which offers `__array__`, and iterates the other way round."""

    __dlpack__ = None

    def __init__(self, data):
        self.data = np.array(data)

    def __array__(self, dtype=None, copy=None):
        return self.data

    def __iter__(self):
        return iter(self.data.T)


COLUMNS = [pd.Series, pd.array, pd.Index, pd.Categorical, pl.Series, pa.array, Arrayish, np.array]
COLUMNS += [lambda values: pa.chunked_array([values[:1], values[1:]])]
KINDS = [int, lambda k: k / 10, lambda k: Decimal(k) / 10, lambda k: np.float32(k / 10)]


@pytest.mark.parametrize("kind", range(len(KINDS)))
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_random_table_gives_one_answer(n, kind):
    rng, names, labelled = random.Random(10 * n + kind), list("wxyz"[:n]), (n + kind) % 2
    digits = {(i, j): max(0, rng.randrange(-3, 10)) for i in range(n) for j in names}
    unit, rows = TENTH if kind else 1, names if labelled else range(n)
    columns = {"name": names} if labelled else {}
    for j in names:
        values = [KINDS[kind](digits[i, j]) for i in range(n)]
        columns[j] = np.array(values) if kind == 3 else values
    right = {(rows[i], j): k * unit for (i, j), k in digits.items()}
    top = max(right.values())
    for make in TABLES.values():
        assert Matrix(make(columns)).entries == {cell: x for cell, x in right.items() if x}
        cells = Cells(make(columns))
        assert {cell: cells.mass({cell: 1}) for cell in cells.whole} == right
        assert allocate(cells, [0, 1], [n * n - 1, 1]).score == top


@pytest.mark.parametrize("make", TABLES.values(), ids=TABLES)
def test_table_is_not_transposed(make):
    (term,) = B(make({"a": [0, 0, 2], "b": [2, 0, 0], "c": [0, 2, 0]}))
    assert term.mapping == {0: "b", 1: "c", 2: "a"}
    areas = make({"b": [1, 2], "a": [3, 4]})
    assert Cells(make({"a": [0, 0], "b": [0, 0]}), areas).whole[1, "a"] == 4
    assert OrderedLattice(make({"a": [1, 0], "b": [5, 1]})).rows == ((1, 5), (0, 1))


@pytest.mark.parametrize("make", COLUMNS)
def test_column_is_read_at_every_entrance(make):
    a = allocate(Population(make([9, 1, 5]), make([1, 10, 100])), make([0, 1]), make([100, 11]))
    assert a.score == 59
    a = allocate(Cells(make([3, 1]), make([0.5, 1.5]), make([2, 1])), [0, 1], [1.5, 1])
    assert a.score == 3
    a = allocate(make([1, 2, 3]), [0, 1], [1, 2])
    assert sum(a.prove([[2], make([0, 1])]).gains) == 2
    assert Matrix([make([1, 2]), make([3, 4])]).tolist() == [[1, 2], [3, 4]]


NARROW = np.float32([0.1, 0.1])


@pytest.mark.parametrize(
    "column",
    [
        pd.Series(NARROW).astype("category"),
        pd.Series(NARROW).astype("float32[pyarrow]"),
        pd.Series(NARROW).astype(pd.SparseDtype("float32")),
        pd.Series(np.float16([0.1, 0.1])),
        pl.Series(NARROW),
        pa.array(NARROW).dictionary_encode(),
        pa.array(np.float16([0.1, 0.1])),
        list(pa.array(NARROW)),
        [np.array(x) for x in NARROW],
    ],
    ids=lambda column: str(getattr(column, "dtype", type(column))),
)
def test_narrow_float_is_not_widened(column):
    assert allocate(column, [1], [2]).score == 2 * TENTH
    assert Matrix([column])[0, 1] == TENTH


def test_null_is_named_and_rounds_no_neighbour():
    edges = {"from": [2**53 + 1, 1], "to": [2**53, 1], "weight": [1, None]}
    for make in (pl.DataFrame, pa.table):
        with pytest.raises(InputError, match=r"\(1, 1\) is blank"):
            Matrix.from_edges(make(edges))


def test_integer_of_128_bits_is_read_exactly():
    assert (
        Matrix(pl.DataFrame({"a": pl.Series([2**100 + 1], dtype=pl.Int128)}))[0, "a"] == 2**100 + 1
    )


def test_polars_needs_no_numpy():
    program = """
import sys
sys.modules["numpy"] = None
import polars as pl, ordgroups
print(ordgroups.Matrix(pl.DataFrame({"a": pl.Series([0.1], dtype=pl.Float32), "b": [2]})).entries)
"""
    assert run_python("-c", program) == "{(0, 'a'): 1/10, (0, 'b'): 2}\n"


def test_index_that_arrow_stored_stays_the_index():
    frame = pd.DataFrame([[0, 2], [3, 0]], index=["b", "a"], columns=["a", "b"])
    assert Matrix(pa.Table.from_pandas(frame)).entries == {("b", "b"): 2, ("a", "a"): 3}


def test_leading_text_is_labels_unless_it_is_numbers():
    assert Matrix(pl.DataFrame({"a": ["1/2", "1/3"], "b": [1, 2]}))[1, "a"] == Fraction(1, 3)
    assert Matrix(pl.DataFrame({"id": ["07", "12"], "x": [1, 2], "y": [3, 4]})).rows == ("07", "12")
    named = pl.DataFrame({"who": ["p", "q"], "f": [3, 1]})
    assert allocate(named, [0, 1], [1, 1]).parts == (("q",), ("p",))
    with pytest.warns(InputWarning, match="convert it to text"):
        Matrix(pl.read_csv(io.StringIO("n,1,2\n1,0,5\n2,5,0\n")))


def test_array_protocol_wins_over_iteration():
    assert Matrix(Arrayish([[1, 2], [3, 4]])).tolist() == [[1, 2], [3, 4]]
    assert allocate(Cells(Arrayish([[1, 9], [3, 4]])), [0, 1], [3, 1]).parts[1] == {(0, 1): 1}


@pytest.mark.parametrize("enter", [Matrix, Matrix.from_edges, Cells, Population, C])
def test_layout_of_an_unknown_table_is_never_guessed(enter):
    class Sheet(list):
        columns = ("a", "b", "c")

    with pytest.raises(InputError, match="layout.*Sheet"):
        enter(Sheet([[0, 1, 2]] * 3))


def test_two_labelled_columns_are_matched_by_label():
    d = pd.DataFrame({"f": [9, 1, 5], "n": [1, 10, 100]})
    assert allocate(Population(d.f.sort_values(), d.n), [0, 1], [100, 11]).score == 59
    assert allocate(Population(d.f, d.n[::-1]), [0, 1], [100, 11]).score == 59
    assert allocate(Cells(d.f.sort_values(), d.n), [0, 1], [100, 11]).score == 59
    assert allocate(Population({1: 1, 2: 5, 0: 9}, [1, 10, 100]), [0, 1], [100, 11]).score == 59
    assert Cells(d.iloc[::-1], d).whole[0, "n"] == 1
    assert Matrix([d.f, d.n[::-1]]).tolist() == [[9, 1, 5], [1, 10, 100]]


def test_series_beside_a_plain_sequence_is_matched_by_position():
    t = pd.DataFrame({"s": [2, 0, 1], "q": [1, 2, 3]}).sort_values("s")
    for potencies, quantities in ((t.s.to_numpy(), t.q), (t.s, list(t.q)), (t.s, t.q.sort_index())):
        assert allocate([1, 2, 3, 4, 5, 6], potencies, quantities).score == 24
    assert allocate(Population(list(t.s), t.q), [1], [6]).score == 5


def test_default_index_beside_names_goes_by_position_with_a_warning():
    with pytest.warns(InputWarning, match="by position") as caught:
        space = Population(pd.Series([3, 1], index=["a", "b"]), pd.Series([5, 7]))
    assert space.whole == {"a": 5, "b": 7}
    assert caught[0].filename == __file__


def test_rival_is_matched_by_label():
    a = allocate(Cells({"p": 1, "q": 3}), {"none": 0, "full": 1}, {"none": 1, "full": 1})
    rival = pd.Series({"full": pd.Series({"p": 1}), "none": {"q": 1}})
    assert sum(a.prove(rival).gains) == 2
    assert sum(allocate([1, 2], [0, 1], [1, 1]).prove(pl.Series([[1], [0]])).gains) == 1
