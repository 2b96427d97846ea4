"""A lazy series, as a finite sum of terms c·ε^s·A in which each A is a shared atom.

An *atom* is a power series that sums cannot express. Its indices are never negative.

| Kind | Arguments | Value |
|---|---|---|
| `one` | | 1 |
| `sequence` | | Σ f(n)·εⁿ, where f is the parameter |
| `product` | x, y | x·y |
| `power` | w | w^q, where w starts with 1 and q is the parameter |
| `log` | w | log w, where w starts with 1 |
| `exp`, `cis` | u | exp u or exp iu, where u is infinitesimal |
| `cos`, `sin` | cis u | its real or imaginary part |
| `atan` | u², u | atan u, where u is infinitesimal |

Atoms that are built alike are one object. So sums cancel exactly and do not deepen, and the terms
of an atom are computed once. Nothing here decides a sign.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from typing import Any, TypeAlias, TypeVar
from weakref import WeakValueDictionary

from ordgroups._reals import Real, coefficients, to_scalar
from ordgroups._support.gmp import mpq

Index: TypeAlias = "int | mpq"
Number: TypeAlias = Any  # A coefficient: an `mpq`, or a `Real` that is not written as a rational.
Term: TypeAlias = tuple[Index, Number]
T = TypeVar("T")

RATIONAL, ALGEBRAIC, TRANSCENDENTAL = range(3)
_MOST_DISTRIBUTED = 2_000  # A product with more pairs of terms than this becomes an atom.


class SeriesAtom:
    """One atom, with the terms that are known so far. Make it with `atom`.

    Attributes:
        grid: A common denominator of its indices.
        terms: Its coefficients below `order`, by ascending index times `grid`.
        level: `RATIONAL` if it is made of products and whole powers alone, `ALGEBRAIC` if it has
            roots too, and otherwise `TRANSCENDENTAL`.
        has_rounded_terms: Whether it is a sequence that has given a float such as 1/3.
        depth: The length of the longest chain of atoms beneath it.
    """

    def __init__(self, kind: str, arguments: tuple[LazySum, ...], parameter: Any) -> None:
        self.kind, self.arguments, self.parameter = kind, arguments, parameter
        inner = [a for x in arguments for a in x.shifts]
        self.grid: int = math.lcm(*(x.grid for x in arguments))
        self.depth: int = 1 + max((a.depth for a in inner), default=0)
        own = RATIONAL if kind in ("one", "product", "power") else TRANSCENDENTAL
        self.is_root: bool = kind == "power" and parameter.denominator > 1
        self.level: int = max([ALGEBRAIC if self.is_root else own, *(a.level for a in inner)])
        self.terms: dict[int, Number] = {}
        self.order: Any = 0
        self.has_rounded_terms = False


_ATOMS: WeakValueDictionary[Hashable, SeriesAtom] = WeakValueDictionary()
ONE = SeriesAtom("one", (), None)
ONE.terms, ONE.order = {0: mpq(1)}, math.inf


def atom(kind: str, *arguments: LazySum, parameter: Any = None) -> LazySum:
    """Return the sum that consists of one atom, which is shared if it exists already."""
    if kind == "one":
        return constant(1)
    inputs = frozenset(arguments) if kind == "product" else arguments
    key = kind, inputs, id(parameter) if kind == "sequence" else parameter
    if (found := _ATOMS.get(key)) is None:
        found = _ATOMS[key] = SeriesAtom(kind, arguments, parameter)
    return single(found)


def single(a: SeriesAtom) -> LazySum:
    return LazySum({(a, 0): mpq(1)})


def constant(c: object, index: Index = 0) -> LazySum:
    """Return the one term c·ε^index."""
    return collected([((ONE, index), tidy(to_scalar(c)))])


def tidy(c: Number) -> Number:
    """Hold a number as an `mpq` if it is written as a rational."""
    return c if type(c) is mpq or isinstance(c := to_scalar(c), Real) else mpq(c)


def is_plain_zero(c: Number) -> bool:
    """Say whether a number is written as zero. That takes no sign, which could be slow."""
    return not (coefficients(c) if type(c) is Real else c)


def collected(terms: Iterable[tuple[tuple[SeriesAtom, Index], Number]]) -> LazySum:
    """Add up terms ((atom, shift), coefficient)."""
    total: dict[tuple[SeriesAtom, Index], Number] = {}
    for key, c in terms:
        total[key] = tidy(total[key] + c if key in total else c)
    return LazySum({key: c for key, c in total.items() if not is_plain_zero(c)})


class LazySum:
    """A series, as the coefficient of each pair (atom, shift). `==` compares only this form.

    Attributes:
        first_term: Its leading (index, coefficient), once that has been found.
        vanishes_below: An order below which it is known to have no term, or `None`.
    """

    def __init__(self, terms: dict[tuple[SeriesAtom, Index], Number]) -> None:
        self.terms = terms
        self.first_term: Term | None = None
        self.vanishes_below: Index | None = None

    @cached_property
    def shifts(self) -> dict[SeriesAtom, Index]:
        """The least shift of each atom."""
        least: dict[SeriesAtom, Index] = {}
        for a, s in self.terms:
            least[a] = min(s, least.get(a, s))
        return least

    @cached_property
    def grid(self) -> int:
        """A common denominator of the indices."""
        return math.lcm(*(math.lcm(a.grid, int(s.denominator)) for a, s in self.terms))

    @property
    def low(self) -> Index:
        """A lower bound of the indices."""
        return min(self.shifts.values(), default=0)

    @property
    def level(self) -> int:
        """The highest level of its atoms."""
        return max((a.level for a in self.shifts), default=RATIONAL)

    @property
    def is_finite(self) -> bool:
        """Whether it is written as a finite sum of powers."""
        return all(a is ONE for a in self.shifts)

    def __add__(self, other: LazySum) -> LazySum:
        total = self.terms.copy()
        for key, c in other.terms.items():
            if key in total and is_plain_zero(c := tidy(total[key] + c)):
                del total[key]
            else:
                total[key] = c
        return LazySum(total)

    def __neg__(self) -> LazySum:
        return LazySum({key: -c for key, c in self.terms.items()})

    def __sub__(self, other: LazySum) -> LazySum:
        return self + -other

    def scaled(self, c: Number, shift: Index = 0) -> LazySum:
        """Multiply by c·ε^shift."""
        return collected(((a, s + shift), x * c) for (a, s), x in self.terms.items())

    def __mul__(self, other: LazySum) -> LazySum:
        """Multiply out if one factor is a short finite sum, and otherwise make an atom."""
        pairs = len(self.terms) * len(other.terms)
        for finite, rest in ((self, other), (other, self)):
            if finite.is_finite and (pairs <= _MOST_DISTRIBUTED or len(finite.terms) == 1):
                return collected(
                    ((a, s + t), c * d)
                    for (_, s), c in finite.terms.items()
                    for (a, t), d in rest.terms.items()
                )
        factors, scale = [], mpq(1)
        for x in (self, other):
            if len(x.terms) == 1:  # Its coefficient stays outside, so that the atom is shared more.
                (((a, _), c),) = x.terms.items()
                factors.append(single(a))
                scale = scale * c
            else:
                factors.append(x.scaled(1, -x.low))
        return atom("product", *factors).scaled(scale, self.low + other.low)

    @cached_property
    def _form(self) -> frozenset[object]:
        return frozenset(
            (key, frozenset(coefficients(c).items()) if type(c) is Real else c)
            for key, c in self.terms.items()
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, LazySum) and self._form == other._form

    def __hash__(self) -> int:
        return hash(self._form)

    def __reduce__(self) -> tuple[object, ...]:
        """List the atoms from the inside out, so that a long chain needs no deep recursion."""
        number = {a: k for k, a in enumerate(atoms_of(self))}

        def plain(x: LazySum) -> list[tuple[int, Index, Number]]:
            return [(number[a], s, c) for (a, s), c in x.terms.items()]

        recipes = [(a.kind, list(map(plain, a.arguments)), a.parameter) for a in number]
        return _unpickle, (recipes, plain(self))


ZERO = LazySum({})


def _unpickle(recipes: list[Any], terms: list[Any]) -> LazySum:
    atoms: list[SeriesAtom] = []

    def built(plain: list[Any]) -> LazySum:
        return LazySum({(atoms[k], s): c for k, s, c in plain})

    for kind, arguments, parameter in recipes:
        atoms += atom(kind, *map(built, arguments), parameter=parameter).shifts
    return built(terms)


def atoms_of(x: LazySum, within: Callable[[SeriesAtom], bool] = lambda _: True) -> list[SeriesAtom]:
    """List the atoms in a sum and beneath those that pass `within`, from the inside out."""
    found, waiting = dict.fromkeys(x.shifts), list(x.shifts)
    while waiting:
        outer = waiting.pop()
        for argument in outer.arguments if within(outer) else ():
            fresh = [a for a in argument.shifts if a not in found]
            found.update(dict.fromkeys(fresh))
            waiting += fresh
    return sorted(found, key=lambda a: a.depth)


def evaluate(
    x: LazySum,
    of_sum: Callable[[LazySum, dict[SeriesAtom, T]], T],
    of_atom: Callable[[SeriesAtom, list[T]], T],
) -> T:
    """Give each atom a value from those of its arguments, from the inside out, and then x."""
    values: dict[SeriesAtom, T] = {}
    for a in atoms_of(x):
        values[a] = of_atom(a, [of_sum(y, values) for y in a.arguments])
    return of_sum(x, values)


def unit_power(x: LazySum, first: Term, q: mpq) -> LazySum:
    """Divide x by its first term, and raise what is left to the power q."""
    w = x.scaled(1 / first[1], -first[0])
    if len(w.terms) == 1:
        (a,) = w.shifts
        if a is ONE:
            return constant(1)
        if a.kind == "exp":
            return atom("exp", a.arguments[0].scaled(q))
        if a.kind == "power":
            w, q = a.arguments[0], q * a.parameter
    return w if q == 1 else atom("power", w, parameter=q)


def angle_of(a: SeriesAtom) -> LazySum:
    """Return the u of an atom cos u or sin u."""
    (cis,) = a.arguments[0].shifts
    return cis.arguments[0]
