"""Theorem 1: the walk that cancels cycles, and its result."""
