from functools import cache

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Interval, Rational, Union, exp, pi, sin
from sympy.abc import x, y

from ordgroups import (
    RR,
    ZZ,
    Cells,
    InputError,
    Population,
    Rectangle,
    Segment,
    VerificationError,
    allocate,
)

SIXTHS = st.permutations([0, 0, 1, 1, 2, 2])
POTENCIES = [3, -1, 1]


@given(st.lists(st.integers(0, 5), min_size=6, max_size=6), SIXTHS)
def test_gains_lead_from_a_rivals_score_to_the_optimum(values, doses):
    a = allocate(values, POTENCIES, [2, 2, 2])
    rival = [[k for k in range(6) if doses[k] == t] for t in range(3)]
    proof = a.prove(rival)
    assert sum(proof.gains) == a.score - sum(POTENCIES[t] * f for t, f in zip(doses, values))
    assert min(proof.gains) >= 0 and len(proof.gains) == len(proof.circuits)
    assert proof.overlap.tolist() == [[len({*A} & {*B}) for B in a.parts] for A in rival]
    assert proof.overlap.group == ZZ and proof.verify()


@cache
def on_segment(f, end):
    F = sympy.integrate(f, x)
    masses = [F.subs(x, end * (k + 1) / 6) - F.subs(x, end * k / 6) for k in range(6)]
    return allocate(Segment(f, (x, 0, end)), POTENCIES, [end / 3] * 3), masses


@pytest.mark.parametrize(("f", "end"), [(x * (1 - x), Rational(1)), (sin(x), pi), (exp(x), pi)])
@given(doses=SIXTHS)
def test_gains_on_a_segment(f, end, doses):
    a, masses = on_segment(f, end)
    sixths = [Interval(end * k / 6, end * (k + 1) / 6) for k in range(6)]
    proof = a.prove([Union(*(s for s, t in zip(sixths, doses) if t == u)) for u in range(3)])
    assert sum(proof.gains) == a.score - sum(POTENCIES[t] * m for t, m in zip(doses, masses))
    assert min(proof.gains) >= 0 and proof.overlap.group == RR and proof.verify()


@given(doses=SIXTHS)
def test_no_rival_passes_the_upper_bound(doses):
    a, masses = on_segment(sin(7 * x) + x + 1, Rational(2))
    assert sum(POTENCIES[t] * m for t, m in zip(doses, masses)) <= a.bounds[1]


@pytest.mark.parametrize("space", [Population([1, 5], counts=[3, 3]), Cells([1, 5], areas=3)])
def test_classes_are_laid_over_each_other(space):
    a = allocate(space, {"weak": 0, "strong": 1}, {"weak": 2, "strong": 4})
    proof = a.prove({"strong": {0: 3, 1: 1}, "weak": {1: 2}})
    assert proof.overlap.tolist() == [[0, 2], [2, 2]]
    assert sorted(proof.gains) == [0, 8] and proof.verify()
    assert a.prove(a.parts).overlap.tolist() == [[2, 0], [0, 4]]
    with pytest.raises(InputError, match="overlap"):
        a.prove([{0: 2}, {0: 2, 1: 2}])
    with pytest.raises(InputError, match="from 0 to 3"):
        a.prove([{0: 2}, {1: 4}])


def test_gains_on_a_linear_field():
    mine, theirs = (allocate(Rectangle(f, (x, 0, 1), (y, 0, 1)), [0, 1], [0.5] * 2) for f in (x, y))
    proof = mine.prove(theirs.parts)
    assert sum(proof.gains) == Rational(1, 8) and proof.verify()


def test_unevaluated_sets_are_read():
    a = allocate(Segment(x, (x, 0, 3)), [0, 1], [2, 1])
    middle = sympy.Intersection(Interval(1, 3), Interval(0, 2), evaluate=False)
    rest = sympy.Complement(Interval(0, 3), middle | sympy.FiniteSet(3), evaluate=False)
    assert sum(a.prove([rest, middle]).gains) == 1


@pytest.mark.parametrize(
    ("rival", "cause"),
    [
        ([(0, 1), (2,)], "treatment 0 measures 2, and its quantity is 1"),
        ([(0,), (0, 1)], "0 and 1 overlap"),
        ([(0,), (1, 1)], "twice"),
        ([(0,), (1, 7)], "treatment 1.*no member 7"),
        ([0, 1], "no part"),
        ([(0,)], "1 part"),
        ({0: (0,), 2: (1, 2)}, "treatment 1"),
    ],
)
def test_infeasible_rival_is_refused(rival, cause):
    with pytest.raises(InputError, match=cause):
        allocate([1, 2, 3], [0, 1], [1, 2]).prove(rival)


@pytest.mark.parametrize(
    ("part", "cause"),
    [(Interval(2, 3), "outside"), (Interval(0.5, 1.5), "overlap"), ((1, 2), "sympy")],
)
def test_infeasible_rival_on_a_segment_is_refused(part, cause):
    with pytest.raises(InputError, match=cause):
        allocate(Segment(x, (x, 0, 2)), [0, 1], [1, 1]).prove([Interval(0, 1), part])


def test_bounded_allocation_says_what_is_still_proved():
    a, _ = on_segment(sin(7 * x) + x + 1, Rational(2))
    with pytest.raises(InputError, match="no feasible rival scores above"):
        a.prove(a.parts)


@pytest.mark.parametrize(
    ("field", "value"), [("_gains", (3, 0)), ("_gains", (2,)), ("_rival", [(1,), (0, 2)])]
)
def test_verify_rejects_a_tampered_proof(field, value):
    proof = allocate([1, 2, 3], [0, 1], [1, 2]).prove([(2,), (0, 1)])
    setattr(proof, field, value)
    with pytest.raises(VerificationError):
        proof.verify()
