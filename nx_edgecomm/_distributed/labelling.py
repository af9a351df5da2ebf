"""The last pass: give each row the best community at its two ends."""

import dask.dataframe as dd
import numpy as np
import pandas as pd
from dask.delayed import Delayed, delayed
from numpy.typing import NDArray

from .._core.base.arrays import Indices, index_range
from .._core.base.labels import BACKGROUND
from .._core.synchronous.steps import View, label_edges
from .._core.synchronous.summaries import NO_LABEL
from .node_ids import Ids
from .one_task import PairLabels
from .partitions import Columns
from .sharing import for_kernels
from .tasks import Kept, merged

COMMUNITY = "community"


def labelled(frame: dd.DataFrame, columns: Columns, known: Delayed, found: Delayed) -> dd.DataFrame:
    """Return the frame with its communities, largest first.

    A row's label follows from its ids alone, so the rows may come in another order each time.
    """
    parts = frame[columns.names].to_delayed()
    sizes = [delayed(_count_labels)(part, known, found, columns) for part in parts]
    ranks = delayed(_ranks)(merged(_sum, sizes)).persist()
    ranks.size.compute()  # wait, so that the call itself raises any error
    meta = dd.utils.make_meta(without_communities(frame))  # an empty pandas frame
    known, found, ranks = map(Kept, (known, found, ranks))
    return frame.map_partitions(_with_communities, known, found, ranks, columns, meta=meta)


def without_communities(frame: dd.DataFrame) -> dd.DataFrame:
    """Return the frame with every row in the background."""
    return frame.assign(**{COMMUNITY: BACKGROUND}).astype({COMMUNITY: np.int32})


def _labels(rows: pd.DataFrame, known: Ids, found: View | PairLabels, columns: Columns) -> Indices:
    sources, targets = columns.numbered(rows, known)
    if isinstance(found, PairLabels):
        return found.look_up(sources, targets)
    labels = np.empty(len(rows), np.int32)
    label_edges(for_kernels(found), sources, targets, labels)
    return labels


def _count_labels(
    rows: pd.DataFrame, known: Ids, found: View | PairLabels, columns: Columns
) -> NDArray[np.int64]:
    labels = _labels(rows, known, found, columns)
    return np.bincount(labels[labels != NO_LABEL])


def _sum(*sizes: NDArray[np.int64]) -> NDArray[np.int64]:
    longest = max(map(len, sizes))
    return np.sum([np.pad(each, (0, longest - each.size)) for each in sizes], axis=0)


def _ranks(sizes: NDArray[np.int64]) -> Indices:
    """Return each label's place by falling size."""
    ranks = np.empty(sizes.size, np.int32)
    ranks[np.argsort(-sizes, kind="stable")] = index_range(sizes.size)
    return ranks


def _with_communities(
    rows: pd.DataFrame, known: Ids, found: View | PairLabels, ranks: Indices, columns: Columns
) -> pd.DataFrame:
    labels = _labels(rows, known, found, columns)
    return rows.assign(**{COMMUNITY: np.where(labels == NO_LABEL, BACKGROUND, ranks[labels])})
