"""The Archimedean groups `ZZ`, `QQ` and `RR`.

An element of `ZZ` is a Python `int`, and one of `QQ` is a `gmpy2.mpq`. One of `RR` is a `Real`,
from the engine in `_reals/`.
"""

from __future__ import annotations

import math
from contextlib import AbstractContextManager
from functools import cache
from itertools import chain
from typing import Any

from ordgroups._reals import (
    DEFAULT_BITS,
    REAL_ZERO,
    Real,
    Scalar,
    coefficients,
    combination,
    precision_budget,
    ratio,
    rational_value,
    require_rational,
    scalar_at,
    to_real,
    to_scalar,
)
from ordgroups._support.gmp import mpq
from ordgroups._support.lazy import sympy
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.base import Group, ambient
from ordgroups.groups.columns import (
    MAX_COLUMNS,
    Elements,
    IntegerColumns,
    NotPackable,
    rational_column,
    require_all,
    side_by_side,
)
from ordgroups.groups.components import (
    Cut,
    LeadingComponent,
    Path,
    component_coordinates,
    needs_independence,
)
from ordgroups.groups.layers import Layer
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.strategy_kit import ElementStrategy, StrategyKit


class ArchimedeanGroup(Group[E]):
    """The base of the three groups here, whose elements are `int`, `mpq` or `Real`.

    Its nonzero elements form one Archimedean class, whose path is `()`. An element is its own only
    component.
    """

    _has_coercions = _has_real_components = True

    def _leading_component(self, a: E) -> LeadingComponent | None:
        return None if a == self.zero else LeadingComponent((), to_scalar(a))

    def _divide(self, a: E, n: int, cut: Cut) -> E | None:
        return self(ratio(to_scalar(a), n))


def _as_number(value: object) -> object:
    """Return the number that a constant series equals, and any other value as it is."""
    constant = getattr(value, "_as_constant", None)
    return value if constant is None or (c := constant()) is None else _as_number(c)


class Integers(ArchimedeanGroup[int]):
    """The group Z. Its elements are plain `int`.

    `ZZ(value)` takes a whole number in any form, and raises `InputError` for anything else.

    >>> ZZ("12"), ZZ(3.0), 2.5 in ZZ
    (12, 3, False)
    """

    _is_number_ring = True
    _sample_order = 0

    @property
    def zero(self) -> int:
        """The neutral element."""
        return 0

    def __call__(self, value: object) -> int:
        if type(value) is int:
            return value
        q = require_rational(_as_number(value))
        if q.denominator != 1:
            raise InputError(f"{short(value)} is not a whole number, so not in ZZ. Use QQ.")
        return int(q)

    def _layers(self, start: Path, cut: Cut) -> list[Layer]:
        return [Layer((), [1], [1], rank=1, is_free=True)]

    def _divide(self, a: int, n: int, cut: Cut) -> int | None:
        return None if a % n else a // n

    def _small_elements(self, near: Path) -> list[int]:
        return [1]

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        return kit.integers

    def _integer_columns(self, values: Elements) -> IntegerColumns:
        return IntegerColumns([require_all(int, values)], lambda columns: columns[0])

    @classmethod
    def _samples(cls) -> list[Group[Any]]:
        return [ZZ]

    def __reduce__(self) -> str:
        return "ZZ"

    def __repr__(self) -> str:
        return "ZZ"


ZZ = Integers()


def integer_at(value: object, place: str, cure: str = "Pass a whole number.") -> int:
    """Read an argument that must be a whole number. An error names its `place` and the `cure`.

    Unlike `ZZ(value)`, it does not advise the caller to choose another group.
    """
    number = scalar_at(value, place)
    if (q := rational_value(number)) is None or q.denominator != 1:
        raise InputError(f"{place} is {short(value)}, which is not a whole number. {cure}")
    return int(q)


