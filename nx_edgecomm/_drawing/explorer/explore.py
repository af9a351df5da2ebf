"""The public function, and the object that it returns."""

from collections.abc import Mapping
from html import escape
from os import PathLike
from pathlib import Path
from typing import Any

from ..._inputs.labelling import Labelling
from ..._inputs.names import Node
from ..._inputs.wrappers import Wrapper, unwrap_if
from ..._results.tree import Tree
from ..._support.extras import import_extra
from ..layout import given_positions
from ..titles import titled
from .content import page_content
from .of_edges import edge_outline
from .of_levels import level_outline
from .page import page_html


class Explorer:
    """The page that :func:`explore` makes. It shows itself in a notebook.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> page = ec.explore(ec.link_communities(nx.complete_graph(4)))
    >>> page.save("clique.html")  # doctest: +SKIP
    """

    def __init__(self, title: str, html: str) -> None:
        self._title = title
        self._html = html

    def save(self, path: str | PathLike[str]) -> None:
        """Write the page as one HTML file, which needs no network."""
        Path(path).write_text(self._html, encoding="utf-8")

    def __repr__(self) -> str:
        return f"<Explorer: {self._title}>"

    def _repr_html_(self) -> str:
        # A frame keeps the notebook's MathJax and styles out, and lets several pages coexist.
        return (
            '<iframe title="Communities" sandbox="allow-scripts allow-downloads" '
            'style="width:100%;height:640px;border:1px solid #d9dde3" '
            f'srcdoc="{escape(self._html)}"></iframe>'
        )


def explore(
    found: Wrapper[Labelling] | Wrapper[Tree], *, pos: Mapping[Node, Any] | None = None
) -> Explorer:
    """Make an interactive page of a result, for a notebook or a browser.

    It opens on the communities, and a click opens one. A hierarchy opens level by level,
    down to the nodes. The page zooms and pans, shows a node's shares on hover, and finds nodes
    and communities by name. A result that is too large is cut down, and the page says how. This
    needs the ``explore`` extra.

    Parameters
    ----------
    found : EdgeCommunities, igraph.EdgeClustering, Hierarchy or EdgeHierarchy
        What to explore.
    pos : dict, optional
        A point for each node, as in :func:`draw`. A community lies at the mean of its nodes,
        weighted by their shares. By default each view has a layout of its own.

    Returns
    -------
    Explorer
        The page. It shows itself in a notebook, and ``save(path)`` writes it as one HTML file
        that works offline.

    References
    ----------
    R. A. Rossi, N. K. Ahmed, E. Koh and S. Kim, "Fast hierarchical graph clustering in
    linear-time", Companion Proceedings of the Web Conference, 2020.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> page = ec.explore(ec.edge_louvain_communities(nx.barbell_graph(4, 0), seed=0))
    >>> page
    <Explorer: 3 communities of 13 edges>
    >>> page.save("barbell.html")  # doctest: +SKIP
    """
    import_extra("bokeh", "explore")
    if (labelling := unwrap_if(found, Labelling)) is not None:
        outline = edge_outline(titled(labelling))
    elif (levels := unwrap_if(found, Tree)) is not None:
        outline = level_outline(titled(levels))
    else:
        raise TypeError(
            "explore takes the result of an edge method, such as edge_louvain_communities, or of "
            f"community_hierarchy or hierarchical_label_propagation; got {type(found).__name__}"
        )
    xy = None if pos is None else given_positions(pos, outline.graph.nodes)
    return Explorer(outline.title, page_html(page_content(outline, xy)))
