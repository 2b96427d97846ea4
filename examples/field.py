"""Spread fertilizer over a continuous field. Given a file name, also draw it with Matplotlib."""

import sys

from sympy import exp
from sympy.abc import x, y

from ordgroups import Rectangle, allocate

sides = (x, 0, 4), (y, 0, 2)
efficiency = {"none": 0, "plain": 1, "rich": 2}
sacks = {"none": 40, "plain": 25, "rich": 15}  # Ten sacks cover one unit of area.

slope = allocate(Rectangle(x + 3 * y, *sides, density=10), efficiency, sacks)
print("On a slope the score is exactly", slope.score)

two_hills = exp(-((x - 1) ** 2) - 2 * (y - 1) ** 2) + exp(-3 * (x - 3) ** 2 - 3 * (y - 0.7) ** 2)
hills = allocate(Rectangle(two_hills, *sides, density=10), efficiency, sacks, rtol=1e-3)
print("On two hills it has proven bounds:", hills)
print("The areas are exactly", {grade: hills.parts[grade].area for grade in sacks})

if len(sys.argv) > 1:
    figure = hills.plot().figure
    figure.set_size_inches(7.5, 3.5)
    figure.savefig(sys.argv[1], dpi=100, metadata={"Software": None})