class Rationals(ArchimedeanGroup[mpq]):
    """The group Q. Its elements are `gmpy2.mpq`.

    `QQ(value)` takes a rational in any form, such as `0.1`, `"1/3"` or a `Decimal`, and raises
    `InputError` for anything else. A float means the decimal that it prints as.

    >>> QQ(0.1) + QQ("1/5") == QQ("0.3")
    True
    """

    _is_number_ring = True
    _sample_order = 1

    @property
    def zero(self) -> mpq:
        """The neutral element."""
        return mpq(0)

    def __call__(self, value: object) -> mpq:
        return value if type(value) is mpq else require_rational(_as_number(value))

    def _join(self, other: OrderedAbelianGroup[Any]) -> Group[Any] | None:
        return self if other is ZZ else None

    def _includes(self, other: OrderedAbelianGroup[Any]) -> bool:
        """Say no only if that is proved, which it is not for a generator such as e + π."""
        if super()._includes(other):
            return True
        reals = other._generating_set() if is_real(other) and isinstance(other, Group) else None
        if reals and not any(x not in self and component_coordinates([1, x])[1] for x in reals):
            raise needs_independence(f"Whether {short(other)} lies in QQ")
        return False

    def _layers(self, start: Path, cut: Cut) -> list[Layer]:
        return [Layer((), [mpq(1)], [1], rank=1, is_free=False, is_divisible=True)]

    def _small_elements(self, near: Path) -> list[mpq]:
        return [mpq(1), mpq(1, 2), mpq(1, 3)]

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        return kit.rationals

    def _integer_columns(self, values: Elements) -> IntegerColumns:
        return rational_column(require_all(mpq, values))

    @classmethod
    def _samples(cls) -> list[Group[Any]]:
        return [QQ]

    def __reduce__(self) -> str:
        return "QQ"

    def __repr__(self) -> str:
        return "QQ"


QQ = Rationals()


class Reals(ArchimedeanGroup[Real]):
    """The group R, as far as formulas reach. Its elements are of the class `Real`.

    `RR(value)` takes a number or a sympy expression, and raises `InputError` if that is not real or
    cannot be bounded. A sign is proved, or `UndecidedError` is raised.

    >>> from sympy import log, pi, sqrt
    >>> RR(sqrt(2)) + RR(sqrt(3)) == RR(sqrt(5 + 2 * sqrt(6))), RR(pi) < RR("22/7")
    (True, True)
    """

    _is_number_ring = True
    _sample_order = 2

    @property
    def zero(self) -> Real:
        """The neutral element."""
        return REAL_ZERO

    def __call__(self, value: object) -> Real:
        return value if type(value) is Real else to_real(_as_number(value))

    def budget(self, bits: int = DEFAULT_BITS) -> AbstractContextManager[None]:
        """Set the precision up to which a sign is tried, for the length of a `with` block.

        It holds in this thread alone. A new thread starts with the default.

        Args:
            bits: The greatest precision, in binary digits. A sign that is still open at this
                precision raises `UndecidedError`.
        """
        return precision_budget(bits)

    def _join(self, other: OrderedAbelianGroup[Any]) -> Group[Any] | None:
        return self if other is ZZ or other is QQ else None

    def _layers(self, start: Path, cut: Cut) -> list[Layer]:
        return [Layer((), [self(1)], [1], rank=math.inf, is_free=False, is_divisible=True)]

    def _small_elements(self, near: Path) -> list[Real]:
        return [self(1), self(2) ** self("1/2")]

    def _strategy(self, kit: StrategyKit) -> ElementStrategy:
        """Draw a rational plus integer multiples of at most two irrationals."""
        st = kit.st
        terms = st.lists(st.tuples(kit.integers, st.sampled_from(_irrationals())), max_size=2)
        sums: ElementStrategy = st.builds(
            lambda q, pairs: sum((n * x for n, x in pairs), self(q)), kit.rationals, terms
        )
        return sums

    def _real_columns(self, values: Elements) -> tuple[IntegerColumns, list[Real]]:
        """Give a column to each monomial, such as 1 or π·√2, that occurs in the values."""
        rows, zero = list(map(coefficients, require_all(Real, values))), mpq(0)
        monomials = list(dict.fromkeys(chain.from_iterable(rows)))
        if len(monomials) > MAX_COLUMNS:
            raise NotPackable
        parts = [rational_column([row.get(m, zero) for row in rows]) for m in monomials]
        # A 1 in a column stands for its monomial over the column's common denominator.
        scales = [require_all(mpq, part.build([[1]]))[0] for part in parts]
        basis = [combination([term]) for term in zip(monomials, scales)]
        columns = side_by_side(
            parts, lambda row: combination(zip(monomials, require_all(mpq, row)))
        )
        return columns, basis

    @classmethod
    def _samples(cls) -> list[Group[Any]]:
        return [RR]

    def __reduce__(self) -> str:
        return "RR"

    def __repr__(self) -> str:
        return "RR"


RR = Reals()


@cache
def _irrationals() -> list[Real]:
    """List reals known to be linearly independent, so that their sums can always be compared."""
    return [RR(x) for x in (sympy.sqrt(2), sympy.sqrt(3), sympy.pi, sympy.log(2))]


def is_real(group: OrderedAbelianGroup[Any]) -> bool:
    """Say whether the elements are real numbers, which have ratios."""
    return any(ambient(group) is member for member in (ZZ, QQ, RR))


def group_of_number(x: Scalar) -> Group[Any]:
    """Return the least of ZZ, QQ and RR that is known to hold a number."""
    if (q := rational_value(x)) is None:
        return RR
    return ZZ if q.denominator == 1 else QQ
