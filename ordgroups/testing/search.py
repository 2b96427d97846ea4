"""Look for a shrunk value that refutes a claim."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from hypothesis import HealthCheck, Phase, Verbosity, given, settings
from hypothesis import strategies as st

from ordgroups.display.progress import Advance, silent
from ordgroups.display.text import short
from ordgroups.errors import InputError, UndecidedError
from ordgroups.matrices.matrix import Matrix

T = TypeVar("T")


class LawViolation(AssertionError):
    """A law or a theorem fails. `law` is its name, and `witness` a shrunk value that breaks it."""

    def __init__(self, message: str, law: str = "", witness: Any = None) -> None:
        super().__init__(message)
        self.law = law
        self.witness = witness


class _Refuted(Exception):
    pass


def counterexample(claim: Callable[[T], object], strategy: st.SearchStrategy[T]) -> T | None:
    """A shrunk value for which `claim` is false, or `None` if the search finds none.

    An exception inside `claim` is passed on. `None` is evidence, and no proof.

    >>> from hypothesis.strategies import integers
    >>> counterexample(lambda n: n * n < 50, integers(min_value=0))
    8
    """
    if not callable(claim):
        raise InputError(f"The claim is {short(claim)}. Pass a function, then the strategy.")
    require_strategy(strategy, "The strategy")
    found = _shrunk(lambda value: not claim(value), strategy, silent)
    return found[0] if found else None


def require_strategy(strategy: object, place: str) -> None:
    if not isinstance(strategy, st.SearchStrategy):
        raise InputError(
            f"{place} is {short(strategy)}. Pass a Hypothesis strategy, such as "
            "integers() or sampled_from(values)."
        )


def _shrunk(
    fails: Callable[[T], object], strategy: st.SearchStrategy[T], advance: Advance
) -> list[T]:
    """The simplest failing value in a list, or an empty list.

    Shrinking can stall where two things must change at once, so the search is run again for a
    matrix with fewer lines or entries.
    """
    best = _search(fails, strategy, advance)
    while best and _size(best[0]) > (1, 1):
        smaller = _search(lambda x: _size(x) < _size(best[0]) and fails(x), strategy, advance)
        if not smaller:
            break
        best[:] = smaller
    return best


def _size(value: object) -> tuple[int, int]:
    return (len(value.rows), len(value.entries)) if isinstance(value, Matrix) else (0, 0)


def _search(
    fails: Callable[[T], object], strategy: st.SearchStrategy[T], advance: Advance
) -> list[T]:
    last: list[T] = []

    # The profile sets the effort and the seed. These settings only keep the search quiet.
    @settings(
        database=None,
        deadline=None,
        phases=[phase for phase in settings().phases if phase is not Phase.explain],
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @given(strategy)
    def search(value: T) -> None:
        advance(1)
        if fails(value):
            last[:] = [value]
            raise _Refuted

    try:
        search()
    except _Refuted:
        return last
    return []


def _objection(statement: Callable[[T], object], witness: T) -> str | None:
    """Why a statement fails on a witness, or `None` if it holds. Raising counts as failing."""
    try:
        return None if statement(witness) else ""
    except UndecidedError:
        raise
    except Exception as error:
        return f" {type(error).__name__}: {error}"


def demand(
    law: str,
    claim: str,
    statement: Callable[[Any], object],
    strategy: st.SearchStrategy[object],
    advance: Advance = silent,
    witnesses: Callable[[Any], Iterable[object]] = lambda value: [value],
) -> None:
    """Raise `LawViolation` unless the statement holds on the witnesses of every drawn value."""

    def first_failure(value: object) -> tuple[object, str] | None:
        reasons = ((witness, _objection(statement, witness)) for witness in witnesses(value))
        return next(((witness, reason) for witness, reason in reasons if reason is not None), None)

    for value in _shrunk(first_failure, strategy, advance):
        witness, reason = first_failure(value) or (value, " It fails only at times.")
        raise LawViolation(f"{law} ({claim}) fails at {short(witness)}.{reason}", law, witness)
