"""The search for a short Birkhoff decomposition: deterministic, exact, and bounded in steps."""

from ordgroups.decompositions.fewest.plan import shorten

__all__ = ["shorten"]
