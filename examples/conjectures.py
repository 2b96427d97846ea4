"""Define a group, check it, refute two conjectures and prove a third. Needs Hypothesis."""

import operator
import sys
from fractions import Fraction

from hypothesis import settings
from hypothesis import strategies as st

from ordgroups import ZZ, CustomGroup, birkhoff_decomposition
from ordgroups.symbolic import maximum, minimum, prove
from ordgroups.testing import (
    check_laws,
    check_theorems,
    counterexample,
    equal_line_sum_matrices,
    sum_symmetric_matrices,
)

settings.register_profile("repeatable", derandomize=True)
settings.load_profile("repeatable")

# The positive rationals under multiplication: the group's "zero" is 1, and its "sum" a product.
G = CustomGroup(zero=Fraction(1), add=operator.mul, neg=lambda a: 1 / a, le=operator.le)
positive = st.builds(Fraction, st.integers(1, 50), st.integers(1, 50))
check_laws(G, positive, max_examples=20)  # Draw more for a more searching test.
check_theorems(G, positive, max_examples=20)
print("The positive rationals under multiplication pass every check.")


def is_one_cycle(permutation):
    node, length = permutation[0], 1
    while node != 0:
        node, length = permutation[node], length + 1
    return length == len(permutation)


def terms_are_full_cycles(T):
    return all(is_one_cycle(term.permutation) for term in birkhoff_decomposition(T))


def is_symmetric(T):
    return all(T[j, i] == entry for (i, j), entry in T.entries.items())


print("Every Birkhoff term is one n-cycle? Not for")
print("   ", counterexample(terms_are_full_cycles, equal_line_sum_matrices(ZZ)))
print("Every sum-symmetric matrix is symmetric? Not")
print("   ", counterexample(is_symmetric, sum_symmetric_matrices(ZZ)))

if hasattr(sys.stdout, "reconfigure"):  # A proof has ≤, which some consoles' encodings lack.
    sys.stdout.reconfigure(errors="backslashreplace")
print("In every ordered group, a mean lies between the least and the greatest term:")
print(prove(lambda a, b: minimum(a, b) <= (a + b) / 2 <= maximum(a, b)).proof)
