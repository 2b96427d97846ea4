"""Search for a counterexample with Hypothesis, and shrink it.

To *shrink* a failing value is to replace it by simpler ones for as long as they still fail.
`counterexample` returns the result, and `check_properties` raises a `LawViolation` with it.
"""

from __future__ import annotations

import contextvars
import copy
import numbers
import pickle
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import wraps
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any, NamedTuple, TypeVar
from unittest import SkipTest
from weakref import WeakKeyDictionary

from hypothesis import (
    HealthCheck,
    Phase,
    Verbosity,
    configuration,
    currently_in_test_context,
    given,
    reject,
    settings,
)
from hypothesis import strategies as st
from hypothesis.errors import (
    HypothesisException,
    InvalidArgument,
    Unsatisfiable,
    UnsatisfiedAssumption,
)

from ordgroups._support.frozen import Frozen
from ordgroups._support.progress import Advance, no_progress
from ordgroups._support.text import short
from ordgroups.errors import InputError, UndecidedError, warn
from ordgroups.groups.elements import Element
from ordgroups.matrices.matrix import Matrix

T = TypeVar("T")

_MIN_DRAWS_FOR_SMALLER = 100  # In a search for a smaller matrix, however few the profile asks for.
_SMALL_VALUES: WeakKeyDictionary[object, Callable[[int], Iterable[Any]]] = WeakKeyDictionary()


class LawViolation(AssertionError):
    """A law or a theorem fails.

    Args:
        message: What fails, and where.
        law: Its name, kept as `.law`.
        witness: A shrunk value that breaks it, kept as `.witness`.

    >>> from operator import add, lt, neg
    >>> from hypothesis import strategies as st
    >>> from ordgroups import CustomGroup
    >>> from ordgroups.testing import check_laws
    >>> try:
    ...     check_laws(CustomGroup(0, add, neg, lt), st.integers(), max_examples=5)
    ... except LawViolation as error:
    ...     error.law
    'order_is_reflexive'
    """

    def __init__(self, message: str, law: str = "", witness: Any = None) -> None:
        super().__init__(message)
        self.law = law
        self.witness = witness


class _Refuted(Exception):
    """Tells Hypothesis that a value fails. Unlike an error of the claim, it is caught again."""


class SearchOptions(NamedTuple):
    """How long a search goes on, and where it reports its progress.

    Attributes:
        max_examples: How many values to draw, or `None` for the number of the active profile.
        advance: Called with 1 for each value that is tried.
    """

    max_examples: int | None = None
    advance: Advance = no_progress


DEFAULT_OPTIONS = SearchOptions()  # The profile's number of examples, and no progress bar.


def counterexample(
    claim: Callable[[T], object], strategy: st.SearchStrategy[T], *, max_examples: int | None = None
) -> T | None:
    """Find a shrunk value for which `claim` is false, or return `None` if the search finds none.

    `None` is evidence, and no proof. The value is as it was drawn, even if the claim changes it.

    Given one of our strategies of matrices as it stands, over a library group, it first goes
    through small ones: by their rows, and for each size up to some total. A failure among those is
    the same on every run. Most stand for all their relabellings, and with equal line sums the rows
    and the columns are relabelled apart, so a claim about the diagonal is searched less well.

    Args:
        claim: A function of one value.
        strategy: A Hypothesis strategy of values.
        max_examples: How many to draw. The default is that of the active Hypothesis profile. Up to
            about 40 times as many small matrices are tried first, or 80 times with infinitesimals.

    Raises:
        InputError: An argument is of the wrong kind.
        Exception: Whatever the claim raises.

    >>> from hypothesis.strategies import integers
    >>> counterexample(lambda n: n * n < 50, integers(min_value=0))
    8
    """
    if not callable(claim):
        raise InputError(f"The claim is {short(claim)}. Pass a function, then the strategy.")
    require_strategy(strategy, "The strategy")
    kinds: set[type] = set()

    def holds(value: T) -> object:
        kinds.add(type(answer := claim(value)))
        return answer

    found = _first_small_failure(holds, strategy, max_examples) or _simplest_failure(
        lambda value: not holds(value), strategy, SearchOptions(max_examples), _snapshot
    )
    if kinds == {type(None)}:
        warn("The claim returned None, which counts as false. After asserts, return True.")
    elif not found and any(issubclass(kind, Iterator | list) for kind in kinds):
        warn("The claim returned a list or an iterator, whose items are not read. Use all().")
    return found[0] if found else None


def try_first(strategy: st.SearchStrategy[T], values: Callable[[int], Iterable[T]]) -> None:
    """Tell `counterexample` how to list a strategy's simplest values, given `max_examples`."""
    _SMALL_VALUES[strategy] = values


