"""Property-based testing with Hypothesis: strategies, and checks of the axioms and the theorems.

A check draws examples, so it can refute a statement but not prove one. For proofs, see
`ordgroups.symbolic`. Every check follows the active Hypothesis profile, and works in a REPL
without pytest. Read `laws` first.

- `laws`: `check_laws` tests the axioms of a linearly ordered Abelian group.
- `built_elements`: very large, very small and nearly equal elements, on which to try the axioms.
- `theorem_checks`: `check_theorems` and `check_allocation` test the theorems, and
  `OrderedGroupTests` is the laws and the decomposition theorems as a test class.
- `element_strategies`, `problem_strategies`: draw groups and elements, and the theorems' inputs.
- `registered_types`: the same for Hypothesis's `from_type`.
- `small_matrices`, `integer_matrices`: enumerate the matrices on which conjectures mostly fail.
- `search`: run Hypothesis to find and shrink a counterexample.

The theorems are stated and proved in `ordgroups.theorems`.
"""

from ordgroups._support.lazy import require as _require

_require("hypothesis", extra="check")

from ordgroups.testing.element_strategies import elements, groups, nonnegative_elements
from ordgroups.testing.laws import check_laws
from ordgroups.testing.problem_strategies import (
    allocation_problems,
    equal_line_sum_matrices,
    nonnegative_matrices,
    quota_problems,
    sum_symmetric_matrices,
)
from ordgroups.testing.registered_types import register as _register
from ordgroups.testing.search import LawViolation, counterexample
from ordgroups.testing.small_matrices import (
    small_equal_line_sum_matrices,
    small_sum_symmetric_matrices,
)
from ordgroups.testing.theorem_checks import OrderedGroupTests, check_allocation, check_theorems

_register()

__all__ = [
    "LawViolation",
    "OrderedGroupTests",
    "allocation_problems",
    "check_allocation",
    "check_laws",
    "check_theorems",
    "counterexample",
    "elements",
    "equal_line_sum_matrices",
    "groups",
    "nonnegative_elements",
    "nonnegative_matrices",
    "quota_problems",
    "small_equal_line_sum_matrices",
    "small_sum_symmetric_matrices",
    "sum_symmetric_matrices",
]
