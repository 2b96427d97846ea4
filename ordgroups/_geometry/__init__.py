"""Exact plane geometry: convex polygons, the trapezoids of any polygon, and outlines."""
