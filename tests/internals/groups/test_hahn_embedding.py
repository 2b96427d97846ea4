"""Hahn's embedding, on drawn elements and on small ones from every class."""

from itertools import combinations

import pytest
from hypothesis import given

from ordgroups import (
    RR,
    Hahn,
    hahn_embedding,
)
from ordgroups.groups.structure import small_positive_elements
from ordgroups.testing import elements
from tests.zoo import EMBEDDABLE


@pytest.mark.parametrize("G", EMBEDDABLE, ids=repr)
def test_embedding_keeps_sums_order_and_archimedean_classes(G):
    embed, many = hahn_embedding(G), 2**400  # The drawn integers have about 130 bits.

    def check(a, b):
        A, B = embed(a), embed(b)
        assert A.group == Hahn(RR)
        assert embed(a + b) == A + B
        assert (A < B) == (a < b)
        lesser, greater = sorted([abs(a), abs(b)])
        assert (A.leading_index == B.leading_index) == (greater <= many * lesser)

    for a, b in combinations(small_positive_elements(G), 2):  # Draws may miss the lower classes.
        check(a, b)
    given(elements(G), elements(G))(check)()
