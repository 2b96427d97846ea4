"""A normal form for real numbers, in which the identities of the elementary functions cancel.

Every step replaces a number by an equal one, so a form that cancels is a proof of zero. The form is
not canonical: a number whose form does not cancel may be zero all the same.

- Sines and cosines become powers of exp(iθ), by Euler's formula. These are the `cis` atoms.
- Integers under radicals and logarithms are factored over a coprime base.
- Arguments of functions that are proved equal are given the same form.
- Logarithms and angles are written in terms of earlier ones, the *generators*, where they depend
  on them linearly over Q. PSLQ guesses such a relation, and it is used only once it is proved.

What is left is a polynomial in atoms with no known relation, whose coefficients are algebraic
numbers. It is zero if all those coefficients are, and `algebraic.py` tests them.
"""

from __future__ import annotations

from collections.abc import Callable
from math import lcm
from typing import NamedTuple

import gmpy2

from ordgroups._reals import algebraic, identities, sums
from ordgroups._reals.algebraic import IMAGINARY_UNIT, is_algebraic
from ordgroups._reals.atoms import (
    BRACKETS,
    CIS_PI,
    EMPTY_MONOMIAL,
    MAX_RECURSION_DEPTH,
    Atom,
    FormalSum,
    Monomial,
    Power,
    all_powers,
    as_atom,
    atom,
    atoms_innermost_first,
    depth,
    split_monomial,
)
from ordgroups._reals.enclosures import (
    MAX_RELATION_LENGTH,
    enclosed_sign,
    guess_combination,
    nearby_rational,
    try_enclose,
)
from ordgroups._reals.identities import PI_SUM
from ordgroups._reals.sums import HALF, ONE_SUM, add, from_atom, multiply, power, scale, subtract
from ordgroups._support.gmp import mpq

_MAX_ELIMINATIONS = 4  # Radicals of transcendental numbers that one zero test may remove.
_FEW_DENOMINATORS = 3  # With more, a sum is first tried in parts, before they are all cleared.
_MAX_GAMMA_SHIFT = 32  # Steps of the recurrence Γ(x + 1) = x·Γ(x).
_BITS = 256  # The precision of the enclosures that guide the rewriting.


class _Generator(NamedTuple):
    """A logarithm or an angle, in terms of which later ones are written."""

    value: FormalSum
    # From a rational q to exp(q·value) for a logarithm, or to exp(i·q·value) for an angle.
    exponential: Callable[[mpq], FormalSum]


