"""A refusal of a formula in the plane says only what is true of it."""

import pytest
from sympy import Abs, floor, sqrt
from sympy.abc import x, y

from ordgroups import InputError, Parcel, Rectangle


@pytest.mark.parametrize(
    ("f", "truth"),
    [
        ((-1) ** floor(x), "has a negative base"),
        (Abs(sqrt(x - 5)), r"^(sqrt\(-5 \+ x\)|A part of .*) is not real"),
    ],
)
def test_real_formula_is_not_called_unreal(f, truth):
    with pytest.raises(InputError, match=truth):
        Rectangle(f, (x, 0, 4), (y, 0, 4), signed=True)
    with pytest.raises(InputError, match=truth):
        Parcel(f, (x, y), [(0, 0), (4, 1), (1, 4)], signed=True)
