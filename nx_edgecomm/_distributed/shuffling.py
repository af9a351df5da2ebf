"""From rows in any order to blocks of adjacency lists, by one shuffle."""

from itertools import pairwise

import dask.dataframe as dd
import numpy as np
import pandas as pd
from dask.delayed import Delayed, delayed
from numpy.typing import NDArray

from .._core.base.arrays import Edges, check_size
from .._core.base.labels import pair_keys
from .._core.synchronous.blocks import Block
from .node_ids import Ids
from .partitions import Columns

_NODES_PER_ARC = 8  # at most. A task has work for each node, so blocks grow with their number.


def block_bounds(n_ends: NDArray[np.int64], arcs_per_block: int) -> list[int]:
    """Return the first node of each block, and the number of nodes. Only the graph decides."""
    size = max(arcs_per_block, n_ends.size // _NODES_PER_ARC)
    check_size(size + int(n_ends.max()), "edge ends in one block, for the largest hub")
    arcs_before = np.cumsum(n_ends) - n_ends
    firsts = np.flatnonzero(np.diff(arcs_before // size, prepend=-1))
    return [*firsts.tolist(), n_ends.size]


def shuffled_blocks(
    frame: dd.DataFrame, columns: Columns, known: Delayed, heaviest: float, bounds: list[int]
) -> list[Delayed]:
    """Return the tasks that make the blocks, whose arcs have no labels yet."""
    types: dict[str, type] = {"node": np.int32, "neighbor": np.int32}
    if columns.weight is not None:
        types["weight"] = np.float32
    meta = pd.DataFrame({name: np.empty(0, kind) for name, kind in types.items()})
    arcs = frame.map_partitions(_arcs_of, known, columns, heaviest, meta=meta)
    parts = arcs.set_index("node", divisions=bounds).to_delayed()
    spans = pairwise(bounds)
    return [delayed(_block_of)(part, *span) for part, span in zip(parts, spans, strict=True)]


def _arcs_of(rows: pd.DataFrame, known: Ids, columns: Columns, heaviest: float) -> pd.DataFrame:
    """Return both arcs of each edge that weighs something."""
    edges = Edges(len(known), *columns.numbered(rows, known), columns.weights(rows), directed=False)
    arcs = {
        "node": np.concatenate((edges.sources, edges.targets)),
        "neighbor": np.concatenate((edges.targets, edges.sources)),
    }
    if edges.weights is None:
        return pd.DataFrame(arcs, copy=False)
    weights = np.tile((edges.weights / heaviest).astype(np.float32), 2)
    return pd.DataFrame({**arcs, "weight": weights}, copy=False)[weights > 0]


def _block_of(arcs: pd.DataFrame, first: int, stop: int) -> Block:
    """Return the block of the nodes from first up to stop.

    Its arcs are sorted, because a shuffle delivers them in an order that differs from run to run.
    """
    rows = (arcs.index.to_numpy() - first).astype(np.int32)
    keys = pair_keys(rows, arcs["neighbor"].to_numpy())
    weights = np.empty(0, np.float32)
    if "weight" in arcs:
        weights = arcs["weight"].to_numpy()
        weights = weights[np.lexsort((weights, keys))]
    keys.sort()
    neighbors = keys.astype(np.int32)  # the lower half of each key

    indptr = np.zeros(stop - first + 1, np.int32)
    np.cumsum(np.bincount(rows, minlength=stop - first), out=indptr[1:])
    return Block(first, indptr, neighbors, weights, labels=np.empty(0, np.int32))
