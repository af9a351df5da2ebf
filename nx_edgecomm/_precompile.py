"""Fill the compile cache ahead of time, by running every method once."""

import time
import warnings
from collections.abc import Callable

import networkx as nx
import numpy as np

from ._core.base import jit, processes
from ._core.base.arrays import Tick
from ._core.base.compile_notice import notice
from ._core.base.compile_team import Team, working_with
from ._core.choice import LARGE
from ._core.louvain.batches import BATCHED_FROM
from ._dynamic.stream import EdgeStream
from ._edge_methods.arc_propagation import arc_label_propagation_communities
from ._edge_methods.inference import infer_edge_communities
from ._edge_methods.link_communities import link_dendrogram
from ._edge_methods.louvain import edge_leiden_communities, edge_louvain_communities
from ._ensembles.significance import significance
from ._hierarchies.hierarchy import community_hierarchy
from ._inputs.convert import convert
from ._inputs.graph import ArrayGraph
from ._inputs.tables import from_edges
from ._linegraph.builders import line_graph_matrix
from ._node_methods.hierarchy import hierarchical_label_propagation
from ._node_methods.louvain import leiden_communities
from ._scores.covers import f1_score, omega_index, overlapping_nmi
from ._support.choices import EDGE_KINDS
from ._support.options import check_jobs
from ._support.progress import progress_bar


def precompile(*, n_jobs: int = -1, progress: bool = True) -> None:
    """Compile every method now, so that no later call or process waits for it.

    This takes up to a minute, and is meant for container images and classrooms. The cache is
    beside the package, in the user's cache folder, or in ``NUMBA_CACHE_DIR``. It holds for this
    version of the package and of Numba, and for this kind of processor.

    Parameters
    ----------
    n_jobs : int
        The number of processes that compile; -1 for one per core.
    progress : bool
        Show a progress bar.

    Examples
    --------
    >>> import nx_edgecomm as ec
    >>> ec.precompile()  # doctest: +SKIP
    """
    n_jobs = check_jobs(n_jobs)
    if not processes.can_start():
        n_jobs = 1
    n_steps = len(_EXERCISES) * (2 if n_jobs > 1 else 1)
    with progress_bar(progress, "compiling", " steps", n_steps) as tick:
        if n_jobs > 1:
            _in_processes(n_jobs, tick)
        # This loads what the processes have compiled, and makes up for any that failed.
        for name in _EXERCISES:
            _exercise(name)
            tick()


def _exercise(name: str) -> None:
    """Run one family of methods, compiled."""
    jit.always_compile()
    notice.is_due = False
    alone = Team(start_assistant=None)  # n_jobs has settled the number of processes
    with working_with(alone), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # nobody reads these results
        _EXERCISES[name]()


def _in_processes(n_jobs: int, tick: Tick) -> None:
    """Run each exercise in a new interpreter."""
    waiting = list(_EXERCISES)
    running: list[processes.Process] = []
    try:
        while waiting or running:
            if waiting and len(running) < n_jobs:
                running.append(processes.start(_exercise, waiting.pop(0)))
            time.sleep(0.05)
            for ended in [each for each in running if each.poll() is not None]:
                processes.stop([ended])
                running.remove(ended)
                tick()
    finally:
        processes.stop(running)


def _groups(n_edges: int) -> ArrayGraph:
    """Return a graph in which nine edges in ten lie inside groups of 20 nodes."""
    rng = np.random.default_rng(0)
    sources, targets = rng.integers(n_edges // 100 * 20, size=(2, n_edges))
    partners = sources // 20 * 20 + targets % 20
    is_inside = rng.random(n_edges) < 0.9
    return from_edges(sources, np.where(is_inside, partners, targets))


def _inference() -> None:
    for G in (_groups(2000), nx.karate_club_graph(), nx.complete_graph(12)):
        found = infer_edge_communities(G, background="assign", seed=0)
        infer_edge_communities(G, initial=found, seed=1)
        community_hierarchy(G, max_nodes=6, seed=0)


def _louvain_and_leiden() -> None:
    for kind in EDGE_KINDS:
        edge_leiden_communities(_groups(1000), kind=kind, max_size=50, seed=0)
    # Large graphs have kernels of their own.
    large = _groups(BATCHED_FROM // 2 + LARGE)
    edge_leiden_communities(large, n_iterations=1, seed=0)
    edge_louvain_communities(_groups(LARGE), resolution=0.05, seed=0)
    leiden_communities(large, n_iterations=1, seed=0)
    EdgeStream(_groups(1000), seed=0).add_edges([0], [1])


def _propagation() -> None:
    for G in (_groups(1000), _groups(LARGE)):
        arc_label_propagation_communities(G, seed=0)
        hierarchical_label_propagation(G, seed=0)
    line_graph_matrix(_groups(1000), kind="v_T")
    nx.community.label_propagation_communities(_groups(1000), backend="edgecomm")


def _classic() -> None:
    graph = convert(nx.karate_club_graph())
    list(nx.community.girvan_newman(graph))
    nx.edge_betweenness_centrality(graph, weight="weight")
    nx.community.greedy_modularity_communities(graph)
    for k, cliques in ((2, None), (4, None), (2, [(0, 1)])):
        list(nx.community.k_clique_communities(graph, k, cliques))
    nx.community.asyn_fluidc(graph, 2, seed=0)
    nx.community.kernighan_lin_bisection(graph, seed=0)


def _links_and_scores() -> None:
    G = nx.les_miserables_graph()
    dendrogram = link_dendrogram(G)
    dendrogram.linkage()
    for score in (f1_score, omega_index, overlapping_nmi):
        score(dendrogram.cut("multilevel"), dendrogram.cut("density"))
    significance(G, method=edge_louvain_communities, n_null=2, seed=0)


# The longest first, so that the processes end at about the same time.
_EXERCISES: dict[str, Callable[[], None]] = {
    "inference": _inference,
    "louvain": _louvain_and_leiden,
    "classic": _classic,
    "propagation": _propagation,
    "links": _links_and_scores,
}
