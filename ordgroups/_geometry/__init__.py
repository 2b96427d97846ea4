"""Exact plane geometry.

- `polygons`: areas, integrals and clipping of convex polygons. Read it first.
- `outlines`: cut any polygon into convex ones, and merge convex ones back into an outline.
"""
