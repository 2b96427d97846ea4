"""The special functions (Bessel, zeta, Lambert W and others) of formal sums, with domains checked.

Each becomes an atom that `function_table.py` can enclose, or is written through other functions.
The real roots of a polynomial are here too.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial, reduce

import gmpy2

from ordgroups._inputs.exact_numbers import to_rational
from ordgroups._reals import elementary, identities, sums
from ordgroups._reals.atoms import FormalSum, IsolatedRoot, atom
from ordgroups._reals.correct_rounding import floor, recognize_rational
from ordgroups._reals.elementary import NotReal, divide, domain_error, gamma, multiply
from ordgroups._reals.enclosures import enclosed_sign, try_enclose
from ordgroups._reals.signs import sign
from ordgroups._reals.sums import HALF, ONE_SUM, add, constant, from_atom, scale, subtract
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.sympy_nodes import describe, standard_sympy
from ordgroups.errors import InputError

_MAX_ORDER = 2000  # The largest order of a function.
_MAX_FACTORS = 2000  # The most factors that are multiplied out in a binomial coefficient.


class UnsupportedArguments(InputError):
    """A function is known, but we cannot enclose it at these arguments."""


def special_value(name: str, x: FormalSum | None = None, parameter: mpq | None = None) -> FormalSum:
    """Make the atom for a special function at x, or for a named constant. Nothing is checked."""
    return from_atom(atom(name, () if x is None else x, parameter or mpq(0)))


def _require_positive(name: str, x: FormalSum) -> FormalSum:
    """Return x if it is positive, and otherwise raise `NotReal` for the function of this name."""
    if sign(x) <= 0:
        raise domain_error(f"{name} at", x)
    return x


def _rational_order(x: FormalSum) -> mpq:
    """Return the order of a function as a rational, or raise `UnsupportedArguments`."""
    q = recognize_rational(x)
    if q is None or abs(q) > _MAX_ORDER:
        raise UnsupportedArguments(f"its order must be a rational of size at most {_MAX_ORDER:,}")
    return q


def _exponential_integral(x: FormalSum) -> FormalSum:
    _require_positive("Ei", multiply(x, x))  # That is, x ≠ 0.
    return special_value("Ei", x)


def _zeta(s: FormalSum, shift: FormalSum = ONE_SUM) -> FormalSum:
    """Return Riemann's ζ(s). For s < 0, the functional equation gives it through ζ(1 − s).

    sympy's second argument, the shift of the Hurwitz zeta function, must be 1.
    """
    if shift != ONE_SUM:
        raise UnsupportedArguments("only Riemann's zeta function is read")
    if not sign(subtract(s, ONE_SUM)):
        raise domain_error("zeta at its pole", s)
    if (side := sign(s)) >= 0:
        return special_value("zeta", s) if side else constant(-HALF)
    reflected, pi = subtract(ONE_SUM, s), identities.PI_SUM
    sine = identities.sin(scale(multiply(pi, s), HALF))
    factor = divide(elementary.real_power(scale(pi, 2), s), pi)
    return reduce(multiply, [factor, sine, gamma(reflected), special_value("zeta", reflected)])


def _lambert_w(x: FormalSum, branch: FormalSum | None = None) -> FormalSum:
    """Return Lambert's W(x) on a real branch: 0 for x ≥ −1/e, or −1 for −1/e ≤ x < 0."""
    k, side = recognize_rational(branch or {}), sign(add(x, identities.exp(constant(-1))))
    if side < 0 or k not in (0, -1) or (k and sign(x) >= 0):
        raise domain_error("That branch of LambertW at", x)
    if not side:
        return constant(-1)
    return special_value("LambertW", x, k) if sign(x) else {}


def _erfinv(y: FormalSum) -> FormalSum:
    if sign(subtract(ONE_SUM, elementary.absolute(y))) <= 0:
        raise domain_error("erfinv at", y)
    return identities.odd_function("erfinv", y) if sign(y) else {}


def _bessel(name: str, order: FormalSum, x: FormalSum) -> FormalSum:
    """Return the Bessel function "besselj" or "besseli". A fractional order needs x ≥ 0.

    For an integer n, J(−n, x) = (−1)ⁿ·J(n, x) and I(−n, x) = I(n, x).
    """
    q = _rational_order(order)
    if q.denominator > 1:
        return special_value(name, _require_positive(name, x), q) if q < 0 or sign(x) else {}
    value = special_value(name, x, abs(q)) if sign(x) else constant(int(q == 0))
    return scale(value, -1 if name == "besselj" and q < 0 and q % 2 else 1)


def _lower_gamma(s: FormalSum, x: FormalSum) -> FormalSum:
    """Return the lower incomplete gamma function γ(s, x)."""
    if (q := _rational_order(s)) <= 0 or sign(x) < 0:
        raise UnsupportedArguments("its order must be positive, and its argument not negative")
    return special_value("lowergamma", x, q) if sign(x) else {}


def _polygamma(order: FormalSum, x: FormalSum) -> FormalSum:
    if order:
        raise UnsupportedArguments("only the order 0 is read")
    gamma(x)  # This raises at the poles of Γ, which are those of digamma.
    return special_value("digamma", x)


def _expint(order: FormalSum, x: FormalSum) -> FormalSum:
    """Return the exponential integral E₁(x) = −Ei(−x), for x > 0."""
    if order != ONE_SUM:
        raise UnsupportedArguments("only the order 1 is read")
    return scale(special_value("Ei", scale(_require_positive("expint", x), -1)), -1)


