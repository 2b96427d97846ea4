"""How often `counterexample` and `@given` refute the false conjectures of `conjectures.py`."""

import time
from statistics import mean

from hypothesis import HealthCheck, Phase, given, seed, settings

from ordgroups import ZZ, has_equal_line_sums, is_sum_symmetric
from ordgroups.testing import counterexample, equal_line_sum_matrices, sum_symmetric_matrices
from tests.benchmarks.conjectures import EQUAL_LINE_SUMS, SUM_SYMMETRIC
from tests.benchmarks.measure import head, row, seconds

RUNS = 20
KINDS = [
    (EQUAL_LINE_SUMS, equal_line_sum_matrices, has_equal_line_sums),
    (SUM_SYMMETRIC, sum_symmetric_matrices, is_sum_symmetric),
]


def draws(strategy, run):
    """The 100 examples that `@given` would try with one seed."""
    seen = []

    @seed(run)
    @settings(database=None, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    @given(strategy)
    def record(T):
        seen.append(T.tolist())

    record()
    return seen


def rates():
    """For each conjecture, say whether `counterexample` refutes it, and how often `@given` does."""
    found = []
    for conjectures, matrices, meets_hypothesis in KINDS:
        runs = [draws(matrices(ZZ), run) for run in range(RUNS)]
        for claim, witness in conjectures.items():
            rows = [[int(digit, 36) for digit in line] for line in witness.split()]
            assert meets_hypothesis(rows)
            assert not claim(rows)
            T = counterexample(lambda T, claim=claim: claim(T.tolist()), matrices(ZZ))
            found.append((T is not None, mean(not all(map(claim, run)) for run in runs)))
    return found


def catch_rate():
    found = rates()
    head("Conjectures", "`counterexample`", "100 examples of `@given`")
    tuned = [pair for k, pair in enumerate(found) if k % 3 != 2]
    for name, pairs in (("20 used in tuning", tuned), ("10 kept aside", found[2::3])):
        row(name, *(f"{mean(column):.0%}" for column in zip(*pairs)))
    head("A true claim over `ZZ`", "Time")
    for _, matrices, meets_hypothesis in KINDS:
        start = time.perf_counter()
        assert counterexample(meets_hypothesis, matrices(ZZ)) is None
        row(f"`{meets_hypothesis.__name__}`", seconds(time.perf_counter() - start))