def _first_small_failure(
    claim: Callable[[T], object], strategy: st.SearchStrategy[T], max_examples: int | None
) -> list[T]:
    """Go through the simplest values. Return `[value]` for the first that fails, or else `[]`."""
    if (values := _SMALL_VALUES.get(strategy)) is None:
        return []
    examples = _quiet_settings(max_examples, is_nested=False).max_examples
    found: list[T] = []

    def go_through(_: None) -> None:
        with suppress(InvalidArgument):  # The claim calls `target`, which needs a test to itself.
            for value in values(examples):
                with suppress(UnsatisfiedAssumption):
                    if not claim(value):
                        found.append(value)
                        return

    # One Hypothesis test holds the whole loop, so that a claim may call `assume` and `note`.
    _run_hypothesis(go_through, st.none(), SearchOptions(1))
    return found


def _snapshot(value: T) -> Callable[[], T]:
    """Copy a value before a claim can change it, and return a function that recovers it.

    That function gives the original object if it is unchanged, and otherwise the copy.
    """
    if isinstance(value, Frozen | Element):
        return lambda: value
    try:
        before, duplicate = _fingerprint(value), copy.deepcopy(value)
    except Exception:  # What cannot be copied, such as an open file, is reported as it is.
        return lambda: value
    return lambda: value if _fingerprint(value) == before else duplicate


def _fingerprint(value: object) -> object:
    """Describe the state of a value, so that a change can be seen without its `==`."""
    try:
        return pickle.dumps(value)
    except Exception:
        return repr(value), repr(getattr(value, "__dict__", None))


def require_strategy(strategy: object, place: str) -> None:
    """Refuse anything but a Hypothesis strategy. `place` names the argument in the error."""
    if not isinstance(strategy, st.SearchStrategy):
        raise InputError(
            f"{place} is {short(strategy)}. Pass a Hypothesis strategy, such as "
            "integers() or sampled_from(values)."
        )


def _simplest_failure(
    fails: Callable[[T], object],
    strategy: st.SearchStrategy[T],
    options: SearchOptions,
    keep: Callable[[T], Callable[[], T]] = lambda value: lambda: value,
) -> list[T]:
    """Find the simplest failing value. Return `[value]`, or `[]` if no value fails.

    Shrinking can stall where two things must change at once. So after a matrix is found, the
    search is repeated for one with fewer rows or entries, until it finds none. `keep` is called
    on each value before `fails` is, and returns a function that gives the value to report.
    """
    best = _run_hypothesis(fails, strategy, options, keep)
    if options.max_examples is None:  # Most draws are no smaller, and are not even tried.
        options = options._replace(
            max_examples=max(settings().max_examples, _MIN_DRAWS_FOR_SMALLER)
        )

    def is_smaller_and_fails(value: T) -> object:
        return _size(value) < _size(best[0]) and fails(value)

    while best and _size(best[0]) > (1, 1):
        smaller = _run_hypothesis(is_smaller_and_fails, strategy, options, keep)
        if not smaller:
            break
        best = smaller
    return best


def _size(value: object) -> tuple[int, int]:
    """Count the rows and the nonzero entries of a matrix. Any other value has size (0, 0)."""
    return (len(value.rows), len(value.entries)) if isinstance(value, Matrix) else (0, 0)


def _quiet_settings(max_examples: int | None, is_nested: bool) -> settings:
    """Adapt the active profile to a search that prints nothing, stores nothing and is not timed.

    Inside another Hypothesis test the search is seeded, or that test would not repeat itself.
    """
    if max_examples is not None and (
        not isinstance(max_examples, numbers.Integral) or max_examples < 1
    ):
        raise InputError(f"max_examples is {short(max_examples)}. Pass a positive integer.")
    return settings(
        max_examples=int(max_examples or settings().max_examples),
        derandomize=is_nested or settings().derandomize,
        database=None,
        deadline=None,
        phases=[phase for phase in settings().phases if phase is not Phase.explain],
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )


def _run_hypothesis(
    fails: Callable[[T], object],
    strategy: st.SearchStrategy[T],
    options: SearchOptions,
    keep: Callable[[T], Callable[[], T]] = lambda value: lambda: value,
) -> list[T]:
    """Run one Hypothesis test. Return `[value]` with its shrunk failure, or `[]` if it passes."""
    last_failure: list[T] = []  # Hypothesis tries the simplest failing value last.
    is_nested = currently_in_test_context()
    quietly = _quiet_settings(options.max_examples, is_nested)

    def search(value: T) -> None:
        options.advance(1)
        as_drawn = keep(value)
        if fails(value):
            last_failure[:] = [as_drawn()]
            raise _Refuted

    def run() -> None:
        with _temporary_storage():
            quietly(given(strategy)(search))()

    try:
        if is_nested:  # Hypothesis runs one test at a time in each thread.
            with ThreadPoolExecutor(1) as pool:
                pool.submit(contextvars.copy_context().run, run).result()
        else:
            run()
    except _Refuted:
        return last_failure
    return []


