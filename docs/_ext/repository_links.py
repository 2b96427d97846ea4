"""Put the README on the front page, and make links written for the repository work in the site."""

import os
import re
from pathlib import Path

DOCS = Path(__file__).resolve().parents[1]
README = DOCS.parent / "README.md"
RELATIVE_LINK = re.compile(r"\[([^\[\]]*)\]\(([\w./-]+)(#[^)]*)?\)")


def source_page(file):
    return "_source/" + file.relative_to(DOCS.parent).with_suffix("").as_posix()


def source_pages(app):
    """Yield a page for each file of the library that the manual links to."""
    for page in [README, *DOCS.glob("*.md")]:
        for _, path, _ in RELATIVE_LINK.findall(page.read_text("utf-8")):
            file = (page.parent / path).resolve()
            if file.suffix == ".py" and file.parent.name != "examples":
                # The theorems are read together.
                shown = file.parent.glob("*.py") if file.parent.name == "theorems" else [file]
                body = "".join(listing(app, source) for source in sorted(shown))
                yield source_page(file), {"title": file.name, "body": body}, "page.html"


def listing(app, file):
    code = app.builder.highlighter.highlight_block(file.read_text("utf-8"), "python")
    return f"<h2>{file.relative_to(DOCS.parent).as_posix()}</h2>{code}"


def relink(text, folder):
    """Rewrite the links of a page that lies in `folder`, so that they start from docs/.

    A link to an example leads to the gallery, and one to another source file leads to a page that
    shows it. The site has no folders, so a link to one is left as its text.
    """

    def rewrite(link):
        label, path, anchor = link.groups("")
        target = (folder / path).resolve()
        if not target.exists():
            return link[0]  # Sphinx warns of it, unless it is code such as `f[0](x)`.
        if target.is_dir():
            return label
        if target.parent.name == "examples":
            return f"[{label}](#example-{target.stem})"
        if target.suffix == ".py":
            return f'<a href="{source_page(target)}.html">{label}</a>'
        if target == README:
            target = DOCS / "index.md"
        return f"[{label}]({Path(os.path.relpath(target, DOCS)).as_posix()}{anchor})"

    return RELATIVE_LINK.sub(rewrite, text)


def prepare_page(app, page, source):
    if page == "index":
        app.env.note_dependency(README)
        source[0] = relink(README.read_text("utf-8"), README.parent) + "\n" + source[0]
    elif (DOCS / f"{page}.md").exists():
        source[0] = relink(source[0], DOCS)


def setup(app):
    app.connect("source-read", prepare_page)
    app.connect("html-collect-pages", source_pages)
