"""Lotteries and roundings that keep every sum of a bihierarchy within one unit."""
