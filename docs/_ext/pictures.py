"""Run the examples and the snippets that plot, and put their output and pictures on the site."""

import contextlib
import doctest
import io
import re
import runpy
import sys
from pathlib import Path
from unittest import mock

import matplotlib

matplotlib.use("Agg")

from matplotlib import pyplot

SNIPPET = re.compile(r"```pycon\n(.*?)```\n", re.S)
EXAMPLE = re.compile(r"^- \[(.*)\]\((.*\.py)\)$", re.M)


def saved(app, name, description):
    """Save the open figure in the site, and return the HTML that shows it."""
    folder = Path(app.outdir, "_pictures")
    folder.mkdir(parents=True, exist_ok=True)
    pyplot.gcf().savefig(folder / f"{name}.png", dpi=110, bbox_inches="tight")
    pyplot.close("all")
    return f'\n<img src="_pictures/{name}.png" alt="{description}">\n'


def with_pictures(app, page, text):
    """Run the snippets of a page, and show a picture after each that draws one."""
    names = {}

    def run(snippet):
        for example in doctest.DocTestParser().get_examples(snippet[1]):
            if not example.exc_msg:
                with contextlib.redirect_stdout(io.StringIO()):
                    exec(example.source, names)
        if not pyplot.get_fignums():
            return snippet[0]
        return snippet[0] + saved(app, f"{page}-{snippet.start()}", "The plot of this result")

    return SNIPPET.sub(run, text)


def example_section(app, title, script):
    """Show what a script prints, a picture of its last result that has one, and its source."""
    app.env.note_dependency(script)
    with contextlib.redirect_stdout(io.StringIO()) as output, mock.patch.object(sys, "argv", [""]):
        names = runpy.run_path(str(script), run_name="__main__")
    results = [x for x in names.values() if hasattr(x, "plot") and hasattr(x, "verify")]
    if results:
        results[-1].plot()
    return "\n".join(
        [
            f"\n(example-{script.stem})=\n### {title}\n",
            names["__doc__"].splitlines()[0],
            saved(app, script.stem, title) if results else "",
            f"```text\n{output.getvalue()}```\n",
            f"<details><summary>examples/{script.name}</summary>\n",
            f"```python\n{script.read_text('utf-8')}```\n\n</details>\n",
        ]
    )


def illustrate(app, page, source):
    if page == "gallery":
        source[0] = EXAMPLE.sub(
            lambda link: example_section(app, link[1], Path(app.srcdir, link[2])), source[0]
        )
    elif ".plot()\n" in source[0]:
        source[0] = with_pictures(app, page, source[0])


def setup(app):
    app.connect("source-read", illustrate, priority=400)  # Before the links are rewritten.
