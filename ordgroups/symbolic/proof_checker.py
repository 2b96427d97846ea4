"""Check an execution tree: its certificates add up, no path is left out, and it fits the claim.

In an ordered group a sum of nonnegative elements is nonnegative, and positive if one of them is.
So if multiples of some inequalities add up to the form 0, and one of them is strict, they hold
together in no such group. In a linear order, finitely many elements have a maximum, which is at
least each of them and at most one of them. That is all that `verified_paths` lets a proof use.

A tree can be flawless and prove something else. It may define m as max(a, a) where the claim took
max(a, b), or mark as excluded a path that `given` allows. So `check_path` runs the claim again, on
symbols that get their answers from one path alone.

This file shares no code with `solver/` or the simplex method, so that a fault there cannot hide
itself. That is why it negates and evaluates inequalities on its own, and calls no method of a
definition. Only the symbols' own arithmetic is common to both.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import zip_longest
from math import gcd
from operator import mul
from typing import NamedTuple, NoReturn

from ordgroups._linear.inequalities import FarkasCertificate, Inequality, LinearForm, SymbolNames
from ordgroups._support.text import short
from ordgroups.errors import VerificationError, silenced
from ordgroups.symbolic.execution_tree import (
    ComparisonNode,
    Definition,
    ExecutionTree,
    Lemmas,
    PathEnd,
    Refutation,
    Split,
)
from ordgroups.symbolic.form_cache import CachedForm, FormCache
from ordgroups.symbolic.guards import truth_value
from ordgroups.symbolic.symbols import Combination, CombinationGroup, SignOracle, largest
from ordgroups.symbolic.user_function import UserFunction

_Facts = frozenset[Inequality | Definition]


class VerifiedPath(NamedTuple):
    """A path through a checked tree.

    Attributes:
        end: How it ends.
        conditions: The answers at its forks.
        definitions: Its defined unknowns.
        consequences: The answers that those force.
    """

    end: PathEnd
    conditions: tuple[Inequality, ...]
    definitions: tuple[Definition, ...]
    consequences: tuple[Inequality, ...]


def verified_paths(n: int, tree: ExecutionTree) -> Iterator[VerifiedPath]:
    """Check a tree over n symbols, and yield each of its paths.

    The check is complete only when the iterator is exhausted.

    Raises:
        VerificationError: A definition is none, or some path is not a case, not excluded by
            `given`, and not impossible by a valid refutation.
    """
    # What stands above the current node:
    conditions: list[Inequality] = []
    definitions: list[Definition] = []
    consequences: list[Inequality] = []
    facts: set[Inequality | Definition] = set()  # All that a refutation may use.
    # For each fork whose other answer is yet to come: the lengths of those lists, and the facts.
    open_forks: list[tuple[int, int, int, set[Inequality | Definition]]] = []
    # By the `id` of a node. One node may stand in many places, and is added up only once.
    premises: dict[int, _Facts] = {}
    is_complete = False
    for node in tree:
        if is_complete:
            raise VerificationError("The tree goes on after its last branch.")
        if isinstance(node, ComparisonNode) and node.certificate is not None:
            if (needed := premises.get(id(node))) is None:
                denial = _standard(n, _negation(node.inequality))
                needed = premises[id(node)] = _facts_refuted(n, node.certificate, {}) - {denial}
            if not needed <= facts:
                raise VerificationError("A certificate uses a fact that its branch does not have.")
            consequences.append(node.inequality)
        elif isinstance(node, ComparisonNode):
            # An unknown that is defined later could mean one thing on each side of the fork.
            if not _is_form_in(n + len(definitions), node.inequality.form):
                raise VerificationError("A fork is on no integer combination of earlier unknowns.")
            open_forks.append((len(conditions), len(definitions), len(consequences), set(facts)))
            conditions.append(node.inequality)
            facts.add(_standard(n, node.inequality))
        elif isinstance(node, Definition):
            _check_definition(n + len(definitions), node)
            definitions.append(node)
            facts.update([node], _bounds(node, 1))
        elif isinstance(node, PathEnd):
            yield VerifiedPath(node, tuple(conditions), tuple(definitions), tuple(consequences))
            is_complete = not open_forks
            if open_forks:  # Go back to the latest fork, and take its other answer.
                i, j, k, facts = open_forks.pop()
                conditions[i:] = [_negation(conditions[i])]
                del definitions[j:], consequences[k:]
                facts.add(_standard(n, conditions[i]))
    if not is_complete:
        raise VerificationError("A branch was never followed, so the cases leave something out.")


def _facts_refuted(n: int, refutation: Refutation, checked: dict[int, _Facts]) -> _Facts:
    """Check a refutation, and return the facts that it shows to contradict each other.

    They are those that it uses, less those that it supplies itself: the case of a split, a lemma,
    or the denial of a lemma in its proof. `checked` holds earlier results, by `id`.
    """
    if (known := checked.get(id(refutation))) is not None:
        return known
    facts: set[Inequality | Definition] = set()
    if isinstance(refutation, Split):
        definition, branches = refutation
        if len(branches) != len(definition.pieces):
            raise VerificationError("A split does not have one case for each piece of its maximum.")
        facts.add(definition)
        earlier_denied: set[Inequality] = set()  # A case may assume that the earlier ones fail.
        for case, branch in zip(_bounds(definition, -1), branches):
            facts |= _facts_refuted(n, branch, checked) - earlier_denied - {case}
            earlier_denied.add(_negation(case))
    elif isinstance(refutation, Lemmas):
        facts |= _facts_refuted(n, refutation.conclusion, checked)
        facts -= {_standard(n, lemma) for lemma, _ in refutation.lemmas}
        for lemma, proof in refutation.lemmas:
            facts |= _facts_refuted(n, proof, checked) - {_standard(n, _negation(lemma))}
    else:
        _check_certificate(refutation)
        facts.update([_standard(n, used) for _, used in refutation])
    checked[id(refutation)] = result = frozenset(facts)
    return result


def _check_certificate(certificate: FarkasCertificate) -> None:
    """Check that nonnegative multiples of inequalities add up to 0 > 0."""
    multipliers = [m for m, _ in certificate]
    if not all(type(m) is int and m >= 0 for m in multipliers):
        raise VerificationError("A certificate is no nonnegative integer combination of facts.")
    for column in zip_longest(*[used.form for _, used in certificate], fillvalue=0):
        total = sum(map(mul, multipliers, column))
        if total or type(total) is not int:  # A float may be 0 by rounding.
            raise VerificationError("The facts of a certificate do not add up to exactly zero.")
    if not any(m and used.strict for m, used in certificate):
        raise VerificationError("A certificate adds up to 0 ≥ 0, which is not absurd.")


def _check_definition(unknowns: int, definition: Definition) -> None:
    """Check that a definition gives a value to a new unknown, whatever the earlier ones are."""
    if definition.unknown != unknowns:
        raise VerificationError("A definition is not of the next new unknown.")
    if not definition.pieces:
        raise VerificationError("A definition takes the maximum of nothing.")
    if not all(_is_form_in(unknowns, piece) for piece in definition.pieces):
        raise VerificationError("A definition is not in integer combinations of earlier unknowns.")


def _negation(inequality: Inequality) -> Inequality:
    return Inequality(tuple([-c for c in inequality.form]), not inequality.strict)


def _standard(n: int, inequality: Inequality) -> Inequality:
    """Give a form a coefficient for each of the n symbols, and no trailing zero after them."""
    form, end = inequality.form, len(inequality.form)
    if end == n:
        return inequality
    while end > n and form[end - 1] == 0:
        end -= 1
    return Inequality(form[:end] + (0,) * (n - end), inequality.strict)


def _is_form_in(unknowns: int, form: LinearForm) -> bool:
    """Say whether a form has integer coefficients, and mentions only the first so many unknowns."""
    return set(map(type, form)) <= {int} and not any(form[unknowns:])


def _bounds(definition: Definition, sign: int) -> list[Inequality]:
    """List m − f ≥ 0 for each piece f of a maximum m. With `sign` −1, list f − m ≥ 0."""
    m = definition.unknown
    return [
        Inequality((*[-sign * c for c in piece[:m]], *[0] * (m - len(piece)), sign), False)
        for piece in definition.pieces
    ]


def check_example(
    names: SymbolNames, example: object, path_condition: tuple[Inequality, ...]
) -> None:
    """Check that the example maps each symbol to an integer, and satisfies the path condition."""
    if (
        not isinstance(example, dict)
        or tuple(example) != names
        or any(type(x) is not int for x in example.values())
    ):
        raise VerificationError(f"The example {short(example)} is not an integer for each symbol.")
    for form, strict in path_condition:
        total = sum(c * x for c, x in zip(form, example.values()))
        if total < 0 or (strict and total == 0):
            raise VerificationError(f"The example {short(example)} does not meet its conditions.")


def check_path(claim: UserFunction[object], path: VerifiedPath) -> None:
    """Check that the claim follows the path, and is then excluded or true, as the path says."""
    oracle = _PathOracle(path, claim.forms)
    group = CombinationGroup(claim.names, oracle, claim.forms.zero)
    symbols = [Combination(group, form) for form in claim.forms.symbols]
    ends_as_recorded = False
    try:
        with suppress(_OffThePath), silenced():  # The first run has given its warnings.
            if claim.meets_given(symbols):
                is_case = path.end is PathEnd.CASE
                ends_as_recorded = is_case and truth_value(claim.call(symbols), "The claim")
            else:
                ends_as_recorded = path.end is PathEnd.EXCLUDED
    except Exception as error:
        raise _mismatch(f"it raises {short(error)}") from error
    if oracle.is_lost:
        raise _mismatch("it takes a maximum or makes a comparison that the proof does not have")
    if not ends_as_recorded:
        raise _mismatch("it ends otherwise than the proof says")


def _mismatch(event: str) -> VerificationError:
    return VerificationError(
        f"The proof is not of this claim: when that is run again, {event}. If the claim reads "
        "data that has changed since, prove it again."
    )


class _OffThePath(BaseException):
    """Ends a replay from inside. The claim's `except Exception` cannot catch it."""


