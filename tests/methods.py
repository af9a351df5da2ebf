"""Every clustering function, called alike, for the tests that all of them must pass."""

from functools import partial

import nx_edgecomm as ec

from .graphs import KINDS

EDGE_METHODS = {
    **{f"louvain-{kind}": partial(ec.edge_louvain_communities, kind=kind) for kind in KINDS},
    "louvain-singletons": partial(ec.edge_louvain_communities, initial="singletons"),
}
