"""Spaces on which f is a formula: `Segment` and `Rectangle`.

From the bottom up:

- `jets`, `formula`: interval Taylor coefficients of a sympy expression over a box.
- `symbolic`, `zeros`, `branches`: polynomials, exact zeros, and smooth pieces.
- `domain`: proofs that f is defined, bounded and nonnegative.
- `tiles`, `certificate`, `refinement`: proven bounds on a mesh.
- `antiderivative`, `sweep`, `sets`, `polygons`: the exact answers, and the parts.
- `base`, `segment`, `rectangle`: the spaces.
"""
