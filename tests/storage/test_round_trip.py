"""What is stored comes back equal, in this release and in every later one."""

import json
import warnings
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import ordgroups as og
from ordgroups import InputError, InputWarning, Matrix, VerificationError, from_json, to_json
from ordgroups import testing as drawn
from tests.oracles import run_python
from tests.storage.samples import LABELS, REALS, SAMPLES
from tests.zoo import GROUPS, PRODUCTS

FROZEN = Path(__file__).with_name("version_1")
DECOMPOSITIONS = ["ledger", "floats", "partial", "flow", "lottery", "float_lottery"]


def frozen(name):
    return (FROZEN / f"{name}.json").read_text("utf-8")


def sample(name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)  # The labels 1 and "1" are meant.
        return SAMPLES[name]()


def assert_same(found, x):
    assert type(found) is type(x)
    assert found == x
    if isinstance(x, Matrix):
        assert (found.group, repr(found.rows), repr(found.columns)) == (
            x.group,
            repr(x.rows),
            repr(x.columns),
        )
    elif hasattr(x, "residual"):
        assert_same(found.matrix, x.matrix)
        assert_same(found.residual, x.residual)
        assert getattr(found, "potentials", None) == getattr(x, "potentials", None)
        assert found.verify()


@pytest.mark.parametrize("name", SAMPLES)
def test_a_file_of_version_1_opens(name):
    found, fresh = from_json(frozen(name)), sample(name)
    if name in DECOMPOSITIONS:  # A later solver may choose other terms.
        assert (type(found), found.matrix) == (type(fresh), fresh.matrix)
        assert found.verify()
    else:
        assert_same(found, fresh)


def test_every_frozen_file_is_tested():
    assert {path.stem for path in FROZEN.iterdir()} == set(SAMPLES)


def test_stored_reals_have_the_values_that_sympy_gives():
    (row,) = from_json(frozen("reals")).tolist(dtype=float)
    assert row == pytest.approx([float(x) for x in REALS], rel=1e-12, abs=0)


@pytest.mark.parametrize("name", SAMPLES)
def test_round_trip_keeps_the_value_and_its_notation(name):
    x = sample(name)
    assert_same(found := from_json(text := to_json(x)), x)
    assert repr(found) == repr(x)
    assert text.isascii()
    assert json.loads(text, parse_float=pytest.fail)["version"] == 1


@pytest.mark.parametrize("G", GROUPS, ids=repr)
def test_groups_come_back(G):
    assert_same(from_json(to_json(G)), G)


@given(drawn.groups().flatmap(lambda G: drawn.equal_line_sum_matrices(G, 3)))
def test_decompositions_over_any_group_come_back(T):
    assert_same(from_json(to_json(-T)), -T)
    for decompose in (og.birkhoff_decomposition, og.circuit_decomposition, og.flow_decomposition):
        assert_same(from_json(to_json(d := decompose(T))), d)


@given(st.sampled_from([og.QQ, og.Lex(og.ZZ, og.QQ)]).flatmap(lambda G: drawn.quota_problems(G, 3)))
def test_lotteries_come_back(problem):
    d = og.quota_decomposition(problem.matrix, quotas=problem.quotas, unit=problem.unit)
    assert_same(from_json(to_json(d)), d)


def test_another_process_verifies_the_file():
    program = f"""
import pathlib, ordgroups
d = ordgroups.from_json(pathlib.Path({str(FROZEN / "ledger.json")!r}).read_bytes())
print(d.verify(), d.tolist(dtype=str)[0][0], len(d.potentials))
"""
    assert run_python("-c", program).split() == ["True", "7.1", "3"]


def test_labels_keep_their_types():
    assert set(map(repr, from_json(frozen("labels")).rows)) == set(map(repr, LABELS))
    assert from_json(to_json(Matrix({(np.int64(3), np.str_("a")): 1})))[3, "a"] == 1


@pytest.mark.parametrize(
    "x", [10**5000, Fraction(-1, 3**9000), Decimal("-0.00125"), 1e-300, 1e300], ids=type
)
def test_long_and_small_numbers_come_back(x):
    assert from_json(to_json(T := Matrix([[x]]))) == T


@pytest.mark.parametrize("name", DECOMPOSITIONS)
def test_a_changed_weight_fails_verification(name):
    data = json.loads(frozen(name))
    term = data.get("terms", data.get("paths"))[0]
    term["weight"] = str(Fraction(term["weight"]) + 1)
    with pytest.raises(VerificationError):
        from_json(json.dumps(data)).verify()


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("ledger", lambda data: [pair.__setitem__(1, "0") for pair in data["potentials"]]),
        ("ledger", lambda data: data["residual"]["entries"].pop()),
        ("lottery", lambda data: data["quotas"][0].update(cells=[["p", "x"], ["q", "y"]])),
        ("partial", lambda data: data.update(partial=False)),
        ("flow", lambda data: data.update(tol=None)),
        ("float_lottery", lambda data: data.update(tol="0")),
    ],
)
def test_verification_uses_all_that_is_stored(name, change):
    change(data := json.loads(frozen(name)))
    with pytest.raises(VerificationError):
        from_json(json.dumps(data)).verify()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_reformatted_file_reads_the_same(encoding):
    text = json.dumps(json.loads(frozen("labels")), indent="\t", sort_keys=True, ensure_ascii=False)
    raw = text.replace("\n", "\r\n").encode(encoding)
    assert from_json(raw) == from_json("\ufeff" + text) == sample("labels")


def test_products_too_long_to_multiply_out_come_back_equal():
    s = sum(og.RR(sp.sqrt(p)) for p in sp.primerange(60))
    T = Matrix([[s * s, s**50, 1 / s, (s * (s + og.RR(sp.pi))) ** 3, (s * s + 1) ** 0.5]])
    assert from_json(to_json(T)) == T


def deep_real():
    x = og.RR(2)
    for _ in range(300):
        x = (1 + x) ** Fraction(1, 2)
    return Matrix([[x]])


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Matrix({(date(2020, 1, 1), "b"): 1}), "is a date"),
        (lambda: Matrix({(0.5, "b"): 1}), "is a float"),
        (lambda: Matrix([[og.Hahn()({0.1: 1})]]), "index="),
        (lambda: og.Lex(og.ZZ, PRODUCTS), "no group of the library"),
        (lambda: type("Mine", (og.Lex,), {})(og.ZZ), "no group of the library"),
        (lambda: Matrix([[og.LeviCivita()(lambda n: n)]]), "Python function"),
        (lambda: og.Hahn(symbol=sp.Dummy("t")), "more than a name"),
        (lambda: og.allocate([1], [1], [1]), "no group, Matrix or decomposition"),
        (lambda: Matrix([[10**100_001]]), "limit"),
        (deep_real, "limit"),
    ],
)
def test_what_could_not_come_back_is_refused(make, message):
    x = make()
    with pytest.raises(InputError, match=message):
        to_json(x)
