"""HTML for allocations and proofs. Every piece of text is escaped here."""

from __future__ import annotations

import html
from collections.abc import Iterable, Sequence
from itertools import islice

_SHOWN_ROWS = 20


def escape(text: str) -> str:
    """A dollar sign or a backslash gets an element of its own, so MathJax cannot pair it."""
    return html.escape(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def table(head: Sequence[str], rows: Iterable[Sequence[str]], total: int) -> str:
    """The first rows of a table that has `total` of them."""

    def line(cells: Iterable[str], tag: str) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = [line(row, "td") for row in islice(rows, _SHOWN_ROWS)]
    if total > _SHOWN_ROWS:
        body.append(f'<tr><td colspan="{len(head)}">… {total - _SHOWN_ROWS:,} more</td></tr>')
    return f"<table><thead>{line(head, 'th')}</thead><tbody>{''.join(body)}</tbody></table>"


def steps(items: Iterable[str]) -> str:
    """A numbered list of blocks that are HTML already."""
    return f"<ol>{''.join(f'<li>{item}</li>' for item in items)}</ol>"


def block(*parts: str) -> str:
    """The outer element, which asks MathJax to keep out."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
