"""Many runs of one method, over a range of resolutions."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from concurrent.futures import Executor
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from .._core.base.arrays import Indices
from .._core.base.labels import BACKGROUND
from .._core.measures.covers import adjusted_rand_index
from .._edge_methods.line_baseline import line_graph_communities
from .._edge_methods.louvain import edge_leiden_communities, edge_louvain_communities
from .._inputs.convert import convert
from .._inputs.forms import GraphLike
from .._inputs.graph import ArrayGraph, names_of
from .._inputs.node_labels import read_node_labels
from .._inputs.wrappers import unwrap
from .._node_methods.bipartite import bipartite_louvain_communities
from .._results.edge_communities import EdgeCommunities
from .._results.scan_point import ScanPoint
from .._search.node_objective import node_objective, unbuilt_nodes
from .._support.options import check_amount, check_jobs, check_resolution
from .._support.progress import progress_bar
from .._support.seeds import Seed, make_rng
from .._support.signatures import parameters_of
from .edge_method import EdgeMethod
from .tasks import run_tasks

_EDGE_METHODS = (edge_louvain_communities, edge_leiden_communities, line_graph_communities)


class _Run(NamedTuple):
    """A result without its graph, which need not travel back from a worker."""

    labels: Indices
    quality: float
    parameters: dict[str, Any] | None  # None for a partition of the nodes
    names: tuple[Hashable, ...] | None = None  # None: each community is named by its label


def resolution_scan(
    G: GraphLike,
    resolutions: Iterable[float],
    *,
    method: Callable[..., Any] = edge_louvain_communities,
    n_runs: int = 1,
    executor: Executor | None = None,
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
    **options: Any,
) -> list[ScanPoint]:
    r"""Run a method several times at each resolution, and keep the best result of each.

    The agreement of :math:`n` runs is the mean adjusted Rand index of their :math:`n (n - 1) / 2`
    pairs. The result does not depend on `executor` or `n_jobs`.

    Runs agree best on a single community or on tiny ones. To choose a resolution, keep the results
    whose modularity at resolution 1 is near the best, and take the highest agreement among those.

    Parameters
    ----------
    G : graph
        Any graph that the method takes. A lazy line graph is built only if the method needs that.
    resolutions : iterable of float
        The values to try.
    method : callable
        An edge or node method that takes ``resolution`` and ``seed``. A partition of the nodes is
        scored by :func:`modularity`, or as the options ``metric`` and ``steps`` say.
    n_runs : int
        The number of runs at each resolution.
    executor : concurrent.futures.Executor or distributed.Client, optional
        Where to run. The graph is sent once per worker, not once per run.
    n_jobs : int
        The number of threads; -1 for one per core. With an executor that does not report its number
        of workers, pass that number here.
    weight, seed, progress
        As in :func:`edge_louvain_communities`.
    **options
        Passed on to the method.

    Returns
    -------
    list of ScanPoint
        One for each resolution, in order.

    References
    ----------
    L. Hubert and P. Arabie, "Comparing partitions", Journal of Classification 2, 193-218, 1985.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> scan = ec.resolution_scan(nx.les_miserables_graph(), [0, 1, 5], n_runs=3, seed=0)
    >>> scan[0].n_communities < scan[1].n_communities < scan[2].n_communities
    True

    >>> G = nx.connected_caveman_graph(30, 5)
    >>> scan = ec.resolution_scan(G, [0.01, 1, 4, 100], n_runs=5, seed=0)
    >>> scores = [ec.edge_modularity(G, point.result) for point in scan]
    >>> good = [point for point, score in zip(scan, scores) if score >= 0.97 * max(scores)]
    >>> max(good, key=lambda point: point.agreement).n_communities
    30
    """
    if not isinstance(resolutions, Iterable):
        raise TypeError(f"resolutions must be a list of numbers; got {resolutions!r}")
    resolutions = list(map(check_resolution, resolutions))
    n_runs = check_amount("n_runs", n_runs)
    n_jobs = check_jobs(n_jobs)
    if not callable(method):
        raise TypeError(
            f"method must be a function such as edge_leiden_communities; got {method!r}"
        )
    if getattr(method, "func", method) is bipartite_louvain_communities:
        raise ValueError(
            "a scan cannot see the sides of a bipartite graph; pass a directed graph with its arcs "
            "from one side to the other, and method=louvain_communities"
        )
    weight = getattr(method, "keywords", {}).get("weight", weight)
    lazy_nodes = _nodes_if_left_lazy(G, weight, method, options)
    graph: Any = convert(G, weight=weight) if lazy_nodes is None else G
    if lazy_nodes is not None and weight != "weight":
        options["weight"] = weight  # no conversion has applied it
    if lazy_nodes is None:
        options = EdgeMethod.read(method, options).with_layers_of(G, graph).options
    seeds = make_rng(seed).integers(2**32, size=(len(resolutions), n_runs)).tolist()
    tasks = [(each, seed) for each, row in zip(resolutions, seeds, strict=True) for seed in row]
    with progress_bar(progress, "scan", " runs", len(tasks)) as tick:
        runs = run_tasks(partial(_run, method, options), graph, tasks, executor, n_jobs, tick)
    if lazy_nodes is not None:  # only a result on edges needs more than the names of the nodes
        on_edges = any(run.parameters is not None for run in runs)
        graph = convert(G, weight=weight) if on_edges else lazy_nodes
    return [
        _summarise(graph, weight, resolution, runs[at * n_runs : (at + 1) * n_runs])
        for at, resolution in enumerate(resolutions)
    ]


def _nodes_if_left_lazy(
    G: GraphLike, weight: Hashable, method: Callable[..., Any], options: dict[str, Any]
) -> ArrayGraph | None:
    """Return the nodes of a lazy line graph that the method can take as it is, or else None."""
    if getattr(method, "func", method) in _EDGE_METHODS:  # each run would build it again
        return None
    steps = {**getattr(method, "keywords", {}), **options}.get("steps", 1)
    nodes = unbuilt_nodes(G, weight, steps)
    if nodes is None or weight == "weight":
        return nodes
    return nodes if "weight" in parameters_of(method) else None


def _run(
    method: Callable[..., Any], options: dict[str, Any], graph: GraphLike, task: tuple[float, int]
) -> _Run:
    resolution, seed = task
    found = method(graph, resolution=resolution, seed=seed, **options)
    if isinstance(found, Iterator):
        raise TypeError("a scan needs one result from each run; pass a ..._communities function")
    if not isinstance(found, EdgeCommunities):
        given = {**getattr(method, "keywords", {}), **options}
        scored = {name: given[name] for name in ("metric", "steps", "max_edges") if name in given}
        weight = options.get("weight", "weight")
        named, objective = node_objective(graph, weight, resolution, **scored)
        labels, _ = read_node_labels(named, found)
        return _Run(labels, objective.level.quality(labels), None)
    if found.quality is None:
        raise ValueError("a scan needs a method that reports a quality, such as Louvain or Leiden")
    return _Run(unwrap(found).labels, found.quality, found.parameters, unwrap(found).given_names)


def _summarise(
    graph: ArrayGraph, weight: Hashable, resolution: float, runs: list[_Run]
) -> ScanPoint:
    labels, quality, parameters, names = max(runs, key=lambda run: run.quality)
    result: Any
    if parameters is None:
        result = names_of(graph).node_sets_by_size(labels)
    else:
        result = EdgeCommunities(graph, labels, quality, {**parameters, "weight": weight}, names)
    classes = [run.labels - BACKGROUND for run in runs]  # from 0, with the background as one class
    indices = [adjusted_rand_index(a, b) for a, b in combinations(classes, 2)]
    agreement = float(np.mean(indices)) if indices else None
    return ScanPoint(resolution, result, quality, len(result), agreement)
