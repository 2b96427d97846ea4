"""Write a combination of symbols and defined unknowns as text, LaTeX and sympy."""

from __future__ import annotations

from collections.abc import Sequence

from ordgroups._display import latex
from ordgroups._linear.inequalities import LinearForm, SymbolNames
from ordgroups._support.lazy import sympy
from ordgroups._support.text import label
from ordgroups.symbolic.definitions import Definition
from ordgroups.symbolic.printing import _write_form

_LONGEST_MAXIMUM = 400  # In characters. Each level of nesting may double the length.


def combination_text(
    form: LinearForm, names: SymbolNames, definitions: Sequence[Definition]
) -> str:
    return _write(form, list(map(label, names)), definitions, "*", "max")


def combination_latex(
    form: LinearForm, names: SymbolNames, definitions: Sequence[Definition]
) -> str:
    return _write(form, list(map(latex.symbol, names)), definitions, " ", r"\max")


def _write(
    form: LinearForm, terms: list[str], definitions: Sequence[Definition], times: str, maximum: str
) -> str:
    """Write a form. `terms` has the symbols, and gains the unknowns as far as the form has them."""
    for definition in definitions[: len(form) - len(terms)]:
        pieces = ", ".join(_write_form(piece, terms, times) for piece in definition.pieces)
        terms.append(f"{maximum}({pieces if len(pieces) <= _LONGEST_MAXIMUM else '...'})")
    return _write_form(form, terms, times)


def combination_sympy(
    form: LinearForm, names: SymbolNames, definitions: Sequence[Definition]
) -> sympy.Expr:
    terms: list[sympy.Expr] = list(map(sympy.Symbol, names))

    def convert(form: LinearForm) -> sympy.Expr:
        return sympy.Add(*(c * term for c, term in zip(form, terms) if c))

    for definition in definitions[: len(form) - len(names)]:
        terms.append(sympy.Max(*map(convert, definition.pieces), evaluate=False))
    return convert(form)
