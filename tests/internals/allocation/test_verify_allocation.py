"""Each refusal of `verify` for a bounded allocation, and its distrust of private state.

The solutions are written by hand for f(x) = x on [0, 1], so the truth is known exactly.
"""

from functools import cache
from itertools import pairwise

import pytest
from sympy.abc import x

from ordgroups import QQ, RR, Allocation, Population, Segment, VerificationError, allocate
from ordgroups.allocation.duality_bounds import TiledPartition
from ordgroups.allocation.solve import BoundedSolution
from ordgroups.allocation.treatments import Treatments
from tests.allocation.forgeries import with_field

HAIR = QQ(1) / 2**40
QUARTER, HALF = QQ("1/4"), QQ("1/2")


def boxes(*ends):
    return [(0, ((QQ(low), QQ(high)),)) for low, high in pairwise(ends)]


# The optimum for potencies 0, 1, 2 and quantities 1/4, 1/4, 1/2. A level is proved only to lie
# within the boxes on both sides of its cut.
SCORE = QQ("27/32")
OPTIMUM = TiledPartition(
    shapes=[boxes(0, QUARTER), boxes(QUARTER, HALF), boxes(HALF, 1)],
    levels=[QUARTER, HALF],
    level_bounds=[(QUARTER, HALF), (HALF, QQ(1))],
    masses=[QQ("1/32"), QQ("3/32"), QQ("3/8")],
    low=SCORE,
    high=SCORE,
    bits=64,
    mass_step=HAIR,
    rtol=HAIR,
)


@cache
def backend_of(f=x, density=1):
    return Segment(f, (x, 0, 1), density=density)._backend


def claim(backend=None, quantities=(QUARTER, QUARTER, HALF), **changes):
    """Make the allocation that reports `OPTIMUM` with these changes."""
    backend, partition = backend or backend_of(), OPTIMUM._replace(**changes)
    treatments = Treatments(range(3), [0, 1, 2], [0, 1, 2], list(map(RR, quantities)))
    return Allocation(BoundedSolution(backend, treatments, backend, partition))


def claim_at_density_4x(rtol):
    """Claim the same parts, which measure 1/8, 3/8 and 3/2, for quantities off by 1/16 of all."""
    return claim(
        backend_of(density=4 * x),
        quantities=(QUARTER, QUARTER, QQ("3/2")),
        masses=[QQ(n) / 48 - HAIR / 2 for n in (1, 7, 56)],
        level_bounds=[(QQ(0), QQ(1))] * 2,
        low=QQ(0),
        high=QQ(4),
        rtol=rtol,
    )


@pytest.fixture(scope="module")
def right():
    a = claim()
    assert a.verify()
    return a


def test_solution_by_hand_has_the_score_of_the_exact_solver(right):
    exact = allocate(Segment(x, (x, 0, 1)), [0, 1, 2], [QUARTER, QUARTER, HALF])
    assert right.bounds == exact.bounds


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"low": SCORE + HAIR}, "The bounds .* from"),
        ({"high": SCORE - HAIR}, "The bounds .* from"),
        ({"levels": [HALF, HALF - HAIR]}, "order"),
        ({"level_bounds": [(QUARTER + HAIR, HALF), (HALF, QQ(1))]}, "bounds of a threshold"),
        ({"level_bounds": [(QUARTER, HALF), (HALF, 1 - HAIR)]}, "bounds of a threshold"),
        ({"masses": [*OPTIMUM.masses[:2], QQ("3/8") + HAIR]}, "masses"),
        ({"masses": [QQ("1/32") - 2 * HAIR, *OPTIMUM.masses[1:]]}, "masses"),
        ({"shapes": [boxes(0, QUARTER), boxes(0, QUARTER), boxes(HALF, 1)]}, "overlap"),
        ({"quantities": (QUARTER + HAIR, QUARTER - HAIR, HALF)}, "treatment 0 measures"),
    ],
)
def test_wrong_solution_is_refused(changes, cause):
    with pytest.raises(VerificationError, match=cause):
        claim(**changes).verify()


def test_mass_may_be_rounded_down_by_one_step():
    assert claim(masses=[mass - HAIR for mass in OPTIMUM.masses]).verify()


def test_thresholds_may_coincide():
    assert claim(levels=[HALF, HALF], high=QQ(1)).verify()


@pytest.mark.parametrize(
    ("name", "wrong"),
    [
        ("bounds", (SCORE, SCORE + 1)),
        ("score", SCORE + HAIR),
        ("is_exact", True),
        ("is_unique", True),
        ("measures", (QUARTER, HALF, QUARTER)),
        ("masses", (0, 0, HALF)),
        ("thresholds", (QUARTER, HALF + HAIR)),
        ("threshold_bounds", ((QUARTER, QUARTER), (HALF, HALF))),
        ("prices", (0, QUARTER, HALF)),
    ],
)
def test_field_that_is_not_that_of_the_solution_is_named(right, name, wrong):
    with pytest.raises(VerificationError, match=rf"\.{name}\b"):
        with_field(right, name, wrong).verify()


def test_feasible_parts_other_than_those_of_the_solution_are_refused(right):
    weak, middle, strong = right.parts
    with pytest.raises(VerificationError, match="proved for"):
        with_field(right, "parts", (middle, weak, strong)).verify()


def test_varying_density_may_miss_the_quantities_by_rtol_and_no_more():
    assert claim_at_density_4x(QQ("1/16") + HAIR).verify()
    with pytest.raises(VerificationError, match="rtol"):
        claim_at_density_4x(QQ("1/16") - HAIR).verify()


def test_varying_density_needs_a_part_for_each_treatment():
    a = claim_at_density_4x(HALF)
    with pytest.raises(VerificationError, match="parts.*each"):
        with_field(a, "parts", a.parts[:2]).verify()


def test_varying_density_needs_parts_that_leave_no_gap():
    shapes = [*OPTIMUM.shapes[:2], boxes(HALF + HAIR, 1)]
    with pytest.raises(VerificationError, match="cover"):
        claim(backend_of(density=4 * x), shapes=shapes).verify()


def test_every_piece_of_the_formula_must_be_covered():
    two_pieces = backend_of(abs(2 * x - 1), density=4 * x)  # The boxes cover only the first.
    with pytest.raises(VerificationError, match="cover"):
        claim(two_pieces).verify()


def test_box_too_wide_to_enclose_f_is_refused():
    peak = backend_of(1 / (100 * x**2 - 150 * x + 57))  # Its denominator is least at 3/4.
    with pytest.raises(VerificationError, match="enclosure"):
        claim(peak).verify()


def test_density_of_a_random_variable_must_have_total_one():
    backend = Segment(x, (x, 0, 1), density=2)._backend
    backend.is_probability = True
    with pytest.raises(VerificationError, match="random variable"):
        claim(backend, quantities=(HALF, HALF, 1)).verify()


def test_sorted_values_of_the_solver_are_not_trusted():
    members = Population([1.5, 2.5])
    members._backend.values._ascending[0] = 0.5
    with pytest.raises(VerificationError, match="masses"):
        allocate(members, [0, 1], [1, 1]).verify()


def test_proof_for_another_rival_is_refused():
    a = allocate([1, 2, 3], [0, 1], [1, 2])
    proof = a.prove(a.parts)
    proof._rival = [(2,), (0, 1)]
    with pytest.raises(VerificationError, match="two partitions"):
        proof.verify()
