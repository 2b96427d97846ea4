"""Running sympy's searches for closed forms under a step limit.

`integrate`, `solve` and `simplify` may run for ever. The limit counts function calls and not
seconds, so that the same input gives the same answer on a slow machine and a fast one.
"""

from __future__ import annotations

import inspect
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any, TypeVar

from ordgroups._calculus.polynomial_form import MAX_DEGREE
from ordgroups._reals import current_budget, precision_budget
from ordgroups._support.gmp import standard_gmpy2
from ordgroups._support.lazy import require, sympy
from ordgroups._support.sympy_nodes import describe, standard_sympy
from ordgroups.errors import UndecidedError

T = TypeVar("T")

_CALLS = 4_000_000  # The step limit, in calls and returns as Python's profiler reports them.
# The functions that change lasting state in several steps. A search is never stopped inside one.
_UNINTERRUPTED = (
    *("_create_lookup_table", "special_function_rule"),  # They fill sympy's tables of integrals.
    "deduce_all_facts",  # It stores a fact about an expression, and then the consequences.
    *("_find_and_load", "__enter__", "__exit__"),  # Those of `import` and `with`.
)
_GRACE_CALLS = 10_000  # How long those may go on before they are looked at again.
_CLOSED_FORM_BITS = 4096  # The most precision that is spent on a sign while seeking a closed form.
_PATIENCE_SECONDS = 60  # The longest wait for a search that is stuck inside one call.


def no_closed_form(expression: sympy.Expr) -> UndecidedError:
    """Return the error that says that no exact answer was found for an expression."""
    shown = describe(expression)
    return UndecidedError(
        f"No exact answer was found for {shown}. allocate() gives proven bounds for it.", shown
    )


def attempt_on(
    search: Callable[[sympy.Expr], Any], expression: sympy.Expr, budget_divisor: int = 1
) -> Any:
    """Run a sympy search on an expression, as `attempt` does. It gives an `Expr` or a `Tuple`.

    Large numbers in exponents and in the arguments of functions are replaced by symbols during the
    search. sympy would read exp(10⁸·x) as a polynomial of degree 10⁸ in exp(x), and no count of
    calls could stop that.
    """
    hidden: dict[sympy.Expr, sympy.Expr] = {}

    def hide(node: Any, is_inside: bool) -> Any:
        """Replace the large rationals of a node that lie inside an exponent or a function."""
        if node.is_Rational and is_inside and max(abs(node.p), node.q) > MAX_DEGREE:
            symbol = hidden.setdefault(abs(node), sympy.Symbol(f"_c{len(hidden)}", positive=True))
            return symbol if node.p > 0 else -symbol
        if not isinstance(node, sympy.Expr):
            return node
        flags = (
            [is_inside, True] if node.is_Pow else [is_inside or node.is_Function] * len(node.args)
        )
        parts = tuple(map(hide, node.args, flags))
        return node if parts == node.args else node.func(*parts)

    def run() -> Any:
        found = search(hide(expression, False))
        return found.xreplace({symbol: number for number, symbol in hidden.items()})

    return attempt(run, budget_divisor)


def is_identically_zero(expression: sympy.Expr) -> bool:
    """Say whether sympy reduces an expression to 0 in the step limit. `False` proves nothing."""
    rules = (sympy.expand, 2), (sympy.cancel, 16), (sympy.simplify, 2)
    return any(attempt_on(rule, expression, budget_divisor) == 0 for rule, budget_divisor in rules)


class _OutOfCalls(BaseException):
    """Stops a search. As a `BaseException`, it passes every `except Exception` in sympy."""


def _can_unwind(frame: FrameType) -> bool:
    """Say whether an exception raised in this frame will stop the search.

    Python discards one that is raised in a finalizer, or in a generator that is closing. So it is
    raised only in sympy's own plain functions.
    """
    in_sympy = frame.f_globals.get("__name__", "").startswith("sympy.")
    return in_sympy and not frame.f_code.co_flags & inspect.CO_GENERATOR


def _must_finish(frame: FrameType) -> bool:
    """Say whether stopping here would leave half of a change for the rest of the process."""
    return any(f.f_code.co_name in _UNINTERRUPTED for f, _ in traceback.walk_stack(frame))


def _remove_marks(error: BaseException) -> None:
    """Remove the marks that sympy's `manualintegrate` left in the frames that an error ended.

    It marks each integrand that it is working on, and gives up on one that is marked. Other
    threads' marks must stay. Its count of integrations by parts is reset, as when it returns.
    """
    for frame, _ in traceback.walk_tb(error.__traceback__):
        if frame.f_globals.get("__name__") == "sympy.integrals.manualintegrate":
            frame.f_globals.get("_parts_u_cache", {}).clear()
            if frame.f_code.co_name == "integral_steps":
                frame.f_globals.get("_integral_cache", {}).pop(frame.f_locals.get("cachekey"), None)


def _setup_done() -> tuple[int, bool]:
    """Measure sympy's one-time work so far: the modules loaded, and whether it has its table."""
    table = getattr(sys.modules.get("sympy.integrals.meijerint"), "_lookup_table", None)
    return len(sys.modules), bool(table)


def attempt(search: Callable[[], T], budget_divisor: int = 1) -> T | None:
    """Run a sympy search. Return its result, or `None` if it fails or passes the step limit.

    The limit is `_CALLS` divided by `budget_divisor`. A search that failed after spending steps on
    sympy's one-time setup is run again, so that a first call does not pay for that setup.
    """
    require("sympy")
    while True:
        before = _setup_done()
        result = _run_limited(search, _CALLS // budget_divisor)
        if result is not None or _setup_done() == before:
            return result


def _run_limited(search: Callable[[], T], calls_left: int) -> T | None:
    """Run a search once, and stop it after so many calls.

    The calls are counted by a profiler in a separate thread, which leaves the caller's profiler
    alone. It stops the search only on entry to a Python function, so a loop that fills a table by
    builtins is never cut short. The wait is limited too, for the rare search that spends its time
    inside one call. That cannot help while compiled code, such as FLINT, holds Python's lock.
    """
    results: list[T] = []

    def count_call(frame: FrameType, event: str, _: object) -> None:
        nonlocal calls_left
        calls_left -= 1
        if calls_left < 0 and event == "call" and _can_unwind(frame):
            if not _must_finish(frame):
                raise _OutOfCalls
            calls_left = _GRACE_CALLS

    def run() -> None:
        try:
            sys.setprofile(count_call)
            results.append(search())
            sys.setprofile(None)
        except (Exception, _OutOfCalls) as error:
            sys.setprofile(None)
            _remove_marks(error)

    worker = threading.Thread(target=run, daemon=True)
    with _seeded_sympy():
        worker.start()
        try:
            worker.join(_PATIENCE_SECONDS)
        finally:
            calls_left = 0  # This stops a search that is still running.
    return results[0] if results else None


@contextmanager
def _seeded_sympy() -> Iterator[None]:
    """Give sympy's searches the same random numbers each time, and put its generator back."""
    generator = require("sympy.core.random").rng
    before = generator.getstate()
    generator.seed(0)
    try:
        yield
    finally:
        generator.setstate(before)


@contextmanager
def closed_form_budget() -> Iterator[None]:
    """Set up a search for an exact answer: limited precision, and the libraries' default settings.

    A hard sign is given up early, because proven bounds are there to fall back on.
    """
    with (
        precision_budget(min(_CLOSED_FORM_BITS, current_budget())),
        standard_sympy(),
        standard_gmpy2(),
    ):
        yield
