"""A claim or a strategy that is written amiss is pointed out."""

import pytest

from ordgroups import ZZ, InputError, InputWarning
from ordgroups.testing import counterexample, equal_line_sum_matrices, groups


@pytest.mark.parametrize(
    ("claim", "cure"),
    [
        (lambda T: (x < 0 for x in T.row_sums), "all()"),
        (lambda T: [x < 0 for x in T.row_sums], "all()"),
        (lambda T: None, "return True"),
    ],
)
def test_an_answer_that_is_no_truth_value_is_warned_of(claim, cure):
    with pytest.warns(InputWarning, match=cure):
        counterexample(claim, equal_line_sum_matrices(ZZ, 2), max_examples=2)


def test_a_strategy_of_groups_is_no_group():
    with pytest.raises(InputError, match="flatmap"):
        equal_line_sum_matrices(groups())
