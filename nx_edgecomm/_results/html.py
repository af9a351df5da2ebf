"""The notebook view of a result."""

from collections.abc import Iterable
from html import escape

import numpy as np

from .._inputs.labelling import Labelling
from .tables import community_columns, top_nodes

_ROWS = 10
_NAME_LENGTH = 40


def summary_table(title: str, found: Labelling) -> str:
    """Return a table of the largest communities, with their best-connected nodes."""
    columns = community_columns(found)
    top_border_nodes = top_nodes(found, found.names.titles, among=found.on_border)
    rows = [_row("th", ["community", "edges", "nodes", "main nodes", "border nodes"])]
    for label in range(found.n_communities)[:_ROWS]:
        row = {title: values[label] for title, values in columns.items()}
        counts = [f"{row['edges']:,}", f"{row['nodes']:,}"]
        main = _listing(row["top_nodes"], row["nodes"])
        if found.names.sides is not None:
            counts[1] = f"{row['nodes_0']:,} + {row['nodes_1']:,}"
            sides = (_listing(row[f"top_nodes_{side}"], row[f"nodes_{side}"]) for side in (0, 1))
            main = " | ".join(sides)
        border = _listing(top_border_nodes[label], row["border_nodes"])
        rows.append(_row("td", [_shortened(str(row["name"])), *counts, main, border]))
    others = found.sizes[_ROWS:]
    if others.size:
        rows.append(_row("td", [f"{others.size:,} more", f"{others.sum():,}", "", "", ""]))
    if found.n_background:
        rows.append(_row("td", ["background", f"{found.n_background:,}", "", "", ""]))
    caption = escape(f"{title}, {np.count_nonzero(found.on_border):,} border nodes")
    # The classes keep MathJax from reading a pair of dollar signs as a formula.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        f"<table><caption>{caption}</caption>{''.join(rows)}</table></div>"
    )


def _listing(first: list[object], n_nodes: int) -> str:
    """Name the first few nodes, and count the others."""
    shown = ", ".join(_shortened(str(node)) for node in first)
    n_hidden = n_nodes - len(first)
    return f"{shown} and {n_hidden:,} more" if n_hidden else shown


def _shortened(name: str) -> str:
    return name if len(name) <= _NAME_LENGTH else name[:_NAME_LENGTH] + "…"


def _row(tag: str, cells: Iterable[str]) -> str:
    # Jupyter finds formulas by pairing dollar signs within one element, so each gets its own.
    texts = (escape(cell).replace("$", "<span>$</span>") for cell in cells)
    return "<tr>" + "".join(f'<{tag} style="text-align:left">{t}</{tag}>' for t in texts) + "</tr>"
