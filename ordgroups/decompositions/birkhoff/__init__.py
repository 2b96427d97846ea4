"""Theorem 2: the matchings that peel off permutations, and their result."""
