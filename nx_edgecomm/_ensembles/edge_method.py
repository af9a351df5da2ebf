"""An edge method with its options, ready to be run many times and anywhere."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from .._inputs.forms import GraphLike
from .._inputs.graph import ArrayGraph
from .._inputs.layers import layer_numbers
from .._results.edge_communities import EdgeCommunities
from .._support.signatures import parameters_of


class EdgeMethod(NamedTuple):
    """One of our functions, a functools.partial of one, or the user's own."""

    function: Callable[..., Any]
    options: dict[str, Any]
    takes_seed: bool

    @classmethod
    def read(cls, method: Any, options: dict[str, Any]) -> "EdgeMethod":
        """Check the arguments `method` and `**options`."""
        if not callable(method):
            raise TypeError(
                f"method must be a function such as edge_leiden_communities; got {method!r}"
            )
        parameters = parameters_of(method)
        takes_any = any(each.kind is each.VAR_KEYWORD for each in parameters.values())
        return cls(method, options, takes_any or "seed" in parameters)

    @property
    def given(self) -> dict[str, Any]:
        """All options, with those that a partial holds."""
        return {**getattr(self.function, "keywords", {}), **self.options}

    def weight_or(self, weight: Hashable) -> Any:
        """Return the attribute to read: a partial's own choice goes first."""
        return self.given.get("weight", weight)

    def with_layers_of(self, G: GraphLike, graph: ArrayGraph) -> "EdgeMethod":
        """Return the method for `graph`, which was read from G and has lost its attributes."""
        if self.given.get("layer") is None:
            return self
        numbers = layer_numbers(G, graph, self.given["layer"])
        return self._replace(options=self.options | {"layer": numbers})

    def run(self, graph: ArrayGraph, seed: int) -> EdgeCommunities:
        """Call the method once."""
        seeding = {"seed": seed} if self.takes_seed else {}
        found = self.function(graph, **seeding, **self.options)
        if not isinstance(found, EdgeCommunities):
            raise TypeError(
                "method must cluster the edges and return one EdgeCommunities, as "
                f"edge_louvain_communities does; it returned a {type(found).__name__}. In your "
                "own function, wrap the labels with EdgeCommunities.from_labels"
            )
        return found
