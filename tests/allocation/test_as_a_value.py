"""An allocation compares, and converts to an array, as a program expects."""

import pickle
import typing

import numpy as np
import pandas as pd
import pytest
from sympy import exp
from sympy.abc import x, y

import ordgroups as og
from ordgroups import Cells, InputError, Population, Rectangle, Segment, allocate

SPACES = {
    "members": lambda k: [1, 4 - k, 2 + k, 9],
    "classes": lambda k: Population([1, 4 + k], [3, 1]),
    "cells": lambda k: Cells([[1, 4 + k], [2, 9]]),
    "segment": lambda k: Segment(x + k, (x, 0, 4)),
    "bounded": lambda k: Segment(exp(x) + x + k + x * exp(-x * x * x), (x, 0, 1)),
    "plane": lambda k: Rectangle(x + y + k, (x, 0, 2), (y, 0, 2)),
}


@pytest.mark.parametrize("name", SPACES)
def test_allocations_are_equal_if_their_problems_are(name):
    def solve(k=0, potencies=(0, 1), shares=(3, 1)):
        return allocate(SPACES[name](k), potencies, shares=shares, rtol=0.01)

    a = solve()
    assert a == solve() == pickle.loads(pickle.dumps(a))
    assert len({a, solve()}) == 1
    assert a not in (solve(k=1), solve(potencies=(0, 2)), solve(shares=(1, 1)), a.score)


def test_an_assignment_as_an_array_holds_the_treatments():
    assert np.array(allocate(np.array([9, 5, 1]), [0, 1, 2], [1, 1, 1]).assignment).tolist() == [
        2,
        1,
        0,
    ]
    named = allocate({"p": 9, "q": 5}, {1: 0, ("a", 2): 1}, {1: 1, ("a", 2): 1}).assignment
    assert np.array(named).tolist() == [("a", 2), 1]
    frame = pd.DataFrame(index=["q", "p"]).assign(treatment=named)
    assert frame.treatment.tolist() == [1, ("a", 2)]
    assert pd.Series(named).to_dict() == dict(named)


def test_plain_data_may_be_signed():
    assert allocate([3, -4], [-1, 1], [1, 1], signed=True).score == 7
    with pytest.raises(InputError, match="signed=True"):
        allocate([3, -4], [-1, 1], [1, 1])


@pytest.mark.parametrize("kind", ["birkhoff", "circuit", "flow"])
def test_the_annotation_of_method_lists_the_methods_that_work(kind):
    decompose = getattr(og, f"{kind}_decomposition")
    listed = typing.get_args(typing.get_type_hints(decompose)["method"])
    assert all(decompose([[1]], method=method).verify() for method in listed)
    with pytest.raises(InputError) as refusal:
        decompose([[1]], method="largset")
    assert str(refusal.value).count("'") == 2 + 2 * len(listed)
