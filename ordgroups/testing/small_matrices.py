"""Small matrices over a group, simplest first, as Runciman, Naylor and Lindblad's SmallCheck does.

Conjectures mostly fail on small matrices with many ties, which random draws seldom hit. Such a
matrix is a sum of integer matrices, each times one of a few *units* of the group.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import chain, count, islice, pairwise, product
from numbers import Integral
from random import Random

from ordgroups._inputs.table import Table
from ordgroups._support.text import short
from ordgroups.errors import InputError
from ordgroups.groups.conversion import require_group
from ordgroups.groups.layers import combination
from ordgroups.groups.protocol import E, OrderedAbelianGroup
from ordgroups.groups.structure import leading_component, small_positive_elements
from ordgroups.matrices.matrix import Matrix, matrix_from_table
from ordgroups.testing.integer_matrices import Family, Rows, all_matrices, unlabelled_matrices

_Parts = tuple[Rows, ...]  # A matrix, as the integer matrix that multiplies each of the classes.

_MOST_CLASSES = 3
_MOST_ROWS = 100
_TRIALS_PER_EXAMPLE = {3: 10, 4: 10, 5: 10}  # By the number of rows. Other sizes get one.
_MOST_ROWS_TRIED = 6


def small_equal_line_sum_matrices(G: OrderedAbelianGroup[E], n: int) -> Iterator[Matrix[E]]:
    """Enumerate nonnegative n × n matrices whose rows and columns all have one sum.

    The simplest come first, and each comes once. Over `ZZ` every one is reached, by ascending line
    sum. Over another group, the entries combine one small element from each of up to three
    Archimedean classes.

    Args:
        G: An ordered group.
        n: The number of rows, at most 100.

    Returns:
        An iterator of `Matrix` objects. It is endless, unless `G` is trivial.

    Raises:
        InputError: `n` is no such number, or no positive element of `G` is known.

    >>> from itertools import islice
    >>> from ordgroups import ZZ
    >>> [T.tolist() for T in islice(small_equal_line_sum_matrices(ZZ, 2), 4)]
    [[[0, 0], [0, 0]], [[1, 0], [0, 1]], [[0, 1], [1, 0]], [[2, 0], [0, 2]]]
    """
    return _small_matrices("equal line sums", G, n)


def small_sum_symmetric_matrices(G: OrderedAbelianGroup[E], n: int) -> Iterator[Matrix[E]]:
    """Enumerate nonnegative n × n matrices in which each row has the sum of its column.

    The simplest come first, and each comes once. Over `ZZ` every one is reached, by ascending
    total. Over another group, the entries combine one small element from each of up to three
    Archimedean classes.

    Args:
        G: An ordered group.
        n: The number of rows, at most 100.

    Returns:
        An iterator of `Matrix` objects. It is endless, unless `G` is trivial.

    Raises:
        InputError: `n` is no such number, or no positive element of `G` is known.

    >>> from ordgroups import ZZ
    >>> next(T for T in small_sum_symmetric_matrices(ZZ, 3) if T != T.T)
    Matrix([[0, 1, 0], [0, 0, 1], [1, 0, 0]], ZZ)
    """
    return _small_matrices("sum-symmetric", G, n)


def _small_matrices(family: Family, G: OrderedAbelianGroup[E], n: int) -> Iterator[Matrix[E]]:
    require_group(G, "G")
    if not isinstance(n, Integral) or not 1 <= int(n) <= _MOST_ROWS:
        raise InputError(f"n is {short(n)}. Pass a whole number from 1 to {_MOST_ROWS}.")
    classes = _class_representatives(G)
    return (_matrix(G, classes, n, parts) for parts in _mixtures(family, int(n), len(classes)))


def _class_representatives(G: OrderedAbelianGroup[E]) -> list[E]:
    """Take a small positive element from each of a few Archimedean classes, the greatest first."""
    small = small_positive_elements(G)
    with suppress(InputError):  # The classes of a user's group are not known.
        paths = [found.path for a in small if (found := leading_component(G, a))]
        firsts = [a for k, a in enumerate(small) if paths[k] not in paths[:k]]
        return sorted(firsts, reverse=True)[:_MOST_CLASSES]
    return small[:1]


def units(G: OrderedAbelianGroup[E]) -> list[E]:
    """List a few small positive elements. With several classes, they are such as 1, ε and 1 − ε."""
    classes = _class_representatives(G)
    gaps = [a - b for a, b in pairwise(classes)]
    return [*classes, *gaps] if gaps else small_positive_elements(G)


def _mixtures(family: Family, n: int, classes: int) -> Iterator[_Parts]:
    """Sum an integer matrix for each class and for each gap between two, by ascending levels."""
    if classes < 2:
        yield from ((rows,) for rows in _ascending(family, n)) if classes else [()]
        return
    seen = set()
    for total in count():
        for levels in product(range(total, -1, -1), repeat=2 * classes - 1):
            if sum(levels) == total:
                for terms in _choices(family, n, levels):
                    parts = list(terms[:classes])
                    for k, gap in enumerate(terms[classes:]):
                        parts[k : k + 2] = _plus(parts[k], gap), _plus(parts[k + 1], gap, -1)
                    if (found := tuple(parts)) not in seen:
                        seen.add(found)
                        yield found


def _ascending(family: Family, n: int) -> Iterator[Rows]:
    return chain.from_iterable(all_matrices(family, n, level) for level in count())


def _choices(family: Family, n: int, levels: Sequence[int]) -> Iterator[_Parts]:
    """Choose a matrix at each of some levels. Unlike `product`, this lists none beforehand."""
    if not levels:
        return iter([()])
    firsts = all_matrices(family, n, levels[0])
    return ((rows, *rest) for rows in firsts for rest in _choices(family, n, levels[1:]))


def _plus(A: Rows, B: Rows, times: int = 1) -> Rows:
    return tuple(tuple(x + times * y for x, y in zip(u, v)) for u, v in zip(A, B))


def _matrix(G: OrderedAbelianGroup[E], classes: list[E], n: int, parts: _Parts) -> Matrix[E]:
    cells = [(i, j) for i in range(n) for j in range(n) if any(rows[i][j] for rows in parts)]
    values = [combination([rows[i][j] for rows in parts], classes, G.zero) for i, j in cells]
    table = Table(range(n), range(n), [i for i, _ in cells], [j for _, j in cells], values)
    return matrix_from_table(table, G, None)


def trials(
    family: Family, G: OrderedAbelianGroup[E], sizes: range, examples: int
) -> Iterator[Matrix[E]]:
    """List the matrices that a search tries first, by their rows and then by their total."""
    classes = _class_representatives(G)
    for n in sizes:
        if n > _MOST_ROWS_TRIED:
            break
        budget = examples * _TRIALS_PER_EXAMPLE.get(n, 1)
        for parts in _trial_parts(family, n, len(classes), budget):
            yield _matrix(G, classes, n, parts)


@lru_cache(maxsize=64)
def _trial_parts(family: Family, n: int, classes: int, budget: int) -> list[_Parts]:
    """Spend a budget on every matrix at first, and mostly on one of each relabelling.

    With several classes, each of the latter also has its ties broken by an infinitesimal.
    """
    if n not in _TRIALS_PER_EXAMPLE or not classes:
        return list(islice(_mixtures(family, n, classes), budget))
    every = list(islice(_mixtures(family, n, classes), budget // 5 * classes))
    kinds = [True] if family == "equal line sums" else [True, False]
    unlabelled = [
        islice(
            chain.from_iterable(map(partial(unlabelled_matrices, family, n, loops=loops), count())),
            budget // len(kinds),
        )
        for loops in kinds
    ]
    rng, zero = Random(0), ((0,) * n,) * n
    found: list[_Parts] = []
    for rows in chain(*unlabelled):
        found.append((rows, *[zero] * (classes - 1)))
        if classes > 1:
            found.append((rows, *rng.choice(every)[: classes - 1]))
    return sorted(dict.fromkeys(every + found), key=_total)


def _total(parts: _Parts) -> int:
    return sum(abs(x) for rows in parts for row in rows for x in row)
