"""Edge communities of a table that is too large for one process. It needs the ``dask`` extra."""

from collections.abc import Hashable
from typing import TYPE_CHECKING

from ._support.extras import import_extra
from ._support.options import check_resolution
from ._support.progress import progress_bar
from ._support.seeds import Seed, make_rng

if TYPE_CHECKING:
    from dask.dataframe import DataFrame

__all__ = ["edge_louvain"]


def edge_louvain(
    frame: "DataFrame",
    source: Hashable = "source",
    target: Hashable = "target",
    weight: Hashable = None,
    *,
    resolution: float = 1,
    seed: Seed = None,
    progress: bool = False,
) -> "DataFrame":
    r"""Cluster the rows of a Dask DataFrame, each an undirected edge, with edge-Louvain.

    It maximises the :func:`~nx_edgecomm.edge_modularity` of kind E,

    .. math:: Q = \sum_c \Big[ \frac{1}{W} \sum_u \frac{Y_{uc}^2}{s_u}
              - \gamma \Big( \frac{K_c}{W} \Big)^2 \Big]

    where :math:`s_u` is the weight of node :math:`u`, :math:`Y_{uc}` the weight of community
    :math:`c` there, :math:`K_c = \sum_u Y_{uc}` and :math:`W = \sum_u s_u`.

    The call does the clustering, on the current ``distributed.Client`` or else on Dask's default
    scheduler. Only the labelling of the rows waits until the result is computed.

    Parameters
    ----------
    frame : dask.dataframe.DataFrame
        One edge a row, in any order. Loops and repeated pairs are edges like any other. The frame
        is read four times, and must give the same rows each time.
    source, target : hashable
        The columns with the two ends: all integers or all text, or categoricals of these.
    weight : hashable, optional
        The column with one finite, non-negative number per edge. By default each weighs 1.
    resolution : float
        :math:`\gamma`. Above 1 it favours smaller communities, below 1 larger ones.
    seed : int or random generator, optional
        One seed gives one result, whatever the workers, the partitions and the order of the rows.
    progress : bool
        Show a progress bar.

    Returns
    -------
    dask.dataframe.DataFrame
        The same rows, index and partitions, with a column ``community`` that replaces any of that
        name. Communities count from 0, largest first, and need not be connected. An edge of
        weight 0 joins a community at one of its ends, or gets -1 if neither end has one.

    Raises
    ------
    TypeError
        If `frame` is no Dask DataFrame, or the ids are not all integers or all text.
    ValueError
        If a column or an id is missing, or a weight is unusable.

    References
    ----------
    A. Hollocou, Q. Lutz and T. Bonald, "A fast agglomerative algorithm for edge clustering", 2018.

    Examples
    --------
    >>> import dask.dataframe as dd
    >>> import nx_edgecomm as ec
    >>> bow_tie = dd.from_dict({"source": list("aabccd"), "target": list("bccdee")}, npartitions=2)
    >>> labelled = ec.dask.edge_louvain(bow_tie, seed=0).compute()
    >>> labelled.groupby("community").size().tolist()
    [3, 3]
    """
    if not isinstance(frame, import_extra("dask.dataframe", "dask").DataFrame):
        raise TypeError(
            f"frame must be a Dask DataFrame; got {type(frame).__module__.partition('.')[0]}."
            f"{type(frame).__name__}. Make one with dask.dataframe.read_parquet or from_pandas, or "
            "cluster a table that fits in memory with edge_louvain_communities(from_edges(...))"
        )
    # These import Dask, so they wait until it is known to be there.
    from ._distributed.driver import cluster
    from ._distributed.labelling import COMMUNITY
    from ._distributed.partitions import Columns

    names = list(frame.columns)
    _check_column("source", source, names, COMMUNITY)
    _check_column("target", target, names, COMMUNITY)
    if weight is not None:
        _check_column("weight", weight, names, COMMUNITY)
    resolution = check_resolution(resolution)
    rng = make_rng(seed)
    with progress_bar(progress, "edge-Louvain on Dask", " steps") as tick:
        return cluster(frame, Columns(source, target, weight), resolution, rng, tick)


def _check_column(option: str, name: object, names: list[Hashable], result: str) -> None:
    """Refuse what names no column or several, or the column that the result replaces."""
    if not isinstance(name, str | int | tuple) and hasattr(name, "__len__"):
        raise TypeError(f"{option} must be the name of a column; got a {type(name).__name__}")
    if names.count(name) != 1:
        raise ValueError(f"{option} must name one of the columns {names}; got {name!r}")
    if name == result:
        raise ValueError(f"the result would replace the {option} column {name!r}; rename it")
