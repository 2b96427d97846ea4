"""Ask z3 whether some formulas have a model, within a budget that is counted in its own steps."""

from __future__ import annotations

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from ordgroups._support.lazy import require
from ordgroups.errors import UndecidedError

Z3Formula = Any

_PRUNING_STEPS = 100_000  # Past these, a branch is followed without knowing that it is possible.
_MOST_STEPS = 2**32 - 1  # z3 holds its limit in 32 bits.


class Smt:
    """z3, with a context of its own, so that threads share nothing and the steps repeat.

    Attributes:
        z3: The module.
        context: The context of every formula that is passed in.
    """

    def __init__(self, steps: int) -> None:
        self.z3 = require("z3", extra="smt")
        self.context = self.z3.Context()
        # Python's garbage collector may free our formulas from any thread.
        self.z3.Z3_enable_concurrent_dec_ref(self.context.ref())
        self._steps, self._spent, self._limit = steps, 0, steps
        self._pruner = self.z3.SimpleSolver(ctx=self.context)
        self._pruner.set(ctrl_c=False, rlimit=_PRUNING_STEPS)
        self._assumed: list[Z3Formula] = []  # What the pruner holds, one formula in each scope.

    def renew_budget(self, share: float = 1) -> None:
        """Allow a share of the original steps from now on."""
        self._limit = self._spent + int(share * self._steps)

    def may_hold(self, formulas: Sequence[Z3Formula]) -> bool:
        """Say `False` if formulas without quantifiers are quickly seen to contradict each other.

        Most of them were in the last call too, so the solver keeps those.
        """
        pairs = enumerate(zip(self._assumed, formulas))
        kept = next((k for k, (old, new) in pairs if old is not new), len(formulas))
        while len(self._assumed) > kept:
            self._pruner.pop()
            self._assumed.pop()
        for formula in formulas[len(self._assumed) :]:
            self._pruner.push()
            self._pruner.add(formula)
            self._assumed.append(formula)
        answer = self._pruner.check()
        self._count_steps(self._pruner)
        return bool(answer != self.z3.unsat)

    def recent_model(self) -> Any:
        """Return a model of the formulas that `may_hold` was last given, or `None`."""
        return self._pruner.model() if self._pruner.check() == self.z3.sat else None

    def model(self, formulas: Sequence[Z3Formula]) -> Any:
        """Return a model of the formulas, or `None` if there is none. Raise if z3 does not know."""
        solver = self.z3.Solver(ctx=self.context)
        solver.set(ctrl_c=False, rlimit=min(max(self._limit - self._spent, 1), _MOST_STEPS))
        solver.add(*formulas)
        answer = self._check_interruptibly(solver)
        if answer == self.z3.unknown:
            self._count_steps(solver)
            raise UndecidedError(
                f"z3 cannot decide the sentence: it reports {solver.reason_unknown()!r}. Try it "
                "with fewer alternations of quantifiers, or with smaller integer factors."
            )
        found = solver.model() if answer == self.z3.sat else None
        self._spent = self._steps_of(solver)
        return found

    def _check_interruptibly(self, solver: Any) -> Any:
        """Run z3 in another thread. Left to handle Ctrl-C itself, it would swallow the signal."""
        with ThreadPoolExecutor(1) as pool:
            job = pool.submit(solver.check)
            try:
                while not job.done():
                    wait([job], timeout=0.1)  # On Windows a wait without an end hears no signal.
            finally:
                while not job.done():
                    self.context.interrupt()
                    wait([job], timeout=0.01)
        return job.result()

    def _steps_of(self, solver: Any) -> int:
        """Return the steps of all solvers in our context so far."""
        return int(solver.statistics().get_key_value("rlimit count"))

    def _count_steps(self, solver: Any) -> None:
        self._spent = self._steps_of(solver)
        if self._spent >= self._limit:
            raise UndecidedError(
                f"The sentence is not decided within {self._steps:,} steps of z3. Raise "
                "max_cases, which scales them, or use fewer quantifiers or smaller factors."
            )
