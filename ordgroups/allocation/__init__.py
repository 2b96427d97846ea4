"""Measure spaces, the optimal partition, and its proof."""
