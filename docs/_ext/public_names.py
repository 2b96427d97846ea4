"""Generate the reference, link to it, and warn of any public name or member that it lacks."""

import inspect
import re
from importlib import import_module

from docutils import nodes
from plain_docstrings import escaped
from sphinx import addnodes
from sphinx.ext.napoleon import GoogleDocstring
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective

MODULES = ["ordgroups", "ordgroups.theorems", "ordgroups.symbolic", "ordgroups.testing"]
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in map(import_module, MODULES)
    for name in module.__all__
}
PATHS = {path.rpartition(".")[2]: path for path in PUBLIC}
GUIDES = {}  # The page that explains each path, as the reference names it.


def members(thing):
    """List the public members of a class or a group, without those inherited from Python."""
    kind = thing if inspect.isclass(thing) else type(thing)
    ours = [base for base in kind.__mro__ if base.__module__.startswith("ordgroups")]
    return sorted({name for base in ours for name in vars(base) if not name.startswith("_")})


def entry(path, thing):
    """Write the autodoc directives for one public name."""
    module, _, name = path.rpartition(".")
    lines = [f".. currentmodule:: {module}", ""]
    if inspect.isfunction(thing):
        lines += [f".. autofunction:: {name}"]
    elif inspect.isclass(thing) and issubclass(thing, BaseException):
        lines += [f".. autoexception:: {name}", "   :show-inheritance:"]
    elif inspect.isclass(thing):
        lines += [f".. autoclass:: {name}"]
        attributes = thing.__doc__.partition("Attributes:")[2]  # Napoleon describes these.
        if others := [member for member in members(thing) if f"  {member}: " not in attributes]:
            lines += [f"   :members: {', '.join(others)}"]
            lines += ["   :undoc-members:"]
    else:  # ZZ, QQ and RR are instances, each described by its private class.
        lines += [f".. autodata:: {name}", "   :no-value:"]
        for member in members(thing):
            value = getattr(type(thing), member)
            if inspect.isfunction(value):
                lines += ["", f"   .. automethod:: {path}.{member}"]
            else:
                lines += ["", f"   .. py:attribute:: {name}.{member}", ""]
                lines += [
                    f"      {line}" for line in GoogleDocstring(inspect.getdoc(value)).lines()
                ]
    return "\n".join(lines)


class PublicNames(SphinxDirective):
    """Write a summary table of some public names, and then their entries.

    Each line of the content is a guide and the names that it explains, as in `series: Hahn`.
    """

    has_content = True

    def run(self):
        table = [".. list-table::", "   :header-rows: 1", "   :class: summary", ""]
        table += ["   * - Name", "     - What it is"]
        entries = []
        for line in self.content:
            guide, _, names = line.partition(": ")
            for path in map(PATHS.__getitem__, names.split()):
                GUIDES[path] = guide
                table += [f"   * - :py:obj:`~{path}`", f"     - {first_sentence(PUBLIC[path])}"]
                entries.append(entry(path, PUBLIC[path]))
        return self.parse_text_to_nodes("\n\n".join(["\n".join(table), *entries]))


def first_sentence(thing):
    summary = " ".join(inspect.getdoc(thing).partition("\n\n")[0].split())
    return escaped(re.split(r"(?<=\.) (?=[A-Z`])", summary)[0])


def link_to_guide(app, what, name, thing, options, lines):
    if name in GUIDES:
        end_of_summary = [*lines, ""].index("")
        lines.insert(end_of_summary, f"Guide: :doc:`/{GUIDES[name]}`.")


def hide_private_constructor(app, what, name, thing, options, signature, returns):
    """Show the parameters of a class only if its docstring explains them."""
    if signature and inspect.isclass(thing) and "Args:" not in thing.__doc__:
        return "", None
    return None


def link_names(app, page):
    """Link code such as `Matrix` or `Lex(ZZ, QQ)` to its entry. A guide links each name once."""
    is_guide, linked = not app.env.docname.startswith("reference/"), set()
    for code in list(page.findall(nodes.literal)):
        name = re.split(r"[(.]", code.astext())[0]
        is_linked = isinstance(code.parent, addnodes.pending_xref | nodes.reference | nodes.title)
        # In the reference, a word such as `elements` may be a parameter.
        is_ours = name in PATHS and (is_guide or f"ordgroups.{name}" in PUBLIC)
        if is_ours and not is_linked and not (is_guide and name in linked):
            link = addnodes.pending_xref("", refdomain="py", reftype="obj", reftarget=PATHS[name])
            code.replace_self(link)
            link += code
            linked.add(name)


def warn_of_missing_entries(app, environment):
    described = environment.get_domain("py").objects
    for path, thing in PUBLIC.items():
        for name in [path, *(f"{path}.{member}" for member in members(thing))]:
            if name not in described:
                logging.getLogger(__name__).warning("The reference lacks %s.", name)


def setup(app):
    app.add_directive("public-names", PublicNames)
    app.connect("autodoc-process-signature", hide_private_constructor)
    app.connect("autodoc-process-docstring", link_to_guide, priority=450)
    app.connect("doctree-read", link_names)
    app.connect("env-check-consistency", warn_of_missing_entries)
