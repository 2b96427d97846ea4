"""How a real number is stored: a formal sum of monomials, which are products of powers of atoms.

A `FormalSum` maps each monomial to its nonzero rational coefficient. A sum is never changed once
it is shared. Atoms and monomials are interned: `atom` and `monomial` return the same object for
the same form, so both compare and hash by identity, which is fast.

The kinds of atom are these, where x is a formal sum.

| Kind | Argument | Value |
|---|---|---|
| `integer` | an int n > 1 | n. Its exponent lies strictly between 0 and 1, so it is a radical |
| `pi` | none | π |
| `root_of` | an `IsolatedRoot` | that real root of a polynomial |
| `base` | x | x, as the base of a negative power, or of a fractional one, and then x > 0 |
| `unexpanded` | x | x, kept in brackets because multiplying it out would be too large |
| `exp`, `sin`, `zeta`, … | x | that basic function at x, which is known to lie in its domain |
| `EulerGamma`, `Catalan` | none | that constant |
| `cis` | x | its power q means exp(i·q·x). It is complex, and occurs only inside proofs |

An `integer` is a small prime, or a large number that is not a perfect power: see
`sums.factor_rational`. `function_table.py` lists the basic functions.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from operator import attrgetter
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from ordgroups._reals.function_table import BASIC_FUNCTIONS
from ordgroups._reals.intervals import Interval
from ordgroups._support.gmp import mpq

# Atoms of equal depth sort, and so print, in this order.
_KINDS = ("integer", "pi", "root_of", "base", "unexpanded", *BASIC_FUNCTIONS, "cis")
BRACKETS = ("base", "unexpanded")  # The kinds of atom whose value is their argument.
# Recursive functions do not enter an atom that is nested deeper, so that the stack holds out.
MAX_RECURSION_DEPTH = 48
_NO_PARAMETER = mpq(0)

# The tables for interning. An entry lasts only while something else refers to it.
_atoms: WeakValueDictionary[object, Atom] = WeakValueDictionary()
_monomials: WeakValueDictionary[object, Monomial] = WeakValueDictionary()
_interning = threading.RLock()


class IsolatedRoot(NamedTuple):
    """The only root that an integer polynomial has between `low` and `high`."""

    coefficients: tuple[int, ...]  # From the highest power down.
    low: mpq
    high: mpq
    position: int  # Among the real roots in ascending order, from 0, as in sympy's `CRootOf`.


class Atom:
    """A number that arithmetic does not take apart. Make one with `atom`.

    Attributes:
        kind, argument: As in the table at the top of this file.
        parameter: The order or the branch of a special function, and otherwise 0.
        inner: The argument if that is a formal sum, and otherwise the empty sum.
        depth: The number of levels of atoms nested inside this one.
        enclosure_cost: The largest divisor of the budget for any function in the atom.
        is_arithmetic: Whether it is built from numbers and named constants by the four
            operations, radicals and absolute values alone. Such an atom is cheap to enclose.
        sort_key: Sorts an atom after those inside it, in the same way in every run.
    """

    __slots__ = (
        "__weakref__",
        "argument",
        "depth",
        "enclosure_cost",
        "inner",
        "is_arithmetic",
        "kind",
        "parameter",
        "sort_key",
    )

    def __init__(self, kind: str, argument: Any, parameter: mpq) -> None:
        self.kind, self.parameter = kind, parameter
        self.argument = argument
        self.inner: FormalSum = argument if isinstance(argument, dict) else {}
        self.depth: int = max((m.depth + 1 for m in self.inner if m.factors), default=0)
        own_cost = BASIC_FUNCTIONS[kind].cost if kind in BASIC_FUNCTIONS else 1
        self.enclosure_cost: int = max(own_cost, enclosure_cost(self.inner))
        applies_no_function = kind in ("base", "unexpanded", "abs") or not self.inner
        self.is_arithmetic: bool = applies_no_function and all(
            a.is_arithmetic for m in self.inner for a, _ in m.factors
        )
        # Only numbers are hashed here, and their hashes are the same under every hash seed.
        # The sign of each coefficient goes in too, because −1 and −2 have the same hash.
        if self.inner:
            digest = hash(tuple((m.sort_key, c, c < 0) for m, c in sorted_terms(argument)))
        else:
            digest = argument if kind == "integer" else hash(argument)
        self.sort_key: tuple[int, int, int, mpq]
        self.sort_key = (self.depth, _KINDS.index(kind), digest, parameter)

    def __reduce__(self) -> tuple[object, ...]:
        return atom, (self.kind, self.argument, self.parameter)


class Power(NamedTuple):
    """One factor of a monomial."""

    atom: Atom
    exponent: mpq


class Monomial:
    """A product of rational powers of distinct atoms. Make one with `monomial`.

    Attributes:
        factors: The powers, sorted by atom. No exponent is zero.
        sort_key: Sorts monomials in the same way in every run.
        is_positive: Whether its form alone proves it positive. False says nothing.
        depth: The depth of its deepest atom.
        enclosures: The intervals found for it so far, by precision in bits. `None` records
            that a precision gave no finite interval.
    """

    __slots__ = ("__weakref__", "depth", "enclosures", "factors", "is_positive", "sort_key")

    def __init__(self, factors: Iterable[tuple[Atom, mpq]]) -> None:
        powers = map(Power._make, factors)
        self.factors = tuple(sorted(powers, key=lambda factor: factor.atom.sort_key))
        self.sort_key = tuple((a.sort_key, e) for a, e in self.factors)
        self.is_positive = all(is_positive_by_form(a, e) for a, e in self.factors)
        self.depth: int = self.factors[-1].atom.depth if self.factors else 0
        self.enclosures: dict[int, Interval | None] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return monomial, (dict(self.factors),)


# The number Σ c·m, as the dict {m: c}. No coefficient is zero, and the empty dict is 0.
FormalSum = dict[Monomial, mpq]


def atom(kind: str, argument: object = (), parameter: mpq = _NO_PARAMETER) -> Atom:
    """Return the unique atom with this kind, argument and parameter."""
    key = kind, parameter, frozenset(argument.items()) if isinstance(argument, dict) else argument
    with _interning:
        return _atoms.get(key) or _atoms.setdefault(key, Atom(kind, argument, parameter))


def monomial(powers: Mapping[Atom, mpq]) -> Monomial:
    """Return the unique monomial with these exponents. Exponents of zero are dropped."""
    key = frozenset(power for power in powers.items() if power[1])
    with _interning:
        return _monomials.get(key) or _monomials.setdefault(key, Monomial(key))


def depth(x: FormalSum) -> int:
    """Return the depth of the most deeply nested atom in x."""
    return max((m.depth for m in x), default=0)


def enclosure_cost(x: FormalSum) -> int:
    """Return the divisor of the precision budget for the slowest function in x."""
    return max((a.enclosure_cost for m in x for a, _ in m.factors), default=1)


def split_monomial(m: Monomial, is_chosen: Callable[[Atom], bool]) -> tuple[Monomial, Monomial]:
    """Split a monomial into its factor in the chosen atoms and its factor in the others."""
    chosen = {a: e for a, e in m.factors if is_chosen(a)}
    return monomial(chosen), monomial({a: e for a, e in m.factors if a not in chosen})


def is_positive_by_form(a: Atom, exponent: mpq) -> bool:
    """Say whether the form of a power proves it positive, with no computing of its value."""
    if a.kind == "base":
        return exponent.denominator > 1 or all(m.is_positive and c > 0 for m, c in a.inner.items())
    if a.kind in BASIC_FUNCTIONS:
        return BASIC_FUNCTIONS[a.kind].is_positive
    return a.kind in ("integer", "pi")


def as_atom(x: FormalSum) -> Atom | None:
    """Return the atom a if x is exactly 1·a¹, and otherwise `None`."""
    powers = [factor for m, c in x.items() for factor in m.factors if c == 1]
    return powers[0].atom if len(x) == len(powers) == 1 and powers[0].exponent == 1 else None


def sorted_terms(x: FormalSum) -> list[tuple[Monomial, mpq]]:
    """List the terms of x in an order that does not depend on how x was computed."""
    return [(m, x[m]) for m in sorted(x, key=attrgetter("sort_key"))]


def all_powers(x: FormalSum) -> Iterator[tuple[Atom, mpq]]:
    """Yield each (atom, exponent) in x, at every depth. Each atom's argument is entered once."""
    seen: set[Atom] = set()
    stack = [x]
    while stack:
        for m in stack.pop():
            for a, exponent in m.factors:
                yield a, exponent
                if a not in seen:
                    seen.add(a)
                    stack.append(a.inner)


def atoms_innermost_first(x: FormalSum) -> list[Atom]:
    """List the atoms in x at every depth, each after the atoms in its argument."""
    return sorted({a for a, _ in all_powers(x)}, key=attrgetter("sort_key"))


EMPTY_MONOMIAL = monomial({})  # The number 1. Its coefficient is the constant term of a sum.
PI = atom("pi")
CIS_PI = atom("cis", {monomial({PI: mpq(1)}): mpq(1)})  # Its power q is the root of unity exp(iπq).
