"""The joint distribution of finite `sympy.stats` variables, which may be conditioned."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING

from ordgroups._reals import REAL_ZERO, Real, to_real
from ordgroups._support import limits
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import class_name
from ordgroups.allocation.spaces import distributions
from ordgroups.allocation.spaces.formulas import without_floats
from ordgroups.errors import InputError

if TYPE_CHECKING:
    from sympy.stats.rv import PSpace, RandomSymbol

# The probability of each outcome. An outcome has a value for each variable.
ProbabilityTable = dict[tuple["sympy.Expr", ...], Real]


def is_finite(variable: RandomSymbol) -> bool:
    """Say whether a variable has finitely many outcomes, with a known probability for each."""
    return class_name(variable.pspace) in ("SingleFinitePSpace", "FinitePSpace")


def independent_groups(variables: Sequence[RandomSymbol]) -> list[list[RandomSymbol]]:
    """Sort variables into independent groups, by their probability spaces.

    Variables that were conditioned together form one group, and any other is alone in its own.
    """
    groups: dict[PSpace, list[RandomSymbol]] = {}
    for variable in variables:
        groups.setdefault(variable.pspace, []).append(variable)
    names = sorted(str(symbol) for space in groups for symbol in space.symbols)
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(
            f"{repeated[0]} occurs with two distributions, so the variables are not known to be "
            "independent. Give different variables different names, and put a condition on the "
            "whole formula, as given(A + B, A > 1)."
        )
    return list(groups.values())


def probability_table(group: Sequence[RandomSymbol]) -> ProbabilityTable:
    """Tabulate the distribution of one group.

    A variable that occurs only in the group's condition is summed out.
    """
    space = group[0].pspace
    if class_name(space) == "SingleFinitePSpace":
        return {(k,): p for k, p in distributions.probabilities(space.distribution).items()}
    found: ProbabilityTable = {}
    for pairs, probability in space.args[1].items():  # Each key is a set of (symbol, value).
        values = dict(pairs)
        outcome = tuple(
            without_floats(sympy.sympify(values[variable.symbol])) for variable in group
        )
        found[outcome] = found.get(outcome, REAL_ZERO) + to_real(probability)
    return dict(sorted(found.items(), key=lambda item: tuple(map(to_real, item[0]))))


def joint(factors: Sequence[ProbabilityTable]) -> ProbabilityTable:
    """Tabulate the product of independent distributions."""
    size = math.prod(map(len, factors))
    if len(factors) > 1 and size > limits.JOINT_OUTCOMES:
        raise InputError(
            f"The random variables have {size:,} joint outcomes, past the limit of "
            f"{limits.JOINT_OUTCOMES:,}. Work out the distribution of the formula itself, and "
            "pass it as Cells(values, areas=probabilities)."
        )
    found = factors[0]
    for factor in factors[1:]:
        pairs = product(found.items(), factor.items())
        found = {first + second: p * q for (first, p), (second, q) in pairs}
    return found
