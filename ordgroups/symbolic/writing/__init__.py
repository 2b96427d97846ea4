"""Write proofs and cases for a reader. No verdict depends on anything here.

- `written_proof`: `Verdict.proof`, the execution tree as an argument in words. Read it first.
- `proof_notation`: the formulas of that argument, with names for the long maxima.
- `linear_forms`: sums of symbols, and the conditions of a case.
"""
