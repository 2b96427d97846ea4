"""Each rule that rewrites a real number keeps its value, by mpmath, at several arguments.

A formula is text, with `{a|b|c}` for alternatives. It reaches `RR` as a tree that sympy has not
evaluated, so that the rule under test is ours.
"""

import ast
import operator
import re
from fractions import Fraction
from itertools import product

import pytest
import sympy

from ordgroups import RR
from tests._reals.oracle import exact, mp, real_value
from tests._reals.test_functions import ORACLES, WITH_ORDER

CLOSE = Fraction(1, 10**60)
TINY = "1/10**100"  # Too small for the enclosures that come before any proof.

MPMATH = {
    **ORACLES,
    **{name: function for name, (function, _) in WITH_ORDER.items()},
    **{name: getattr(mp, name) for name in ("sqrt", "atan2", "re", "im", "arg", "pi")},
    "LambertW": lambda y, k=0: mp.lambertw(y, int(k)),
    "beta": lambda a, b=None: mp.beta(a, a if b is None else b),
    "conjugate": mp.conj,
    "Max": max,
    "Min": min,
    "E": mp.e,
    "I": mp.j,
}
# Each operator, in mpmath and as an unevaluated sympy node.
OPERATORS = {
    ast.Add: (operator.add, lambda a, b: node("Add", a, b)),
    ast.Sub: (operator.sub, lambda a, b: node("Add", a, node("Mul", -1, b))),
    ast.Mult: (operator.mul, lambda a, b: node("Mul", a, b)),
    ast.Div: (operator.truediv, lambda a, b: node("Mul", a, node("Pow", b, -1))),
    ast.Pow: (operator.pow, lambda a, b: node("Pow", a, b)),
    ast.USub: (operator.neg, lambda a: node("Mul", -1, a)),
}

# Rules that apply as a number is read.
FORMULAS = {
    "exp of a multiple of W": "exp({1|2|3|-1|-2|1/2|-5/3}*LambertW({2|pi|-1/5|-1/5, -1}))",
    "exp of W among other terms": "exp({2|-3}*LambertW(3) + {1|log(2)|LambertW(1/2)})",
    "exp of W in a product": "exp({pi|LambertW(2)|1/LambertW(3)}*LambertW(2))",
    "exp of a multiple of log": "exp({1|3|-2|2/3|-1/2|pi}*log({12|2/7|pi|1 + sqrt(2)}))",
    "exp of a sum": "exp({2|-1/3}*pi + {1|-5/2}*sqrt(2) + 3)",
    "log of a product": "log({1|12|5/18}*{pi|exp(sqrt(2))|3|(1 + pi)|(pi - 3)}**{1|-2|(2/3)})",
    "log of negative factors": "log({(3 - pi)*cos(2)|cos(2)**2|sin(4)/cos(3)})",
    "log to a base": "log({8|pi}, {2|1/3})",
    "power of a power": "({cos(2)|(3 - pi)|(-12)|(5/8)}**{2|-4})**{(1/2)|(-3/4)|3}",
    "power of a product": "({12|8/27}*{pi|(1 + sqrt(2))|exp(2)})**{(1/2)|(-5/3)|sqrt(2)}",
    "power of a negative number": "{(-2)|(1 - pi)}**{3|-2|(log(8)/log(2))}",
    "multiple of pi": "{sin|cos}({-17|-7|-4|-1|0|2|3|5|6|8|9|10|12|15|22|31}*pi/{12|5})",
    "parity": "{sin|cos|atan|asin|erf|erfc|Si|Shi|erfi|erfinv|tanh|asinh}({0|pi - 4|4 - pi})",
    "special sine": "{asin|acos}({1|-1}*{0|1/2|sqrt(2)/2|sqrt(3)/2|1|1/4})",
    "special tangent": "{atan|acot}({0|1|-1|2|-1/2|sqrt(3)})",
    "quadrant": "atan2({2|-1/3}, {3|0|-pi}) + atan2(0, {1|-1})",
    "erf of its inverse": "{erf|erfc}({1|-1|2|-1/2}*{erfinv|erfcinv}({1/3|4/5}))",
    "tail of erf": "exp(81)*{erfc(9)|(erfc(-9) - 2)|(erf(9) - 1)|(erf(-9) + 1)}",
    "gamma of a rational": "{gamma|factorial}({1|2|6|1/2|7/2|-5/2|1/3|11/3|-1/3|-14/5})",
    "log of gamma": "loggamma({1|2|5|1/2|13/3|pi})",
    "zeta left of one": "zeta({0|-1|-2|-3|-1/2|-7/3|-pi|1/2})",
    "Bessel function of whole order": "{besselj|besseli}({0|1|2|-1|-2|-3}, {0|3/2|-pi})",
    "special function at zero": "{LambertW(|sinc(|elliptic_k(|besselj(1/3, |besseli(5/2, }0)",
    "incomplete gamma": "{lowergamma|uppergamma}({1|3|2/3}, {1/2|pi})",
    "exponential integral": "{expint(1, |li(}{1/3|2|pi})",
    "binomial": "binomial({7|-3|5/2|pi}, {0|1|4|9}) + binomial({7|pi}, 1/3)",
    "long binomial": "binomial({2503|-3}, {2500|2501})",
    "beta": "beta({1/2|3|pi}{|, 2|, -1/3})",
    "Catalan number": "catalan({0|1|5|1/3})",
    "remainder": "Mod({7|-7|pi}, {3|-3|sqrt(2)})",
    "extremes": "{Max|Min}({3|-4}, pi, {sqrt(10)|-1})",
    "complex function": "{re|im}({exp|log|sin|cos|sinh|cosh|conjugate}({1 + 2*I|-2 - I/3}))",
    "complex power": "{re|im|Abs|arg}({(1 + 2*I)|(-2 - I)}**{3|-2|(2/3)|(1 - I)})",
    "root of a negative number": "{re|im}({(-8)|(3 - pi)}**{(1/3)|(-3/4)})",
}

