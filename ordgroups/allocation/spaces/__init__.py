"""What `allocate` divides, with a file for each kind of space.

- `population`, `cells`: finitely many members, and divisible cells.
- `segment`, `rectangle`, `parcel`: an interval or a polygon, with a formula for f.
- `random_variables`: a formula in `sympy.stats` variables, read as cells or as a segment.
- `user_defined`: a user's own `MeasureSpace`, or their subclass of one of ours.

`core/` has what they share. Read `core/interface` first, and then `population`.
"""
