"""Edge communities for the price of node communities."""

# NetworkX imports this package on every `import networkx`, so nothing heavy may load here.
from importlib import import_module as _import_module

from . import _moved  # noqa: F401  (keeps old pickles loading)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import dask as dask
    from . import igraph as igraph
    from ._api import *  # noqa: F403
del TYPE_CHECKING

__version__ = "0.3.0"


def __getattr__(name: str) -> object:
    if name in ("dask", "igraph"):  # not in __all__, where `import *` would hide the libraries
        return _import_module(f".{name}", __name__)
    if name == "__all__" or not name.startswith("_"):
        from ._homes import home_of

        home = _import_module(f".{home_of(name)}", __name__)
        if hasattr(home, name):
            globals()[name] = getattr(home, name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*_import_module("._api", __name__).__all__, "__version__"])
