"""Start each entry with its parameters, and give each its type and its default.

Most inputs are annotated `object`, since they take many types. `TYPES` says in words which.
"""

import inspect
import re

from sphinx.util import logging

TYPES = {
    "Matrix, nested lists, dict, array or table": "T data",
    "triples, records or table": "edges",
    "group": "G H A group over index coefficients factors",
    "element": "a weight zero default",
    "number or element": "tol unit order",
    "number": "rtol q",
    "list, dict, array or column": "values counts potencies quantities shares rival",
    "number or array": "areas",
    "number or formula": "density",
    "MeasureSpace, plain data or random variable": "space",
    "sympy expression": "f",
    "str or sympy Symbol": "symbol eps",
    "str, list or int": "symbols",
    "tuple": "limits x_limits y_limits bounds",
    "number or pair": "point",
    "vertices, Polygon or GeoJSON": "shape",
    "list of rows": "rows relations positive",
    "list": "generators terms",
    "list or dict": "quotas images",
    "int, Random or NumPy Generator": "rng",
    "type": "dtype",
    "function": "key",
    "Hypothesis strategy": "elements strategy",
    "group, Matrix or decomposition": "x",
    "any": "expression witness",
}
BY_NAME = {name: words for words, names in TYPES.items() for name in names.split()}
EXCEPTIONS = {("Parcel", "symbols"): "pair of Symbols", ("coefficient", "index"): "number or index"}
EXCEPTIONS |= {("Cells", "density"): "number or array"}
EXCEPTIONS |= {(name, "values"): "elements" for name in ("maximum", "minimum")}
PARAMETER = re.compile(r"    \*?(\w+): ")
SECTIONS = ("Args:", "Returns:", "Raises:")


def type_of(owner, parameter):
    annotation = re.sub(r"collections.abc.|typing.|~| \| None", "", str(parameter.annotation))
    if annotation.startswith("Callable"):
        return "function"
    if annotation.startswith("Literal"):
        return "str"
    if not re.search(r"object|Any|Group|Strategy|_Key", annotation):
        return annotation.removeprefix("<class '").removesuffix("'>")
    words = EXCEPTIONS.get((owner, parameter.name)) or BY_NAME.get(parameter.name)
    if words is None:
        logging.getLogger(__name__).warning("%s of %s has no type.", parameter.name, owner)
    return words


def default_of(parameter):
    default = parameter.default
    if default is parameter.empty:
        return ""
    if repr(default) in ("None", "()", "<no default>"):
        return ", optional"
    return f", default {default.__name__ if inspect.isclass(default) else repr(default)}"


def parameters_first(app, what, name, thing, options, lines):
    """Move Args, Returns and Raises up to the summary, and add the types and the defaults."""
    if "Args:" not in lines:
        return
    known = inspect.signature(thing.__init__ if inspect.isclass(thing) else thing).parameters
    summary, *rest = "\n".join(lines).split("\n\n")
    rest.sort(key=lambda paragraph: not paragraph.startswith(SECTIONS))
    lines[:] = "".join(part.strip("\n") + "\n\n" for part in [summary, *rest]).splitlines()
    for number in range(lines.index("Args:"), lines.index("", lines.index("Args:"))):
        if found := PARAMETER.match(lines[number]):
            parameter = known[found[1]]
            note = type_of(name.rpartition(".")[2], parameter) + default_of(parameter)
            lines[number] = f"{found[0]}*{note}.* {lines[number][found.end() :]}"


def plain_signature(app, what, name, thing, options, signature, returns):
    return (signature.replace("<class 'object'>", "object"), returns) if signature else None


def setup(app):
    # After the prose is escaped, and before Napoleon reads it.
    app.connect("autodoc-process-docstring", parameters_first, priority=420)
    app.connect("autodoc-process-signature", plain_signature, priority=600)
