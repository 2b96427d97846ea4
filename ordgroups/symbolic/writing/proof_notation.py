"""The formulas of a written proof, and how they are spelled in text and in LaTeX.

A defined unknown is written out, as |a + b| or min(a, b), where that is short. Otherwise it gets a
name. An inequality is written with no minus sign on either side, as a + b ≤ |a| + |b|.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple, TypeAlias

from ordgroups._display import latex
from ordgroups._linear.inequalities import SymbolNames
from ordgroups._support import text
from ordgroups.symbolic.writing.linear_forms import write_sum

_MAX_UNNAMED_SIZE = 6  # Symbols and zeros in the longest maximum that is written out.
_MAX_UNNAMED_NESTING = 3  # Maxima inside each other that are written out.
_MAX_TERMS = 8  # Terms of a sum, or arguments of a maximum, that an abridged proof shows.


@dataclass(frozen=True, eq=False)
class Extremum:
    """A defined unknown, which is the maximum of its pieces.

    Attributes:
        serial: Its place in the order of definition. Its pieces have only earlier ones.
        is_minimum: Whether to write it as −min(−f₁, …, −fₖ).
        pieces: The sums f₁, …, fₖ.
    """

    serial: int
    is_minimum: bool
    pieces: tuple[Terms, ...]

    @staticmethod
    def of(pieces: tuple[Terms, ...], serial: int) -> Extremum:
        """Make the maximum of the pieces, and choose between its two spellings.

        `minimum(a, b)` and `maximum(-a, -b)` share one unknown. It is a minimum if that takes fewer
        minus signs, or as many and makes more arguments start with their earliest term. In a tie, a
        maximum with 0 stays a maximum, since it is a positive part.
        """
        signs = [[1 if c > 0 else -1 for c, _ in _as_written(terms)] for terms in pieces]
        leading = sum(row[0] for row in signs) if all(signs) else 0
        return Extremum(serial, (sum(map(sum, signs)) or leading) < 0, pieces)

    @property
    def is_absolute_value(self) -> bool:
        return len(self.pieces) == 2 and self.pieces[0] == _negated(self.pieces[1])

    @property
    def arguments(self) -> tuple[Terms, ...]:
        """The sums that stand between its bars or its parentheses."""
        if self.is_absolute_value:
            return self.pieces[:1]
        return tuple(map(_negated, self.pieces[::-1])) if self.is_minimum else self.pieces


Term: TypeAlias = "int | Extremum"  # An `int` is the index of a symbol.
Terms: TypeAlias = "tuple[tuple[int, Term], ...]"  # A sum, as pairs (nonzero coefficient, term).


class Fact(NamedTuple):
    """The statement that a sum is positive if `strict`, and otherwise nonnegative."""

    terms: Terms
    strict: bool


class Attainment(NamedTuple):
    """The statement that a defined unknown equals its piece at this position."""

    extremum: Extremum
    position: int


class Spelling(NamedTuple):
    """The signs of one kind of output. Each string with `{}` is a template for `str.format`."""

    words: Callable[[str], str]
    symbol: Callable[[str], str]
    times: str
    at_most: str
    dots: str
    absolute_value: str
    function: str


def _symbol_text(name: str) -> str:
    """Write the name of a symbol, in quotes if it could be misread as a formula."""
    shown = text.label(name)
    return shown if re.fullmatch(r"(?!\d)\w+'*", name) else repr(shown)


def _symbol_latex(name: str) -> str:
    """Typeset a Latin or Greek letter, with any index, as mathematics, and other names as text."""
    source = latex.symbol(name)
    is_letter = re.fullmatch(r"([A-Za-z]|\\[A-Za-z]+)(_\{[0-9]+\})?", source)
    return source if is_letter else latex.escape(_symbol_text(name))


TEXT = Spelling(str, _symbol_text, "*", "≤", "…", "|{}|", "{}({})")
LATEX = Spelling(
    latex.escape, _symbol_latex, r"\,", r"\le", r"\cdots", r"\left|{}\right|", r"\{}({})"
)


def _negated(terms: Terms) -> Terms:
    return tuple((-c, term) for c, term in terms)


def _as_written(terms: Terms) -> Terms:
    """Give each minimum the coefficient with which it is written, since it is minus its unknown."""
    return tuple((-c if isinstance(t, Extremum) and t.is_minimum else c, t) for c, t in terms)


class Notation:
    """Writes the formulas of one proof, and names the long maxima as it meets them.

    Attributes:
        named: The maxima that have been given a name so far, with their names.
        is_abridged: Whether some formula has been shortened.
    """

    def __init__(self, names: SymbolNames, spelling: Spelling, in_full: bool) -> None:
        self.named: dict[Extremum, str] = {}
        self.is_abridged = False
        self._names, self._spelling, self._in_full = names, spelling, in_full
        taken = {name.replace("_", "") for name in names}  # m_1 and m1 are typeset alike.
        self._free_names = (name for k in count(1) if (name := f"m{k}") not in taken)
        self._written: dict[Term, str] = {}

    def sides(self, fact: Fact) -> tuple[str, str, str]:
        """Write a fact as its lesser side, the sign of its relation, and its greater side."""
        terms = _as_written(fact.terms)
        return (
            self._sum((-c, term) for c, term in terms if c < 0),
            "<" if fact.strict else self._spelling.at_most,
            self._sum((c, term) for c, term in terms if c > 0),
        )

    def write(self, part: str | Fact | Attainment) -> str:
        """Write one part of a sentence."""
        if isinstance(part, str):
            return self._spelling.words(part)
        if isinstance(part, Fact):
            return " ".join(self.sides(part))
        extremum, position = part
        piece = extremum.pieces[position]
        value = _as_written(_negated(piece) if extremum.is_minimum else piece)
        return f"{self._term(extremum)} = {self._sum(value)}"

    def definition(self, extremum: Extremum) -> str:
        """Write the equation that says what a name stands for."""
        return f"{self._term(extremum)} = {self._spelled_out(extremum)}"

    def _term(self, term: Term) -> str:
        if term not in self._written:
            if isinstance(term, int):
                written = self._spelling.symbol(self._names[term])
            elif _size(term, _MAX_UNNAMED_NESTING) <= _MAX_UNNAMED_SIZE:
                written = self._spelled_out(term)
            else:
                self.named[term] = next(self._free_names)
                written = self._spelling.symbol(self.named[term])
            self._written[term] = written
        return self._written[term]

    def _spelled_out(self, extremum: Extremum) -> str:
        arguments = [
            self._spelling.dots if terms is None else self._sum(_as_written(terms))
            for terms in self._to_show(list(extremum.arguments))
        ]
        if extremum.is_absolute_value:
            return self._spelling.absolute_value.format(*arguments)
        function = "min" if extremum.is_minimum else "max"
        return self._spelling.function.format(function, ", ".join(arguments))

    def _sum(self, terms: Iterable[tuple[int, Term]]) -> str:
        """Write a sum with its positive terms first."""
        written, c = [], 1
        # Sorted here already, so that the dots can take the sign of the term before them.
        for pair in self._to_show(sorted(terms, key=lambda pair: pair[0] < 0)):
            if pair is None:
                written.append((1 if c > 0 else -1, self._spelling.dots))
            else:
                c, term = pair
                written.append((c, self._term(term)))
        return write_sum(written, self._spelling.times, self.integer)

    def integer(self, n: int) -> str:
        """Write a positive integer."""
        digits = text.integer(n)
        self.is_abridged |= not digits.isdigit()
        return digits if digits.isdigit() else self._spelling.words(digits)

    def _to_show(self, items: list[text.T]) -> list[text.T | None]:
        """Keep the ends of a list that is too long. `None` stands for what is left out."""
        if self._in_full or len(items) <= _MAX_TERMS:
            return [*items]
        self.is_abridged = True
        return [*items[:3], None, items[-1]]


def _size(term: Term, nesting: int) -> int:
    """Count the symbols and zeros in a term written out, or stop once they are too many."""
    if isinstance(term, int):
        return 1
    if nesting == 0:
        return _MAX_UNNAMED_SIZE + 1
    size = 0
    for terms in term.arguments:
        size += not terms
        for _, inner in terms:
            size += _size(inner, nesting - 1)
            if size > _MAX_UNNAMED_SIZE:
                return size
    return size
