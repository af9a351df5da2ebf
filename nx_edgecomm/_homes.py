"""Find the module of a public name, so that a call need not import the whole package."""

import ast
from functools import cache
from importlib.util import find_spec
from typing import Any


def home_of(name: str) -> str:
    """Return the module from which _api.py imports a name. If that is not known, return _api."""
    return _read_homes().get(name, "_api")


@cache
def _read_homes() -> dict[str, str]:
    """Read the imports of _api.py without running them."""
    spec: Any = find_spec("._api", __package__)
    try:
        source = spec.loader.get_source(spec.name) or ""
    except (AttributeError, ImportError, OSError):  # a frozen program may have no sources
        source = ""
    homes = {}
    for statement in ast.parse(source).body:
        if isinstance(statement, ast.ImportFrom) and statement.module:
            for alias in statement.names:
                homes[alias.name] = statement.module
    return homes
