"""Sentences with `exists` and `forall` in one given group, decided by z3.

The sentence is a Python function. It is run on symbols along every path, and the paths on which it
returns `True` make a formula. A quantifier does the same with the function that it is passed, and
then counts as one more comparison, whose formula is quantified.

An element of `ZZ`, `QQ`, `RR` or a lexicographic product of them is a vector of integers and reals,
so the formula is one of mixed linear arithmetic. That theory is decidable. `QQ` may stand as the
reals, because all nontrivial divisible ordered groups satisfy the same sentences, with rational
constants too. z3's answer is taken on trust.

- `deciding`: `prove_over`, and its verdict. Read it first.
- `paths`: runs the function along every path. It has `exists` and `forall`.
- `terms`: the symbols that the function is called on.
- `translation`: from groups, terms and comparisons to z3's formulas.
- `smt`: asks z3, within a budget.

References: A. Robinson and E. Zakon (1960), "Elementary properties of ordered abelian groups".
V. Weispfenning (1999), "Mixed real-integer linear quantifier elimination".
"""
