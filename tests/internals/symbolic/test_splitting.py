"""The solver for inequalities in maxima, against brute force and a checker of its proofs."""

import random
from itertools import combinations, pairwise, product, zip_longest

import pytest

from ordgroups._linear.inequalities import Inequality
from ordgroups.symbolic.execution_tree import Definition, Lemmas, Split
from ordgroups.symbolic.solver.splitting import solve
from ordgroups.symbolic.solver.unknowns import FeasiblePoint


class Form(tuple):
    def __add__(self, other):
        return Form(x + y for x, y in zip_longest(self, other or (), fillvalue=0))

    __radd__ = __add__

    def __rmul__(self, k):
        return Form(k * x for x in self)

    def __neg__(self):
        return -1 * self

    def __sub__(self, other):
        return self + -other


class System:
    """Symbols, the maxima defined from them, and a count of the cases that solving takes."""

    def __init__(self, n):
        self.n, self.definitions, self.cases = n, [], 1
        self.symbols = [Form([0] * i + [1]) for i in range(n)]

    def max(self, *pieces):
        unknown = self.n + len(self.definitions)
        self.definitions.append(Definition(unknown, tuple(map(tuple, pieces))))
        return Form([0] * unknown + [1])

    def min(self, *pieces):
        return -self.max(*(-piece for piece in pieces))

    def abs(self, x):
        return self.max(x, -x)

    def norm(self, xs, ys):
        return sum(self.abs(x - y) for x, y in zip(xs, ys))

    def count_case(self):
        self.cases += 1
        assert self.cases < 3000

    def solve(self, inequalities):
        """Solve, and check the solution or the refutation."""
        outcome = solve(self.n, self.definitions, inequalities, self.count_case)
        if isinstance(outcome, FeasiblePoint):
            assert outcome.point == self.extend(outcome.point[: self.n])
            assert all(dot(form, outcome.point) >= strict for form, strict in inequalities)
        else:
            defining = [gap(m, f) for m, pieces in self.definitions for f in pieces]
            self.check(outcome, {fact(*i) for i in inequalities} | {fact(f) for f in defining})
        return outcome

    def extend(self, point):
        for _, pieces in self.definitions:
            point = (*point, max(dot(piece, point) for piece in pieces))
        return point

    def check(self, refutation, facts):
        if isinstance(refutation, Split):
            assert refutation.definition in self.definitions
            m, pieces = refutation.definition
            for piece, branch in zip(pieces, refutation.branches, strict=True):
                self.check(branch, facts | {fact(-gap(m, piece))})
                facts = facts | {fact(gap(m, piece), True)}
        elif isinstance(refutation, Lemmas):
            for (form, strict), proof in refutation.lemmas:
                self.check(proof, facts | {fact(-Form(form), not strict)})
            self.check(refutation.conclusion, facts | {fact(*i) for i, _ in refutation.lemmas})
        else:
            assert all(k > 0 and fact(*used) in facts for k, used in refutation)
            assert not any(sum((k * Form(used.form) for k, used in refutation), Form()))
            assert any(used.strict for _, used in refutation)


def dot(form, point):
    return sum(c * x for c, x in zip(form, point))


def gap(m, piece):
    return Form([0] * m + [1]) - Form(piece)


def fact(form, strict=False):
    return tuple((i, c) for i, c in enumerate(form) if c), strict


def positive(form):
    return Inequality(tuple(form), True)


def random_system(rng):
    s = System(rng.randint(1, 3))
    atoms = list(s.symbols)

    def form(size):
        return sum(rng.choice([-2, -1, -1, 0, 1, 1, 2]) * rng.choice(atoms) for _ in range(size))

    for _ in range(rng.randint(0, 8)):
        atoms.append(s.max(*(form(rng.randint(1, 2)) for _ in range(rng.randint(1, 3)))))
    forms = [form(rng.randint(1, 4)) for _ in range(rng.randint(1, 3))]
    forms.append(sum(rng.choice([-2, 1, 1]) * atom for atom in atoms))
    return s, [Inequality(tuple(f), rng.random() < 0.6) for f in forms]


def test_no_refuted_system_has_a_small_solution():
    rng, refuted = random.Random(0), 0
    for _ in range(200):
        s, inequalities = random_system(rng)
        if not isinstance(s.solve(inequalities), FeasiblePoint):
            refuted += 1
            for point in map(s.extend, product(range(-2, 3), repeat=s.n)):
                assert not all(dot(form, point) >= strict for form, strict in inequalities)
    assert 50 < refuted < 150


# Each returns a system in which the last form is never positive where the others are nonnegative.


def triangle(n):
    s = System(n)
    return s, s.abs(sum(s.symbols)) - sum(map(s.abs, s.symbols))


def max_of_sums(n):
    s = System(2 * n)
    a, b = s.symbols[:n], s.symbols[n:]
    return s, s.max(*map(Form.__add__, a, b)) - s.max(*a) - s.max(*b)


