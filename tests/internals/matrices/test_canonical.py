"""The fast paths for long edge lists, against the plain path and against sums of fractions."""

import random
import warnings
from collections import Counter
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from ordgroups import QQ, RR, ZZ, InputError, InputWarning, Matrix
from ordgroups._inputs.labels import normalized_text, normalized_texts
from ordgroups._inputs.table import from_cells
from ordgroups.matrices.canonical import convert_floats
from ordgroups.matrices.matrix import precision_of

rng = random.Random(0)
SOURCES, TARGETS = ([f"firm {rng.randrange(12)}" for _ in range(80)] for _ in range(2))
CENTS = [rng.randrange(1, 10**6) / 100 for _ in range(80)]


def ledger(weights=CENTS, extra=(), sources=SOURCES):
    """Eighty edges, many of them parallel, and then the extra ones."""
    edges = [*zip(sources, TARGETS, weights), *extra]
    return pd.DataFrame(edges, columns=["source", "target", "weight"])


def with_totals(name, sign=1):
    weights = [sign * x for x in CENTS]
    return ledger(weights, [(name, target, x) for target, x in zip(TARGETS, weights)])


TABLES = {
    "cents": ledger(),
    "full precision": ledger([rng.uniform(-1, 1) * 10 ** rng.randrange(-9, 9) for _ in CENTS]),
    "extremes": ledger([5e-324, 1.7e308, 1.7e308, -1e300] * 20),
    "whole floats": ledger([float(round(x)) for x in CENTS]),
    "halves with a whole sum": ledger([1.0] * 80, [("a", "b", 0.5), ("a", "b", 0.5)]),
    "integers": ledger(range(80)),
    "text": ledger(map(str, CENTS)),
    "zeros": ledger(extra=[("a", "b", 0.0), ("b", "c", -0.0)]),
    "only zeros": ledger([0.0] * 80),
    "cancelling": ledger(extra=[("a", "b", 0.1), ("a", "b", 0.2), ("a", "b", -0.3)]),
    "nan": ledger(extra=[("z", "z", np.nan), ("firm 1", "firm 1", np.nan)]),
    "infinity": ledger(extra=[("a", "b", np.inf)]),
    "blank node": ledger(extra=[(None, "b", 1.5)]),
    "mixed labels": ledger(extra=[(1, "1", 1.5), ((1, 2), 2.5, 1.5), (True, 1, 1.5)]),
    "integer labels": ledger(sources=range(80, 0, -1)),
    "two spellings": ledger(extra=[("Firm  1", "", 1.5)]),
    "float32": ledger().astype({"weight": "float32"}),
    "nullable": ledger().convert_dtypes(),
    "categorical": ledger().astype({"source": "category", "target": "category"}),
    "named totals": with_totals("Total"),
    "unnamed totals": with_totals("everyone"),
    "negative totals": with_totals("everyone", -1),
    "column of totals": with_totals("everyone").set_axis(["target", "source", "weight"], axis=1),
    "polars": pl.DataFrame(ledger().to_dict("list")),
    "arrow": pa.table(ledger().to_dict("list")),
}


@pytest.fixture
def always_in_bulk(monkeypatch):
    monkeypatch.setattr("ordgroups.matrices.canonical._BULK_CELLS", 1)


def outcome(edges, group):
    """All that a caller can see of a reading: the warnings, and the matrix or the error."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            T = Matrix.from_edges(edges, group)
            result = repr((T, T.rows, T.columns, list(T.entries.items()), precision_of(T)))
        except InputError as error:
            result = str(error)
    return result, [str(warning.message) for warning in caught]


@pytest.mark.parametrize(
    ("name", "group"),
    [*((name, None) for name in TABLES), *(("whole floats", G) for G in (QQ, RR)), ("cents", ZZ)],
)
def test_bulk_reading_has_the_outcome_of_plain_reading(name, group, request):
    plain = outcome(TABLES[name], group)
    request.getfixturevalue("always_in_bulk")
    assert outcome(TABLES[name], group) == plain


@pytest.mark.parametrize("name", ["cents", "float32", "categorical", "polars", "arrow"])
def test_parallel_edges_add_up_as_their_decimals(name, always_in_bulk):
    expected = Counter()
    for source, target, amount in zip(SOURCES, TARGETS, CENTS):
        expected[source, target] += Fraction(str(amount))
    assert Matrix.from_edges(TABLES[name]).entries == expected


def test_an_ordinary_ledger_needs_no_search_for_totals(always_in_bulk):
    assert convert_floats(from_cells(SOURCES, TARGETS, CENTS), None).is_spread_out


def test_totals_are_found_where_sums_of_floats_would_lose_them(always_in_bulk):
    totals = [("everyone", column, x) for column in "abcdefgh" for x in (9.0, 1e30, -1e30)]
    rows = [(row, column, 1.0) for row in range(9) for column in "abcdefgh"]
    with pytest.warns(InputWarning, match="row 'everyone'"):
        Matrix.from_edges(totals + rows)


@pytest.mark.parametrize("labels", [["A", ""], [" A  b ", "C"], ["a\x00", "b"], ["Ａ"], ["A", 1]])
def test_labels_are_normalized_together_as_they_are_one_by_one(labels):
    assert list(normalized_texts(labels)) == list(map(normalized_text, labels))
