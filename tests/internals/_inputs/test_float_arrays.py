"""A whole array of floats converts to the decimals that its items print as."""

import decimal
from fractions import Fraction

import numpy as np
import pytest

from ordgroups._inputs.float_arrays import exact_values, float_sum, running_sums


def samples():
    rng, n = np.random.default_rng(0), 4000
    for kind, bits in ((np.float64, np.uint64), (np.float32, np.uint32), (np.float16, np.uint16)):
        with np.errstate(all="ignore"):
            tens = (10.0 ** np.arange(-320, 309)).astype(kind)
            edges = np.concatenate([tens, (2.0 ** np.arange(-1074, 1024)).astype(kind)])
            edges = np.unique(edges)  # In a narrow type, most are 0 or infinite.
            for values in (
                rng.integers(0, np.iinfo(bits).max, n, bits).view(kind),
                rng.random(n).astype(kind),
                np.round(rng.normal(size=n) * 1000, 2).astype(kind),
                (rng.integers(0, 2**55, n) / 2.0 ** rng.integers(0, 40, n)).astype(kind),
                np.concatenate(
                    [edges, np.nextafter(edges, kind(0)), np.nextafter(edges, 2 * edges)]
                ),
            ):
                yield values[np.isfinite(values)]
    yield np.array([0, 2**64 - 1, 5], np.uint64)
    yield np.array([-(2**63), 2**63 - 1, -5], np.int64)
    yield np.array([-128, 127], np.int8)
    yield np.array([0.1, -0.0, 1e22, 1e23, 5e-324], ">f8")


@pytest.mark.parametrize("values", list(samples()), ids=lambda x: x.dtype.name)
def test_bulk_gives_the_decimals_that_the_floats_print_as(values):
    printed = [decimal.Decimal(str(x)) for x in values]
    ratios = [(q.numerator, q.denominator) for q in exact_values(values)]
    assert ratios == [x.as_integer_ratio() for x in printed]
    stops = [0, 1, len(values) // 2, len(values)]
    with decimal.localcontext(decimal.Context(prec=700, traps=[decimal.Inexact])):
        totals = [Fraction(sum(printed[:k])) for k in stops]
    assert running_sums(values, stops) == totals


def test_sum_without_numpy_loses_nothing():
    assert float_sum([1e300, 0.1, -1e300, 5e-324]) == Fraction(1, 10) + Fraction("5e-324")
