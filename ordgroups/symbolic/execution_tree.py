"""The execution tree: a record of every path through the function, which is the proof.

`path_search` writes it, and `verifier` checks it. Besides the comparisons and the ends of paths, it
has a `Definition` wherever the function took a new maximum. Such a node has one subtree, in which
alone its unknown has a meaning: another path may give the same index to another maximum.
"""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

from ordgroups._linear.inequalities import Inequality
from ordgroups.symbolic.definitions import Definition, Refutation


class ComparisonNode(NamedTuple):
    """An inner node of the tree: one comparison that the function made.

    Attributes:
        inequality: The answer that the run went on with.
        certificate: A proof that the other answer contradicts the path condition. The comparison
            is then *forced*, and the node has one subtree. `None` marks a *fork*, which has two:
            first the paths on which the inequality holds, and then those on which it fails.
    """

    inequality: Inequality
    certificate: Refutation | None


class PathEnd(Enum):
    """A leaf of the tree: how one run ended."""

    CASE = "the function returned"
    EXCLUDED = "`given` was false"


TreeNode = Definition | ComparisonNode | PathEnd
ExecutionTree = tuple[TreeNode, ...]  # The nodes in preorder.
