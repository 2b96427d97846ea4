"""Atoms and monomials. Both are interned, so that equal ones are identical and hash quickly.

A real number is held as `Terms`: nonzero rational coefficients by monomial. A monomial is a
product of rational powers of atoms. Terms are never changed once they are shared.

| Kind | Argument | Value |
|---|---|---|
| `integer` | an int > 1 | itself; its exponent lies strictly between 0 and 1 |
| `pi` | | π |
| `root` | coefficients, low, high, index | the only zero in (low, high) of that polynomial |
| `base` | terms | itself, under a negative or a fractional exponent; positive if fractional |
| `held` | terms | itself, kept whole because multiplying it out would be too large |
| `exp`, `log`, `sin`, ... | terms | that function, whose domain has been checked |
| `cis` | terms θ | the power q means exp(i·q·θ); it occurs only inside proofs |
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from operator import attrgetter
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

from ordgroups.gmp import mpq
from ordgroups.reals.intervals import Interval

KINDS = (
    *("integer", "pi", "root", "base", "held", "abs", "exp", "log"),
    *("sin", "cos", "atan", "asin", "erf", "erfc", "gamma", "cis"),
)
_POSITIVE = ("integer", "pi", "exp", "erfc")

_atoms: WeakValueDictionary[object, Atom] = WeakValueDictionary()
_monomials: WeakValueDictionary[object, Monomial] = WeakValueDictionary()


class Atom:
    """A number that is not taken apart. `order` sorts an atom after those inside it."""

    __slots__ = ("__weakref__", "argument", "inner", "kind", "order")

    def __init__(self, kind: str, argument: Any) -> None:
        self.kind = kind
        self.argument = argument
        self.inner: Terms = argument if isinstance(argument, dict) else {}
        # Hashes of numbers are the same under every hash seed, so this order is too.
        if self.inner:
            code = hash(tuple((m.order, c, c < 0) for m, c in ordered(argument)))
        else:
            code = argument if kind == "integer" else hash(argument)
        depth = max((a.order[0] + 1 for m in self.inner for a, _ in m.factors), default=0)
        self.order: tuple[int, int, int] = (depth, KINDS.index(kind), code)

    def __reduce__(self) -> tuple[object, ...]:
        return atom, (self.kind, self.argument)


class Power(NamedTuple):
    atom: Atom
    exponent: mpq


class Monomial:
    """A product of powers of atoms. `positive` says that its form alone makes it so."""

    __slots__ = ("__weakref__", "enclosures", "factors", "order", "positive")

    def __init__(self, factors: Iterable[tuple[Atom, mpq]]) -> None:
        self.factors = tuple(
            sorted(map(Power._make, factors), key=lambda factor: factor.atom.order)
        )
        self.order = tuple((a.order, e) for a, e in self.factors)
        self.positive = all(is_positive(a, e) for a, e in self.factors)
        self.enclosures: dict[int, Interval] = {}

    def __reduce__(self) -> tuple[object, ...]:
        return monomial, (dict(self.factors),)


Terms = dict[Monomial, mpq]


def atom(kind: str, argument: object = ()) -> Atom:
    """The one atom of this kind and argument."""
    key = kind, frozenset(argument.items()) if isinstance(argument, dict) else argument
    return _atoms.get(key) or _atoms.setdefault(key, Atom(kind, argument))


def monomial(powers: Mapping[Atom, mpq]) -> Monomial:
    """The one monomial with these exponents."""
    key = frozenset(power for power in powers.items() if power[1])
    return _monomials.get(key) or _monomials.setdefault(key, Monomial(key))


def separate(m: Monomial, is_chosen: Callable[[Atom], bool]) -> tuple[Monomial, Monomial]:
    """The factor of a monomial in the chosen atoms, and the factor in the others."""
    chosen = {a: e for a, e in m.factors if is_chosen(a)}
    return monomial(chosen), monomial({a: e for a, e in m.factors if a not in chosen})


def is_positive(base: Atom, exponent: mpq) -> bool:
    """Say whether the form of a power proves it positive."""
    if base.kind == "base":
        return exponent.denominator > 1 or all(m.positive and c > 0 for m, c in base.inner.items())
    return base.kind in _POSITIVE


def sole_atom(terms: Terms) -> Atom | None:
    """The atom that the terms are, if they are just one."""
    powers = [factor for m, c in terms.items() for factor in m.factors if c == 1]
    return powers[0][0] if len(terms) == len(powers) == 1 and powers[0][1] == 1 else None


def ordered(terms: Terms) -> list[tuple[Monomial, mpq]]:
    """The terms in an order that does not depend on how they were reached."""
    return [(m, terms[m]) for m in sorted(terms, key=attrgetter("order"))]


def walk(terms: Terms) -> Iterator[tuple[Atom, mpq]]:
    """Every power in the terms and in their atoms' arguments, each argument once."""
    seen: set[Atom] = set()
    stack = [terms]
    while stack:
        for m in stack.pop():
            for a, exponent in m.factors:
                yield a, exponent
                if a not in seen:
                    seen.add(a)
                    stack.append(a.inner)


UNIT = monomial({})
PI = atom("pi")
HALF_TURN = atom("cis", {monomial({PI: mpq(1)}): mpq(1)})  # Its power q is exp(iπq).
