"""Promises about the package as a whole."""

import ast
import inspect
import os
import pickle
import re
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pytest
import sympy
from sympy.abc import x, y

import ordgroups as og
import ordgroups.symbolic
import ordgroups.testing
from tests import layers
from tests.data import ROOT
from tests.oracles import run_python


def signature(function):
    plain = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in plain.parameters.values() if p.name != "self"]
    return str(inspect.Signature(bare))


# Any other class is made by the library, so the parameters of its constructor are not promised.
PUBLIC_CONSTRUCTORS = {
    *(og.ConvexSubgroup, og.CustomGroup, og.Hahn, og.Lex, og.OrderedLattice, og.Quotient),
    *(og.RationalFunctions, og.Reversed, og.Subgroup, og.Homomorphism, og.Matrix),
    *(og.LeviCivita, og.Cells, og.Parcel, og.Population, og.Rectangle, og.Segment),
}


def public_api():
    for module in (og, og.testing, og.symbolic, og.theorems):
        for name in module.__all__:
            thing, prefix = getattr(module, name), f"{module.__name__}.".partition(".")[2]
            if inspect.isfunction(thing):
                yield f"{prefix}{name}{signature(thing)}"
                continue
            kind = thing if inspect.isclass(thing) else type(thing)
            yield prefix + name + (signature(kind.__init__) if kind in PUBLIC_CONSTRUCTORS else "")
            ours = [vars(c) for c in kind.__mro__ if c.__module__.startswith("ordgroups")]
            for member in sorted({m for members in ours for m in members if m[0] != "_"}):
                value = getattr(kind, member)
                yield f"    .{member}{signature(value) if inspect.isfunction(value) else ''}"


def test_public_names_and_signatures_are_pinned():
    """public_api.txt may gain lines and optional parameters. Any other change breaks programs."""
    assert list(public_api()) == (ROOT / "tests/public_api.txt").read_text("utf-8").splitlines()


def test_no_text_file_is_opened_in_the_encoding_of_the_locale():
    files = [p for top in ("ordgroups", "tests", "examples") for p in (ROOT / top).rglob("*.py")]
    bare = re.compile(r"\.(read_text|open)\(\)|\.write_text\(\w+\)")
    assert [path.name for path in files if bare.search(path.read_text("utf-8"))] == []


def test_imports_point_down_the_layers():
    assert layers.upward_imports(layers.read_package()) == []


def test_no_modules_import_each_other_in_a_circle():
    assert layers.import_circles(layers.read_package()) == []


def test_a_circle_is_found_even_if_one_import_is_deferred():
    deferred = ast.parse("def late():\n    from ordgroups.groups.lex import Lex")
    assert layers.import_circles(layers.read_package() | {"ordgroups.groups.base": deferred})


def test_only_the_tests_of_internals_import_private_names():
    public = {module.__name__: module for module in (og, og.testing, og.symbolic, og.theorems)}
    found = [
        (path.name, alias.name)
        for path in (ROOT / "tests").rglob("*.py")
        if {"internals", "benchmarks"}.isdisjoint(path.relative_to(ROOT).parts)
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("ordgroups")
        for alias in node.names
        if alias.name not in getattr(public.get(node.module), "__all__", ())
        and f"{node.module}.{alias.name}" not in public
    ]
    assert found == []


def test_every_file_that_is_mutated_exists():
    listed = re.findall(r'"(ordgroups/\S+\.py)"', (ROOT / "pyproject.toml").read_text("utf-8"))
    assert listed and [name for name in listed if not (ROOT / name).exists()] == []


def test_no_package_reaches_for_anothers_private_name():
    assert layers.private_uses(layers.read_package()) == []


