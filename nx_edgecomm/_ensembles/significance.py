"""Whether a method finds more in a graph than in random graphs with the same degrees."""

import math
from collections.abc import Callable, Hashable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .._core.base.arrays import Floats
from .._core.inference.blocks.rewiring_test import best_ratio_blocks
from .._core.inference.blocks.savings import block_savings
from .._core.inference.simple_graph import simplify
from .._core.inference.subgraphs import largest_components
from .._core.louvain.multilevel import Search
from .._edge_methods.louvain import edge_louvain_communities
from .._inputs.convert import convert
from .._inputs.edge_labels import read_edge_labels
from .._inputs.forms import GraphLike
from .._inputs.graph import ArrayGraph, arrays_of, names_of, with_edges
from .._results.edge_communities import EdgeCommunities
from .._scores.edge_partitions import edge_modularity
from .._support.options import check_amount, check_jobs
from .._support.progress import progress_bar
from .._support.seeds import Seed, make_rng
from .._support.warning import silenced, warn
from .edge_method import EdgeMethod
from .null_model import has_same_pairs, rewired
from .tasks import run_tasks

_ROUNDING = 1e-9  # qualities as close as this are equal


@dataclass(frozen=True, eq=False, repr=False)
class Significance:
    """The outcome of :func:`significance`.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> test = ec.significance(nx.connected_caveman_graph(6, 5), n_null=9, seed=0)
    >>> test.null.size, test.p_value
    (9, 0.1)
    """

    #: The score on the graph itself.
    quality: float
    #: An array of the scores on the random graphs.
    null: Floats

    @property
    def z_score(self) -> float:
        """By how many standard deviations of the null the quality exceeds its mean."""
        mean = float(self.null.mean())
        if not _are_tied(self.null, mean).all():
            return (self.quality - mean) / float(self.null.std(ddof=1))
        if _are_tied(self.quality, mean):
            return 0.0
        return math.copysign(math.inf, self.quality - mean)

    @property
    def p_value(self) -> float:
        """The share of all graphs, the real one included, that score at least as high as it."""
        as_high = (self.null > self.quality) | _are_tied(self.null, self.quality)
        return (1 + int(as_high.sum())) / (1 + self.null.size)

    def __repr__(self) -> str:
        return (
            f"<Significance: quality {self.quality:.4f} against {self.null.mean():.4f} in "
            f"{self.null.size:,} random graphs, z = {self.z_score:.1f}, p = {self.p_value:.2g}>"
        )


class _Score(NamedTuple):
    """What comes back from one graph."""

    quality: float
    has_new_pairs: bool
    is_inferred: bool
    n_communities: int