def taxicab_triangle(n):
    s = System(3 * n)
    a, b, c = (s.symbols[k::3] for k in range(3))
    return s, s.norm(a, c) - s.norm(a, b) - s.norm(b, c)


def reverse_taxicab_triangle(n):
    s = System(3 * n)
    a, b, c = (s.symbols[k::3] for k in range(3))
    return s, s.abs(s.norm(a, b) - s.norm(a, c)) - s.norm(b, c)


def moved_centre(n):
    s = System(n + 2)
    x, y, *a = s.symbols
    return s, s.norm(a, [x] * n) - s.norm(a, [y] * n) - n * s.abs(x - y)


def variation_of_absolute_values(n):
    s = System(n + 1)
    a, sizes = s.symbols, list(map(s.abs, s.symbols))
    return s, s.norm(sizes, sizes[1:]) - s.norm(a, a[1:])


def errors_add_up(n):
    s = System(2 * n + 1)
    e, a, b = s.symbols[0], s.symbols[1::2], s.symbols[2::2]
    close = [e - s.abs(x - y) for x, y in zip(a, b)]
    return s, *close, sum(map(s.abs, a)) - sum(map(s.abs, b)) - n * e


def max_plus_min(n):
    s = System(n + 1)
    return s, sum(s.max(x, y) + s.min(x, y) - x - y for x, y in pairwise(s.symbols))


def distributive_law(n):
    s = System(n + 1)
    a, *b = s.symbols
    return s, s.min(*(s.max(a, x) for x in b)) - s.max(a, s.min(*b))


def nested_maximum(n):
    s = System(n)
    nested = s.symbols[0]
    for x in s.symbols[1:]:
        nested = s.max(nested, x)
    return s, nested - s.max(*s.symbols)


def points_on_a_line(n):
    s = System(2)
    a, b = s.symbols
    near = sum(s.abs(a - k * b) for k in range(1, n))
    return s, 2 * near - (n - 1) * s.abs(a) - (n - 1) * s.abs(a - n * b)


def distances_in_pairs(n):
    s = System(n)
    distances = sum(s.abs(x - y) for x, y in combinations(s.symbols, 2))
    return s, distances - (n - 1) * sum(map(s.abs, s.symbols))


FAMILIES = [
    triangle,
    max_of_sums,
    taxicab_triangle,
    reverse_taxicab_triangle,
    moved_centre,
    variation_of_absolute_values,
    errors_add_up,
    max_plus_min,
    distributive_law,
    nested_maximum,
    points_on_a_line,
    distances_in_pairs,
]


def negation_of_claim(family, n):
    s, *premises, excess = family(n)
    return s, [*(Inequality(tuple(form), False) for form in premises), positive(excess)]


@pytest.mark.parametrize("family", FAMILIES)
def test_ten_terms_take_far_fewer_cases_than_they_have_signs(family):
    s, inequalities = negation_of_claim(family, 10)
    assert not isinstance(s.solve(inequalities), FeasiblePoint)
    assert s.cases <= 120


def test_the_search_ends_even_if_every_maximum_calls_for_lemmas(monkeypatch):
    monkeypatch.setattr("ordgroups.symbolic.solver.lemmas._MANY_GAINS", 1)
    monkeypatch.setattr("ordgroups.symbolic.solver.splitting._CASES_WITHOUT_LEMMAS", 0)
    rng = random.Random(1)
    systems = [random_system(rng) for _ in range(60)]
    assert any(isinstance(s.solve(inequalities), Lemmas) for s, inequalities in systems)


def test_one_false_term_in_a_long_sum_is_found():
    s, excess = taxicab_triangle(10)
    assert isinstance(s.solve([positive(excess + s.abs(s.symbols[0]))]), FeasiblePoint)


def test_a_maximum_that_is_only_bounded_above_is_not_split():
    s = System(5)
    assert not isinstance(s.solve([positive(sum(x - s.abs(x) for x in s.symbols))]), Split)


def test_a_split_that_the_refutation_does_not_use_is_dropped():
    s = System(3)
    a, b, c = s.symbols
    excess = s.abs(a + b) - s.abs(a) - s.abs(b)
    outcome = s.solve([positive(excess), positive(s.abs(c))])
    assert outcome.definition == s.definitions[0]


def test_ties_between_ordered_symbols_make_no_cases():
    s = System(6)
    in_order = [Inequality(tuple(y - x), False) for x, y in pairwise(s.symbols)]
    excess = sum(s.abs(x - y) - (y - x) for x, y in combinations(s.symbols, 2))
    assert not isinstance(s.solve([*in_order, positive(excess)]), FeasiblePoint)
    assert s.cases == 1


def test_the_caller_can_stop_the_search():
    s = System(3)
    a, b, c = s.symbols
    excess = s.abs(a + b) + s.abs(b + c) + s.abs(c + a) - s.abs(a + b + c)
    excess -= sum(map(s.abs, s.symbols))
    with pytest.raises(ZeroDivisionError):
        solve(3, s.definitions, [positive(excess)], lambda: 1 / 0)
