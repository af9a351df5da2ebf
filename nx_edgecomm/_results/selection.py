"""Some communities of a result, as a result of their own."""

from collections.abc import Hashable, Mapping, Set
from numbers import Integral
from typing import Any

import numpy as np

from .._core.base.arrays import Flags, Indices
from .._core.base.labels import BACKGROUND, relabelled
from .._inputs.graph import subgraph
from .._inputs.indexes import index_of
from .._inputs.labelling import Labelling, Whole
from .._inputs.values import as_column, as_list, is_collection


def selected(found: Labelling, labels: Any, drops_rest: bool) -> Labelling:
    """Return the chosen communities in their order, with their names and what gives colours."""
    chosen = _read_choice(found, labels)
    new_label = np.full(found.n_communities, BACKGROUND, np.int32)
    new_label[chosen] = np.arange(chosen.size)
    of_edge = relabelled(found.labels, new_label)

    graph = found.graph
    confidence = found.confidence
    if drops_rest:
        kept = np.flatnonzero(of_edge != BACKGROUND)
        graph = subgraph(graph, kept)
        of_edge = of_edge[kept]
        confidence = None if confidence is None else confidence[kept]

    names = tuple(found.community_names[label] for label in chosen.tolist())
    if found.serials is not None:
        serials = tuple(found.serials[label] for label in chosen.tolist())
        return Labelling(graph, of_edge, names, confidence, serials)
    whole = found.whole or Whole.of(found)
    whole = whole._replace(labels=whole.labels[chosen])
    return Labelling(graph, of_edge, names, confidence, whole=whole)


def _read_choice(found: Labelling, given: Any) -> Indices:
    """Return the distinct labels that were chosen, in rising order."""
    is_one = not is_collection(given) or (type(given) is tuple and given in found.community_names)
    if is_one:
        items = [given]
    elif isinstance(given, Mapping | Set):
        items = list(given)
    else:
        items = as_list(as_column(given, "labels"))
    if items and all(isinstance(item, bool | np.bool_) for item in items):
        items = _flagged(found, np.array(items), index_of(given))

    label_of = {name: label for label, name in enumerate(found.community_names)}
    labels = []
    for item in items:
        is_name = isinstance(item, Hashable) and not isinstance(item, Integral)
        label = label_of.get(item) if is_name else item
        if not isinstance(label, Integral) or not 0 <= int(label) < found.n_communities:
            raise KeyError(
                f"there is no community {item!r}; pass labels, which are from 0 to below "
                f"{found.n_communities}, or names that are no integers"
            )
        labels.append(label)
    return np.unique(np.array(labels, np.int32))


def _flagged(found: Labelling, flags: Flags, index: Any) -> list[Any]:
    """Return the labels that a mask chooses. That of a sorted or filtered table goes by index."""
    is_by_label = index is not None and index.name == "community"
    if not is_by_label and flags.size != found.n_communities:
        raise ValueError(
            f"got {flags.size} True or False values for {found.n_communities} communities; pass "
            "one for each, or the labels, such as the column community of a table"
        )
    return list(np.flatnonzero(flags).tolist() if index is None else index[flags])
