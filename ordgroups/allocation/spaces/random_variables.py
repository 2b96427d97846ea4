"""A formula in `sympy.stats` variables, read as a space whose measure is checked to be 1.

Finite variables become `Cells`, with a cell for each outcome. One continuous variable becomes a
`Segment` under its density.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ordgroups._calculus import closed_form_budget
from ordgroups._reals import Real, Scalar, as_expression, evaluate, leading_digits, to_real
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import is_instance, sympy
from ordgroups._support.sympy_nodes import (
    check_depth,
    class_name,
    describe,
    is_expression,
    standard_sympy,
    subexpressions,
)
from ordgroups._support.text import short
from ordgroups.allocation.spaces.cells import Cells
from ordgroups.allocation.spaces.core import distributions
from ordgroups.allocation.spaces.core.continuum import check_formula, read_range, without_floats
from ordgroups.allocation.spaces.core.finite import ClassAmounts
from ordgroups.allocation.spaces.core.interface import Backend, Space, may_be_one
from ordgroups.allocation.spaces.segment import SegmentBackend
from ordgroups.allocation.spaces.user_defined import backend_of
from ordgroups.errors import InputError, UndecidedError, warn
from ordgroups.groups.numbers import RR

if TYPE_CHECKING:
    from sympy.stats.rv import RandomSymbol

_SEGMENT = "Segment(f, (x, a, b), density)"  # The explicit call that errors recommend.
# A total probability this close to 1 is put down to rounded figures, and rescaled.
_RESCALABLE = mpq(1, 100)
# An enclosure of the total probability that is wider than this does not confirm that it is 1.
_WIDEST_ENCLOSURE = mpq(1, 1000)


def space_of_variable(given: object) -> Space[object] | None:
    """Make a space of a formula in random variables. Return `None` if it is no sympy expression.

    f may be negative, as many a random variable is.
    """
    if str(type(given).__module__).startswith("scipy.stats"):
        raise InputError(
            "Nothing can be proved about a SciPy distribution. Pass its twin from sympy.stats, "
            "such as Normal('X', 0, 1), or a Segment with the density as a formula."
        )
    if not is_expression(given):
        return None
    check_depth(given)
    found: set[Any] = {
        node
        for node in subexpressions(given)
        if is_instance(node, "sympy.stats.rv", "RandomSymbol")
    }
    if not found:
        raise InputError(f"{describe(given)} has no range. Pass Segment(f, (x, a, b)).")
    variables = sorted(found, key=str)
    with standard_sympy():
        if (backend := _backend_for(given, variables)) is None:
            raise _refusal(given, variables)
    backend.is_probability = True
    return Space(backend)


def _backend_for(f: sympy.Expr, variables: Sequence[RandomSymbol]) -> Backend[Any] | None:
    """Build the backend that suits these variables, or return `None` if none does."""
    if all(map(distributions.is_finite, variables)):
        return _finite_backend(f, variables)
    variable, *others = variables
    if others:
        return None
    if is_instance(variable.pspace, "sympy.stats.crv", "SingleContinuousPSpace"):
        return _continuous_backend(f, variable, variable.pspace.distribution)
    if class_name(variable.pspace) == "ContinuousPSpace":
        return _truncated_backend(f, variable)
    return None


def _refusal(f: sympy.Expr, variables: Sequence[RandomSymbol]) -> InputError:
    """Make the error for variables that no backend suits, with the cure that fits them."""
    cure = (
        "For endless outcomes, pass the likely ones as Cells(values, areas=probabilities). For a "
        "step of a process, or a variable conditioned on another, pass a variable with its "
        "distribution."
    )
    if len(variables) > 1:
        distributions.independent_groups(variables)  # Raises a more exact error if a name repeats.
        cure = (
            "Pass one variable with the distribution of the whole formula. For two variables with "
            "finite ranges, you can also pass "
            "Rectangle(f, x_limits, y_limits, density=joint_density)."
        )
    return InputError(
        f"{describe(f)} is no formula in one continuous random variable, or in finite ones. {cure}"
    )


def _check_symbols(f: sympy.Expr, variables: Sequence[RandomSymbol]) -> None:
    """Refuse a symbol without a value, in the formula or in a distribution."""
    check_formula(f, variables)
    for variable in variables:
        distribution = variable.pspace.args[1]
        own = variable.pspace.symbols if class_name(variable.pspace) == "FinitePSpace" else set()
        if stray := min(map(str, distribution.free_symbols - set(own)), default=None):
            raise InputError(
                f"The distribution of {variable} holds the symbol {short(stray)}, which has no "
                "value. Put a number in its place."
            )


def _finite_backend(f: sympy.Expr, variables: Sequence[RandomSymbol]) -> Backend[ClassAmounts]:
    """Build `Cells` with a cell for each outcome, whose area is its probability.

    For several variables, the label of a cell is the tuple of their values, in order of their
    names.
    """
    groups = distributions.independent_groups(variables)
    _check_symbols(f, variables)
    table = distributions.joint([_normalised(group) for group in groups])
    by_group = [variable for group in groups for variable in group]
    places = [by_group.index(variable) for variable in variables]
    numbers = {k: to_real(k) for k in {k for outcome in table for k in outcome}}
    values: dict[Hashable, Scalar] = {}
    for outcome in table:
        names = tuple(_as_label(outcome[place]) for place in places)
        point: dict[sympy.Expr, Real] = {v: numbers[k] for v, k in zip(by_group, outcome)}
        values[names if len(names) > 1 else names[0]] = evaluate(f, point)
    return backend_of(Cells(values, dict(zip(values, table.values())), signed=True))


def _as_label(value: sympy.Expr) -> Hashable:
    """Make a sympy integer a Python one, and leave any other value as it is."""
    return int(value.p) if isinstance(value, sympy.Integer) else value


def _normalised(group: Sequence[RandomSymbol]) -> distributions.ProbabilityTable:
    """Tabulate the distribution of a group, and rescale it if its total is only near 1."""
    table = distributions.probability_table(group)
    total = sum(table.values(), RR.zero)
    if may_be_one(total, total):
        return table
    _announce_rescaling(group[0], total, "Cells(values, areas=weights)")
    return {outcome: probability / total for outcome, probability in table.items()}


def _on_the_line(
    f: sympy.Expr, variable: RandomSymbol, ends: tuple[sympy.Expr, sympy.Expr]
) -> tuple[sympy.Expr, sympy.Symbol]:
    """Replace the random variable in f by a real symbol, and return the formula and the symbol."""
    _check_symbols(f, [variable])
    read_range((variable.symbol, *ends))  # Warns of assumptions that fail on the support.
    x = sympy.Symbol(variable.symbol.name, real=True)
    if _is_summation_index(x, f) or _is_summation_index(x, variable.pspace):
        x = sympy.Dummy(x.name, real=True)  # Or the sum would capture it.
    return without_floats(f.xreplace({variable: x})), x


def _continuous_backend(
    f: sympy.Expr, variable: RandomSymbol, distribution: Any
) -> SegmentBackend | None:
    """Build a segment under the variable's density, or return `None` if its support is no interval.

    A density that the user wrote is rescaled if its exact total is near 1. A named one never is.
    """
    if (ends := distributions.support(distribution)) is None:
        return None
    f, x = _on_the_line(f, variable, ends)
    density = distributions.density(distribution, x)
    kind = SegmentBackend if distributions.is_handmade(distribution) else _NamedDistributionBackend
    backend = kind(f, (x, *ends), density, True)
    low, high = _total_probability(backend)
    if may_be_one(low, high):
        return backend
    if low != high or kind is _NamedDistributionBackend:
        raise _wrong_total(variable, low, _SEGMENT)
    _announce_rescaling(variable, low, _SEGMENT)
    return SegmentBackend(f, (x, *ends), density / as_expression(low), True)


def _truncated_backend(f: sympy.Expr, variable: RandomSymbol) -> SegmentBackend | None:
    """Build a segment for a variable that is conditioned to lie in an interval.

    Its density is the original one, divided by its integral over that interval. Return `None` for a
    condition of another kind, such as one that names a second variable.
    """
    domain = without_floats(variable.pspace.domain)
    if class_name(domain) != "ConditionalContinuousDomain" or len(variable.pspace.symbols) > 1:
        return None
    support, ends = map(distributions.ends_of, (domain.fulldomain.set, domain.set))
    if support is None or ends is None:
        raise InputError(
            f"The condition on {variable} leaves no interval of its values. Change the condition, "
            f"or pass {_SEGMENT}."
        )
    f, x = _on_the_line(f, variable, ends)
    density = distributions.density_before_truncation(variable.pspace.args[1], x)
    least, most = SegmentBackend(1, (x, *support), density, True).size_bounds()
    if not may_be_one(least, most):
        raise _wrong_total(variable, least, _SEGMENT)
    low, high = _total_probability(SegmentBackend(1, (x, *ends), density, True))
    if low != high or not low:
        raise InputError(
            f"The condition on {variable} has probability about {leading_digits(low, 3)}, and no "
            f"closed form to divide by. Pass {_SEGMENT} on the interval that it leaves, with "
            "shares=. The thresholds are the same. Divide the score by the sum of the measures."
        )
    return SegmentBackend(f, (x, *ends), density / as_expression(low), True)


def _is_summation_index(x: sympy.Expr, expression: sympy.Expr) -> bool:
    """Say whether x is the index of a `Sum` or a `Product` within the expression."""
    nodes = subexpressions(expression)
    series = (node for node in nodes if isinstance(node, sympy.Sum | sympy.Product))
    return any(limits.args[0] == x for node in series for limits in node.args[1:])


def _total_probability(backend: SegmentBackend) -> tuple[Scalar, Scalar]:
    """Bound the integral of the density. The bounds are equal if it was found exactly."""
    if isinstance(backend, _NamedDistributionBackend):
        return backend.total
    with suppress(UndecidedError), closed_form_budget():
        return (backend.size(),) * 2
    return backend.size_bounds()


def _announce_rescaling(variable: sympy.Expr, total: Scalar, alternative: str) -> None:
    """Warn that a total near 1 is made 1, and refuse any other. Both suggest the `alternative`."""
    if not 1 - _RESCALABLE <= total <= 1 + _RESCALABLE:
        raise _wrong_total(variable, total, alternative)
    warn(
        f"The distribution of {variable} has total probability {leading_digits(total, 13)}, and "
        f"was divided by that. Make the total 1, or pass {alternative} to keep the measure as it "
        "is."
    )


def _wrong_total(variable: sympy.Expr, total: Scalar, alternative: str) -> InputError:
    """Make the error for a total probability that is not 1."""
    return InputError(
        f"The distribution of {variable} has total probability about {leading_digits(total, 7)} "
        "over its support, and should have 1. Correct the probabilities or the support, or pass "
        f"{alternative}, which takes any measure."
    )


class _NamedDistributionBackend(SegmentBackend):
    """A segment under one of sympy's named densities, whose total is 1 by definition.

    That spares an exact integration, provided that an enclosure of the total confirms it.
    """

    @cached_property
    def total(self) -> tuple[Scalar, Scalar]:
        """Proven bounds of the total probability."""
        return self.size_bounds()

    def size(self) -> Scalar:
        low, high = self.total
        return RR(1) if low <= 1 <= high <= low + _WIDEST_ENCLOSURE else super().size()
