"""What the spaces are built on. Read `interface` first.

- `interface`: the protocol `MeasureSpace`, and the base classes `Backend` and `Space`.
- `finite`: the core of `Population` and `Cells`. `responsiveness` checks and sorts their values.
- `continuum`: the core of the spaces with a formula. `plane` extends it to polygons.
- `distributions`: what `sympy.stats` knows of a random variable.
"""
