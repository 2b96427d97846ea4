"""A part of any space as text and LaTeX, for one cell of an allocation's table."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import islice
from typing import Any

from ordgroups._display import latex
from ordgroups._display.html import TextAndLatex
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import is_expression
from ordgroups._support.text import items_to_show, node_label, short

_MEMBERS = 5  # How many members a part shows by default, and how many go on a line of LaTeX.


def show_part(part: object, is_exact: bool) -> TextAndLatex:
    """Show a part briefly. `is_exact` is false for a part of a bounded allocation."""
    if isinstance(part, tuple | Mapping):
        return _show_members(part)
    if is_expression(part, "Basic") and not is_exact:
        # The ends of these intervals are long fractions that lie only near the true cuts.
        long_fractions = (q for q in part.atoms(sympy.Rational) if q.q > 1000)
        rounded = part.xreplace({q: sympy.Float(q, 6) for q in long_fractions})
        if rounded != part:
            return TextAndLatex(f"≈ {short(rounded)}", rf"\approx {latex.formula(rounded)}")
    return TextAndLatex(short(part), latex.number(part))


def _show_members(part: tuple[object, ...] | Mapping[Any, object]) -> TextAndLatex:
    """Show the first members of a finite part in braces, with their amounts if it has any."""
    texts, sources = [], []
    for x in islice(part, items_to_show(_MEMBERS)):
        if isinstance(part, Mapping):
            texts.append(f"{node_label(x)}: {short(part[x])}")
            sources.append(rf"{latex.node_label(x)}\colon {latex.number(part[x])}")
        else:
            texts.append(node_label(x))
            sources.append(latex.node_label(x))
    more = f", … [{len(part):,}]" if len(part) > len(texts) else ""
    lines = [r",\ ".join(sources[k : k + _MEMBERS]) for k in range(0, len(sources), _MEMBERS)]
    body = latex.stack(lines) if len(lines) > 1 else "".join(lines) + latex.escape(more)
    return TextAndLatex(f"{{{', '.join(texts)}{more}}}", rf"\left\{{{body}\right\}}")