class Normalizer:
    """Puts sums into normal form, and tests such forms for zero.

    It remembers its generators, so all the forms that one instance returns use the same atoms.

    Args:
        x: A sum that contains all the atoms that are to be rewritten.
        budget: The precision budget, in bits.
        search: Whether to look for hidden relations among logarithms and angles, by PSLQ.
    """

    def __init__(self, x: FormalSum, budget: int, search: bool) -> None:
        self._budget = budget
        self._search = search
        self._coprime_base = _CoprimeBase(x)
        self._normal_powers: dict[tuple[Atom, mpq], FormalSum] = {}
        self._normal_arguments: dict[Atom, FormalSum] = {}
        self._earlier_arguments: list[FormalSum] = []
        self._logarithms: list[_Generator] = []
        self._angles = [_Generator(PI_SUM, lambda q: sums.product_of_powers({CIS_PI: q}))]
        self._is_deep = depth(x) > MAX_RECURSION_DEPTH // 2
        if self._is_deep:  # Fill the caches from the inside out, so that nothing recurses far.
            for a in atoms_innermost_first(x):
                self._normal_argument(a)

    def normalize(self, x: FormalSum) -> FormalSum:
        """Return the normal form of x, which has the same value."""
        terms = (
            (c, sums.product(self._normal_power(*factor) for factor in m.factors))
            for m, c in x.items()
        )
        return self._drop_zero_coefficients(sums.linear_combination(terms))

    def vanishes(self, x: FormalSum, eliminations: int = _MAX_ELIMINATIONS) -> bool:
        """Try to prove that a sum in normal form is zero. False means that no proof was found.

        Denominators are cleared, and up to `eliminations` radicals of transcendental numbers are
        removed. Neither step changes whether the number is zero.
        """
        if enclosed_sign(x, _BITS):
            return False
        denominators = {a for m in x for a, e in m.factors if a.kind == "base" and e < 0}
        has_many = len(denominators) > _FEW_DENOMINATORS
        if has_many and algebraic.cancels_by_components(x, self._budget, self.vanishes):
            return True
        x = self._drop_zero_coefficients(_clear_denominators(x))
        if not x or not eliminations:
            return not x
        simpler = algebraic.eliminate_outer_radical(x, lambda a: not is_algebraic(a))
        return simpler is not None and self.vanishes(simpler, eliminations - 1)

    def _drop_zero_coefficients(self, x: FormalSum) -> FormalSum:
        """Collect x by its transcendental factors, and drop those whose coefficient is proved 0."""
        groups: dict[Monomial, dict[Monomial, Monomial]] = {}
        for m in x:
            algebraic_factor, other_factor = split_monomial(m, is_algebraic)
            groups.setdefault(other_factor, {})[algebraic_factor] = m
        kept: FormalSum = {}
        for group in groups.values():
            coefficient = {algebraic_factor: x[m] for algebraic_factor, m in group.items()}
            if not algebraic.proves_zero(coefficient, self._budget):
                kept.update((m, x[m]) for m in group.values())
        return kept

    def _normal_power(self, a: Atom, exponent: mpq) -> FormalSum:
        """Return the normal form of one power of an atom, computing it once."""
        if (a, exponent) not in self._normal_powers:
            self._normal_powers[a, exponent] = self._compute_normal_power(a, exponent)
        return self._normal_powers[a, exponent]

    def _compute_normal_power(self, a: Atom, exponent: mpq) -> FormalSum:
        if a.kind == "integer":
            factors = self._coprime_base.factor(a.argument)
            return sums.product_of_powers({atom("integer", b): k * exponent for b, k in factors})
        if not a.inner:
            return from_atom(a, exponent)
        if a.kind in BRACKETS:
            return power(self._normal_argument(a), exponent)
        if a.kind == "exp":
            return self._exponentiate(self._logarithms, self._normal_argument(a), exponent)
        if exponent != 1:
            return power(self._normal_power(a, mpq(1)), exponent)
        x = self._normal_argument(a)
        rewrite: Callable[[FormalSum], FormalSum] | None = getattr(self, f"_rewrite_{a.kind}", None)
        return rewrite(x) if rewrite else from_atom(atom(a.kind, x, a.parameter))

    def _normal_argument(self, a: Atom) -> FormalSum:
        """Return the normal form of an atom's argument, computing it once.

        If it is proved equal to a rational, or to ± an earlier argument, it takes that form. Then
        a function has one atom for equal arguments. In a deep number this search is skipped.
        """
        if a not in self._normal_arguments:
            x = self.normalize(a.inner)
            sums.charge_work(8 + (0 if self._is_deep else 2 * len(self._earlier_arguments)))
            if sums.as_rational(x) is None and not self._is_deep:
                guess = nearby_rational(x, 32, 4 * _BITS)
                candidates = [] if guess is None else [sums.constant(guess)]
                candidates += [scale(y, sign) for y in self._earlier_arguments for sign in (1, -1)]
                x = next((y for y in candidates if self.vanishes(subtract(x, y))), x)
                self._earlier_arguments.append(x)
            self._normal_arguments[a] = x
        return self._normal_arguments[a]

    def _exponentiate(self, generators: list[_Generator], z: FormalSum, q: mpq) -> FormalSum:
        """Return exp(q·z) if `generators` are the logarithms, or exp(i·q·z) if they are the angles.

        The result is a product of exponentials of generators. If z is not proved to be a rational
        combination of them, it gives a new generator.
        """
        # A sum is taken term by term, unless `cis` atoms make its single terms complex.
        if len(z) > 1 and not any(a.kind == "cis" for m in z for a, _ in m.factors):
            return sums.product(
                self._exponentiate(generators, {m: mpq(1)}, c * q) for m, c in z.items()
            )
        if not z:
            return ONE_SUM
        for generator in generators:
            if (ratio := sums.rational_ratio(z, generator.value)) is not None:
                return generator.exponential(ratio * q)
        relation = self._guess_relation(z, generators)
        if relation and self.vanishes(subtract(z, _value_of(relation))):
            return sums.product(g.exponential(c * q) for c, g in relation)
        content = sums.content(z)
        new = atom("cis" if generators is self._angles else "exp", scale(z, 1 / content))
        generators.append(_Generator(new.inner, lambda e: from_atom(new, e)))
        return from_atom(new, content * q)

    def _express_or_add(self, generators: list[_Generator], new: _Generator) -> FormalSum:
        """Write a logarithm or an angle in terms of the generators, or else add it to them."""
        if any(generator.value == new.value for generator in generators):
            return new.value
        relation = self._guess_relation(new.value, generators)
        if relation and self._proves_relation(new, relation):
            return _value_of(relation)
        generators.append(new)
        return new.value

    def _proves_relation(self, new: _Generator, relation: list[tuple[mpq, _Generator]]) -> bool:
        """Try to prove new = Σ c·g, by comparing the exponentials of the two sides.

        Both sides are first multiplied by the common denominator n of the coefficients. Equal
        exponentials then show that they differ by a multiple of 2π. An enclosure of the difference
        within (−1, 1) shows that the multiple is zero.
        """
        n = mpq(lcm(*(int(c.denominator) for c, _ in relation)))
        gap = try_enclose(scale(subtract(new.value, _value_of(relation)), n), _BITS)
        # Negative terms change sides, so that no exponential is inverted.
        left = sums.product(
            [new.exponential(n), *(g.exponential(-c * n) for c, g in relation if c < 0)]
        )
        right = sums.product(g.exponential(c * n) for c, g in relation if c > 0)
        is_small = gap is not None and gap[0] > -1 and gap[1] < 1
        return is_small and self.vanishes(subtract(left, right))

    def _guess_relation(
        self, z: FormalSum, generators: list[_Generator]
    ) -> list[tuple[mpq, _Generator]]:
        """Guess pairs (c, g) with z = Σ c·g. The list is empty if there is no guess."""
        values = [g.value for g in generators]
        # Logarithms of integers are over a coprime base already, so they have no relation.
        if not self._search or all(map(_is_logarithm_of_integer, [z, *values])):
            return []
        sums.charge_work(50 * min(len(values), MAX_RELATION_LENGTH) ** 2)
        return [(c, g) for c, g in zip(guess_combination(z, values) or [], generators) if c]

    # `_compute_normal_power` finds each method below by the kind of an atom. The method takes an
    # argument in normal form, and returns the normal form of that function's value. The special
    # functions have no such method, since none of their identities is used.

    def _rewrite_log(self, x: FormalSum) -> FormalSum:
        """Split the logarithm of a product into a sum, and relate each part to the generators."""
        terms = []
        for m, c in identities.log(x).items():
            a = as_atom({m: mpq(1)})
            if a is None or a.kind != "log":
                terms.append((c, {m: mpq(1)}))
                continue
            n = sums.as_rational(a.inner)
            factors = self._coprime_base.factor(int(n)) if n else []
            powers = [(sums.constant(b), k) for b, k in factors] or [(a.inner, 1)]
            terms += [(c * k, self._express_logarithm(y)) for y, k in powers]
        return sums.linear_combination(terms)

    def _express_logarithm(self, x: FormalSum) -> FormalSum:
        new = _Generator(from_atom(atom("log", x)), lambda q: power(x, q))
        return self._express_or_add(self._logarithms, new)

    def _rewrite_cos(self, x: FormalSum) -> FormalSum:
        """Use cos x = (exp(ix) + exp(−ix))/2."""
        forward, backward = (self._exponentiate(self._angles, x, mpq(q)) for q in (1, -1))
        return scale(add(forward, backward), HALF)

    def _rewrite_sin(self, x: FormalSum) -> FormalSum:
        """Use sin x = i·(exp(−ix) − exp(ix))/2."""
        forward, backward = (self._exponentiate(self._angles, x, mpq(q)) for q in (1, -1))
        return multiply(scale(subtract(backward, forward), HALF), IMAGINARY_UNIT)

    def _rewrite_atan(self, x: FormalSum) -> FormalSum:
        """Treat atan x as an angle, with exp(±i·atan x) = (1 ± i·x)/√(1 + x²)."""
        if sums.as_rational(x) in (0, 1, -1):
            return identities.atan(x)
        if sums.has_negative_lead(x):
            return scale(self._rewrite_atan(scale(x, -1)), -1)
        angle = from_atom(atom("atan", x))

        def exponential(q: mpq) -> FormalSum:
            if q.denominator > 1:
                return from_atom(atom("cis", angle), q)
            direction = add(ONE_SUM, multiply(scale(x, 1 if q > 0 else -1), IMAGINARY_UNIT))
            return multiply(
                power(direction, abs(q)), power(add(ONE_SUM, multiply(x, x)), -abs(q) / 2)
            )

        return self._express_or_add(self._angles, _Generator(angle, exponential))

    def _rewrite_asin(self, x: FormalSum) -> FormalSum:
        """Use asin x = atan(x/√(1 − x²)), if an enclosure shows that |x| < 1."""
        cosine_squared = subtract(ONE_SUM, multiply(x, x))
        if enclosed_sign(cosine_squared, 16 * _BITS) <= 0:
            return identities.asin(x)
        return self._rewrite_atan(multiply(x, power(cosine_squared, -HALF)))

    def _rewrite_abs(self, x: FormalSum) -> FormalSum:
        """Use |x| = ±x, if an enclosure shows the sign."""
        sign = enclosed_sign(x, 16 * _BITS)
        return scale(x, sign) if sign or not x else from_atom(atom("abs", x))

    def _rewrite_erf(self, x: FormalSum) -> FormalSum:
        return identities.erf(x)

    def _rewrite_erfc(self, x: FormalSum) -> FormalSum:
        return subtract(ONE_SUM, identities.erf(x))

    def _rewrite_gamma(self, x: FormalSum) -> FormalSum:
        """Use the reflection formula and the recurrence of the gamma function.

        Γ(x)·Γ(1 − x) = π/sin(πx) is applied to just one of x and 1 − x, so that both come to the
        same atom. Γ(x + 1) = x·Γ(x) moves the constant term of x into [0, 1).
        """
        q = sums.as_rational(x)
        if sums.has_negative_lead(x) if q is None else HALF < q < 1:
            angle = multiply(PI_SUM, x)
            if enclosed_sign(identities.sin(angle), _BITS):
                sine = self._rewrite_sin(angle)
                divisor = multiply(sine, self._rewrite_gamma(subtract(ONE_SUM, x)))
                return multiply(PI_SUM, power(divisor, mpq(-1)))
        shift = int(x.get(EMPTY_MONOMIAL, mpq(0)) // 1)
        start = subtract(x, sums.constant(shift))
        # `functions.gamma` shifts a rational itself. An enclosure shows that `start` is no pole.
        value = identities.gamma(start) if q is None else None
        if value is None or abs(shift) > _MAX_GAMMA_SHIFT or not try_enclose(value, _BITS):
            return identities.gamma(x)
        steps = (add(start, sums.constant(k)) for k in range(min(shift, 0), max(shift, 0)))
        return multiply(value, power(sums.product(steps), mpq(1 if shift > 0 else -1)))


def _value_of(relation: list[tuple[mpq, _Generator]]) -> FormalSum:
    """Add up Σ c·g over the pairs (c, g)."""
    return sums.linear_combination((c, g.value) for c, g in relation)


def _is_logarithm_of_integer(x: FormalSum) -> bool:
    a = as_atom(x)
    return a is not None and a.kind == "log" and sums.as_rational(a.inner) is not None


def _clear_denominators(x: FormalSum) -> FormalSum:
    """Multiply x by its transcendental denominators, outermost first. None of them is zero."""
    while denominators := [
        Power(a, e)
        for m in x
        for a, e in m.factors
        if a.kind == "base" and e < 0 and not is_algebraic(a)
    ]:
        sums.charge_work(len(denominators))
        base, exponent = max(denominators, key=lambda p: (p.atom.sort_key, -p.exponent))
        x = multiply(x, from_atom(base, -exponent))
    return x


class _CoprimeBase:
    """Pairwise coprime integers over which the large integers under x's radicals and logs factor.

    Over the primes, radicals and logarithms of integers have a unique form: √6 = √2·√3, and
    log 6 = log 2 + log 3. Large integers are too hard to factor. But pairwise coprime integers that
    are not perfect powers serve as well, and factor refinement finds them by gcds alone. The small
    primes are not listed, since `sums.factor_rational` finds those.
    """

    def __init__(self, x: FormalSum) -> None:
        numbers: set[int] = set()
        for a, _ in all_powers(x):
            if a.kind == "integer":
                numbers.add(a.argument)
            elif a.kind == "log" and (q := sums.as_rational(a.inner)):
                numbers.add(int(q))
        coprime = _refine(sorted(n for n in numbers if n >= sums.SMALL_PRIME_LIMIT))
        # These have no small factor, so `factor_rational` only writes each as a power r^k. Keep r.
        self._base = sorted(sums.factor_rational(mpq(b))[0][0] for b in coprime)

    def factor(self, n: int) -> list[tuple[int, int]]:
        """Factor n into pairs (integer, exponent): over the base, and then as far as is cheap."""
        found = []
        for b in self._base:
            n, multiplicity = gmpy2.remove(n, b)
            if multiplicity:
                found.append((b, multiplicity))
        return found + sums.factor_rational(mpq(n))


def _refine(numbers: list[int]) -> list[int]:
    """Split any two numbers by their common divisor, until all are pairwise coprime."""
    pending = list(numbers)
    coprime: list[int] = []
    while pending:
        n = pending.pop()
        other = next((b for b in coprime if gmpy2.gcd(b, n) > 1), None)
        if other is not None:
            coprime.remove(other)
            common = int(gmpy2.gcd(other, n))
            pending += [common, other // common, n // common]
        elif n > 1:
            coprime.append(n)
    return coprime
