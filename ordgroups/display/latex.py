"""LaTeX for matrices and sums of terms. A label is always text, never markup."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

from ordgroups.display import text
from ordgroups.lazy import sympy

# Set in math mode, since MathJax, KaTeX and LaTeX disagree about escapes inside \text.
_SPECIAL = {c: f"\\{c}" for c in "$%&#_{}"} | {
    "\\": r"\backslash{}",
    "^": r"\hat{\ }",
    "~": r"{\sim}",
    "<": "{<}",
    ">": "{>}",
    "`": r"\grave{\ }",
    "…": r"{\ldots}",
}
_SHOWN_LINES = 10
_TERMS_IN_A_LINE = 3


def escape(plain: str) -> str:
    """Math-mode source that shows the characters as they are."""
    runs = ((special, "".join(run)) for special, run in groupby(plain, _SPECIAL.__contains__))
    return "".join(
        "".join(map(_SPECIAL.__getitem__, run)) if special else rf"\text{{{run}}}"
        for special, run in runs
    )


def label(value: object) -> str:
    return escape(text.label(value))


def number(value: object) -> str:
    """A group element: as a formula where it has one, else as its text."""
    plain = text.short(value)
    if match := re.fullmatch(r"(-?)([0-9]+)/([0-9]+)", plain):
        return rf"{match[1]}\tfrac{{{match[2]}}}{{{match[3]}}}"
    if re.fullmatch(r"-?[0-9.]+", plain):
        return plain
    if match := re.fullmatch(r"(-?[0-9.]+)e(-?[0-9]+)", plain):
        return rf"{match[1]}{{\times}}10^{{{match[2]}}}"
    if hasattr(value, "_sympy_") and "…" not in plain:
        expression = sympy.sympify(value)
        if all(symbol.name.isalnum() for symbol in expression.free_symbols):
            return str(sympy.latex(expression, order="none"))
    return escape(plain)


def symbol(name: str) -> str:
    """A variable. Only a plain name is left to sympy, which knows Greek letters and indices."""
    if re.fullmatch(r"[A-Za-z]+_?[0-9]*", name) and not name.endswith("_"):
        return str(sympy.latex(sympy.Symbol(name)))
    return escape(name)


def value(thing: object) -> str:
    """Whatever a function returns: elements, results and containers of them."""
    if own := getattr(thing, "_latex", None):
        return str(own(None))
    if isinstance(thing, list | tuple):
        opening, closing = "[]" if isinstance(thing, list) else "()"
        return rf"\left{opening}{', '.join(map(value, thing))}\right{closing}"
    return number(thing)


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The heads are plain text, and the cells are LaTeX."""
    top, body = (
        " & ".join(map(escape, head)),
        r" \\ ".join(f"{{}}{' & '.join(row)}" for row in rows),
    )
    return rf"\begin{{array}}{{{'l' * len(head)}}} {top} \\ \hline {body} \end{{array}}"


def weight(value: object) -> str:
    """A group element that multiplies something."""
    needs_brackets = text.factor(value) != text.short(value)
    return rf"\left({number(value)}\right)" if needs_brackets else number(value)


def _sample(n: int) -> list[int | None]:
    """The positions to show, with `None` for the gap."""
    return [*range(n)] if n <= _SHOWN_LINES else [*range(_SHOWN_LINES - 3), None, n - 2, n - 1]


def matrix(
    rows: Sequence[object], columns: Sequence[object], cell: Callable[[int, int], str], heads: bool
) -> str:
    """A matrix in brackets, or with `heads` a table under its labels."""
    across = _sample(len(columns))
    lines = []
    for i in _sample(len(rows)):
        line = [r"\vdots" if i is None else r"\cdots" if j is None else cell(i, j) for j in across]
        lines.append([r"\vdots" if i is None else label(rows[i])] * heads + line)
    body = r" \\ ".join(" & ".join(line) for line in lines)
    if not heads:
        return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"
    top = " & ".join(["", *(r"\cdots" if j is None else label(columns[j]) for j in across)])
    return rf"\begin{{array}}{{l|{'r' * len(across)}}} {top} \\ \hline {body} \end{{array}}"


def word(
    items: Sequence[text.T], show: Callable[[text.T], str], brackets: str, gap: str, limit: int = 10
) -> str:
    """A cycle or a permutation in one line."""
    body = text.listing(items, show, limit, gap).replace("…", r"\ldots")
    return rf"\left{brackets[0]}{body}\right{brackets[1]}"


def equation(terms: Sequence[str], wide: bool) -> str:
    """T = a sum, broken into lines."""
    step = 1 if wide else _TERMS_IN_A_LINE
    lines = [" + ".join(terms[k : k + step]) for k in range(0, len(terms), step)]
    body = r" \\ &\quad + ".join(lines) or "0"
    return display(rf"\begin{{aligned}} T &= {body} \end{{aligned}}")


def display(source: str) -> str:
    return rf"$\displaystyle {source}$"
