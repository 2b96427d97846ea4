"""Keep the bars, stars and colons of a docstring's prose from being read as markup."""

import re

CODE_OR_MARKUP = re.compile(r"(`[^`]*`)|([|*])")
STARRED_PARAMETER = re.compile(r"\s*\*+\w+: ")


def escaped(prose):
    return CODE_OR_MARKUP.sub(lambda found: found[1] or "\\" + found[2], prose)


def escape_markup(app, what, name, thing, options, lines):
    """Escape `|` and `*` in prose. Code, examples and `*args:` entries stay as they are."""
    in_example = False
    for number, line in enumerate(lines):
        in_example = bool(line.strip()) and (in_example or line.lstrip().startswith(">>>"))
        if not in_example and not STARRED_PARAMETER.match(line):
            lines[number] = escaped(line)


def keep_summary_whole(app, what, name, thing, options, lines):
    """Give an attribute an empty type, or Napoleon would take the words before a colon for one."""
    if what in {"attribute", "data", "property"} and lines and ":" in lines[0]:
        lines[0] = f": {lines[0]}"


def setup(app):
    # These must run before Napoleon, which writes markup of its own.
    app.connect("autodoc-process-docstring", keep_summary_whole, priority=400)
    app.connect("autodoc-process-docstring", escape_markup, priority=400)
