"""Plain text reads as mathematics, means one thing, and stays short."""

from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

import ordgroups as og
from ordgroups._support.text import rational
from ordgroups.allocation.digits import outward


@given(st.integers(-(10**9), 10**9), st.integers(-25, 25), st.sampled_from([1, 3, 8]))
def test_printed_rational_reads_back_exactly(digits, exponent, divisor):
    q = digits * Fraction(10) ** exponent / divisor
    assert Fraction(rational(q)) == q


@given(st.integers(-(10**12), 10**12), st.integers(1, 10**6), st.integers(-30, 30))
def test_bounds_are_rounded_outward_to_the_digits_that_matter(start, gap, exponent):
    low, high = (Fraction(n, 7) * Fraction(10) ** exponent for n in (start, start + gap))
    below, above = map(Fraction, outward(og.RR(low), og.RR(high)))
    assert below <= low < high <= above
    assert above - below <= Fraction(6, 5) * (high - low)