def _divide_by_gammas(numerator: FormalSum, *arguments: FormalSum) -> FormalSum:
    """Divide by Γ at each argument. 1/Γ is zero at the poles of Γ."""
    if any(map(elementary.is_pole_of_gamma, arguments)):
        return {}
    return divide(numerator, reduce(multiply, map(gamma, arguments)))


def _log_gamma(x: FormalSum) -> FormalSum:
    """Return log Γ(x). It is stored through Γ, whose identities then apply, unless Γ overflows."""
    value = gamma(_require_positive("loggamma", x))
    if try_enclose(value, 64) is None and enclosed_sign(subtract(x, constant(2)), 64) > 0:
        return special_value("loggamma", x)
    return elementary.log(value)


def _binomial(n: FormalSum, k: FormalSum) -> FormalSum:
    """Return the binomial coefficient C(n, k), for real n and k.

    It is the product n·(n − 1)·…/k! where that is short, and otherwise a quotient of gammas.
    """
    count, top = _as_integer(recognize_rational(k)), _as_integer(sums.as_rational(n))
    if count is not None and count > _MAX_FACTORS:
        if elementary.is_pole_of_gamma(add(n, ONE_SUM)):
            # For a negative integer n, C(n, k) = (−1)ᵏ·C(k − n − 1, k).
            return scale(_binomial(subtract(k, add(n, ONE_SUM)), k), -1 if count % 2 else 1)
        if top is not None and top - count <= _MAX_FACTORS:
            count = top - count  # C(n, k) = C(n, n − k).
    if count is None or count > _MAX_FACTORS:
        numerator = gamma(add(n, ONE_SUM))
        return _divide_by_gammas(numerator, add(k, ONE_SUM), add(subtract(n, k), ONE_SUM))
    if count < 0:
        return {}
    if top is not None and sums.bit_size(mpq(top)) < 1000:
        return constant(gmpy2.comb(top, count))
    factors = (scale(subtract(n, constant(j)), mpq(1, j + 1)) for j in range(count))
    return reduce(multiply, factors, ONE_SUM)


def _as_integer(q: mpq | None) -> int | None:
    return int(q) if q is not None and q.denominator == 1 else None


def _elliptic_k(m: FormalSum) -> FormalSum:
    """Return the complete elliptic integral K(m), for m < 1."""
    _require_positive("elliptic_k, with 1 − m,", subtract(ONE_SUM, m))
    return special_value("elliptic_k", m) if m else scale(identities.PI_SUM, HALF)


def _beta(x: FormalSum, y: FormalSum | None = None) -> FormalSum:
    """Return B(x, y) = Γ(x)·Γ(y)/Γ(x + y). As in sympy, B(x) means B(x, x)."""
    y = x if y is None else y
    return _divide_by_gammas(multiply(gamma(x), gamma(y)), add(x, y))


def _modulo(x: FormalSum, y: FormalSum) -> FormalSum:
    return subtract(x, scale(y, floor(divide(x, y))))


@lru_cache(maxsize=256)
@standard_sympy()
def real_root(coefficients: tuple[int, ...], index: int) -> FormalSum:
    """Return the root of an irreducible polynomial that `CRootOf` numbers with this index.

    sympy numbers the real roots first, in ascending order, and isolates them in exact arithmetic.
    A linear or a quadratic polynomial is solved by its formula.
    """
    polynomial = sympy.Poly(coefficients, sympy.Symbol("x"))
    isolated = polynomial.intervals(sqf=True)
    if index >= len(isolated):
        raise NotReal(
            f"Root {index} of {describe(polynomial.as_expr())} is not real. "
            "The real roots have the lowest indices."
        )
    low, high = map(to_rational, isolated[index])
    if len(coefficients) == 2:
        return sums.constant(mpq(-coefficients[1], coefficients[0]))
    if len(coefficients) == 3:
        a, b, c = coefficients
        half_gap = sums.power(sums.constant(mpq(b * b - 4 * a * c, 4 * a * a)), sums.HALF)
        return sums.add(sums.constant(mpq(-b, 2 * a)), sums.scale(half_gap, 2 * index - 1))
    return sums.from_atom(atom("root_of", IsolatedRoot(coefficients, low, high, index)))


# Under the names of sympy's classes, with the arguments in sympy's order.
FUNCTIONS: dict[str, Callable[..., FormalSum]] = {
    **{name: partial(identities.odd_function, name) for name in ("Si", "Shi", "erfi")},
    **{name: partial(_bessel, name) for name in ("besselj", "besseli")},
    "Ci": lambda x: special_value("Ci", _require_positive("Ci", x)),
    "Chi": lambda x: special_value("Chi", _require_positive("Chi", x)),
    "Ei": _exponential_integral,
    "li": lambda x: _exponential_integral(elementary.log(x)),
    "expint": _expint,
    "zeta": _zeta,
    "LambertW": _lambert_w,
    "erfinv": _erfinv,
    "erfcinv": lambda y: _erfinv(subtract(ONE_SUM, y)),
    "elliptic_k": _elliptic_k,
    "sinc": lambda x: divide(identities.sin(x), x) if sign(x) else ONE_SUM,
    "beta": _beta,
    "catalan": lambda n: divide(_binomial(scale(n, 2), n), add(n, ONE_SUM)),
    "loggamma": _log_gamma,
    "digamma": partial(_polygamma, {}),
    "polygamma": _polygamma,
    "lowergamma": _lower_gamma,
    "uppergamma": lambda s, x: scale(subtract(_lower_gamma(s, x), gamma(s)), -1),
    "binomial": _binomial,
    "Mod": _modulo,
    "frac": lambda x: _modulo(x, ONE_SUM),
}
