"""The settings of the Sphinx site. The build uses no network.

sphinx-build -W docs docs/_build
"""

import sys
from pathlib import Path

DOCS = Path(__file__).resolve().parent
sys.path[:0] = [str(DOCS.parent), str(DOCS / "_ext")]

import ordgroups  # noqa: E402

project = "ordgroups"
release = ordgroups.__version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx.ext.viewcode",
    "parameters",
    "pictures",
    "plain_docstrings",
    "public_names",
    "repository_links",
]
exclude_patterns = ["_build"]

myst_enable_extensions = ["colon_fence", "dollarmath"]
myst_heading_anchors = 4

default_role = "literal"  # In a docstring, single backticks mark code.
autodoc_typehints = "none"  # Most inputs are typed `object`, so `parameters` says what they are.
napoleon_numpy_docstring = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"ordgroups {release}"
html_show_copyright = False
html_copy_source = False
html_static_path = ["_static"]
html_css_files = ["site.css"]
