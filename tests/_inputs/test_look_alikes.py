"""Objects that only look like numbers, arrays or lists, and labels that a container hides."""

import sqlite3
from collections import namedtuple
from enum import IntEnum
from fractions import Fraction

import numpy as np
import pandas as pd
import pint
import pyarrow as pa
import pytest
import xarray as xr
from sympy.combinatorics import Permutation

from ordgroups import (
    QQ,
    RR,
    Cells,
    InputError,
    InputWarning,
    Matrix,
    VerificationError,
    allocate,
    circuit_decomposition,
    circuit_matrix,
    flow_decomposition,
    random_rounding,
    verify_birkhoff,
    verify_circuits,
)

pytestmark = pytest.mark.filterwarnings("ignore::pint.UnitStrippedWarning")
units = pint.UnitRegistry()
kg, g = units.kg, units.g
ROTATION = [[0, 1, 0], [0, 0, 1], [1, 0, 0]]


class Metres(float):
    unit = "m"


class Tagged(np.ndarray):
    """An array that is given its unit after it is made."""

    def __getitem__(self, key):  # As arrays with units do, it keeps its class for one cell.
        return np.asarray(super().__getitem__(key)).view(Tagged)


class Residue(int):
    def __add__(self, other):
        return Residue((int(self) + int(other)) % 7)


def tagged(values):
    array = np.array(values).view(Tagged)
    array.unit = "kg"
    return array


@pytest.mark.parametrize(
    "call",
    [
        lambda: allocate({"a": 1 * kg, "b": 500 * g}, [0, 1], [1, 1]),
        lambda: allocate([1, 2] * kg, [0, 1], [1, 1]),
        lambda: allocate([1, 2], [0 * kg, 1 * g], [1, 1]),
        lambda: QQ(5 * units.percent),
        lambda: circuit_decomposition([[0, 1 * kg], [1 * units.s, 0]]),
        lambda: Matrix([[0, 1] * kg, [1, 0] * g]),
        lambda: Matrix(xr.DataArray(np.eye(2) * kg)),
        lambda: Cells([1, 2], [1, 2] * units.m**2),
        lambda: random_rounding([1, 0] * units.percent, 0),
        lambda: Matrix([[Metres(1)]]),
        lambda: Matrix([[Residue(1)]]),
        lambda: Matrix(tagged([[1]])),
        lambda: allocate(tagged([1, 2]), [0, 1], [1, 1]),
        lambda: RR(1) + tagged([1, 2]),
        lambda: QQ(tagged(1)),
    ],
)
def test_a_meaning_that_is_dropped_is_announced(call):
    with pytest.warns(InputWarning, match="such as a unit"):
        call()


@pytest.mark.parametrize("base", [int, float, Fraction])
def test_a_plain_subclass_of_a_number_is_read_in_silence(base):
    plain = type("Plain", (base,), {"double": lambda x: 2 * x, "__repr__": lambda x: "plain"})
    assert QQ(plain(3)) == 3


def test_plain_arrays_and_named_integers_are_read_in_silence():
    class Tensor:
        __dlpack__ = None

        def __array__(self, dtype=None, copy=None):
            return np.eye(2)

    level = IntEnum("level", "low").low
    for data in (np.eye(2).view(Tagged), np.ma.array(np.eye(2)), Tensor()):
        assert Matrix(data).tolist() == [[level, 0], [0, level]]
    assert QQ(level) == 1


def test_a_group_that_knows_the_type_keeps_its_meaning():
    class Masses:
        zero = 0 * kg

        def __call__(self, value):
            return value.to(kg)

        def __contains__(self, value):
            return isinstance(value, pint.Quantity)

    (term,) = circuit_decomposition({(0, 1): 1 * kg, (1, 0): 1000 * g}, Masses())
    assert term.weight == 1 * kg


def test_a_permutation_is_read_as_the_cycle_that_it_is():
    assert verify_circuits(ROTATION, [(1, Permutation(0, 1, 2))])
    with pytest.raises(VerificationError):
        verify_circuits(ROTATION, [(1, Permutation(0, 2, 1))])
    assert circuit_matrix(4, Permutation(0, 1, size=4), 1).entries == {(0, 1): 1, (1, 0): 1}


def test_a_permutation_is_read_as_its_images_in_a_birkhoff_term():
    assert verify_birkhoff(ROTATION, [(1, Permutation(0, 1, 2))])
    with pytest.raises(VerificationError):
        verify_birkhoff(ROTATION, [(1, Permutation(0, 2, 1))])


@pytest.mark.parametrize("permutation", [Permutation(0, 1)(2, 3), Permutation(3)])
def test_a_permutation_of_several_cycles_is_no_circuit(permutation):
    with pytest.raises(InputError, match="not one cycle"):
        circuit_matrix(4, permutation, 1)


def test_an_unknown_permutation_is_announced():
    class Images(list):
        __call__ = list.__getitem__

    with pytest.warns(InputWarning, match="more than one notation"):
        circuit_matrix(3, Images([1, 2, 0]), 1)


@pytest.mark.parametrize("wrap", [xr.Variable, lambda dims, x: xr.DataArray(x, dims=dims)])
def test_named_dimensions_are_matched_by_name(wrap):
    values, areas = wrap(("y", "x"), [[1, 2], [3, 4]]), wrap(("y", "x"), [[1, 10], [100, 1000]])
    assert allocate(Cells(values, areas.T), [1], [1111]).score == 4321
    with pytest.warns(InputWarning, match="paired in that order"):
        Cells(values, wrap(("x", "z"), areas.values))


@pytest.mark.parametrize("mask", [np.array([1, 0, 0, 1]), [1, 0, 0, 1], pd.Series([1.0, 0, 0, 1])])
def test_rows_that_may_be_a_mask_are_announced(mask):
    with pytest.warns(InputWarning, match="may be a mask"):
        random_rounding([0.5] * 4, 0, quotas=[mask])


def test_a_cursor_is_read_by_the_names_of_its_columns():
    database = sqlite3.connect(":memory:")
    query = "select 'mill' as creditor, 'farm' as debtor, 5 as amount"
    assert Matrix.from_edges(database.execute(query)).entries == {("farm", "mill"): 5}
    by_position = Matrix.from_edges(database.execute(query), source=0, target=1, weight=2)
    assert by_position.entries == {("mill", "farm"): 5}
    database.close()


@pytest.mark.parametrize("labels", [None, [3, 5], [0.5, 1.5], pd.date_range("2020", periods=2)])
def test_an_arrow_table_has_the_labels_of_its_frame(labels):
    frame = pd.DataFrame([[0, 1], [1, 0]], labels, labels)
    assert circuit_decomposition(pa.Table.from_pandas(frame)) == circuit_decomposition(frame)


def test_a_column_of_an_arrow_table_goes_by_its_text_too():
    table = pa.Table.from_pandas(pd.DataFrame([["a", "b", 5]]))
    assert Matrix.from_edges(table, source="1", target="0", weight="2").entries == {("b", "a"): 5}


def test_a_list_of_records_is_sent_to_from_edges():
    with pytest.raises(InputError, match=r"Matrix\.from_edges"):
        flow_decomposition([{"source": "a", "target": "b", "value": 1}])
    edge = namedtuple("edge", "source target value")
    with pytest.warns(InputWarning, match=r"Matrix\.from_edges"):
        flow_decomposition([edge(0, 1, 5), edge(1, 2, 5), edge(2, 0, 5)])
