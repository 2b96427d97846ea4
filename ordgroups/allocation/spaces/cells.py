"""A space for G = R on which f is a step function."""

from __future__ import annotations

from itertools import compress
from typing import Any

from ordgroups.allocation.spaces.amounts import Amounts
from ordgroups.allocation.spaces.responsiveness import Responsiveness
from ordgroups.display.text import count, short
from ordgroups.errors import InputError
from ordgroups.groups.reals import RR
from ordgroups.inputs.columns import Labelled, read_labelled, read_parallel
from ordgroups.inputs.sequences import is_collection
from ordgroups.reals.scalars import scalar_at

_CURE = "If it lies outside the field, mask it, as numpy.ma.masked_invalid(raster) does."


class Cells(Amounts):
    """Divisible cells with a constant responsiveness, from a list, a dict or a 2-D raster.

    Masked cells lie outside. `areas` and `density` are one number, or one for each cell. A cell
    measures density × area, and a part is `{cell: area}`.

    >>> Cells([[3, 1], [2, 5]]).split(["3/2", "5/2"])
    [{(0, 1): 1, (1, 0): 1/2}, {(0, 0): 1, (1, 0): 1/2, (1, 1): 1}]
    """

    def __init__(self, values: object, areas: object = 1, density: object = 1) -> None:
        data = read_labelled(values, "values", raster=True)
        labels, given = data.as_lists()
        inside = [type(value).__name__ != "MaskedConstant" for value in given]
        kept = data
        if not all(inside):
            kept = Labelled(tuple(compress(labels, inside)), list(compress(given, inside)))

        def per_cell(numbers: object, what: str, may_be_zero: bool) -> list[Any]:
            if not is_collection(numbers):
                return [_size(numbers, f"The {what}", may_be_zero)] * len(kept.labels)
            pairs = compress(zip(labels, read_parallel(numbers, data, f"{what} values")), inside)
            return [_size(x, f"The {what} of cell {short(c)}", may_be_zero) for c, x in pairs]

        self._axes = data.axes
        cells = Responsiveness(kept, "cell", _CURE)
        super().__init__(
            RR, cells, per_cell(areas, "area", True), per_cell(density, "density", False)
        )

    def __repr__(self) -> str:
        return f"Cells({count(len(self._sizes), 'cell')} of measure {short(self._size())})"


def _size(value: object, place: str, may_be_zero: bool) -> Any:
    size = scalar_at(value, place)
    if size < 0 or (size == 0 and not may_be_zero):
        raise InputError(f"{place} is {short(size)}. Pass a positive number.")
    return size
