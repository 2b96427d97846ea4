"""The search for a closed form, and the refinement after it, each end with their budget."""

import pytest
import sympy
from sympy.abc import x

from ordgroups import UndecidedError
from ordgroups._calculus.closed_forms import step_limit
from ordgroups.allocation import refinement
from tests.allocation.spaces.test_segment import sampled_thirds, thirds


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("share", range(4000, 4400, 20))
def test_endless_search_is_cut_off_wherever_the_count_ends(share):
    def forever():
        while True:
            sympy.Dummy(positive=True).is_zero  # noqa: B018 - deduction closes many generators

    assert step_limit.attempt(forever, share) is None


def test_unreachable_rtol_raises_with_the_bounds_reached(monkeypatch):
    monkeypatch.setattr(refinement, "WORK", 3000)
    f = x**3 - x + 2
    with pytest.raises(UndecidedError, match="between") as caught:
        thirds(f, -1, 2, rtol=1e-30)
    low, high = caught.value.bounds
    assert low - 1e-8 < sampled_thirds(f, -1, 2) < high + 1e-8
