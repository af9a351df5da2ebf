"""How nodes, keys and names look in tables and files, and the way back.

A column can be sorted and saved only if its values have one type, so mixed values become text.
"""

from collections.abc import Collection, Hashable, Sequence
from datetime import datetime
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Each group counts as one type. A bool is also an Integral, so it comes first.
_KINDS = ((bool, np.bool_), Integral, (float, np.floating), str, tuple, datetime)


def is_mixed(values: Collection[Any]) -> bool:
    """Return whether the values differ in type. All tuples count as one: programs unpack them."""
    return len(set(map(_kind, set(map(type, values))))) > 1


def _kind(value_type: type) -> object:
    return next((kind for kind in _KINDS if issubclass(value_type, kind)), value_type)


def as_texts(values: Collection[Any]) -> list[str]:
    """Return a different text for each value. Beside "1", the number 1 becomes "1 (int)"."""
    values = [each if isinstance(each, Hashable) else str(each) for each in values]
    text_of: dict[Hashable, str] = {each: str(each) for each in values if isinstance(each, str)}
    taken = set(text_of.values())
    for value in values:
        if value not in text_of:
            text = str(value)
            while text in taken:
                text += f" ({type(value).__name__})"
            taken.add(text)
            text_of[value] = text
    return [text_of[value] for value in values]


def in_one_type(values: Collection[Any]) -> NDArray[np.object_]:
    """Return the values in an array of objects; as text if their types are mixed."""
    return np.fromiter(as_texts(values) if is_mixed(values) else values, object, len(values))


def storable(names: Sequence[Hashable]) -> list[Any]:
    """Return the names as values of one type that graph files take: if need be, as text."""
    if set(map(type, names)) in ({int}, {float}):
        return list(names)
    return as_texts(names)


def originals(values: Collection[Any]) -> dict[Hashable, Any]:
    """Return the value behind each text that in_one_type() makes, or that stands for a tuple."""
    may_be_text = is_mixed(values) or tuple in map(type, values)
    return dict(zip(as_texts(values), values, strict=True)) if may_be_text else {}


def as_tuples(value: Any) -> Any:
    """Turn lists and arrays back into tuples, which JSON and Parquet do not have."""
    if isinstance(value, list | np.ndarray):
        return tuple(map(as_tuples, value))
    return value
