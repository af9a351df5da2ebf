"""What the pictures call nodes and communities."""

from collections import Counter
from collections.abc import Hashable
from copy import copy
from dataclasses import replace
from numbers import Integral
from typing import Any, TypeVar

import numpy as np

from .._inputs.graph import ArrayGraph
from .._inputs.labelling import Labelling
from .._inputs.wrappers import unwrap
from .._results.tree import Tree
from .canvas import short_name

Result = TypeVar("Result", Labelling, Tree)

_SIDES = ("source", "target")


def titled_graph(graph: ArrayGraph) -> ArrayGraph:
    """Return the graph in which the two-mode node (0, "ann") has the title "ann"."""
    edges, names, weight_name = unwrap(graph)
    if not names.bipartite:
        return graph
    pairs: Any = names.nodes
    n_uses = Counter(str(name) for _, name in pairs)
    # An id that both sides use still needs its side.
    titles = (
        name if n_uses[str(name)] == 1 else f"{name} ({_SIDES[side]})" for side, name in pairs
    )
    names = copy(names)  # the user's graph keeps its own titles
    names.titles = np.fromiter(titles, object, edges.n_nodes)
    return ArrayGraph(edges, names, weight_name=weight_name)


def titled(result: Result) -> Result:
    """Return the result on the graph that `titled_graph` gives."""
    graph = titled_graph(result.graph)
    return result if graph is result.graph else replace(result, graph=graph)


def community_title(name: Hashable, hub: object) -> str:
    """Return the community's name. A bare number says little, so add its hub's name, if text."""
    if isinstance(name, Integral) and isinstance(hub, str):
        return f"{name} · {short_name(hub)}"
    return str(name)
