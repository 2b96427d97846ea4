"""`Verdict.proof`: an execution tree written out as an argument, in text or in LaTeX.

First the tree becomes an outline, which leaves out what is trivial. A fork becomes two cases, or a
hypothesis if `given` rules one of them out. A forced comparison becomes a step that is proved by
contradiction. The lines are made on demand, so the start of a long proof costs little.

Then the lines are laid out, and `proof_notation` spells their formulas.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, islice
from typing import NamedTuple

from ordgroups._display import latex
from ordgroups._display.latex import Typeset
from ordgroups._linear.inequalities import Inequality, LinearForm, SymbolNames
from ordgroups._support.frozen import Frozen
from ordgroups._support.text import UNABRIDGED, format_option
from ordgroups.symbolic.execution_tree import (
    ComparisonNode,
    Definition,
    ExecutionTree,
    Lemmas,
    PathEnd,
    Refutation,
    Split,
)
from ordgroups.symbolic.writing.proof_notation import (
    LATEX,
    TEXT,
    Attainment,
    Extremum,
    Fact,
    Notation,
    Spelling,
    Term,
    Terms,
)

_MAX_LINES = 60  # A longer proof is cut short,
_LINES_KEPT = 40  # to this many lines.
_MAX_NAMES = 20  # Names that an abridged proof explains.
_HOW_TO_SEE_ALL = "To see all of it, use print(verdict.proof.in_full())."
_IN_THE_HULL = "We work in the divisible hull, and clear denominators."
_BY_DEFINITION = "by definition"
_AS_SUPPOSED = "as supposed"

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
        outline = _ProofOutline(len(self._names), self._tree)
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


# The outline.


class Sentence(NamedTuple):
    """A line of words and formulas, inside `depth` cases and steps."""

    depth: int
    parts: tuple[str | Fact | Attainment, ...]


class Summand(NamedTuple):
    """One line of a Farkas certificate: a multiple of a fact, and why the fact holds."""

    depth: int
    multiplier: int
    fact: Fact
    reason: str


Line = Sentence | Summand


@dataclass(frozen=True)
class _Scope:
    """What is known at one place of the proof.

    Attributes:
        depth: How many cases and steps enclose the place.
        terms: What each index of a form stands for. Each path numbers its unknowns anew.
        reasons: Why each fact may be used. The defining inequalities are not listed.
    """

    depth: int
    terms: tuple[Term, ...]
    reasons: dict[Fact, str]

    def terms_of(self, form: LinearForm) -> Terms:
        return tuple((c, term) for c, term in zip(form, self.terms) if c)

    def fact(self, inequality: Inequality) -> Fact:
        return Fact(self.terms_of(inequality.form), inequality.strict)

    def assuming(self, inequality: Inequality, reason: str) -> _Scope:
        return _Scope(self.depth, self.terms, self.reasons | {self.fact(inequality): reason})

    def indented(self) -> _Scope:
        return _Scope(self.depth + 1, self.terms, self.reasons)

    def say(self, *parts: str | Fact | Attainment) -> Sentence:
        return Sentence(self.depth, parts)


class _ProofOutline:
    """The lines of the proof that an execution tree over n symbols records."""

    def __init__(self, n: int, tree: ExecutionTree) -> None:
        self._n, self._tree = n, tree
        self._extrema: dict[tuple[Terms, ...], Extremum] = {}  # Shared by all paths.

    def __iter__(self) -> Iterator[Line]:
        # The subtrees to come: the heading of each, where it starts, and what is known there.
        pending: list[tuple[Fact | None, int, _Scope]]
        pending = [(None, 0, _Scope(0, tuple(range(self._n)), {}))]
        while pending:
            heading, start, scope = pending.pop()
            if heading is not None:
                yield Sentence(scope.depth - 1, ("Case ", heading, ":"))
            has_steps = False
            while not isinstance(node := self._tree[start], PathEnd):
                if isinstance(node, Definition):
                    scope = self._define(node, scope)
                elif node.certificate is not None:
                    for line in _step(node.inequality, node.certificate, scope):
                        has_steps = True
                        yield line
                elif len(answers := self._answers_to_follow(start, node)) == 1:
                    ((inequality, start),) = answers
                    yield scope.say("By hypothesis, ", scope.fact(inequality), ".")
                    scope, has_steps = scope.assuming(inequality, "by hypothesis"), True
                    continue
                else:
                    for inequality, subtree in reversed(answers):
                        inside = scope.assuming(inequality, "in this case").indented()
                        pending.append((scope.fact(inequality), subtree, inside))
                    break
                start += 1
            else:
                yield scope.say(_conclusion(node, has_steps, is_whole_proof=heading is None))

    def _define(self, definition: Definition, scope: _Scope) -> _Scope:
        """Add an unknown to the scope. Equal definitions on different paths are one `Extremum`."""
        pieces = tuple(map(scope.terms_of, definition.pieces))
        extremum = self._extrema.setdefault(pieces, Extremum.of(pieces, len(self._extrema)))
        return _Scope(scope.depth, (*scope.terms, extremum), scope.reasons)

    def _answers_to_follow(self, place: int, fork: ComparisonNode) -> list[tuple[Inequality, int]]:
        """List the answers at a fork, each with the start of its subtree.

        If `given` rules out just one of them, and plainly so, that one is left out.
        """
        first = fork.inequality, place + 1
        if self._is_plainly_excluded(second_start := self._second_subtrees[place]):
            if not self._is_plainly_excluded(place + 1):
                return [first]
        elif self._is_plainly_excluded(place + 1):
            return [(fork.inequality.negation(), second_start)]
        return [first, (fork.inequality.negation(), second_start)]

    def _is_plainly_excluded(self, start: int) -> bool:
        """Say whether `given` fails on a subtree with no fork and nothing to prove."""
        while not isinstance(node := self._tree[start], PathEnd):
            if isinstance(node, ComparisonNode) and not _is_trivial(node.certificate):
                return False
            start += 1
        return node is PathEnd.EXCLUDED

    @cached_property
    def _second_subtrees(self) -> dict[int, int]:
        """Map the place of each fork to the place at which its second subtree starts."""
        starts: dict[int, int] = {}
        open_forks: list[int] = []
        for place, node in enumerate(self._tree):
            if isinstance(node, ComparisonNode):
                if node.certificate is None:
                    open_forks.append(place)
            elif open_forks and isinstance(node, PathEnd):
                starts[open_forks.pop()] = place + 1
        return starts


def _conclusion(end: PathEnd, has_steps: bool, is_whole_proof: bool) -> str:
    """Say how a path ends."""
    outcome = "the claim holds." if end is PathEnd.CASE else "the hypothesis fails."
    if has_steps:
        return f"So {outcome}"
    return f"Once like terms are collected, {outcome}" if is_whole_proof else outcome.capitalize()


def _is_trivial(refutation: Refutation | None) -> bool:
    """Say whether a refutation only sets one fact against its opposite."""
    if refutation is None or isinstance(refutation, Split | Lemmas):
        return False
    return sum(1 for multiplier, _ in refutation if multiplier) <= 2


def _step(conclusion: Inequality, refutation: Refutation, scope: _Scope) -> Iterator[Line]:
    """Prove an inequality by refuting its negation. Say nothing if it only repeats a known fact."""
    fact = scope.fact(conclusion)
    supposing = scope.assuming(conclusion.negation(), _AS_SUPPOSED).indented()
    if not _is_trivial(refutation):
        yield scope.say("We have ", fact, ". For suppose not.")
        yield from _refute(refutation, supposing)
        return
    summands = [line for line in _refute(refutation, supposing) if isinstance(line, Summand)]
    if any(summand.reason == _BY_DEFINITION for summand in summands):
        yield scope.say("By definition, ", fact, ".")


def _refute(refutation: Refutation, scope: _Scope) -> Iterator[Line]:
    """Derive an absurdity from what is known."""
    if isinstance(refutation, Split):
        yield from _refute_by_cases(refutation, scope)
    elif isinstance(refutation, Lemmas):
        with_lemmas = scope
        for inequality, proof in refutation.lemmas:
            yield from _step(inequality, proof, scope)
            with_lemmas = with_lemmas.assuming(inequality, "as shown")
        yield from _refute(refutation.conclusion, with_lemmas)
    else:
        yield scope.say("These add up to ", Fact((), strict=True), ", which is absurd:")
        facts = ((m, scope.fact(inequality)) for m, inequality in refutation if m)
        summands = (
            Summand(scope.depth + 1, m, fact, scope.reasons.get(fact, _BY_DEFINITION))
            for m, fact in facts
        )
        yield from sorted(summands, key=_reading_order)


def _reading_order(summand: Summand) -> tuple[bool, str, list[tuple[int, int]]]:
    """Order the facts of a sum by their reasons and then their terms, with the supposition last."""
    terms = [(0, t) if isinstance(t, int) else (1, t.serial) for _, t in summand.fact.terms]
    return summand.reason == _AS_SUPPOSED, summand.reason, terms


def _refute_by_cases(split: Split, scope: _Scope) -> Iterator[Line]:
    """Take each piece of a definition in turn to be the one that attains it."""
    definition = split.definition
    extremum = scope.terms[definition.unknown]
    assert isinstance(extremum, Extremum)
    for i, branch in enumerate(split.branches):
        yield scope.say("Case ", Attainment(extremum, i), ":")
        yield from _refute(branch, scope.assuming(definition.at_most(i), "in this case").indented())
        scope = scope.assuming(definition.at_most(i).negation(), "or an earlier case applies")


# The layout.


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


def _definitions(notation: Notation, limit: int | None) -> list[str]:
    """Say what the first `limit` names stand for, each after those that it uses."""
    written: dict[Extremum, str] = {}
    # Writing a definition may bring in further names.
    while waiting := list(islice(notation.named, len(written), limit)):
        written |= {extremum: notation.definition(extremum) for extremum in waiting}
    return [written[e] for e in sorted(written, key=lambda extremum: extremum.serial)]