@pytest.mark.parametrize(
    ("check", "source"),
    [
        (layers.upward_imports, "from ordgroups.allocation.solve import allocate"),
        (layers.upward_imports, "import ordgroups.testing"),
        (layers.upward_imports, "from ordgroups import allocation"),
        (layers.private_uses, "from ordgroups._inputs.exact_numbers import _parse"),
        (layers.private_uses, "from ordgroups._reals.sums import add"),
        (layers.private_uses, "from ordgroups._reals import sums"),
        (layers.private_uses, "import ordgroups._reals.sums"),
        (layers.private_uses, "size = len(x._terms)"),
    ],
)
def test_layer_checks_catch_a_breach(check, source):
    package = layers.read_package() | {"ordgroups.matrices.extra": ast.parse(source)}
    assert len(check(package)) == 1


def test_no_two_classes_share_a_name():
    trees = layers.read_package().values()
    names = Counter(n.name for tree in trees for n in tree.body if isinstance(n, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_theorems_import_nothing_of_ours_but_the_protocol():
    found = layers.imports(layers.read_package())
    used = {tuple(target[:2]) for module, target in found if layers.layer_of(module) == "theorems"}
    assert used == {("groups", "protocol")}


def test_plain_use_loads_no_library_but_gmpy2():
    program = """
import sys
from ordgroups import *
from ordgroups.symbolic import *
repr([cases(lambda a: abs(a)), prove(lambda a: a > 0)])
T = [[0.25, "3/4"], [0.75, 0.25]]
repr([birkhoff_decomposition(T, method="fewest"), circuit_decomposition(T), RR(2) ** 0.5 > 1])
repr([allocate([0.5] * 5000, [0, 1], [1, 4999]), allocate(Cells([1]), [1], [1])])
heavy = "sympy flint mpmath numpy scipy pandas networkx tqdm hypothesis matplotlib"
print([name for name in heavy.split() if name in sys.modules])
"""
    assert run_python("-c", program) == "[]\n"


def test_results_depend_on_neither_the_hash_seed_nor_the_backend_of_sympy():
    program = """
import random, sympy
from sympy.abc import x
from ordgroups import *
from tests.oracles import nonzero, random_permutation_sum
rows = random_permutation_sum(random.Random(0), 8, 20, 9)
T = {(f"n{i}", f"n{j}"): w for (i, j), w in nonzero(rows).items()}
print(list(circuit_decomposition(T)), [t.mapping for t in birkhoff_decomposition(T)])
print(list(birkhoff_decomposition(T, method="fewest", effort=0.02)))
print(allocate({k: 1 for k in "abcde"}, {"u": 1, "v": 1}, {"v": 2, "u": 3}).parts)
print(RR(sympy.log(6) + sympy.sin(1) * sympy.exp(2) + 1 / (1 + sympy.pi)))
print(levi_order(4, [[6, 10, 15, 0], [1, 2, 3, 4]]).rows)
print(allocate(Segment(x**3 - x + 2, (x, -1, 2)), [0, 1, 2], [1, 1, 1]).bounds)
"""
    first, second = (
        run_python(
            "-c", program, env=os.environ | {"PYTHONHASHSEED": seed, "SYMPY_GROUND_TYPES": ground}
        )
        for seed, ground in (("1", "flint"), ("2", "python"))
    )
    assert first == second
    assert first.count("\n") == 6


@pytest.mark.parametrize(
    ("module", "use", "extra"),
    [
        ("hypothesis", "import ordgroups.testing", "ordgroups[check]"),
        ("matplotlib", "ordgroups.circuit_decomposition([[1]]).plot()", "ordgroups[plot]"),
        ("pandas", "ordgroups.Matrix([[1]]).to_pandas()", "pip install pandas"),
    ],
)
def test_missing_extra_is_named(module, use, extra):
    program = f"import sys, ordgroups\nsys.modules[{module!r}] = None\n"
    program += f"try:\n    {use}\nexcept ImportError as error:\n    print(error)"
    assert extra in run_python("-c", program)


def test_work_goes_to_a_process_pool_and_back():
    T = og.Matrix({("a", "b"): (sympy.sqrt(2), 1), ("b", "a"): (sympy.sqrt(2), 1)})
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        for decompose in (og.circuit_decomposition, og.birkhoff_decomposition):
            d = pool.submit(decompose, T).result()
            assert d == decompose(T)
            assert d[0].mapping == {"a": "b", "b": "a"}
            assert d.verify()
        assert pool.submit(og.circuit_decomposition, [[-1]]).exception().cell == (0, 0)


@pytest.mark.parametrize(
    "space",
    [
        og.Population([1, 2]),
        og.Population([1], counts=[2]),
        og.Cells([[1, 2]]),
        og.Segment(x, (x, 0, 2)),
        og.Segment(x + sympy.sin(4 * x) + 1, (x, 0, 2)),
        og.Rectangle(x + y, (x, 0, 2), (y, 0, 1)),
    ],
    ids=repr,
)
def test_allocation_pickles(space):
    a = og.allocate(space, {"u": 0, "v": 1}, {"u": 1, "v": 1})
    expected = a.parts, a.bounds
    twin = pickle.loads(pickle.dumps(a))
    assert (twin.parts, twin.bounds) == expected
    assert twin.verify()
    assert not a.is_exact or pickle.loads(pickle.dumps(a.prove(a.parts))).verify()


@pytest.mark.parametrize(
    "error",
    [
        og.InputError("text"),
        og.NegativeEntryError("text", ("a", "b")),
        og.UnbalancedError("text", ("a",), og.QQ("1/3")),
        og.TorsionError("text", (1, 0), 2),
        og.UndecidedError("text", "pi", (og.RR(0), og.RR(1))),
        og.VerificationError("text"),
    ],
)
def test_error_pickles(error):
    twin = pickle.loads(pickle.dumps(error))
    assert (type(twin), str(twin), vars(twin)) == (type(error), "text", vars(error))


USERS_FILE = """
from __future__ import annotations
from fractions import Fraction
from ordgroups import *

class Thirds:
    zero = Fraction(0)
    def __call__(self, x: object) -> Fraction: return Fraction(str(x))
    def __contains__(self, x: object) -> bool: return True

reveal_type(circuit_decomposition([[1]], ZZ)[0].weight)
reveal_type(birkhoff_decomposition([[1]], QQ)[0].weight + 1)
reveal_type(next(birkhoff_terms(Matrix([[1]], RR))).weight)
reveal_type(circuit_decomposition(Matrix.from_edges([], Lex(ZZ))).residual[0, 0])
reveal_type(Subgroup(ZZ, [2])(4))
for weight, cycle in circuit_decomposition([[1]], Thirds()):
    reveal_type(weight)
inferred = Matrix([[1]])
space: MeasureSpace[object] = Population([1])
circuit_decomposition([[1]], "ZZ")  # type: ignore[call-overload]
"""


# Analysing these libraries would take most of the time, and no type above comes from them.
MYPY_CONFIG = """
[mypy]
[mypy-numpy.*,pandas.*,narwhals.*,matplotlib.*,networkx.*,scipy.*,flint.*,hypothesis.*,tqdm.*]
follow_imports = skip
follow_imports_for_stubs = True
"""


def test_types_reach_a_users_file(tmp_path):
    (tmp_path / "use.py").write_text(USERS_FILE, "utf-8")
    (tmp_path / "mypy.ini").write_text(MYPY_CONFIG, "utf-8")
    as_a_user = ["--strict", "--follow-imports=silent", f"--cache-dir={os.devnull}"]
    config = f"--config-file={tmp_path / 'mypy.ini'}"
    report = run_python("-m", "mypy", config, *as_a_user, tmp_path / "use.py")
    found = [name.rpartition(".")[2] for name in re.findall(r'Revealed type is "(.*)"', report)]
    assert found == ["int", "mpq", "Real", "LexElement", "int", "Fraction"]
