"""The one way for our modules to see inside the objects that users hold.

Every name on a public object is kept for ever, so those objects show few. Each is a *wrapper*:
its ``__unwrap__`` returns a private object on which everything has a plain name.

    wrapper                                   unwraps to
    ArrayGraph                                GraphParts
    EdgeCommunities, igraph.EdgeClustering    Labelling
    Hierarchy, EdgeHierarchy                  Tree
    a lazy line graph                         LineRecipe, which is a GraphRecipe

So this folder can read results and lazy graphs without importing the layers above it.
"""

from typing import Protocol, TypeVar

Inner = TypeVar("Inner")
Inner_co = TypeVar("Inner_co", covariant=True)


class Wrapper(Protocol[Inner_co]):
    """A public object around a private one."""

    def __unwrap__(self) -> Inner_co:
        """Return the private object. This is cheap, and builds nothing."""


def unwrap(wrapper: Wrapper[Inner]) -> Inner:
    """Return what is inside an object that is known to be ours."""
    return wrapper.__unwrap__()


def unwrap_if(item: object, kind: type[Inner]) -> Inner | None:
    """Return what is inside any argument, if that is of this kind, and otherwise None."""
    method = getattr(type(item), "__unwrap__", None)
    if method is None:
        return None
    inner = method(item)
    return inner if isinstance(inner, kind) else None