# Rules of the normal form, which apply only in a proof. Each holds at every x of `ARGUMENTS`.
ARGUMENTS = ["2/7", "-3/5", "sqrt(2)/3", "3 - pi"]
IDENTITIES = [
    ("exp(3*LambertW(x**2))", "(x**2/LambertW(x**2))**3"),
    ("exp(-2*LambertW(x/2))", "(2*LambertW(x/2)/x)**2"),
    ("exp(x/(1 + x))*exp(1/(1 + x))", "E"),
    ("log(1 - x**2)", "log(1 - x) + log(1 + x)"),
    ("log(1 + 2*x + x**2)", "2*log(1 + x)"),
    ("sqrt(1 - 2*x + x**2)", "1 - x"),
    ("1/(1 - x) + 1/(1 + x)", "2/(1 - x**2)"),
    ("sin(x + 1)", "sin(x)*cos(1) + cos(x)*sin(1)"),
    ("cos(3*x)", "4*cos(x)**3 - 3*cos(x)"),
    ("sin(x + pi/2)", "cos(x)"),
    ("tanh(2*x)", "2*tanh(x)/(1 + tanh(x)**2)"),
    ("sin(atan(x))", "x/sqrt(1 + x**2)"),
    ("cos(2*atan(x))", "(1 - x**2)/(1 + x**2)"),
    ("2*atan(x)", "atan(2*x/(1 - x**2))"),
    ("sin(asin(x))", "x"),
    ("cos(asin(x))", "sqrt(1 - x**2)"),
    ("erf(x*(sin(1)**2 + cos(1)**2))", "erf(x)"),
    ("erfc(10 + x)", "1 - erf((10 + x)*(sin(1)**2 + cos(1)**2))"),
    ("gamma(x + 3)", "x*(x + 1)*(x + 2)*gamma(x)"),
    ("gamma(x - 2)", "gamma(x)/((x - 1)*(x - 2))"),
    ("gamma(x)*gamma(1 - x)", "pi/sin(pi*x)"),
    ("besselj(2, x*(sin(1)**2 + cos(1)**2))", "besselj(2, x)"),
]


def node(name, *arguments):
    return getattr(sympy, name)(*map(sympy.sympify, arguments), evaluate=False)


def evaluate(tree, in_sympy):
    if isinstance(tree, ast.Constant):
        return sympy.Integer(tree.value) if in_sympy else mp.mpf(tree.value)
    if isinstance(tree, ast.Name):
        return getattr(sympy, tree.id) if in_sympy else +MPMATH[tree.id]
    if isinstance(tree, ast.Call):
        arguments = [evaluate(part, in_sympy) for part in tree.args]
        return node(tree.func.id, *arguments) if in_sympy else MPMATH[tree.func.id](*arguments)
    parts = [tree.left, tree.right] if isinstance(tree, ast.BinOp) else [tree.operand]
    return OPERATORS[type(tree.op)][in_sympy](*(evaluate(part, in_sympy) for part in parts))


def expression(text):
    return evaluate(ast.parse(text, mode="eval").body, in_sympy=True)


def value(text, bits=400):
    with mp.workprec(bits):
        return exact(real_value(evaluate, ast.parse(text, mode="eval").body, False))


def instances(formula):
    choices = [piece.split("|") for piece in re.split("[{}]", formula)]
    return list(map("".join, product(*choices)))


def at(text, x):
    return re.sub(r"\bx\b", f"({x})", text)


@pytest.mark.parametrize("rule", FORMULAS)
def test_reading_keeps_the_value(rule):
    for text in instances(FORMULAS[rule]):
        right = value(text)
        assert right - CLOSE < RR(expression(text)) < right + CLOSE, text


@pytest.mark.parametrize(("left", "right"), IDENTITIES)
def test_identity_is_proved(left, right):
    for x in ARGUMENTS:
        assert abs(value(at(f"{left} - ({right})", x))) < CLOSE
        assert RR(expression(at(left, x))) == RR(expression(at(right, x))), x


@pytest.mark.parametrize(("left", "right"), [pair for pair in IDENTITIES if "x" in pair[1]])
def test_identity_with_one_side_moved_a_little_has_the_sign_that_mpmath_finds(left, right):
    for x in ARGUMENTS[1:3]:
        gap = f"{at(left, x)} - ({at(right, f'{x} + {TINY}')})"
        found = RR(expression(gap))
        assert (found > 0) - (found < 0) == (1 if value(gap, 500) > 0 else -1), x
