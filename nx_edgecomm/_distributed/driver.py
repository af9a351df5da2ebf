"""The plan: count the nodes, shuffle the arcs into blocks, run the rounds, and label the rows."""

from bisect import bisect_right
from collections.abc import Callable

import dask
import dask.dataframe as dd
import numpy as np
import pyarrow as pa
from dask.delayed import Delayed, delayed

from .._core.base.arrays import MAX_INDEX, Indices, check_size
from .._core.choice import HUGE, suits_synchronous
from .._core.louvain.multilevel import Search
from .._core.louvain.sequential import LOUVAIN_THRESHOLD
from .._core.synchronous.driver import SynchronousSearch
from .._inputs.tables import warn_of_empty_id
from .._support.warning import warn
from .blocks import DaskBlocks
from .labelling import labelled, without_communities
from .one_task import search_sequentially
from .partitions import Census, Columns, merge_censuses
from .sharing import assembled
from .shuffling import block_bounds, shuffled_blocks
from .tasks import merged

_ARCS_PER_BLOCK = 2**21
# The client merges communities from a list of the labels at each node. It has room for:
_LABELS_PER_NODE = 4
_LABELS_AT_LEAST = 2**23


def cluster(
    frame: dd.DataFrame,
    columns: Columns,
    resolution: float,
    rng: np.random.Generator,
    tick: Callable[[], object],
) -> dd.DataFrame:
    """Cluster the edges now, and return the frame that will label them when it is computed."""

    def after_step() -> None:
        # The C allocator keeps the arrays of past steps, where the larger ones of the merge do
        # not fit. This has it give them back to the system.
        pa.system_memory_pool().release_unused()
        tick()

    search = Search(rng, after_step)
    edges = frame[columns.names]
    known, heaviest, bounds = _survey(edges, columns)
    search.tick()
    if not bounds:
        return without_communities(frame)

    blocks = DaskBlocks(shuffled_blocks(edges, columns, known, heaviest, bounds), bounds)
    search.tick()
    found = _search(blocks, resolution, search).persist()
    del blocks  # so that the workers may drop the arcs
    return labelled(frame, columns, known, found)


def _search(blocks: DaskBlocks, resolution: float, search: Search) -> Delayed:
    """Run the search that suits the graph. Return what the labels of the rows follow from."""
    n_edges = int(blocks.degree.sum(dtype=np.int64)) // 2
    fits_one_task = n_edges <= HUGE
    is_suited = suits_synchronous(n_edges, blocks.strength, resolution)
    if is_suited or not fits_one_task:
        rounds = SynchronousSearch(blocks, resolution, search, most_labels(blocks.degree))
        communities = rounds.cluster_nodes(is_patient=not fits_one_task)
        is_suited = is_suited and not communities.are_poor
    if not is_suited and fits_one_task:
        seed = int(search.rng.integers(2**63))
        return delayed(search_sequentially)(resolution, seed, *blocks.blocks)

    if not is_suited:
        warn(
            "this graph does not suit the search on Dask: a few nodes hold much of its weight, the "
            "resolution is high, or it is a dense two-mode graph. The communities may be poor; "
            "edge_louvain_communities finds better ones, if the graph fits in memory",
            RuntimeWarning,
        )
    rounds.start(communities)
    rounds.finish(LOUVAIN_THRESHOLD)
    return delayed(assembled)(*blocks.sender.share(rounds.view))


def _survey(edges: dd.DataFrame, columns: Columns) -> tuple[Delayed, float, list[int]]:
    """Check all rows. Return the sorted ids, the largest weight and the bounds of the blocks.

    The ids stay with the workers. There are no bounds if no edge weighs anything.
    """
    census = merged(merge_censuses, [delayed(columns.census)(rows) for rows in edges.to_delayed()])
    known, facts = dask.persist(census.ids, delayed(_facts)(census, _ARCS_PER_BLOCK))
    heaviest, bounds, has_empty_id = facts.compute()
    if has_empty_id:
        warn_of_empty_id()
    return known, heaviest, bounds


def _facts(census: Census, arcs_per_block: int) -> tuple[float, list[int], bool]:
    """Return the largest weight, the bounds of the blocks, and whether an id is the empty text."""
    if not len(census.ids) or not census.heaviest:
        return 0.0, [], False
    check_size(len(census.ids), "nodes")
    bounds = block_bounds(census.n_ends, arcs_per_block)
    return census.heaviest, bounds, census.ids[0].as_py() == ""


def most_labels(degree: Indices) -> int:
    """Return how many labels each node may list, so that the client has room for them all."""
    room = min(max(_LABELS_PER_NODE * degree.size, _LABELS_AT_LEAST), MAX_INDEX - 1)
    limits = range(1, int(degree.max()) + 1)
    most = bisect_right(limits, room, key=lambda limit: np.minimum(degree, limit).sum())
    if most < 2:  # a node with one label links no two communities
        check_size(int(np.minimum(degree, 2).sum()), "labels at nodes to merge communities")
    return most
