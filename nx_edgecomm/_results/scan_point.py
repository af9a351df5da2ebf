"""The result of a scan at one resolution."""

from typing import Any, NamedTuple


class ScanPoint(NamedTuple):
    """What :func:`resolution_scan` found at one resolution.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> [point] = ec.resolution_scan(nx.barbell_graph(5, 0), [1], n_runs=2, seed=0)
    >>> point.resolution, point.n_communities == len(point.result)
    (1.0, True)
    """

    #: The resolution of these runs.
    resolution: float
    #: The run with the highest quality, as the method returned it.
    result: Any
    #: Its score, at this resolution.
    quality: float
    #: Its number of communities.
    n_communities: int
    #: The mean adjusted Rand index between the runs; None for a single run.
    agreement: float | None
