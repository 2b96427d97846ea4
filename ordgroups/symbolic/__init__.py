"""Proof for every ordered Abelian group at once, by running a function on symbols.

Where a comparison could go either way, both ways are run. No optional library is needed.
"""

from ordgroups.symbolic.proving import cases, prove
from ordgroups.symbolic.results import Case, Cases, Verdict

__all__ = ["Case", "Cases", "Verdict", "cases", "prove"]
