"""Supports, densities and probabilities from `sympy.stats`, corrected where sympy is wrong.

Continuous variables come first, and then the joint distribution of finite ones. Either may be
conditioned. Float parameters are made rational, or sympy would work out the constants in floats.

A distribution is typed `Any`. sympy's base class declares nothing, and each subclass has its own
methods and parameters. Classes are told apart by name, so `sympy.stats` is never imported here.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import TYPE_CHECKING, Any

from ordgroups._reals import REAL_ZERO, Real, check_vocabulary, to_real
from ordgroups._support import limits
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import class_name, substitute
from ordgroups.allocation.spaces.core.continuum import without_floats
from ordgroups.errors import InputError

if TYPE_CHECKING:
    from sympy.stats.rv import PSpace, RandomSymbol

# The true supports of some distributions. sympy 1.14 puts each on (0, ∞), whatever its parameters.
_SUPPORTS: dict[str, Callable[[Any], tuple[sympy.Expr, sympy.Expr]]] = {
    "DavisDistribution": lambda law: (law.mu, sympy.oo),
    "FrechetDistribution": lambda law: (law.m, sympy.oo),
    "KumaraswamyDistribution": lambda law: (sympy.S.Zero, sympy.S.One),
}

# The probability of each outcome. An outcome has a value for each variable.
ProbabilityTable = dict[tuple["sympy.Expr", ...], Real]


def is_handmade(distribution: object) -> bool:
    """Say whether the user wrote the density or the probabilities."""
    return class_name(distribution) in (
        "ContinuousDistributionHandmade",
        "FiniteDistributionHandmade",
    )


def support(distribution: Any) -> tuple[sympy.Expr, sympy.Expr] | None:
    """Find the ends of a continuous distribution's support, or `None` if that is no interval."""
    law = without_floats(distribution)
    if corrected := _SUPPORTS.get(class_name(law)):
        return corrected(law)
    return ends_of(law.set)


def ends_of(values: sympy.Set) -> tuple[sympy.Expr, sympy.Expr] | None:
    """Find the ends of a sympy set, or `None` if it is no interval. `Reals` is an interval."""
    return (values.start, values.end) if isinstance(values, sympy.Interval) else None


def density(distribution: Any, x: sympy.Symbol) -> sympy.Expr:
    """Write the density of a continuous distribution as a formula in x."""
    if is_handmade(distribution):
        signature, formula = distribution.args[0].args
        (argument,) = signature.args
        return _in_terms_of(x, formula, argument)
    pdf: sympy.Expr = without_floats(distribution).pdf(x)
    return pdf


def density_before_truncation(conditioned: sympy.Lambda, x: sympy.Symbol) -> sympy.Expr:
    """Recover the density that `given` began with, as a formula in x.

    sympy has divided it by an unevaluated integral, and that factor is dropped.
    """
    (argument,) = conditioned.signature
    factors = sympy.Mul.make_args(conditioned.expr)
    kept = (a for a in factors if not isinstance(a.as_base_exp()[0], sympy.Integral))
    return _in_terms_of(x, sympy.Mul(*kept), argument)


def _in_terms_of(x: sympy.Symbol, formula: sympy.Expr, argument: sympy.Symbol) -> sympy.Expr:
    """Check that every node of a formula is known, and then put x in place of its argument."""
    check_vocabulary(formula, [argument])
    return substitute(without_floats(formula), {argument: x})


def probabilities(distribution: Any) -> dict[sympy.Expr, Real]:
    """Find the probability of each outcome of a finite distribution. Equal outcomes add up."""
    found: dict[sympy.Expr, Real] = {}
    for given, probability in _outcomes(distribution):
        outcome = without_floats(sympy.sympify(given))
        found[outcome] = found.get(outcome, REAL_ZERO) + to_real(probability)
    return found


def _outcomes(distribution: Any) -> Iterable[tuple[sympy.Expr, sympy.Expr | int]]:
    """List pairs (outcome, probability). sympy's own dict keeps only one of two equal outcomes."""
    if is_handmade(distribution):
        return list(distribution.dict.items())
    law = without_floats(distribution)
    if class_name(law) == "DiscreteUniformDistribution":
        return [(outcome, law.p) for outcome in sorted(law.args, key=to_real)]
    if class_name(law) == "BernoulliDistribution":
        return [(law.fail, 1 - law.p), (law.succ, law.p)]
    if class_name(law) == "BinomialDistribution":
        return [(k * law.succ + (law.n - k) * law.fail, law.pmf(k)) for k in range(law.n + 1)]
    return list(law.dict.items())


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
        return {(k,): p for k, p in probabilities(space.distribution).items()}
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
