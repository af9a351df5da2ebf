"""Each igraph helper lists the options of its function, and passes every one on."""

from inspect import signature

import igraph
import pytest

import nx_edgecomm as ec

FUNCTION_OF = {
    "community_infer_edge": ec.infer_edge_communities,
    "community_edge_louvain": ec.edge_louvain_communities,
    "community_edge_leiden": ec.edge_leiden_communities,
    "community_line_graph": ec.line_graph_communities,
    "community_arc_label_propagation": ec.arc_label_propagation_communities,
    "community_link": ec.link_communities,
    "community_consensus": ec.consensus_communities,
    "community_louvain": ec.louvain_communities,
    "community_leiden": ec.leiden_communities,
    "community_label_propagation": ec.label_propagation_communities,
    "community_hierarchical_label_propagation": ec.hierarchical_label_propagation,
    "community_hierarchy": ec.community_hierarchy,
}


def options_of(function, *left_out):
    listed = signature(function).parameters.items()
    return {name: (each.kind, each.default) for name, each in listed if name not in left_out}


@pytest.mark.parametrize("name", sorted(set(ec.igraph.__all__) - {"EdgeClustering"}))
def test_a_helper_lists_the_options_and_defaults_of_its_function(name):
    helper = options_of(getattr(ec.igraph, name), "g", "weights", "initial_membership")
    assert helper == options_of(FUNCTION_OF[name], "G", "weight")


@pytest.mark.parametrize("name", FUNCTION_OF)
def test_every_option_reaches_the_function(name):
    g = igraph.Graph.Famous("Zachary")
    for option in options_of(FUNCTION_OF[name], "G", "weight", "progress", "options"):
        walk = {"kind": "v_T"} if option in ("walk", "alpha", "beta", "reciprocal") else {}
        with pytest.raises((TypeError, ValueError)):
            getattr(ec.igraph, name)(g, **walk, **{option: object()})
