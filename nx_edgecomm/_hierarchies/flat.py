"""The flat level of a hierarchy: the method's own answer, or the earlier one brought up to date."""

from collections.abc import Callable
from functools import partial
from inspect import signature
from typing import Any, NamedTuple

import numpy as np

from .._core.base.arrays import Indices
from .._core.base.labels import largest_first
from .._core.base.weightless import place_weightless
from .._core.hierarchy.earlier import Start
from .._core.hierarchy.modularity import FLAT_MARGIN, Separate, kept_parts
from .._core.louvain.constraints import Constraints, allowed_moves
from .._core.louvain.multilevel import Search
from .._core.louvain.objective import Objective
from .._edge_methods.inference import infer_edge_communities
from .._edge_methods.louvain import edge_leiden_communities, edge_louvain_communities
from .._inputs.graph import ArrayGraph, arrays_of
from .._inputs.names import ABSENT
from .._inputs.node_labels import read_node_labels
from .._inputs.wrappers import unwrap
from .._node_methods.louvain import leiden_communities, louvain_communities
from .._results.edge_communities import EdgeCommunities
from .._search.node_objective import node_objective
from .._support.seeds import make_rng
from .initial import Initial, Recipe

_EDGE_METHODS = (infer_edge_communities, edge_louvain_communities, edge_leiden_communities)
_METHODS = (*_EDGE_METHODS, louvain_communities, leiden_communities)
_NOT_OPTIONS = (
    "G",
    "initial",
    "fixed",
    "layer",
    "coupling",
    "weight",
    "seed",
    "n_jobs",
    "progress",
)


class Flat(NamedTuple):
    """A flat answer."""

    labels: Indices  # the largest community first
    quality: float | None
    parameters: dict[str, Any]


class FlatMethod(NamedTuple):
    """One of the five methods, ready to be run."""

    function: Callable[..., Any]
    options: dict[str, Any]  # all that shape its answer, with their defaults
    running: dict[str, Any]  # weight, seed, n_jobs and progress

    @classmethod
    def read(cls, method: Any, options: dict[str, Any], running: dict[str, Any]) -> "FlatMethod":
        """Check the arguments `method` and `**options`. A partial's own choices count too."""
        if isinstance(method, partial) and not method.args:
            held = dict(method.keywords)
            own = {name: held.pop(name) for name in running if name in held}
            return cls.read(method.func, held | options, running | own)
        if not any(method is each for each in _METHODS):
            names = ", ".join(f"ec.{each.__name__}" for each in _METHODS)
            raise TypeError(
                f"method must be one of {names}; got {getattr(method, '__name__', method)!r}. "
                "For levels from another method, use Hierarchy.from_partitions"
            )
        parameters = signature(method).parameters
        defaults = {
            name: each.default for name, each in parameters.items() if name not in _NOT_OPTIONS
        }
        if "fixed" in parameters and options.pop("fixed", None) is not None:
            raise TypeError(
                "fixed cannot hold in a hierarchy, whose levels part and join communities; call "
                f"{method.__name__} itself"
            )
        if "layer" in parameters and options.pop("layer", None) is not None:
            raise TypeError(
                "a hierarchy takes no layers; for levels with layers, use edge_louvain_partitions "
                "or resolution_scan"
            )
        unknown = [name for name in options if name not in defaults]
        if unknown:
            raise TypeError(
                f"there is no option {unknown[0]!r} for {method.__name__} here; choose from "
                f"{', '.join(defaults)}"
            )
        return cls(method, defaults | options, running)

    @property
    def recipe(self) -> Recipe:
        return self.function.__name__, self.options

    @property
    def of_edges(self) -> bool:
        return self.function in _EDGE_METHODS

    def run(self, graph: ArrayGraph, initial: Any = None) -> Flat:
        """Call the method once, on a graph whose weights have been read."""
        takes = signature(self.function).parameters
        running = {name: value for name, value in self.running.items() if name in takes}
        weight = running.pop("weight")
        found = self.function(graph, initial=initial, **running, **self.options)
        if isinstance(found, EdgeCommunities):
            return Flat(unwrap(found).labels, found.quality, found.parameters | {"weight": weight})
        return Flat(read_node_labels(graph, found)[0], None, {})

    def update(self, graph: ArrayGraph, before: Initial) -> Flat:
        """Keep the earlier flat communities, except where the graph has changed."""
        if np.all(before.positions == ABSENT):
            return self.run(graph)
        # Inference keeps earlier groups by itself, and for another objective they are just a start.
        if self.function is infer_edge_communities or not before.was_made_by(self.recipe):
            return self.run(graph, before.flat_answer())

        fresh = self.run(graph)
        level = self._objective(graph).level
        earlier = before.earlier
        start = Start(earlier.at_depth(0), earlier.is_touched, earlier.is_free)
        search = Search(make_rng(self.running["seed"]), n_jobs=self.running["n_jobs"])
        max_size = self.options.get("max_size")
        margin = FLAT_MARGIN if before.is_challenged else np.inf
        labels = kept_parts(Separate.whole(level), start, fresh.labels, margin, search, max_size)
        if not self.of_edges:
            return fresh._replace(labels=largest_first(labels))
        parameters = fresh.parameters | {"initial": "given"}
        placed = place_weightless(arrays_of(graph), labels)
        placed = allowed_moves(Constraints(None, max_size), labels, placed)
        return Flat(largest_first(placed), level.quality(labels), parameters)

    def _objective(self, graph: ArrayGraph) -> Objective:
        options = self.options
        if self.of_edges:
            return Objective(arrays_of(graph), options["kind"], float(options["resolution"]))
        own = {name: options[name] for name in ("metric", "steps", "max_edges") if name in options}
        return node_objective(graph, "weight", options["resolution"], **own)[1]