def significance(
    G: GraphLike,
    *,
    method: Callable[..., EdgeCommunities] = edge_louvain_communities,
    n_null: int = 20,
    executor: Executor | None = None,
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
    **options: Any,
) -> Significance:
    r"""Test whether a method scores higher on a graph than on random graphs with its degrees.

    The method runs once on the graph, with quality :math:`Q`, and once on each of :math:`n`
    rewired copies, over whose edges the weights are shuffled.

    .. math:: p = \frac{1 + |\{i : Q_i \ge Q\}|}{1 + n} \qquad
              z = \frac{Q - \operatorname{mean} Q_i}{\operatorname{sd} Q_i}

    :doc:`/confidence` says what the copies keep, and what the test cannot show.

    Parameters
    ----------
    G : graph
        Any graph that the method takes.
    method : callable
        An edge method. Your own gets an :class:`ArrayGraph` and, if it takes one, a ``seed``, and
        returns an :class:`EdgeCommunities`. A result without a ``quality``, such as ALP's, is
        scored by :func:`edge_modularity` with the directions ignored.
    n_null : int
        :math:`n`, at least 2. The lowest possible :math:`p` is :math:`1 / (1 + n)`.
    executor, n_jobs
        As in :func:`resolution_scan`. Neither changes the result.
    weight, seed, progress
        As in :func:`edge_louvain_communities`.
    **options
        Passed on to the method. With its option ``layer``, each layer is rewired by itself.

    Returns
    -------
    Significance
        It has ``quality``, ``null`` (the array of the :math:`Q_i`), ``p_value`` and ``z_score``.
        If the :math:`Q_i` are all equal, :math:`z` is 0 where :math:`Q` equals them too, and
        otherwise infinite.

    Warns
    -----
    UserWarning
        If no edge could be rewired, as in a star or a complete graph.

    References
    ----------
    S. Maslov and K. Sneppen, "Specificity and stability in topology of protein networks", Science
    296, 910-913, 2002, for the rewiring.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> test = ec.significance(nx.connected_caveman_graph(6, 5), seed=0)
    >>> bool(test.quality > test.null.max()), round(test.p_value, 3)
    (True, 0.048)
    """
    n_null = check_amount("n_null", n_null, low=2)
    n_jobs = check_jobs(n_jobs)
    edge_method = EdgeMethod.read(method, options)
    _refuse_given_partitions(edge_method)
    graph = convert(G, weight=edge_method.weight_or(weight))
    edge_method = edge_method.with_layers_of(G, graph)
    seeds = make_rng(seed).integers(2**32, size=1 + n_null).tolist()
    tasks = [(seed, at > 0) for at, seed in enumerate(seeds)]  # the real graph comes first
    with progress_bar(progress, "significance", " graphs", len(tasks)) as tick:
        real, *nulls = run_tasks(partial(_score, edge_method), graph, tasks, executor, n_jobs, tick)

    qualities = np.array([null.quality for null in nulls])
    if real.is_inferred and real.quality < 0:
        # The real groups cost more than they save, so a copy without any would win with its 0.
        for at, null in enumerate(nulls):
            if not null.n_communities:
                qualities[at] = _rejected_saving(graph, seeds[1 + at])
    if not any(null.has_new_pairs for null in nulls):
        weights = arrays_of(graph).weights
        if graph.is_multigraph() or (weights is not None and np.unique(weights).size > 1):
            consequence = "only the weights were shuffled"
        else:
            consequence = "the test can show nothing"
            qualities[:] = real.quality  # it is the same graph, whatever the luck of the seeds
        warn(f"no edge could be rewired without changing the degrees, so {consequence}")
    qualities.flags.writeable = False
    return Significance(real.quality, qualities)


def _refuse_given_partitions(method: EdgeMethod) -> None:
    """Refuse the options that were made for the real graph, and so would favour it."""
    for name in ("initial", "fixed", "node_communities"):
        if not isinstance(method.given.get(name), str | None):
            raise ValueError(
                f"{name} describes the real graph and not its rewired copies, so the test would "
                "be unfair; leave it out, or pass a method that works it out from each graph"
            )


def _score(method: EdgeMethod, graph: Any, task: tuple[int, bool]) -> _Score:
    seed, is_null = task
    has_new_pairs = False
    if is_null:
        rng = make_rng(seed)
        layer = method.given.get("layer")
        edges = rewired(arrays_of(graph), names_of(graph).sides, rng, layer)
        has_new_pairs = not has_same_pairs(edges, arrays_of(graph), layer)
        with silenced():  # "no group stands out" would seem to speak of the user's graph
            found = method.run(with_edges(graph, edges), int(rng.integers(2**32)))
    else:
        found = method.run(graph, seed)
    is_inferred = found.parameters.get("method") == "infer_edge"
    return _Score(_quality(found), has_new_pairs, is_inferred, len(found))


def _rejected_saving(graph: ArrayGraph, seed: int) -> float:
    """Return what the best blocks save in the copy of this seed, in which inference kept none."""
    rng = make_rng(seed)
    sides = names_of(graph).sides
    copy = largest_components(simplify(rewired(arrays_of(graph), sides, rng), sides).graph)
    blocks, _ = best_ratio_blocks(copy, Search(rng))
    return float(block_savings(copy, blocks).total[0])


def _quality(found: EdgeCommunities) -> float:
    if found.quality is None:
        labels = read_edge_labels(found.graph, found)
        return edge_modularity(found.graph.to_undirected(), labels)
    if not math.isfinite(found.quality):
        raise ValueError(f"the method must report a finite quality; got {found.quality}")
    return float(found.quality)


def _are_tied(qualities: Floats | float, other: float) -> Any:
    return np.isclose(qualities, other, rtol=_ROUNDING, atol=_ROUNDING)