class _PathOracle(SignOracle):
    """An oracle that knows only what one path says.

    Attributes:
        is_lost: Whether the claim has asked for anything else.
    """

    defines_maxima = True

    def __init__(self, path: VerifiedPath, forms: FormCache) -> None:
        self.definitions = path.definitions
        self.is_lost = False
        self._forms = forms
        self._maxima = {frozenset(pieces): forms.unknown(m) for m, pieces in path.definitions}
        # `form ≥ 0` says that `-form` is not positive.
        self._answers = {
            form if strict else tuple([-c for c in form]): bool(strict)
            for form, strict in path.conditions + path.consequences
        }

    def is_positive(self, cached: CachedForm) -> bool:
        if not (common := gcd(*cached.form)):
            return False
        form = cached.form if common == 1 else tuple([c // common for c in cached.form])
        if form not in self._answers:
            self.is_lost = True
            raise _OffThePath
        return self._answers[form]

    def maximum(self, pieces: tuple[LinearForm, ...]) -> CachedForm:
        """Use the path's definition of just these pieces. Without one, it must compare them."""
        if (key := frozenset(pieces)) not in self._maxima:
            self._maxima[key] = largest(self, self._forms, pieces)
        return self._maxima[key]

    def refuse(self, error: Exception) -> NoReturn:
        self.is_lost = True
        raise _OffThePath
