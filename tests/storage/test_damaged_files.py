"""Whatever the text, reading gives a value or an `InputError`."""

import json
import random
import sys
from contextlib import suppress

import pytest

from ordgroups import InputError, VerificationError, from_json, to_json
from tests.storage.samples import SAMPLES
from tests.storage.test_round_trip import frozen

JUNK = [None, True, -1, 0, 3, 10**30, 0.5, "", "0", "-1", "2", "1/0", "ZZ", "RR", "x", [], {}]
JUNK += [["pi"], ["epsilon"], [[]], ["0", "0"], [["1", "1"]], {"name": []}, {"integer": "1"}]


def with_entry(value, group="RR"):
    matrix = {"rows": 1, "columns": 1, "float_bits": None, "decimal": False}
    head = {"format": "ordgroups", "version": 1, "type": "matrix", "group": group}
    return json.dumps(head | {"matrix": matrix | {"entries": [[0, 0, value]]}})


def nest(wrap, depth, inner):
    for _ in range(depth):
        inner = wrap(inner)
    return inner


FIELD = {"name": "LeviCivita", "symbol": "e"}
DAMAGED = {
    "empty": ("", "valid JSON"),
    "path": ("result.json", "valid JSON"),
    "bytes": (b"\xff\xfa\x01", "valid JSON"),
    "other JSON": ("[1, 2]", "format"),
    "parsed": ({"format": "ordgroups"}, "no text"),
    "later": ('{"format": "ordgroups", "version": 2, "new": 1}', "Upgrade"),
    "true version": (frozen("group").replace('"version": 1', '"version": true'), "integer"),
    "extra key": (frozen("group").replace('"type"', '"more": 1, "type"'), "more"),
    "repeated key": (frozen("ledger").replace('"weight"', '"weight": "1", "weight"'), "repeats"),
    "deep JSON": ("[" * 10**6, "deeply|valid JSON"),
    "deep group": (
        with_entry("1", nest(lambda G: {"name": "Reversed", "base": G}, 99, "ZZ")),
        "nest",
    ),
    "deep formula": (with_entry(nest(lambda x: ["add", x], 300, "1")), "limit"),
    "huge shape": (with_entry("1").replace('"rows": 1', f'"rows": {10**12}'), "matrix.rows"),
    "long number": (with_entry("9" * 10**6), "limit"),
    "exponent": (with_entry("1e999999999"), "should be a number"),
    "rounded": (with_entry(0.1), r"matrix.entries\[0\].*should be text"),
    "fraction in ZZ": (with_entry("1/2", "ZZ"), "whole"),
    "code": (with_entry("__import__('this')"), "should be a number"),
    "name of code": (with_entry(["__import__", "1"]), "No operation"),
    "class": (with_entry("1", {"name": "this.s"}), "no known group"),
    "power": (with_entry(["pow", "9", "999999"]), "far longer"),
    "hidden power": (with_entry(["exp", ["mul", "99999", ["log", "3"]]]), "far longer"),
    "series power": (
        with_entry(nest(lambda x: ["pow", x, "16"], 20, ["mul", "9", ["epsilon"]]), FIELD),
        "far longer",
    ),
    "domain": (with_entry(["log", "-1"]), "not a real"),
    "epsilon in RR": (with_entry(["epsilon"]), "No operation"),
    "reducible": (with_entry(["root_of", "0", "1", "0", "0", "-8"]), "irreducible"),
    "no such root": (with_entry(["root_of", "1", "1", "0", "0", "-2"]), "not real"),
    "twice": (with_entry("1").replace('[0, 0, "1"]', '[0, 0, "1"], [0, 0, "2"]'), "twice"),
    "outside": (with_entry("1").replace("[0, 0,", "[0, -1,"), "no cell"),
    "node": (frozen("ledger").replace('"cycle": ["', '"cycle": ["x'), r"terms\[0\].cycle\[0\]"),
    "order": (frozen("nested").replace('"positive": [["-1"', '"positive": [["1"'), "levi_order"),
}


@pytest.mark.parametrize("name", DAMAGED)
def test_damage_is_named(name):
    text, message = DAMAGED[name]
    with pytest.raises(InputError, match=message):
        from_json(text)
    assert "this" not in sys.modules


def test_every_truncation_is_refused():
    text = frozen("lottery").rstrip()
    for length in range(len(text)):
        with pytest.raises(InputError):
            from_json(text[:length])


def places(data):
    """Each (container, key) in a document."""
    for key in data if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from places(data[key])


def mutant(text, rng):
    data = json.loads(text)
    found = list(places(data))
    (container, key), (other, other_key) = rng.choice(found), rng.choice(found)
    choice = rng.random()
    if choice < 0.15:
        del container[key]
    else:
        donor = other[other_key] if choice < 0.5 else rng.choice(JUNK)
        container[key] = json.loads(json.dumps(donor))
    return json.dumps(data)


def refuses(text):
    """Read a mutant. What opens must print, verify or fail to, and be stored again."""
    try:
        x = from_json(text)
    except InputError:
        return True
    repr(x)
    with suppress(VerificationError):
        getattr(x, "verify", bool)()
    assert from_json(to_json(x)) == x
    return False


@pytest.mark.parametrize("name", SAMPLES)
def test_a_mutant_opens_or_is_refused(name):
    rng, text = random.Random(name), frozen(name)
    refused = sum(refuses(mutant(text, rng)) for _ in range(60 if name == "reals" else 150))
    assert refused > 30
