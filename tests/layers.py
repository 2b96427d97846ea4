"""Who may use what: the order of the packages, and the names that each keeps to itself."""

import ast
import importlib
from functools import cache
from graphlib import CycleError, TopologicalSorter

from tests.data import ROOT

ORDER = ["testing", "symbolic", "storage", "allocation", "_calculus", "decompositions", "matrices"]
ORDER += ["theorems"]
ORDER += ["groups", "_geometry", "_linear", "_reals", "_inputs", "_display", "_support", "errors"]
KNOWS_NOTHING_OF = {"_calculus": ["decompositions", "matrices", "groups"]}
FACES = ["_reals", "_calculus"]  # Of these, others see only what `__all__` lists.
SOURCES = sorted((ROOT / "ordgroups").rglob("*.py"))


@cache
def read_package():
    names = (".".join(path.relative_to(ROOT).with_suffix("").parts) for path in SOURCES)
    return {name: ast.parse(path.read_text("utf-8")) for name, path in zip(names, SOURCES)}


def layer_of(module):
    return module.split(".")[1]


@cache
def walk(tree):
    """The imports, attributes, functions and assigned names of a module, found once."""
    kinds = ast.Import, ast.ImportFrom, ast.Attribute, ast.FunctionDef
    return [
        node
        for node in ast.walk(tree)
        if isinstance(node, kinds) or (isinstance(node, ast.Name) and is_stored(node))
    ]


def is_stored(node):
    return isinstance(node.ctx, ast.Store)


def imports(package):
    """Each (module, the parts of a dotted name that it imports from another layer)."""
    for module, tree in package.items():
        for node in walk(tree):
            if isinstance(node, (ast.Import, ast.ImportFrom)):
                assert not getattr(node, "level", 0), f"{module} has a relative import"
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                for top, *rest in ((prefix + alias.name).split(".") for alias in node.names):
                    if top == "ordgroups" and rest[:1] != [layer_of(module)]:
                        yield module, rest


def upward_imports(package):
    return [
        (module, target)
        for module, (target, *_) in imports(package)
        if (layer := layer_of(module)) != "__init__"
        and (ORDER.index(target) < ORDER.index(layer) or target in KNOWS_NOTHING_OF.get(layer, ()))
    ]


def is_private(name):
    return name.startswith("_") and not name.endswith("_")


def private_uses(package):
    found = []
    for module, (target, *rest) in imports(package):
        face = importlib.import_module(f"ordgroups.{target}").__all__ if target in FACES else None
        if any(map(is_private, rest)) or (face and rest and rest[0] not in face):
            found.append((module, target, *rest))
    # A private attribute must be one that the layer itself defines, or that a named tuple has.
    own, used = {}, []
    for module, tree in package.items():
        names = own.setdefault(layer_of(module), {"_make", "_replace"})
        for node in walk(tree):
            if isinstance(node, (ast.FunctionDef, ast.Name)):
                names.add(getattr(node, "name", None) or node.id)
            elif isinstance(node, ast.Attribute) and is_private(node.attr):
                if is_stored(node) and getattr(node.value, "id", "") == "self":
                    names.add(node.attr)
                used.append((module, node.attr))
    # sympy's floats show their precision under this name alone.
    own["_inputs"] |= {"_prec"}
    return found + [(module, name) for module, name in used if name not in own[layer_of(module)]]


def modules_imported(tree, package):
    """The modules of ours that a module imports, even inside a function or for its types alone."""
    for node in walk(tree):
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            for name in (prefix + alias.name for alias in node.names):
                parent = name.rpartition(".")[0]
                candidates = name, f"{name}.__init__", parent, f"{parent}.__init__"
                yield from [module for module in candidates if module in package][:1]


def import_circles(package):
    """One circle of modules that import each other, in a list, or an empty list."""
    graph = {module: set(modules_imported(tree, package)) for module, tree in package.items()}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return [error.args[1]]
    return []
