"""`Verdict.proof`: the lines of a proof laid out as text, and as LaTeX for a notebook."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby, islice

from ordgroups._display import latex
from ordgroups._display.latex import Typeset
from ordgroups._linear.inequalities import SymbolNames
from ordgroups._support.frozen import Frozen
from ordgroups._support.text import UNABRIDGED, format_option
from ordgroups.symbolic.execution_tree import ExecutionTree
from ordgroups.symbolic.proof_notation import LATEX, TEXT, Extremum, Notation, Spelling
from ordgroups.symbolic.proof_outline import Line, Outline, Sentence, Summand

_MAX_LINES = 60  # A longer proof is cut short,
_LINES_KEPT = 40  # to this many lines.
_MAX_NAMES = 20  # Names that an abridged proof explains.
_HOW_TO_SEE_ALL = "To see all of it, use print(verdict.proof.in_full())."
_IN_THE_HULL = "We work in the divisible hull, and clear denominators."

_Row = tuple[str, str, str, str]  # The lesser side, the relation, the greater side, the reason.


class WrittenProof(Frozen, Typeset):
    """The argument for a true verdict. It prints as text, and a notebook typesets it.

    It goes through the comparisons that the claim makes. One that can go either way gives two
    cases. One that cannot is proved by contradiction: multiples of known inequalities add up to
    0 < 0. A comparison that only repeats a known inequality is left out.

    >>> from ordgroups.symbolic import prove
    >>> prove(lambda a, b: 0 < a + 2 * b, given=lambda a, b: 0 < a and 0 < b).proof
    By hypothesis, 0 < a.
    By hypothesis, 0 < b.
    We have 0 < a + 2*b. For suppose not.
      These add up to 0 < 0, which is absurd:
              0 < a    by hypothesis
              0 < b    by hypothesis, times 2
        a + 2*b ≤ 0    as supposed
    So the claim holds. ∎
    """

    def __init__(
        self,
        names: SymbolNames,
        tree: ExecutionTree,
        uncovered: tuple[str, ...] = (),
        divides: bool = False,
        is_in_full: bool = False,
    ) -> None:
        self._names, self._tree, self._divides = names, tree, divides
        self._uncovered = uncovered  # Clauses that follow the words "does not cover".
        self._is_in_full = is_in_full

    def in_full(self) -> WrittenProof:
        """Return the same proof, to be shown with no line and no formula cut short."""
        return WrittenProof(self._names, self._tree, self._uncovered, self._divides, True)

    def __eq__(self, other: object) -> bool:
        return vars(self) == vars(other) if isinstance(other, WrittenProof) else NotImplemented

    def __hash__(self) -> int:
        return hash((self._names, len(self._tree)))

    def __repr__(self) -> str:
        return "\n".join(self._write(TEXT))

    def _typeset_(self) -> str:
        return latex.stack(self._write(LATEX))

    def _write(self, spelling: Spelling) -> list[str]:
        """Write the names of the long maxima, then the argument, then what it leaves out."""
        in_full = self._is_in_full or UNABRIDGED.get()
        notation = Notation(self._names, spelling, in_full)
        outline = Outline(len(self._names), self._tree)
        lines = list(islice(outline, None if in_full else _MAX_LINES + 1))
        is_cut = not in_full and len(lines) > _MAX_LINES
        with format_option(UNABRIDGED, in_full):
            body = list(_lay_out(lines[:_LINES_KEPT] if is_cut else lines, notation, spelling))
            definitions = _definitions(notation, None if in_full else _MAX_NAMES)
        if is_cut:
            body.append(spelling.words("…"))
        else:
            body[-1] += " ∎" if spelling is TEXT else r"\quad \rule{0.5em}{0.5em}"
        opening = [spelling.words(_IN_THE_HULL)] if self._divides else []
        opening += [spelling.words("Let ") + line + spelling.words(".") for line in definitions]
        notes = [f"The proof does not cover {what}." for what in self._uncovered]
        if is_cut or notation.is_abridged or len(definitions) < len(notation.named):
            notes.append(f"This proof is cut short. {_HOW_TO_SEE_ALL}")
        return [*opening, *body, *map(spelling.words, notes)]


def _definitions(notation: Notation, limit: int | None) -> list[str]:
    """Say what the first `limit` names stand for, each after those that it uses."""
    written: dict[Extremum, str] = {}
    # Writing a definition may bring in further names.
    while waiting := list(islice(notation.named, len(written), limit)):
        written |= {extremum: notation.definition(extremum) for extremum in waiting}
    return [written[e] for e in sorted(written, key=lambda extremum: extremum.serial)]


def _lay_out(lines: Sequence[Line], notation: Notation, spelling: Spelling) -> Iterator[str]:
    """Indent the sentences, and set each run of summands as a table."""
    indent, table = ("  ", _text_table) if spelling is TEXT else (r"\quad ", _latex_table)
    for (depth, _), run in groupby(lines, lambda line: (line.depth, type(line))):
        rows = []
        for line in run:
            if isinstance(line, Sentence):
                yield indent * depth + "".join(map(notation.write, line.parts))
            else:
                rows.append(_cells(line, notation))
        if rows:
            yield from (indent * depth + row for row in table(rows))


def _cells(summand: Summand, notation: Notation) -> _Row:
    """Write the two sides with their relation, and the reason with any multiplier but 1."""
    reason = notation.write(summand.reason)
    if summand.multiplier != 1:
        reason += notation.write(", times ") + notation.integer(summand.multiplier)
    return *notation.sides(summand.fact), reason


def _text_table(rows: Sequence[_Row]) -> list[str]:
    """Align the inequalities on their relations."""
    left, _, right, _ = (max(map(len, column)) for column in zip(*rows))
    return [
        f"{lesser:>{left}} {relation} {greater:{right}}    {reason}"
        for lesser, relation, greater, reason in rows
    ]


def _latex_table(rows: Sequence[_Row]) -> list[str]:
    body = r" \\ ".join(
        f"{lesser} &{relation} {greater} && {reason}" for lesser, relation, greater, reason in rows
    )
    return [rf"\begin{{aligned}} {body} \end{{aligned}}"]
