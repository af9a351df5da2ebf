"""Read any kind of graph into arrays."""

import sys
from collections.abc import Hashable
from itertools import islice
from typing import Any

import networkx as nx
import scipy.sparse as sp
from numpy.typing import ArrayLike

from .._support.warning import warn
from .forms import GraphLike
from .graph import ArrayGraph, arrays_of, reweighted
from .readers import read_biadjacency, read_igraph, read_matrix, read_networkx
from .wrappers import unwrap, unwrap_if

_EDGES_SAMPLED = 10  # enough to see which attributes a graph has, and too few to slow a call


class GraphRecipe:
    """The inside of a lazy graph: its edges are worked out on demand, or built in bulk."""

    def build(self, weight: Hashable) -> ArrayGraph:
        raise NotImplementedError


def convert(
    G: GraphLike | ArrayLike,
    *,
    weight: Hashable = "weight",
    directed: bool | None = None,
    bipartite: bool = False,
) -> ArrayGraph:
    """Check a graph and read it into arrays once, to run many methods on it.

    Parameters
    ----------
    G : NetworkX graph, igraph.Graph, SciPy sparse matrix or ArrayGraph
        The graph. Later changes to it do not reach the result.
    weight : hashable or None
        The edge attribute that holds the weight. An edge without it weighs 1, and None makes
        every edge weigh 1. The weights of a matrix are its values. An entry on its
        diagonal is a loop, which counts twice in an undirected graph.
    directed : bool, optional
        For a matrix, which by default is directed unless it is symmetric up to rounding.
    bipartite : bool
        For a matrix of any shape whose rows and columns are different things. The nodes are
        ``(0, row)`` and ``(1, column)``, and the graph is undirected unless `directed` is True.
        The matrix may also be a NumPy array, or a pandas DataFrame whose index and columns name
        the nodes. A 0 is no edge.

    Returns
    -------
    ArrayGraph
        The same nodes and edges, in the same order.

    Raises
    ------
    ValueError
        If a weight is negative, NaN, infinite or not a number.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> ec.convert(nx.karate_club_graph())
    <ArrayGraph: 34 nodes, 78 edges, undirected, weighted>
    """
    if bipartite:
        graph = read_biadjacency(G, weight == "weight", bool(directed))
    else:
        graph = read_graph(G, weight, directed)
    if directed is not None and bool(directed) != graph.is_directed():
        raise ValueError(
            f"directed={directed} is for matrices, and this graph says otherwise; "
            "use its to_directed() or to_undirected()"
        )
    if not isinstance(G, ArrayGraph):  # read_graph has spoken for those
        _warn_of_unread_weights(G, graph, weight)
    return graph


def read_graph(G: GraphLike, weight: Hashable, directed: bool | None = None) -> ArrayGraph:
    """Convert without a word about absent weights, as NetworkX does.

    An ArrayGraph is the exception: it keeps one attribute, so its source may have had this one.
    """
    if callable(weight) or not isinstance(weight, Hashable):
        raise TypeError(
            f"weight must be the name of an edge attribute or None; got {type(weight).__name__}"
        )
    if isinstance(G, ArrayGraph):
        weighted = weight is not None and weight in ("weight", unwrap(G).weight_name)
        graph = G if weighted or arrays_of(G).weights is None else reweighted(G, None)
        _warn_of_unread_weights(G, graph, weight)
        return graph
    recipe = unwrap_if(G, GraphRecipe)
    if recipe is not None:
        return recipe.build(weight)
    if isinstance(G, nx.Graph):
        return read_networkx(G, weight)
    if is_igraph(G):
        return read_igraph(G, weight)
    if sp.issparse(G):
        return read_matrix(G, weight == "weight", directed)
    raise TypeError(
        "G must be a NetworkX graph, an igraph.Graph, a SciPy sparse matrix or an ArrayGraph; got "
        f"{type(G).__name__}. Pass a table of edges through from_edges(sources, targets), a "
        "dense matrix through scipy.sparse.csr_array, and a table of users by items through "
        "convert(table, bipartite=True)"
    )


def _warn_of_unread_weights(G: Any, graph: ArrayGraph, weight: Hashable) -> None:
    """Warn if no weights were read from G though the user seems to expect some."""
    was_read = arrays_of(graph).weights is not None
    if weight is None or not graph.number_of_edges():
        return
    if was_read and weight in ("weight", unwrap(graph).weight_name):
        return
    present = _attribute_names(G)
    if weight == "weight":  # the default, which is no request: speak only of a near miss
        present = [name for name in present if str(name).strip().lower() in ("weight", "weights")]
        if not present or "weight" in present:
            return
    message = f"no edge has the attribute {weight!r}, so the graph is read as unweighted"
    if present:
        message += f"; its edges have {', '.join(map(repr, present))}"
        message += ". Pass the right name as weight, or weight=None"
    if isinstance(G, ArrayGraph):
        message += ". An ArrayGraph keeps only the weights that it was converted with"
    warn(message)


def _attribute_names(G: Any) -> list[Hashable]:
    """Return the names of the edge attributes; of a NetworkX graph, those on its first edges."""
    if isinstance(G, ArrayGraph):
        return [] if arrays_of(G).weights is None else [unwrap(G).weight_name]
    if is_igraph(G):
        return list(G.edge_attributes())
    if not isinstance(G, nx.Graph) or unwrap_if(G, GraphRecipe) is not None:  # or a matrix
        return ["weight"]
    first_edges = islice(G.edges(data=True), _EDGES_SAMPLED)
    return list(dict.fromkeys(name for *_, data in first_edges for name in data))


def is_igraph(G: object) -> bool:
    """Return whether G is an igraph.Graph, without importing igraph."""
    igraph = sys.modules.get("igraph")
    return isinstance(G, getattr(igraph, "Graph", ()))


def convert_undirected(G: GraphLike, weight: Hashable) -> ArrayGraph:
    """Convert the input of a method that has no meaning on arcs."""
    graph = convert(G, weight=weight)
    if graph.is_directed():
        how = "G.to_undirected()" if isinstance(G, nx.Graph) else "convert(G).to_undirected()"
        cause = "the graph is directed"
        if sp.issparse(G):
            cause = "the matrix is not symmetric"
            how = "A.maximum(A.T)"  # to_undirected() would keep both triangles, as parallel edges
        raise nx.NetworkXNotImplemented(
            f"this method is for undirected graphs, and {cause}: pass {how}, or cluster the arcs "
            "with ALP (arc_label_propagation_communities)"
        )
    return graph
