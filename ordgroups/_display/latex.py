"""LaTeX for numbers, labels, matrices and sums, and the base class of all that can be typeset.

The output is for math mode, and needs amsmath. A label is always escaped, so it shows as text and
never acts as markup.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import groupby, islice

from ordgroups._support import text
from ordgroups._support.lazy import is_instance, sympy
from ordgroups._support.text import UNABRIDGED, format_option, items_to_show
from ordgroups.errors import InputError

_GREEK_LETTERS = "αβγδεζηθικλμνξπρστυφχψω"
_GREEK_COMMANDS = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon varphi chi psi omega"
)
# The characters that cannot stand inside \text{...}, each with its source in math mode. They are
# set outside \text, because MathJax, KaTeX and LaTeX disagree about escapes inside it.
_ESCAPES = {
    **{c: f"\\{c}" for c in "$%&#_{}"},
    "\\": r"\backslash{}",
    "^": r"\hat{\ }",
    "~": r"{\sim}",
    "<": "{<}",
    ">": "{>}",
    "|": "{|}",
    "`": r"\grave{\ }",
    "…": r"{\ldots}",
    "×": r"{\times}",
    "→": r"{\to}",
    "·": r"{\cdot}",
    "≈": r"{\approx}",
    **{c: rf"{{\{name}}}" for c, name in zip(_GREEK_LETTERS, _GREEK_COMMANDS.split())},
}
# Finds {...}, \left(...\right) or \left[...\right] with no other of its kind inside.
_INNERMOST_BRACKETS = r"\{[^{}]*\}|\\left[(\[](?:(?!\\left).)*?\\right[)\]]"
_MAX_MATRIX_LINES = 10  # Rows, or columns, of an abridged matrix, counting the one of dots.
_MAX_PMATRIX_COLUMNS = 10  # amsmath's `pmatrix` allows no more.
_EQUATION_WIDTH = 72  # Characters in a line of a sum, as its terms would print in plain text.


class Typeset:
    """A base class for objects that have a LaTeX form. A subclass overrides `_typeset_`.

    `sympy.latex` then gives that form in full, and a notebook shows it abridged.
    """

    __slots__ = ()

    def _typeset_(self) -> str:
        """Return the LaTeX to use inside a larger formula. The default is the `repr`, as text."""
        return escape(repr(self))

    def _displayed_(self) -> str:
        """Return the LaTeX to use when the object stands alone, if that should differ."""
        return self._typeset_()

    def _latex(self, printer: object = None) -> str:
        """Return the unabridged LaTeX. `sympy.latex` calls this."""
        with format_option(UNABRIDGED):
            return self._displayed_()

    def _repr_latex_(self) -> str:
        """Return the abridged LaTeX between dollar signs. A notebook calls this."""
        return rf"$\displaystyle {self._displayed_()}$"


def escape(plain: str) -> str:
    """Return LaTeX that shows plain text literally, whatever characters it holds."""
    pieces: list[str] = []
    for needs_escape, characters in groupby(plain, _ESCAPES.__contains__):
        if needs_escape:
            pieces += map(_ESCAPES.__getitem__, characters)
        else:
            pieces.append(rf"\text{{{''.join(characters)}}}")
    return "".join(pieces)


def label(value: object) -> str:
    """Typeset a label for a heading, as `text.label` writes it."""
    return escape(text.label(value))


def node_label(value: object) -> str:
    """Typeset a label that stands in a row with others, as `text.node_label` writes it."""
    return escape(text.node_label(value))


def symbol(name: str) -> str:
    """Typeset the name of a variable.

    A name of letters with an optional index goes to sympy, which knows Greek letters and
    subscripts. Any other name is escaped, since sympy would pass it on as markup.
    """
    if greek := re.fullmatch(f"([{_GREEK_LETTERS}])([₀-₉]*)", name):
        letter, subscript = greek.groups()
        digits = "".join(str(unicodedata.digit(c)) for c in subscript)
        return _ESCAPES[letter][1:-1] + (f"_{{{digits}}}" if digits else "")
    if re.fullmatch(r"[A-Za-z]+(_?[0-9]+)?", name):
        return str(sympy.latex(sympy.Symbol("varepsilon" if name == "eps" else name)))
    return escape(name)


def number(value: object) -> str:
    """Typeset a group element, or anything made of elements, such as a tuple or a matrix.

    A value that has no mathematical form is set as its plain text.
    """
    if isinstance(value, Typeset):
        return value._typeset_()
    if is_instance(value, "sympy", "Basic"):
        return formula(value)
    if isinstance(value, list | tuple):
        return bracketed_list(value, number, "[]" if isinstance(value, list) else "()")
    return numeral(text.short(value))


def numeral(plain: str) -> str:
    """Typeset a number given as text, such as "-2/3", "1.5e-9" or "inf". Escape any other text."""
    if fraction := re.fullmatch(r"(-?)([0-9]+)/([0-9]+)", plain):
        sign, numerator, denominator = fraction.groups()
        return rf"{sign}\tfrac{{{numerator}}}{{{denominator}}}"
    if re.fullmatch(r"-?[0-9.]+", plain):
        return plain
    if scientific := re.fullmatch(r"(-?[0-9.]+)e\+?(-?[0-9]+)", plain):
        mantissa, exponent = scientific.groups()
        return rf"{mantissa}{{\times}}10^{{{exponent}}}"
    return {"inf": r"\infty", "-inf": r"-\infty"}.get(plain) or escape(plain)


def formula(value: object, order: str = "none") -> str:
    """Typeset a value by way of sympy. `order` is the order of terms, as in `sympy.latex`.

    The plain text is set instead if it is a numeral, if sympy cannot convert the value, or if the
    output is abridged and the formula is too long.
    """
    plain, in_full = text.short(value), UNABRIDGED.get()
    is_numeral = re.fullmatch(r"[-0-9./e]+", plain)
    if not is_numeral and (in_full or "…" not in plain):
        with suppress(InputError, ValueError, RecursionError):
            expression = sympy.sympify(value)
            if in_full or not text.is_too_large_to_print(expression):
                names = {x: symbol(x.name) for x in expression.atoms(sympy.Symbol)}
                return str(sympy.latex(expression, order=order, symbol_names=names))
    return numeral(plain)


def as_factor(value: object) -> str:
    """Typeset a group element as a factor of a product, so in parentheses if it is a sum."""
    source = number(value)
    # Delete what is in brackets, from the inside out. A sum then has a sign after its start.
    top_level, deleted = source, 1
    while deleted:
        top_level, deleted = re.subn(_INNERMOST_BRACKETS, "", top_level)
    is_sum = re.search(r".[-+]", top_level)
    return rf"\left({source}\right)" if is_sum else source


def _indices_to_show(n: int) -> list[int | None]:
    """Choose which of `n` rows or columns to show. `None` stands for those that are left out."""
    if n <= items_to_show(_MAX_MATRIX_LINES):
        return [*range(n)]
    return [*range(_MAX_MATRIX_LINES - 3), None, n - 2, n - 1]


def _array(
    alignment: str,
    rows: Iterable[Sequence[str]],
    headings: Sequence[str] = (),
    row_spacing: str = "",
) -> str:
    """Write an `array` environment, with a rule under its headings. All arguments are LaTeX."""
    top = rf"{' & '.join(headings)} \\ \hline " if headings else ""
    body = rf" \\{row_spacing} ".join(" & ".join(row) for row in rows)
    return rf"\begin{{array}}{{{alignment}}} {top}{body} \end{{array}}"


def matrix(
    rows: Sequence[object], columns: Sequence[object], cell: Callable[[int, int], str], heads: bool
) -> str:
    """Typeset a matrix. If it is large, dots stand for the rows and columns that are left out.

    Args:
        rows: The labels of the rows.
        columns: The labels of the columns.
        cell: Returns the LaTeX of the entry in row i and column j.
        heads: Whether to set a table headed by the labels, and not a matrix in parentheses.
    """
    shown_columns = _indices_to_show(len(columns))
    width = len(shown_columns)

    def typeset_row(i: int | None) -> list[str]:
        if i is None:
            return [r"\vdots"] * (width + 1 if heads else width)
        entries = [r"\cdots" if j is None else cell(i, j) for j in shown_columns]
        return [label(rows[i]), *entries] if heads else entries

    lines = list(map(typeset_row, _indices_to_show(len(rows))))
    if heads:
        headings = [r"\cdots" if j is None else label(columns[j]) for j in shown_columns]
        return _array(f"l|{'r' * width}", lines, ["", *headings])
    if width > _MAX_PMATRIX_COLUMNS:
        return rf"\left({_array('c' * width, lines)}\right)"
    body = r" \\ ".join(" & ".join(line) for line in lines)
    return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], limit: int = 20) -> str:
    """Typeset the first `limit` rows of a table, and a row of dots if there are more.

    The headings are plain text, and the cells are LaTeX.
    """
    limit = items_to_show(limit)
    shown = list(islice(rows, limit + 1))
    if len(shown) > limit:
        shown[-1] = [r"\vdots"] * len(headings)
    return _array("l" * len(headings), shown, list(map(escape, headings)), "[3pt]")


def stack(lines: Iterable[str]) -> str:
    """Set lines of LaTeX one under another, aligned on the left."""
    return _array("l", ([line] for line in lines), row_spacing="[3pt]")


def bracketed_list(
    items: Iterable[text.T],
    show: Callable[[text.T], str],
    brackets: Sequence[str],
    separator: str = r",\ ",
    limit: int = 10,
) -> str:
    """Typeset a sequence on one line between brackets: a tuple, a cycle or a permutation.

    `show` returns the LaTeX of an item, and `brackets` holds the opening and the closing bracket.
    Dots stand for the items after the first `limit`.
    """
    body = text.listing(items, show, limit, separator).replace("…", r"\ldots")
    return rf"\left{brackets[0]}{body}\right{brackets[1]}"


def equation(terms: Sequence[tuple[str, int]]) -> str:
    """Typeset "T = a + b + ...", broken into lines.

    Each term is a pair: its LaTeX, and an estimate of its printed width in characters.
    """
    lines: list[list[str]] = []
    width_left = 0
    for source, width in terms:
        if width > width_left:
            lines.append([])
            width_left = _EQUATION_WIDTH
        lines[-1].append(source)
        width_left -= width
    body = r" \\ &\quad {}+ ".join(map(" + ".join, lines)) or "0"
    return rf"\begin{{aligned}} T &= {body} \end{{aligned}}"
