"""Homomorphisms from a finitely generated group, and whether they preserve the order.

A map preserves the order exactly if, on each layer down to its kernel, the leading coefficient of
the image is a positive multiple of that of the element. Where it is not, two linear forms differ,
and a lattice point between their zero sets is a violation.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, Generic, TypeVar

from ordgroups._inputs.sequences import as_items
from ordgroups._linear.echelon import EchelonBasis
from ordgroups._linear.relations import integer_kernel
from ordgroups._reals import Real, Scalar, enclosure, ratio, to_scalar
from ordgroups._support.frozen import Frozen
from ordgroups._support.gmp import mpq
from ordgroups._support.text import listing, short
from ordgroups.errors import InputError, UndecidedError
from ordgroups.groups.base import common_group
from ordgroups.groups.components import LeadingComponent
from ordgroups.groups.conversion import convert_at, require_group
from ordgroups.groups.layers import Layer, combination
from ordgroups.groups.protocol import GroupElement, OrderedAbelianGroup
from ordgroups.groups.structure import layers, leading_component, structure_of
from ordgroups.groups.subgroups.subgroup import Subgroup, span

A = TypeVar("A", bound=GroupElement)  # The type of the arguments.
B = TypeVar("B", bound=GroupElement)  # The type of the images.


class Homomorphism(Frozen, Generic[A, B]):
    """An additive map from a finitely generated group, given by the images of generators.

    `f(a)` applies it, and `f @ g` is f after g. Two maps are equal if their groups and their values
    are.

    Args:
        G: The domain: a finitely generated library group.
        H: The codomain: any ordered group.
        images: A dict from generators of `G` to their images, or a list of such pairs. The
            generators need not be independent.

    Raises:
        InputError: `G` is not finitely generated, the given elements do not generate it, or their
            images break a relation among them.

    >>> from ordgroups import Lex, ZZ
    >>> f = Homomorphism(Lex(ZZ, ZZ), ZZ, {(1, 0): 10, (0, 1): 1})
    >>> f((2, 3)), f.kernel.basis, f.is_order_preserving, f.violation
    (23, ((1, -10),), False, (1, -11))
    """

    def __init__(
        self, G: OrderedAbelianGroup[A], H: OrderedAbelianGroup[B], images: object
    ) -> None:
        require_group(G, "G")
        require_group(H, "H")
        self._domain, self._codomain, self._basis = G, H, structure_of(G).basis
        if callable(images):
            raise InputError("images is a function f. Pass {a: f(a) for a in G.basis}.")
        given = (
            images.items() if isinstance(images, Mapping) else as_items(images, "a dict or a list")
        )
        pairs = [self._read_pair(k, pair) for k, pair in enumerate(given)]
        self._values = self._on_basis([a for a, _ in pairs], [b for _, b in pairs])

    def _read_pair(self, k: int, pair: object) -> tuple[A, B]:
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise InputError(f"Item {k} of images is {short(pair)}. Pass {{generator: image}}.")
        a = convert_at(self._domain, pair[0], f"Generator {k}")
        return a, convert_at(self._codomain, pair[1], f"The image of {short(a)}")

    def _on_basis(self, generators: list[A], images: list[B]) -> tuple[B, ...]:
        """Find the images of the basis, by reducing the generators to it."""
        rank, zero = len(self._basis), self._codomain.zero
        echelon = EchelonBasis(rank)

        def multipliers(row: Mapping[int, int]) -> list[int]:
            return [int(row.get(rank + k, 0)) for k in range(len(generators))]

        for k, a in enumerate(generators):
            row = {j: n for j, n in enumerate(structure_of(self._domain).coordinates(a)) if n}
            if (tags := echelon.add(row | {rank + k: 1})) is None:
                continue
            if (image := combination(relation := multipliers(tags), images, zero)) != zero:
                terms = " + ".join(f"{n}·{short(a)}" for n, a in zip(relation, generators) if n)
                raise InputError(
                    f"The images break the relation {terms.replace('+ -', '- ')} = 0, which they "
                    f"send to {short(image)}. Correct one of them, or give independent generators."
                )
        for k in reversed(range(rank)):
            if k not in echelon.basis or echelon.basis[k][k] != 1:
                raise InputError(
                    f"The given elements do not generate {short(self._domain)}: "
                    f"{short(self._basis[k])} is no integer combination of them. Add its image."
                )
        return tuple(combination(multipliers(row), images, zero) for row in echelon.hermite_form())

    @property
    def domain(self) -> OrderedAbelianGroup[A]:
        """The group that the map starts from."""
        return self._domain

    @property
    def codomain(self) -> OrderedAbelianGroup[B]:
        """The group that its values lie in."""
        return self._codomain

    def __call__(self, a: object, *more: object) -> B:
        """Apply the map to an element, which may be given coordinate by coordinate."""
        multipliers = structure_of(self._domain).coordinates((a, *more) if more else a)
        return combination(multipliers, self._values, self._codomain.zero)

    def __matmul__(self, first: Homomorphism[Any, Any]) -> Homomorphism[Any, B]:
        if not isinstance(first, Homomorphism):
            return NotImplemented
        self._require_within(first)
        pairs = [(a, self(b)) for a, b in zip(first._basis, first._values)]
        return Homomorphism(first._domain, self._codomain, pairs)

    def _require_within(self, first: Homomorphism[Any, Any]) -> None:
        mix = common_group(first._codomain, self._domain) is not None
        if not (mix and all(b in self._domain for b in first._values)):
            raise InputError(
                f"In f @ g, the image of g in {short(first._codomain)} does not lie in "
                f"{short(self._domain)}, the domain of f. Note that g is applied first."
            )

    @cached_property
    def image(self) -> Subgroup[B]:
        """The subgroup of the values. The codomain must be a library group."""
        return span(self._codomain, self._values)

    @cached_property
    def kernel(self) -> Subgroup[A]:
        """The subgroup of the elements that go to zero. The codomain must be a library group."""
        rows = list(zip(*map(self.image.coordinates, self._values)))
        relations = integer_kernel(rows, len(self._basis))
        zero = self._domain.zero
        return span(self._domain, [combination(x, self._basis, zero) for x in relations])

    @property
    def is_order_preserving(self) -> bool:
        """Whether a ≤ b implies f(a) ≤ f(b). The map need not be injective."""
        return self.violation is None

    @cached_property
    def violation(self) -> A | None:
        """An element a > 0 with f(a) < 0, or `None` if the map preserves the order.

        Raises:
            InputError: The codomain is a group of your own.
            UndecidedError: Two ratios of reals can be proved neither equal nor unequal.
        """
        leading = [leading_component(self._codomain, b) for b in self._values]
        start = 0
        for layer in layers(self._domain):
            if (multipliers := _violation_in(layer, leading[start:])) is not None:
                return combination(multipliers, self._basis[start:], self._domain.zero)
            start += len(layer.elements)
        return None

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Homomorphism):
            return NotImplemented
        if (self._domain, self._codomain) != (other._domain, other._codomain):
            return False
        return all(other(a) == b for a, b in zip(self._basis, self._values))

    def __hash__(self) -> int:
        return hash(self._domain)

    def __repr__(self) -> str:
        images = listing(zip(self._basis, self._values), lambda pair: ": ".join(map(short, pair)))
        return f"Homomorphism({short(self._domain)}, {short(self._codomain)}, {{{images}}})"


def _violation_in(layer: Layer, leading: Sequence[LeadingComponent | None]) -> list[int] | None:
    """Find a positive element of this layer's class with a negative image, by its multipliers.

    `leading` has the leading components of the images of the basis, from this layer down. Let μ be
    the leading coefficient in this layer, and λ the coefficient of the image in the greatest class
    that any of them reaches. We need μ > 0 > λ, and fail only if λ is a multiple of μ.
    """
    if not (paths := [found.path for found in leading if found]):
        return None
    top, mu = min(paths), layer.coefficients
    lam = [found.coefficient if found and found.path == top else 0 for found in leading]
    multipliers = [0] * len(lam)
    if negative := [k for k in range(len(mu)) if lam[k] < 0]:
        multipliers[negative[0]] = 1
        return multipliers
    if lower := [k for k in range(len(mu), len(lam)) if lam[k] != 0]:
        # A lower element has μ = 0, so any multiple of it may be added.
        k = lower[0]
        times = math.floor(_bounds(ratio(lam[0], max(lam[k], -lam[k])), 64)[1]) + 1
        multipliers[0], multipliers[k] = 1, -times if lam[k] > 0 else times
        return multipliers
    undecided = None
    for k in range(1, len(mu)):
        try:
            if (difference := lam[0] * mu[k] - lam[k] * mu[0]) == 0:
                continue
        except UndecidedError as error:
            undecided = error
            continue
        i, j = (0, k) if difference > 0 else (k, 0)  # λ/μ is the greater at i.
        q = _fraction_between(ratio(lam[j], lam[i]), ratio(mu[j], mu[i]))
        multipliers[i], multipliers[j] = -int(q.numerator), int(q.denominator)
        return multipliers
    if undecided:
        raise undecided
    return None


def _bounds(x: Scalar, bits: int) -> tuple[mpq, mpq]:
    """Return rational bounds of a real number, which are equal if it is written as a rational."""
    if not isinstance(x := to_scalar(x), Real):
        return mpq(x), mpq(x)
    low, high = enclosure(x, bits)
    return mpq(low), mpq(high)


def _fraction_between(low: Scalar, high: Scalar) -> mpq:
    """Find a simple fraction strictly between reals 0 ≤ low < high, by continued fractions."""
    bits = 64
    while (a := _bounds(low, bits)[1]) >= (b := _bounds(high, bits)[0]):
        bits *= 2
    quotients = []
    while (n := math.floor(a)) + 1 >= b:
        quotients.append(n)
        if a == n:  # The next interval has no upper end.
            a = 1 / (b - n)
            break
        a, b = 1 / (b - n), 1 / (a - n)
    fraction = mpq(math.floor(a) + 1)
    for n in reversed(quotients):
        fraction = n + 1 / fraction
    return fraction
