"""Simplify a path condition for the reader: find implicit equations, and drop what is redundant."""

from __future__ import annotations

from collections.abc import Sequence

from ordgroups._linear.inequalities import Inequality, l1_norm
from ordgroups._linear.simplex import cone_of, holds_throughout
from ordgroups.symbolic.printing import Condition


def irredundant_conditions(n: int, inequalities: Sequence[Inequality]) -> tuple[Condition, ...]:
    """Rewrite inequalities in n symbols as equivalent conditions, none implied by the others.

    An inequality `form ≥ 0` is an *implicit equation* if the system also implies `form ≤ 0`, and
    it is then written as an equation. Where there is a choice, the smaller forms are kept.
    """
    cone = cone_of(n, inequalities)
    equations: list[Condition] = []
    equation_halves: list[Inequality] = []  # `form ≥ 0` and `form ≤ 0`, for each equation.
    kept: list[Inequality] = []
    for inequality in sorted(inequalities, key=lambda inequality: l1_norm(inequality.form)):
        at_most_zero = Inequality(inequality.form, strict=True).negation()
        if inequality.strict or not holds_throughout(at_most_zero, cone):
            kept.append(inequality)
        elif not holds_throughout(at_most_zero, cone_of(n, equation_halves)):  # A new equation.
            equation_halves += inequality, at_most_zero
            equations.append(Condition.from_form(inequality.form, "="))
    for inequality in kept[::-1]:  # Try to drop the largest forms first.
        others = [other for other in kept if other != inequality]
        if holds_throughout(inequality, cone_of(n, equation_halves + others)):
            kept = others
    return (
        *(Condition.from_form(form, "<" if strict else "≤") for form, strict in kept),
        *equations,
    )
