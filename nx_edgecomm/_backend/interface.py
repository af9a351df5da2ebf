"""The object that NetworkX dispatches to."""

from typing import Any

import networkx as nx

from .._graph import ArrayGraph
from . import excused, louvain, propagation, quality

_BEFORE_3_7 = not hasattr(nx.community, "is_cover")


class Interface:
    asyn_lpa_communities = staticmethod(propagation.asyn_lpa_communities)
    fast_label_propagation_communities = staticmethod(
        propagation.fast_label_propagation_communities
    )
    is_cover = staticmethod(quality.is_cover)
    is_partition = staticmethod(quality.is_partition)
    label_propagation_communities = staticmethod(propagation.label_propagation_communities)
    leiden_communities = staticmethod(
        louvain.leiden_communities_before_3_7 if _BEFORE_3_7 else louvain.leiden_communities
    )
    leiden_partitions = staticmethod(
        louvain.leiden_partitions_before_3_7 if _BEFORE_3_7 else louvain.leiden_partitions
    )
    louvain_communities = staticmethod(louvain.louvain_communities)
    louvain_partitions = staticmethod(louvain.louvain_partitions)
    modularity = staticmethod(quality.modularity)
    overlapping_modularity = staticmethod(quality.overlapping_modularity)
    partition_quality = staticmethod(quality.partition_quality)

    on_start_tests = staticmethod(excused.on_start_tests)

    @staticmethod
    def convert_from_nx(G: nx.Graph, *_: Any, **__: Any) -> nx.Graph:
        """Return G itself, for each function to read: a cached copy would miss later edits."""
        cache = getattr(G, "__networkx_cache__", None) or {}
        cache.get("backends", {}).pop("edgecomm", None)
        return G

    @staticmethod
    def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
        return result.to_networkx() if isinstance(result, ArrayGraph) else result


interface = Interface()
