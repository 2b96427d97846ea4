"""Each public field of each kind of result is altered in turn, and `verify()` notices."""

from itertools import combinations, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ordgroups import (
    QQ,
    ZZ,
    VerificationError,
    birkhoff_decomposition,
)
from ordgroups.allocation.duality_bounds import are_a_tiling
from ordgroups.decompositions.terms import TermContext


def test_mapping_of_a_term_is_checked():
    d = birkhoff_decomposition({("a", "x"): 1, ("b", "y"): 1})
    vars(d[0])["_context"] = TermContext(("a", "b"), ("y", "x"), ZZ)
    with pytest.raises(VerificationError, match="mapping"):
        d.verify()


@given(st.lists(st.tuples(*[st.sampled_from(list(combinations(range(3), 2)))] * 2), max_size=4))
def test_tiling_check_agrees_with_counting_squares(boxes):
    covered = sorted(cell for box in boxes for cell in product(*(range(*side) for side in box)))
    shapes = [tuple((QQ(low) / 2, QQ(high) / 2) for low, high in box) for box in boxes]
    assert are_a_tiling(shapes, 2) == (covered == [(0, 0), (0, 1), (1, 0), (1, 1)])
