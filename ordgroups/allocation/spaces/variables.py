"""A formula in a `sympy.stats` variable, as a space."""

from __future__ import annotations

from typing import Any

from ordgroups.allocation.spaces.base import Space
from ordgroups.allocation.spaces.cells import Cells
from ordgroups.allocation.spaces.segment import Line
from ordgroups.calculus import Mesh
from ordgroups.errors import InputError
from ordgroups.groups.reals import RR
from ordgroups.inputs.expressions import (
    Expression,
    build,
    describe,
    head,
    is_expression,
    nodes,
    standard_sympy,
)
from ordgroups.inputs.numbers import to_rational, to_sympy_rational
from ordgroups.lazy import is_instance, sympy
from ordgroups.reals import Scalar, evaluate, to_real


def space_of_variable(given: object) -> Space[Any] | None:
    """`None` for what is no distribution. f may be negative, since there is no `signed=` here."""
    if str(type(given).__module__).startswith("scipy.stats"):
        raise InputError(
            "Nothing can be proved about a SciPy distribution. Pass its twin from sympy.stats, "
            "such as Normal('X', 0, 1), or a Segment with the density as a formula."
        )
    if not is_expression(given):
        return None
    variables = {
        node for node in nodes(given) if is_instance(node, "sympy.stats.rv", "RandomSymbol")
    }
    if not variables:
        raise InputError(f"{describe(given)} has no range. Pass Segment(f, (x, a, b)).")
    variable, *others = variables
    with standard_sympy():
        space = None if others else _of_one_variable(given, variable)
    if space is None:
        raise InputError(
            f"{describe(given)} is no formula in one continuous or finite random variable. "
            "For two, "
            "pass Rectangle(f, x_limits, y_limits, density=joint_density). For endless outcomes, "
            "pass the likely ones as Cells(values, areas=probabilities)."
        )
    return space


def _of_one_variable(f: Expression, variable: Any) -> Space[Any] | None:
    law = variable.pspace
    if (given := getattr(law, "distribution", None)) is not None and given.has(sympy.Float):
        # Or sympy would work the constants of the density out in floats.
        exact = {x: to_sympy_rational(to_rational(x)) for x in given.atoms(sympy.Float)}
        law = law.func(law.symbol, given.xreplace(exact))
    if (
        is_instance(law, "sympy.stats.frv", "SingleFinitePSpace")
        and not law.distribution.is_symbolic
    ):
        chances = law.distribution.dict
        names = {k: int(k) if sympy.S(k).is_Integer else k for k in chances}
        values = {names[k]: evaluate(f, {variable: to_real(k)}) for k in chances}
        return Cells(values, {names[k]: p for k, p in chances.items()}, signed=True)
    if not is_instance(law, "sympy.stats.crv", "SingleContinuousPSpace"):
        return None
    x, support = build("Symbol", variable.symbol.name, real=True), law.distribution.set
    if head(support) not in ("Interval", "Reals"):
        return None
    is_own = head(law.distribution) == "ContinuousDistributionHandmade"
    kind = Line if is_own else _Distribution
    return Space(
        kind(
            f.xreplace({variable: x}),
            (x, support.start, support.end),
            law.distribution.pdf(x),
            True,
        )
    )


class _Distribution(Line):
    """A named distribution has measure 1, by its definition. An enclosure must bear that out."""

    def size(self) -> Scalar:
        low, high = Mesh(self.sites).measure(1e-6, 20_000)
        return RR(1) if low <= 1 <= high else super().size()
