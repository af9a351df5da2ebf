"""What a program can see of the package: its signatures, and the contents of its objects."""

import inspect
from collections.abc import Set
from functools import cache

import igraph
import networkx as nx
import numpy as np

import nx_edgecomm as ec


@cache
def returned_classes():
    """Return the classes that calls give out, whether or not they have a public name."""
    G = nx.barbell_graph(3, 0)
    found = ec.EdgeCommunities.from_labels(G, [0] * G.size())
    returned = [ec.track_communities([found]), ec.significance(G, n_null=2), ec.explore(found)]
    return {type(item).__name__: type(item) for item in returned}


@cache
def public_objects():
    """Return every public function and class, and every public member of a class, by name."""
    found = {name: getattr(ec, name) for name in ec.__all__}
    found |= {f"igraph.{name}": getattr(ec.igraph, name) for name in ec.igraph.__all__}
    found |= {f"dask.{name}": getattr(ec.dask, name) for name in ec.dask.__all__}
    for name, owner in (found | returned_classes()).items():
        if inspect.isclass(owner):
            members = [member for member in dir(owner) if not member.startswith("_")]
            found |= {f"{name}.{member}": getattr(owner, member) for member in members}
    return found


def parameters(function):
    """Return [name, kind, default] for each parameter, or None for what is not called."""
    if not (inspect.isroutine(function) or inspect.isclass(function)):
        return None
    listed = inspect.signature(function).parameters.values()
    return [[each.name, each.kind.name, _default(each)] for each in listed]


def _default(parameter):
    if parameter.default is parameter.empty:
        return None
    return getattr(parameter.default, "__name__", repr(parameter.default))


def contents(item):
    """Return what the public members say of an object, as plain lists, numbers and text."""
    return _plain(_members(item))


def _members(item):
    match item:
        case ec.EdgeCommunities():
            views = [item.memberships(), item.border_nodes(), list(item)]
            views += _later_members(item)
            return [item.nodes, item.to_dict(), item.quality, item.parameters, *views]
        case ec.EdgeStream():
            return [repr(item), item.communities()]
        case ec.ArrayGraph():
            return [repr(item), item.nodes, item.edges, item.to_networkx()]
        case ec.LinkDendrogram():
            return [item.edges, item.linkage(), item.cut(), item.cut("multilevel")]
        case ec.Hierarchy():
            return [list(item), item.graph(0), item.children(0, 0)]
        case ec.EdgeHierarchy():
            return [list(item), item.to_pandas().to_numpy()]
        case ec.ScanPoint():
            return [item.resolution, item.result, item.quality, item.n_communities, item.agreement]
        case ec.igraph.EdgeClustering():
            own = [item.membership, item.quality, item.graph.get_edgelist(), list(item.as_cover())]
            return [*own, item.as_edge_communities(), ec.edge_modularity(item.graph, item)]
        case igraph.VertexClustering():
            return [item.membership, item.modularity]
        case nx.Graph():
            tag = getattr(item, "__networkx_backend__", None)
            parts = [item.graph, list(item.nodes(data=True)), list(item.edges(data=True))]
            return [tag, item.is_directed(), item.is_multigraph(), nx.is_frozen(item), *parts]
        case nx.reportviews.NodeView() | nx.reportviews.OutEdgeView():
            return list(item)
        case nx.coreviews.AtlasView():
            return dict(item)
        case nx.reportviews.OutEdgeDataView() | nx.reportviews.DiDegreeView():
            return list(item)
    match type(item).__name__:
        case "Timeline":
            return [repr(item), list(item), item.events().to_numpy()]
        case "Significance":
            return [item.quality, item.null, item.p_value, item.z_score]
        case "Explorer":
            return [repr(item), item._repr_html_()]
    return item.__qualname__ if callable(item) else item


def _later_members(found):
    """Return what the first release's results could not hold, where this one holds it."""
    members = []
    if found.names != tuple(range(len(found))):
        members.append(found.names)
    if found.background:
        members.append(found.background)
    if found.confidence is not None:
        members.append(found.confidence)
    top_nodes = found.community_table()["top_nodes"].tolist()
    spellings = {*found.nodes, *map(str, found.nodes)}  # nodes of mixed types are shown as text
    if not {node for nodes in top_nodes for node in nodes} <= spellings:
        members.append(top_nodes)  # the names of igraph's vertices
    return members


def _plain(item):
    if isinstance(item, np.ndarray | np.generic):
        return _plain(item.tolist())
    if isinstance(item, float):
        return round(item, 9)
    if isinstance(item, dict):
        return [[repr(key), contents(value)] for key, value in item.items()]
    if isinstance(item, Set):
        return sorted(map(repr, item))
    if isinstance(item, list | tuple):
        return [contents(each) for each in item]
    return item if item is None or isinstance(item, int | str) else repr(item)
