"""What the pictures call nodes and communities."""

from collections.abc import Hashable
from numbers import Integral

from .canvas import short_name


def community_title(name: Hashable, hub: object) -> str:
    """Return the community's name. A bare number says little, so add its hub's name, if text."""
    if isinstance(name, Integral) and isinstance(hub, str):
        return f"{name} · {short_name(hub)}"
    return str(name)
