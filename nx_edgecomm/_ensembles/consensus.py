"""The edge communities on which many runs of one method agree."""

import math
from collections.abc import Callable, Hashable
from concurrent.futures import Executor
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._core.base.arrays import Edges, Indices
from .._core.base.labels import BACKGROUND, isolate
from .._core.base.layers import Layers
from .._core.base.weightless import place_weightless
from .._core.inference.quality import total_saving
from .._core.inference.simple_graph import simplify
from .._core.louvain.multilevel import Search
from .._core.louvain.weightings import edge_level
from .._edge_methods.louvain import edge_louvain_communities
from .._inputs.convert import convert
from .._inputs.edge_labels import read_labels_and_background
from .._inputs.forms import GraphLike
from .._inputs.graph import ArrayGraph, arrays_of, names_of
from .._results.edge_communities import EdgeCommunities
from .._support.choices import EDGE_KINDS
from .._support.options import check_amount, check_jobs
from .._support.progress import progress_bar
from .._support.seeds import Seed, make_rng, recorded_seed
from .edge_method import EdgeMethod
from .tasks import run_tasks
from .voting import confidence_in, consensus_labels


class _Run(NamedTuple):
    """A result without its graph, which need not travel back from a worker."""

    labels: Indices
    quality: float | None
    parameters: dict[str, Any]


def consensus_communities(
    G: GraphLike,
    *,
    method: Callable[..., EdgeCommunities] = edge_louvain_communities,
    n_runs: int = 20,
    executor: Executor | None = None,
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
    **options: Any,
) -> EdgeCommunities:
    r"""Run an edge method with many seeds, and return what the runs agree on.

    Edges that most runs put together form the communities, and the runs then vote on where each
    edge goes. The pairs of edges are never formed. The confidence of edge :math:`e` is

    .. math:: \frac{1}{n} \sum_{r=1}^n \frac{|C(e) \cap C_r(e)|}{|C(e) \cup C_r(e)|}

    where :math:`C(e)` is its community in the consensus, and :math:`C_r(e)` that in run :math:`r`.
    It is 1 if every run finds exactly that community. For a background edge, the confidence is the
    fraction of runs that left it in the background.

    Parameters
    ----------
    G : graph
        Any graph that the method takes.
    method : callable
        An edge method that takes a ``seed``. Your own gets an :class:`ArrayGraph`, and returns
        an :class:`EdgeCommunities`.
    n_runs : int
        :math:`n`, at least 2.
    executor, n_jobs
        As in :func:`resolution_scan`. Neither changes the result.
    weight, seed, progress
        As in :func:`edge_louvain_communities`.
    **options
        Passed on to the method.

    Returns
    -------
    EdgeCommunities
        The consensus, with a ``confidence`` for each edge. Its ``quality`` is the method's own
        score if that is an edge modularity or the saving of inference, and otherwise None.

    References
    ----------
    A. Strehl and J. Ghosh, "Cluster ensembles: a knowledge reuse framework for combining multiple
    partitions", Journal of Machine Learning Research 3, 583-617, 2002.

    C. Hennig, "Cluster-wise assessment of cluster stability", Computational Statistics and Data
    Analysis 52, 258-271, 2007, for the Jaccard index as a measure of stability.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> bow_tie = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> found = ec.consensus_communities(bow_tie, seed=0)
    >>> found.labels.tolist(), found.confidence.tolist()
    ([0, 0, 0, 1, 1, 1], [1.0, 1.0, 1.0, 1.0, 1.0, 1.0])
    """
    n_runs = check_amount("n_runs", n_runs, low=2)
    n_jobs = check_jobs(n_jobs)
    edge_method = EdgeMethod.read(method, options)
    if not edge_method.takes_seed:
        raise ValueError(
            "this method takes no seed, so all its runs are equal and their agreement says "
            "nothing; call it directly, or choose a method such as edge_leiden_communities"
        )
    for constraint in ("fixed", "max_size"):
        if edge_method.given.get(constraint) is not None:
            raise ValueError(
                f"a consensus could break {constraint}, even where every run meets it; pass the "
                f"consensus without {constraint} to edge_leiden_communities, as initial"
            )
    weight = edge_method.weight_or(weight)
    graph = convert(G, weight=weight)
    edge_method = edge_method.with_layers_of(G, graph)
    rng = make_rng(seed)
    seeds = rng.integers(2**32, size=n_runs).tolist()
    with progress_bar(progress, "consensus", " runs", n_runs) as tick:
        runs = run_tasks(partial(_run, edge_method), graph, seeds, executor, n_jobs, tick)

    partitions = [run.labels for run in runs]
    labels = consensus_labels(partitions, Search(rng))
    labels = np.where(labels == BACKGROUND, labels, place_weightless(arrays_of(graph), labels))
    parameters = {
        **runs[0].parameters,
        "method": "consensus",
        "of": runs[0].parameters.get("method"),
        "n_runs": n_runs,
        "weight": weight,
        "seed": recorded_seed(seed),
    }
    quality = _quality(graph, labels, runs[0], edge_method.given.get("layer"))
    confidence = confidence_in(labels, partitions)
    return EdgeCommunities(graph, labels, quality, parameters, confidence=confidence)


def _run(method: EdgeMethod, graph: Any, seed: int) -> _Run:
    found = method.run(graph, seed)
    # The user's own function may have put the edges in another order.
    labels, _ = read_labels_and_background(graph, found, background=None)
    return _Run(labels, found.quality, found.parameters)


def _quality(graph: ArrayGraph, labels: Indices, run: _Run, layer: Indices | None) -> float | None:
    """Score the labels as this run was scored, or return None if we cannot."""
    if run.quality is None:
        return None
    edges = arrays_of(graph)
    if run.parameters.get("method") == "infer_edge":
        simple = simplify(edges, names_of(graph).sides)
        score = partial(total_saving, simple, model=run.parameters.get("model", "overlapping"))
    elif run.parameters.get("kind") in EDGE_KINDS and not edges.directed:
        layers = None if layer is None else Layers(layer, run.parameters.get("coupling", 1.0))
        score = partial(_modularity, edges, layers, run.parameters)
    else:
        return None
    # Longer walks, or a function that changes the weights, give a score that only looks like ours.
    is_same_score = math.isclose(score(run.labels), run.quality, rel_tol=1e-6, abs_tol=1e-9)
    return score(labels) if is_same_score else None


def _modularity(
    edges: Edges, layers: Layers | None, parameters: dict[str, Any], labels: Indices
) -> float:
    level = edge_level(edges, parameters["kind"], parameters.get("resolution", 1.0), layers=layers)
    return level.quality(isolate(labels, labels == BACKGROUND))
