"""Write linear forms, conditions and examples as text, LaTeX and sympy."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ordgroups._display import latex
from ordgroups._linear.inequalities import IntegerPoint, LinearForm, SymbolNames
from ordgroups._support.lazy import sympy
from ordgroups._support.text import integer, label, short

_LATEX_RELATIONS = {"≤": r"\le", "≥": r"\ge"}  # The others are written as in text.
_SYMPY_RELATIONS = {"<": "<", "≤": "<=", "=": "==", ">": ">", "≥": ">="}
_CONVERSE = {"<": ">", "≤": "≥", "=": "="}  # The relation after the two sides are swapped.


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


def _write_form(form: LinearForm, symbols: Sequence[str], times: str) -> str:
    """Write a form with its positive terms first. `times` stands after each coefficient."""
    terms = [(c, symbol) for c, symbol in zip(form, symbols) if c]
    terms.sort(key=lambda term: term[0] < 0)
    text = ""
    for c, symbol in terms:
        if text:
            text += " - " if c < 0 else " + "
        elif c < 0:
            text = "-"
        text += symbol if abs(c) == 1 else integer(abs(c)) + times + symbol
    return text or "0"


def form_text(form: LinearForm, names: SymbolNames) -> str:
    return _write_form(form, list(map(label, names)), "*")


def form_latex(form: LinearForm, names: SymbolNames) -> str:
    return _write_form(form, list(map(latex.symbol, names)), " ")


def form_sympy(form: LinearForm, names: SymbolNames) -> sympy.Expr:
    return sympy.Add(*(c * sympy.Symbol(name) for c, name in zip(form, names) if c))


def condition_sympy(condition: Condition, names: SymbolNames) -> sympy.Rel:
    left, relation, right = condition.with_zero_on_the_right()
    return sympy.Rel(form_sympy(left, names), form_sympy(right, names), _SYMPY_RELATIONS[relation])


def point_text(point: IntegerPoint, names: SymbolNames) -> str:
    """Write a point as "a = 1, b = -2". With no symbols it is "once", as in "False at once"."""
    return ", ".join(f"{name} = {short(value)}" for name, value in zip(names, point)) or "once"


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
            if (joined := _joined(first, second)) is not None:
                chains[min(i, j)] = joined
                del chains[max(i, j)]
                return True
    return False


def _joined(first: _Chain, second: _Chain) -> _Chain | None:
    """Continue the first chain with the second, or return `None` if their ends do not meet."""
    for start in _readings(first):
        for continuation in _readings(second):
            if start[-1].right == continuation[0].left:
                return start + continuation
    return None


def _is_equation(chain: _Chain) -> bool:
    return all(link.relation == "=" for link in chain)


def _readings(chain: _Chain) -> list[_Chain]:
    """List the directions in which a chain may be written. Only equations may go backwards."""
    if _is_equation(chain):
        return [chain, [link.converse() for link in reversed(chain)]]
    return [chain]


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


def conditions_text(conditions: Sequence[Condition], names: SymbolNames) -> str:
    chains = _write_chains(conditions, lambda form: form_text(form, names), {})
    return ", ".join(chains) or "always"


def conditions_latex(conditions: Sequence[Condition], names: SymbolNames) -> str:
    chains = _write_chains(conditions, lambda form: form_latex(form, names), _LATEX_RELATIONS)
    return r",\ ".join(chains) or r"\text{always}"