class _SharedFolder:
    """A temporary folder for Hypothesis, so that a search leaves no `.hypothesis` behind.

    Even without a database, Hypothesis caches Unicode tables and the constants of source files.
    It has one folder for all threads, so searches that overlap must share the temporary one.
    The first to start creates it, and the last to end removes it.
    """

    def __init__(self) -> None:
        self._lock = Lock()
        self._searches = 0
        self._undo = ExitStack()  # Restores the setting, and removes the folder.

    @contextmanager
    def temporary(self) -> Iterator[None]:
        """Use a temporary folder inside the `with` block, unless Hypothesis's own exists."""
        with self._lock:
            if not self._searches:
                self._redirect()
            self._searches += 1
        try:
            yield
        finally:
            with self._lock:
                self._searches -= 1
                if not self._searches:
                    self._undo.close()

    def _redirect(self) -> None:
        """Point Hypothesis at a new temporary folder, if its own does not exist."""
        storage = configuration.storage_directory(intent_to_write=False)
        home = storage if isinstance(storage, Path) else storage.path  # It differs by version.
        if home.exists():
            return
        try:
            folder = self._undo.enter_context(TemporaryDirectory(ignore_cleanup_errors=True))
        except OSError:  # The search can go on without a disk.
            return
        configuration.set_hypothesis_home_dir(folder)
        self._undo.callback(configuration.set_hypothesis_home_dir, home)


_temporary_storage = _SharedFolder().temporary


def _failure_reason(holds: Callable[[T], object], witness: T) -> str | None:
    """Test a statement on one witness, and return `None` if it holds.

    Otherwise return text to add to the message: none if it is false, and the error if it raises.
    """
    try:
        return None if holds(witness) else ""
    except (UndecidedError, HypothesisException, SkipTest):  # These say nothing of the statement.
        raise
    except Exception as error:
        return f" {type(error).__name__}: {error}"


class Property(NamedTuple):
    """A statement to test on drawn values.

    Attributes:
        name: The name of the law or theorem, which becomes `LawViolation.law`.
        statement: What it says, for the message.
        holds: Says whether it holds for one witness. An error counts as a failure.
        witnesses: Makes the witnesses to test from a drawn value. The default is that value alone.
    """

    name: str
    statement: str
    holds: Callable[[Any], object]
    witnesses: Callable[[Any], Iterable[object]] = lambda value: [value]


def check_properties(
    properties: Sequence[Property], strategy: st.SearchStrategy[object], options: SearchOptions
) -> None:
    """Test several properties on the same drawn values, and raise for the first that fails.

    Drawing costs more than most tests do, so they share one search. It stops at any failure, so
    it is then repeated for the properties that come earlier in the list. It is also repeated for
    those of which `assume()` skipped every witness.
    """
    violation = None
    while properties:
        found, untested = _search_together(properties, strategy, options)
        if found:
            violation = found
            properties = properties[: [claim.name for claim in properties].index(found.law)]
        else:
            properties = untested
    if violation:
        raise violation


def _search_together(
    properties: Sequence[Property], strategy: st.SearchStrategy[object], options: SearchOptions
) -> tuple[LawViolation | None, list[Property]]:
    """Run one search. Return its shrunk violation, if any, and the properties that it never tested.

    A failed `assume()` skips one witness. A value with no witness left does not count as a try.
    """
    # The witness and the reason are saved during the search. They cannot be computed again
    # afterwards, because `assume()` and `note()` work only while Hypothesis is running.
    last_failure: list[tuple[Property, object, str]] = []
    tested: set[str] = set()

    def fails(value: object) -> bool:
        was_tried = False
        for claim in properties:
            for witness in claim.witnesses(value):
                try:
                    reason = _failure_reason(claim.holds, witness)
                except UnsatisfiedAssumption:
                    continue
                if reason is not None:
                    last_failure[:] = [(claim, witness, reason)]
                    return True
                was_tried = True
                tested.add(claim.name)
        if not was_tried:
            reject()
        return False

    try:
        found = _simplest_failure(fails, strategy, options)
    except Unsatisfiable as error:
        raise Unsatisfiable(
            f"{properties[0].name} was never tested, because assume(), a filter or an overflow "
            "rejected every example. Pass a strategy of elements that meet those conditions."
        ) from error
    untested = [claim for claim in properties if claim.name not in tested]
    if not found:
        return None, untested
    claim, witness, reason = last_failure[0]
    message = f"{claim.name} ({claim.statement}) fails at {short(witness)}.{reason}"
    return LawViolation(message, claim.name, witness), untested


def skipping_overflow(function: Callable[..., T]) -> Callable[..., T]:
    """Make a function skip the example where a type of bounded range, as `timedelta`, overflows."""

    @wraps(function)
    def guarded(*arguments: object) -> T:
        try:
            return function(*arguments)
        except OverflowError:
            reject()

    return guarded
