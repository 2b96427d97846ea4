"""Text and LaTeX for a series, such as 1 - 2·ε^(1/2) + ε.

A term is a pair (exponent, coefficient), and the exponent of the constant term is `None`. The sign
of a coefficient is read from its text, so that printing never has to decide one.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ordgroups._display import latex
from ordgroups._support.text import as_factor, clip, label, listing, short, signed_sum

Term = tuple[object, object]


def as_text(terms: Sequence[Term], name: str) -> str:
    """Write a series in the variable `name`. A coefficient that is a sum gets parentheses."""
    if len(terms) == 1 and terms[0][0] is None:
        return short(terms[0][1])

    def signed(term: Term) -> tuple[bool, str]:
        exponent, coefficient = term
        factor = as_factor(coefficient)
        is_negative, factor = factor.startswith("-"), factor.removeprefix("-")
        if exponent is None:
            return is_negative, factor
        power = _power(label(name), exponent)
        return is_negative, power if factor == "1" else f"{factor}·{power}"

    return signed_sum(map(signed, terms))


def _power(name: str, exponent: object) -> str:
    """Write a power. The exponent gets parentheses, unless it is a natural number or a tuple."""
    text = short(exponent)
    if text == "1":
        return name
    is_tuple = text.startswith("(") and isinstance(exponent, Iterable)
    return f"{name}^{text}" if text.isdigit() or is_tuple else f"{name}^({text})"


def as_dict(terms: Iterable[Term]) -> str:
    """Write the pairs (index, coefficient) as a dict, for a series that is no sum of powers."""
    body = listing(terms, lambda pair: ": ".join(map(short, pair)))
    return f"{{{clip(body, 160)}}}"


def as_latex(terms: Sequence[Term], name: str) -> str:
    """Typeset a series in the variable `name`."""
    if len(terms) == 1 and terms[0][0] is None:
        return latex.number(terms[0][1])
    variable = latex.symbol(name)
    is_one_letter = re.fullmatch(r"\\?[A-Za-z]+(_\{[0-9]+\})?", variable)

    def typeset(term: Term) -> str:
        exponent, coefficient = term
        factor = latex.as_factor(coefficient)
        if exponent is None:
            return factor
        power = variable if is_one_letter else f"{{{variable}}}"
        if (raised := latex.number(exponent)) != "1":
            raised = re.sub(r"\\tfrac\{(\d+)\}\{(\d+)\}", r"\1/\2", raised)  # Smaller, when raised.
            power += f"^{{{raised}}}"
        return {"1": "", "-1": "-"}.get(factor, rf"{factor}\,") + power

    body = listing(terms, typeset, separator=" + ")
    return body.replace("…", r"\cdots").replace(" + -", " - ") or "0"
