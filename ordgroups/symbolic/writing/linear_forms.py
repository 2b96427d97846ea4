"""Write linear forms, and the conditions of a case, as text, LaTeX and sympy.

Conditions are first simplified: implicit equations are found, and what is redundant is dropped.
The rest are joined in chains, such as 0 < a = b ≤ c.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import NamedTuple

from ordgroups._display import latex
from ordgroups._linear.inequalities import (
    Inequality,
    IntegerPoint,
    LinearForm,
    SymbolNames,
    l1_norm,
)
from ordgroups._linear.simplex import cone_of, holds_throughout
from ordgroups._support.lazy import sympy
from ordgroups._support.text import integer, label, short
from ordgroups.symbolic.execution_tree import Definition

_LATEX_RELATIONS = {"≤": r"\le", "≥": r"\ge"}  # The others are written as in text.
_SYMPY_RELATIONS = {"<": "<", "≤": "<=", "=": "==", ">": ">", "≥": ">="}
_CONVERSE = {"<": ">", "≤": "≥", "=": "="}  # The relation after the two sides are swapped.
_LONGEST_MAXIMUM = 400  # In characters. Each level of nesting may double the length.


def write_sum(
    terms: Iterable[tuple[int, str]], times: str, write_integer: Callable[[int], str] = integer
) -> str:
    """Write pairs (nonzero coefficient, term) as a sum, with the positive ones first.

    `times` stands after each coefficient but 1.
    """
    text = ""
    for c, term in sorted(terms, key=lambda pair: pair[0] < 0):
        if text:
            text += " - " if c < 0 else " + "
        elif c < 0:
            text = "-"
        text += term if abs(c) == 1 else write_integer(abs(c)) + times + term
    return text or "0"


def form_text(form: LinearForm, names: SymbolNames, definitions: Sequence[Definition] = ()) -> str:
    return _write_form(form, list(map(label, names)), definitions, "*", "max")


def form_latex(form: LinearForm, names: SymbolNames, definitions: Sequence[Definition] = ()) -> str:
    return _write_form(form, list(map(latex.symbol, names)), definitions, " ", r"\max")


def _write_form(
    form: LinearForm, terms: list[str], definitions: Sequence[Definition], times: str, maximum: str
) -> str:
    """Write a form. `terms` has the symbols, and gains the unknowns as far as the form has them."""

    def write(form: LinearForm) -> str:
        return write_sum([(c, term) for c, term in zip(form, terms) if c], times)

    for definition in definitions[: len(form) - len(terms)]:
        pieces = ", ".join(map(write, definition.pieces))
        terms.append(f"{maximum}({pieces if len(pieces) <= _LONGEST_MAXIMUM else '...'})")
    return write(form)


def form_sympy(
    form: LinearForm, names: SymbolNames, definitions: Sequence[Definition] = ()
) -> sympy.Expr:
    terms: list[sympy.Expr] = list(map(sympy.Symbol, names))

    def convert(form: LinearForm) -> sympy.Expr:
        return sympy.Add(*(c * term for c, term in zip(form, terms) if c))

    for definition in definitions[: len(form) - len(names)]:
        terms.append(sympy.Max(*map(convert, definition.pieces), evaluate=False))
    return convert(form)


def point_text(point: IntegerPoint, names: SymbolNames) -> str:
    """Write a point as "a = 1, b = -2". With no symbols it is "once", as in "False at once"."""
    return ", ".join(f"{name} = {short(value)}" for name, value in zip(names, point)) or "once"


class Condition(NamedTuple):
    """A relation as it is shown, such as `a + b < 2*c`. No coefficient is negative.

    The relation is "<", "≤" or "=". Only `converse` makes one with ">" or "≥".
    """

    left: LinearForm
    relation: str
    right: LinearForm

    @staticmethod
    def from_form(form: LinearForm, relation: str) -> Condition:
        """Write `0 relation form`, with the negative terms of the form moved to the left."""
        left = tuple(max(-c, 0) for c in form)
        right = tuple(max(c, 0) for c in form)
        if relation == "=" and right > left:  # An equation begins with its earliest symbol.
            left, right = right, left
        return Condition(left, relation, right)

    def converse(self) -> Condition:
        """Say the same with the sides swapped."""
        return Condition(self.right, _CONVERSE[self.relation], self.left)

    def with_zero_on_the_right(self) -> Condition:
        """Turn `0 < a` into `a > 0`, and leave any other condition as it is."""
        return self if any(self.left) else self.converse()


# Conditions of which each begins with the side that the one before ends with: 0 < a = b ≤ c.
_Chain = list[Condition]


def irredundant_conditions(n: int, inequalities: Sequence[Inequality]) -> tuple[Condition, ...]:
    """Rewrite inequalities in n symbols as equivalent conditions, none implied by the others.

    An inequality `form ≥ 0` is an *implicit equation* if the system also implies `form ≤ 0`, and
    it is then written as an equation. Where there is a choice, the smaller forms are kept.
    """
    cone = cone_of(n, inequalities)
    equations: list[Condition] = []
    equation_halves: list[Inequality] = []  # `form ≥ 0` and `form ≤ 0`, for each equation.
    kept: list[Inequality] = []
    for inequality in sorted(inequalities, key=lambda inequality: l1_norm(inequality.form)):
        at_most_zero = Inequality(inequality.form, strict=True).negation()
        if inequality.strict or not holds_throughout(at_most_zero, cone):
            kept.append(inequality)
        elif not holds_throughout(at_most_zero, cone_of(n, equation_halves)):  # A new equation.
            equation_halves += inequality, at_most_zero
            equations.append(Condition.from_form(inequality.form, "="))
    for inequality in kept[::-1]:  # Try to drop the largest forms first.
        others = [other for other in kept if other != inequality]
        if holds_throughout(inequality, cone_of(n, equation_halves + others)):
            kept = others
    return (
        *(Condition.from_form(form, "<" if strict else "≤") for form, strict in kept),
        *equations,
    )


def condition_sympy(condition: Condition, names: SymbolNames) -> sympy.Rel:
    left, relation, right = condition.with_zero_on_the_right()
    return sympy.Rel(form_sympy(left, names), form_sympy(right, names), _SYMPY_RELATIONS[relation])


def conditions_text(conditions: Sequence[Condition], names: SymbolNames) -> str:
    chains = _write_chains(conditions, lambda form: form_text(form, names), {})
    return ", ".join(chains) or "always"


def conditions_latex(conditions: Sequence[Condition], names: SymbolNames) -> str:
    chains = _write_chains(conditions, lambda form: form_latex(form, names), _LATEX_RELATIONS)
    return r",\ ".join(chains) or r"\text{always}"


def _write_chains(
    conditions: Sequence[Condition],
    write_form: Callable[[LinearForm], str],
    spellings: dict[str, str],
) -> list[str]:
    """Write each chain of the conditions. `spellings` replaces the signs of some relations."""
    lines = []
    for chain in _chains(conditions):
        if len(chain) == 1:
            chain = [chain[0].with_zero_on_the_right()]
        words = [write_form(chain[0].left)]
        for _, relation, right in chain:
            words += spellings.get(relation, relation), write_form(right)
        lines.append(" ".join(words))
    return lines


def _chains(conditions: Sequence[Condition]) -> list[_Chain]:
    """Join conditions end to end as far as possible.

    Equations are joined first, since two joined inequalities leave no place for one between them.
    """
    chains = [[condition] for condition in conditions]
    while _join_two(chains, needs_equation=True) or _join_two(chains, needs_equation=False):
        pass
    return chains


def _join_two(chains: list[_Chain], needs_equation: bool) -> bool:
    """Join the first two chains that fit, in place, and say whether there were any.

    With `needs_equation`, one of the two must consist of equations.
    """
    for i, first in enumerate(chains):
        for j, second in enumerate(chains):
            if i == j or (needs_equation and not (_is_equation(first) or _is_equation(second))):
                continue
            for start, continuation in product(_readings(first), _readings(second)):
                if start[-1].right == continuation[0].left:
                    chains[min(i, j)] = start + continuation
                    del chains[max(i, j)]
                    return True
    return False


def _is_equation(chain: _Chain) -> bool:
    return all(link.relation == "=" for link in chain)


def _readings(chain: _Chain) -> list[_Chain]:
    """List the directions in which a chain may be written. Only equations may go backwards."""
    if _is_equation(chain):
        return [chain, [link.converse() for link in reversed(chain)]]
    return [chain]
