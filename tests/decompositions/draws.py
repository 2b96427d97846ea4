"""The exact law of a random draw, found by going through every sequence of random choices."""

import math
import random
from collections import Counter
from fractions import Fraction

from ordgroups import LexElement
from tests.oracles import fraction


class TooManyChoices(Exception):
    """A run has asked for more random choices than it is allowed."""


class ChoiceTree(random.Random):
    """A generator that takes another path through the tree of random choices in each run."""

    def law(self, draw, depth=math.inf):
        """Map each outcome of `draw(rng)` to its chance. Runs past `depth` choices are left out."""
        found, self.path, self.depth = Counter(), [], depth
        while True:
            self.sizes, self.chance = [], Fraction(1)
            try:
                outcome = draw(self)
            except TooManyChoices:
                pass
            else:
                found[outcome] += self.chance
            while self.path and self.path[-1] + 1 == self.sizes[len(self.path) - 1]:
                self.path.pop()
            if not self.path:
                return found
            self.path[-1] += 1

    def branch(self, size):
        """Return the branch that this run takes at its next fork."""
        if len(self.sizes) == self.depth:
            raise TooManyChoices
        self.sizes.append(size)
        self.path += [0] * (len(self.sizes) - len(self.path))
        return self.path[len(self.sizes) - 1]

    def randrange(self, stop):
        self.chance /= stop
        return self.branch(stop)

    def coin(self, chance):
        """Return `True` with this chance. It is one fork in two, whatever the denominator."""
        if chance in (0, 1):
            return chance == 1
        heads = self.branch(2) == 1
        self.chance *= chance if heads else 1 - chance
        return heads


def exact_law(draw, depth=math.inf):
    """Map each outcome of `draw(rng)` to its chance."""
    return ChoiceTree().law(draw, depth)


def is_law_near(draw, chances, depth):
    """Say whether the runs of at most `depth` choices give these chances, to within 1/100."""
    law = exact_law(draw, depth)
    return law.keys() == chances.keys() and all(
        0 <= chance - law[outcome] < Fraction(1, 100) for outcome, chance in chances.items()
    )


def mean_cells(law):
    """Return the expectation of each cell, from a law whose outcomes are matrices."""
    mean = Counter()
    for M, chance in law.items():
        for cell, n in M.entries.items():
            mean[cell] += n * chance
    return mean


def ideal_bernoulli(part, whole, tree):
    """Stand in for `bernoulli` on rationals or `Lex` pairs, with one fork of a `ChoiceTree`."""
    if isinstance(whole, LexElement):
        part, whole = (part[0], whole[0]) if whole[0] else (part[1], whole[1])
    return tree.coin(fraction(part) / fraction(whole))
