"""Translate the elements of a group, and their comparisons, into z3's linear arithmetic."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from operator import add
from typing import Any, Literal, NamedTuple

from ordgroups._reals import rational_value, to_scalar
from ordgroups._support.gmp import mpq
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.lex import Lex
from ordgroups.groups.numbers import QQ, RR, ZZ
from ordgroups.groups.protocol import OrderedAbelianGroup
from ordgroups.symbolic.sentences.smt import Smt, Z3Formula

Relation = Literal["positive", "zero"]


class AffineForm(NamedTuple):
    """A rational combination of unknown elements, plus a constant.

    Attributes:
        terms: The pairs (number of an unknown, its nonzero coefficient), ascending.
        constant: The coordinates of the constant.
    """

    terms: tuple[tuple[int, mpq], ...]
    constant: tuple[mpq, ...]

    def plus(self, other: AffineForm) -> AffineForm:
        total = dict(self.terms)
        for k, c in other.terms:
            total[k] = total.get(k, 0) + c
        terms = tuple(sorted((k, c) for k, c in total.items() if c))
        return AffineForm(terms, tuple(map(add, self.constant, other.constant)))

    def minus(self, other: AffineForm) -> AffineForm:
        return self.plus(other.times(mpq(-1)))

    def times(self, q: mpq) -> AffineForm:
        terms = tuple((k, q * c) for k, c in self.terms if q)
        return AffineForm(terms, tuple(q * c for c in self.constant))


def coordinate_groups(G: object) -> list[OrderedAbelianGroup[Any]]:
    """List the group of each coordinate of G, the dominant one first, or refuse G."""
    if isinstance(G, Lex):
        return [H for factor in G.factors for H in coordinate_groups(factor)]
    if not any(G is H for H in (ZZ, QQ, RR)):
        raise InputError(
            f"over= has {short(G)}, which cannot be encoded for z3. Pass ZZ, QQ, RR or a Lex of "
            "them. Without over=, a claim is proved for every group at once."
        )
    group: Any = G
    return [group]


def element_at(G: Any, coordinates: Iterator[object]) -> Any:
    """Make an element of G from the next coordinates."""
    if isinstance(G, Lex):
        return G(tuple(element_at(factor, coordinates) for factor in G.factors))
    return G(next(coordinates))


def _coordinates_of(G: Any, a: Any) -> list[mpq | None]:
    if isinstance(G, Lex):
        return [c for factor, x in zip(G.factors, a) for c in _coordinates_of(factor, x)]
    return [rational_value(to_scalar(a))]


class Translation:
    """The unknown elements of one sentence, each as a vector of z3's terms.

    Attributes:
        group: The group that the sentence is about.
        is_integer: For each coordinate, whether it lies in `ZZ`.
        names: The text of each unknown.
    """

    def __init__(self, G: OrderedAbelianGroup[Any], smt: Smt) -> None:
        self.group, self._z3, self._context = G, smt.z3, smt.context
        self.is_integer = [H is ZZ for H in coordinate_groups(G)]
        self.zero = AffineForm((), (mpq(0),) * len(self.is_integer))
        self.names: list[str] = []
        self._vectors: list[list[Any]] = []
        self._numbers: dict[Hashable, int] = {}  # Every run finds the same unknowns again.

    def constant(self, a: object) -> AffineForm | None:
        """Translate an element of the group, or return `None` if a coordinate is irrational."""
        rationals = [mpq(c) for c in _coordinates_of(self.group, a) if c is not None]
        return AffineForm((), tuple(rationals)) if len(rationals) == len(self.is_integer) else None

    def variable(self, name: str, depth: int) -> AffineForm:
        """Return the variable of a name, inside so many quantifiers."""
        if (key := ("variable", name, depth)) not in self._numbers:
            kinds = (self._z3.Int if whole else self._z3.Real for whole in self.is_integer)
            number = len(self._vectors)
            vector = [kind(f"x{number}_{i}", self._context) for i, kind in enumerate(kinds)]
            self._add(key, name, vector)
        return self._unknown(key)

    def maximum(self, f: AffineForm, g: AffineForm) -> AffineForm:
        """Return the maximum of two forms, as a conditional term."""
        if (key := ("maximum", f, g)) not in self._numbers:
            is_first = self.comparison("positive", f.minus(g))
            pairs = zip(self.vector(f), self.vector(g))
            self._add(key, "max(…)", [self._z3.If(is_first, x, y) for x, y in pairs])
        return self._unknown(key)

    def floor_quotient(self, f: AffineForm, n: int) -> AffineForm:
        """Return ⌊f / n⌋ in `ZZ`, for a positive n."""
        if (key := ("quotient", f, n)) not in self._numbers:
            self._add(key, "⌊…⌋", [self.vector(f)[0] / self._number(mpq(n), True)])
        return self._unknown(key)

    def _add(self, key: Hashable, name: str, vector: list[Any]) -> None:
        self._numbers[key] = len(self._vectors)
        self.names.append(name)
        self._vectors.append(vector)

    def _unknown(self, key: Hashable) -> AffineForm:
        return self.zero._replace(terms=((self._numbers[key], mpq(1)),))

    def _number(self, q: mpq, is_integer: bool) -> Any:
        return (self._z3.IntVal if is_integer else self._z3.RealVal)(str(q), self._context)

    def vector(self, f: AffineForm) -> list[Any]:
        """Write each coordinate of a form as a term of z3's."""
        found = []
        for i, (whole, constant) in enumerate(zip(self.is_integer, f.constant)):
            pairs = ((c, self._vectors[k][i]) for k, c in f.terms)
            summands = [x if c == 1 else self._number(c, whole) * x for c, x in pairs]
            if constant or not summands:
                summands.append(self._number(constant, whole))
            found.append(self._z3.Sum(summands) if len(summands) > 1 else summands[0])
        return found

    def comparison(self, relation: Relation, f: AffineForm) -> Z3Formula:
        """Say that a form is zero, or that it is lexicographically positive."""
        *upper, last = self.vector(f)
        formula = last > 0 if relation == "positive" else last == 0
        for x in reversed(upper):
            formula = self._z3.And(x == 0, formula)
            if relation == "positive":
                formula = self._z3.Or(x > 0, formula)
        return formula

    def are_small(self, variables: Sequence[AffineForm], bound: int) -> list[Z3Formula]:
        """Say that each coordinate of some variables is an integer of at most a given size."""
        coordinates = (x for f in variables for x in self.vector(f))
        return [self._z3.Or([x == k for k in range(-bound, bound + 1)]) for x in coordinates]

    def value_in(self, model: Any, f: AffineForm) -> Any:
        """Return the element of the group that a form stands for in a model."""
        values = (model.eval(x, model_completion=True) for x in self.vector(f))
        return element_at(self.group, (mpq(x.as_string()) for x in values))
