"""The usual way to edge communities: build the line graph, and cluster its nodes."""

from collections.abc import Callable, Hashable

import scipy.sparse as sp

from .._core.base.adjacency import matrix_edges
from .._core.base.arrays import Edges, Floats, Indices
from .._core.base.weightless import place_weightless
from .._core.louvain.multilevel import last
from .._core.propagation.edge_labels import edge_labels, joint_matrix
from .._inputs.forms import GraphLike, NodeLabels
from .._inputs.graph import ArrayGraph, arrays_of
from .._inputs.node_labels import read_node_labels
from .._linegraph.lines import Lines
from .._linegraph.products import longer_walks
from .._results.edge_communities import EdgeCommunities
from .._search.flooding import warn_if_flooded
from .._search.node_levels import leiden_search, louvain_search
from .._search.propagation import propagated_labels
from .._support.choices import (
    ALGORITHMS,
    RECIPROCAL_RULES,
    Algorithm,
    ArcKind,
    EdgeKind,
    Reciprocal,
    WalkRule,
)
from .._support.options import check_amount, check_choice, check_resolution
from .._support.seeds import Seed, make_rng, recorded_seed
from .._support.size_guard import MAX_EDGES


def line_graph_communities(
    G: GraphLike,
    *,
    kind: EdgeKind | ArcKind = "E",
    algorithm: Algorithm | Callable[[sp.csr_array], NodeLabels] = "louvain",
    resolution: float = 1,
    steps: int = 1,
    walk: WalkRule = "mass",
    alpha: float = 0.1,
    beta: float = 0.01,
    reciprocal: Reciprocal | None = None,
    weight: Hashable = "weight",
    max_edges: int | None = MAX_EDGES,
    seed: Seed = None,
    progress: bool = False,
) -> EdgeCommunities:
    r"""Build a line graph and cluster its nodes: the baseline of the papers.

    With :func:`line_graph_matrix` :math:`M` and its row sums :math:`K`, this clusters

    .. math:: M (K^{-1} M)^{n - 1}

    Parameters
    ----------
    G, kind, walk, alpha, beta, weight
        As in :func:`line_graph_matrix`.
    algorithm : {"louvain", "leiden", "label_propagation"} or callable
        Under an arc kind, the first two maximise the directed modularity. Label propagation reads
        links both ways and ignores the diagonal. A callable gets the matrix, and returns one
        label per row, or sets of row numbers.
    resolution : float
        For Louvain, Leiden and the reported quality.
    steps : int
        :math:`n`. Longer walks give larger communities: see :func:`stability`.
    reciprocal : {"joint", "stronger", "pair"}, optional
        For an arc kind on an undirected graph, as in :func:`arc_label_propagation_communities`.
        ``"joint"`` sums the rows and columns of each edge's two arcs before clustering. It is the
        default under label propagation, and ``"stronger"`` under every other algorithm.
    max_edges : int or None
        The maximum number of edges that the clustered graph may have.
    seed, progress
        As in :func:`edge_louvain_communities`.

    Returns
    -------
    EdgeCommunities
        The communities. Their ``quality`` is the modularity of the matrix under Louvain and
        Leiden (of the arcs' own labels, for an arc kind), and otherwise None.

    Raises
    ------
    ValueError
        Before building, if that graph is larger than ``max_edges``.

    References
    ----------
    T. S. Evans and R. Lambiotte, "Line graphs, link partitions, and overlapping communities",
    Physical Review E 80, 016105, 2009.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> bow_tie = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> ec.line_graph_communities(bow_tie, kind="D", seed=0)
    <EdgeCommunities: 2 communities of 6 edges, quality 0.2778>
    """
    if not callable(algorithm):
        check_choice("algorithm, unless it is a callable,", algorithm, ALGORITHMS)
    propagating = algorithm == "label_propagation"
    if reciprocal is None:
        reciprocal = "joint" if propagating else "stronger"
    check_choice("reciprocal", reciprocal, RECIPROCAL_RULES)
    resolution = check_resolution(resolution)
    steps = check_amount("steps", steps)
    rng = make_rng(seed)
    lines = Lines.read(G, kind, weight, walk, alpha, beta)
    # Under C the entries are products of weights, which must neither overflow nor vanish.
    source = lines if callable(algorithm) else lines.with_scaled_weights()
    matrix = longer_walks(source.matrix(max_edges), steps, lines.directed, max_edges)
    two_arcs_each = lines.size != lines.graph.number_of_edges()
    if two_arcs_each and reciprocal == "joint":
        matrix = joint_matrix(matrix)
    rows = range(matrix.shape[0])
    links = matrix_edges(matrix, lines.directed)
    quality = None
    if callable(algorithm):
        found = algorithm(matrix.copy()) if lines.size else []
        labels, _ = read_node_labels(ArrayGraph(links, rows), found)
    elif propagating:
        without_loops = links.select(links.sources != links.targets)
        line_graph = ArrayGraph(without_loops, rows)
        labels = propagated_labels(line_graph, both_ways=True, seed=rng, progress=progress)
    else:
        del matrix  # to free its memory for the search
        prepare = louvain_search if algorithm == "louvain" else leiden_search
        line_graph = ArrayGraph(links, rows)
        _, objective, levels = prepare(
            line_graph, resolution=resolution, seed=rng, progress=progress
        )
        labels = last(levels)
        quality = objective.level.quality(labels)

    parameters = {
        "method": "line_graph",
        **lines.parameters,
        "algorithm": getattr(algorithm, "__name__", str(algorithm)),
        "resolution": resolution,
        "steps": steps,
        "weight": weight,
        "seed": recorded_seed(seed),
    }
    if two_arcs_each:
        parameters["reciprocal"] = reciprocal
    if two_arcs_each and reciprocal != "joint":
        support = _support(links, labels).take if reciprocal == "stronger" else None
        labels = edge_labels(labels, support)
    if propagating:
        warn_if_flooded(arrays_of(lines.graph), labels)
    labels = place_weightless(arrays_of(lines.graph), labels)
    return EdgeCommunities(lines.graph, labels, quality, parameters)


def _support(links: Edges, labels: Indices) -> Floats:
    """Return the weight that joins each node to the others of its label, in both directions."""
    weights = links.raw_weights() * (labels[links.sources] == labels[links.targets])
    return links.sum_at_ends(weights)
