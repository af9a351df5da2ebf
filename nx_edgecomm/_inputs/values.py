"""Turn columns of Python objects or arrays into checked weights and integer codes."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Set
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from .._core.base.arrays import MAX_INDEX, Floats, Indices
from .._core.base.labels import BACKGROUND, compact, count_labels, factorize
from .._support.warning import warn

Column = list[Any] | NDArray[Any]

_NUMBERS = (Real, np.bool_, Decimal)
_TWINS_SHOWN = 5
_CORRECT_IT = "correct it, or pass weight=None"


class WeightRangeError(ValueError):
    """A weight that is a number, but negative or not finite."""


def as_column(values: Any, name: str) -> Column:
    """Return a numeric array if the values already are one, and otherwise a list."""
    if isinstance(values, str | bytes | Set | Mapping) or not isinstance(values, Iterable):
        raise TypeError(
            f"{name} must be a list, an array or a table column; got {type(values).__name__}"
        )
    if isinstance(values, np.ma.MaskedArray):
        return list(values.tolist())
    if not hasattr(values, "__array__"):
        return list(values)
    if not is_table(values) and (objects := _exact_objects(values)) is not None:
        return objects
    array = np.asarray(values)
    if array.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional; got shape {array.shape}")
    if array.dtype.kind in "biuf":
        return array
    return list(values) if array.dtype.kind in "mM" else list(array.tolist())


def _exact_objects(column: Any) -> list[Any] | None:
    """Return an Arrow or a Polars column as a list, unless NumPy would read it faithfully.

    NumPy turns a null of a categorical column into another of its values, and integers beside
    a null into floats.
    """
    if hasattr(column, "to_pylist"):  # Arrow
        is_plain = str(column.type).startswith(("int", "uint", "float", "double", "string"))
        return None if is_plain and not column.null_count else list(column.to_pylist())
    if hasattr(column, "has_nulls"):  # Polars
        is_plain = str(column.dtype).endswith(("Int32", "Int64", "Float32", "Float64"))
        return None if is_plain and not column.has_nulls() else _polars_objects(column)
    return None


def _polars_objects(column: Any) -> list[Any]:
    """Return a Polars column as a list. A time that Python's would round becomes NumPy's."""
    objects = list(column.to_list())
    dtype = str(column.dtype)
    if getattr(column.dtype, "time_unit", None) != "ns" and dtype != "Time":
        return objects
    exact = np.datetime64 if dtype.startswith("Datetime") else np.timedelta64
    pairs = zip(objects, column.to_physical().to_list(), strict=True)
    return [exact(count, "ns") if count and count % 1000 else each for each, count in pairs]


def as_members(values: Iterable[Any]) -> list[Any]:
    """Return what any collection holds, with the items of arrays and columns as Python objects."""
    if not hasattr(values, "__array__"):
        return list(values)
    if isinstance(values, np.ndarray) and values.ndim > 1:
        return list(values.tolist())
    return as_list(as_column(values, "a set of nodes"))


def is_table(item: object) -> bool:
    """Return whether this is a table of pandas, Polars or Arrow."""
    return hasattr(type(item), "columns")


def is_collection(item: object) -> bool:
    """Return whether an item holds others; text does not."""
    return isinstance(item, Iterable) and not isinstance(item, str | bytes)


def as_list(column: Column) -> list[Any]:
    return column if isinstance(column, list) else list(column.tolist())


def is_missing(value: Any) -> bool:
    try:
        return value is None or bool(value != value)
    except TypeError:  # pandas.NA
        return True


def encode(column: Column) -> tuple[Indices, Collection[Any]]:
    """Return a code for each value, and the distinct values in order of first appearance."""
    if isinstance(column, np.ndarray) and column.dtype.kind in "iu" and column.size:
        if column.min() >= 0 and int(column.max()) < min(4 * column.size, MAX_INDEX):
            codes = compact(column.astype(np.int32))
        else:
            codes = factorize(column)
        distinct = np.empty(count_labels(codes), column.dtype)
        distinct[codes] = column
        return codes, distinct
    values = as_list(column)
    code_of = {value: code for code, value in enumerate(dict.fromkeys(values))}
    return np.fromiter(map(code_of.__getitem__, values), np.int32, len(values)), list(code_of)


def encode_ids(column: Column) -> tuple[Indices, Collection[Any]]:
    """Do as encode(), for a column of node ids, and say so if one cannot be a node."""
    try:
        return encode(column)
    except TypeError as error:
        raise TypeError(f"node ids must be hashable, as tuples are: {error}") from None


def first_missing(codes: Indices, distinct: Collection[Any]) -> int | None:
    """Return the first position whose value is None, NaN or the like."""
    if isinstance(distinct, np.ndarray) or set(map(type, distinct)) <= {int, str}:
        return None
    for code, value in enumerate(distinct):
        if is_missing(value):
            return int(np.argmax(codes == code))
    return None


def warn_of_twins(ids: Collection[Any]) -> None:
    """Warn if one id is there both as text and as something else, such as "1" and 1."""
    if isinstance(ids, np.ndarray):
        return
    types = set(map(type, ids))
    if len({issubclass(each, str) for each in types}) < 2:
        return
    others = {each: each for each in ids if not isinstance(each, str)}
    by_text = {_as_text(each): each for each in others}
    texts = (each for each in ids if isinstance(each, str))
    matches = ((by_text.get(text, others.get(_as_number(text))), text) for text in texts)
    twins = (f"{twin!r} and {text!r}" for twin, text in matches if twin is not None)
    if shown := ", ".join(islice(twins, _TWINS_SHOWN)):
        warn(
            f"ids that differ in type are different nodes: {shown}. If they are the same, read "
            "every id as text, as with read_csv(..., dtype=str)"
        )


def warn_of_new_twins(new_ids: list[Any], known: Mapping[Any, int]) -> None:
    """Do as warn_of_twins() for ids that join many others, without reading all of those."""
    if not known:
        return
    twins = (_as_number(each) if isinstance(each, str) else _as_text(each) for each in new_ids)
    pairs = zip(new_ids, twins, strict=True)
    warn_of_twins([each for pair in pairs if pair[1] in known for each in pair])


def _as_text(value: object) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def _as_number(text: str) -> float | None:
    """Return the number that a reader of tables would make of this text, such as 7 for "007"."""
    try:
        return int(text) if text.isdecimal() else float(text)
    except ValueError:
        return None


def encode_labels(
    labels: Column, item: str, background: Hashable = None
) -> tuple[Indices, Collection[Any]]:
    """Return a code for the label of each node or edge, and the label of each code.

    The label `background` gets BACKGROUND. If that is -1 or NaN, so do missing labels, which is
    how a result names its background.
    """
    if isinstance(labels, list) and not all(isinstance(label, Hashable) for label in labels):
        raise TypeError("labels must be hashable, such as ints or strings, and not mixed with sets")
    codes, distinct = encode(labels)
    if (position := first_missing(codes, distinct)) is not None:
        if background is None or not (is_missing(background) or background == BACKGROUND):
            message = f"label {position} is missing (None or NaN); every {item} needs one"
            if item == "edge":
                message += ". If it is in no community, use from_labels(..., background=-1)"
            raise ValueError(message)
        is_background = np.fromiter(map(is_missing, distinct), np.bool_)
        codes[is_background[codes]] = BACKGROUND
    if not is_missing(background):
        _mark_background(codes, as_members(distinct), background)
    return codes, distinct


def _mark_background(codes: Indices, distinct: list[Any], background: Hashable) -> None:
    """Replace the code of this label. It may be absent, but warn if only its type differs."""
    code_of = {label: code for code, label in enumerate(distinct)}
    if background in code_of:
        codes[codes == code_of[background]] = BACKGROUND
        return
    for label in distinct:
        if _as_text(label) == _as_text(background):
            warn(f"no label is {background!r}, so there is no background; did you mean {label!r}?")
            return


def checked_weights(column: Column, edge_at: Callable[[int], object]) -> Floats:
    """Return a new array of these weights, or name the first edge whose weight is unusable."""

    def refuse(position: int, advice: str, error: type[ValueError] = ValueError) -> NoReturn:
        value = as_list(column[position : position + 1])[0]
        raise error(f"edge {edge_at(position)!r} has the weight {value!r}: {advice}")

    if isinstance(column, list) and not all(
        issubclass(t, _NUMBERS) for t in set(map(type, column))
    ):
        position = next(at for at, value in enumerate(column) if not isinstance(value, _NUMBERS))
        if isinstance(column[position], str | bytes):
            refuse(position, "it is text; convert the weights with float(), or pass weight=None")
        refuse(position, f"weights must be real numbers; {_CORRECT_IT}")
    try:
        weights = np.array(column, np.float64)
    except OverflowError:
        position = max(range(len(column)), key=lambda at: abs(column[at]))
        refuse(position, "it is too large", WeightRangeError)
    usable = np.isfinite(weights) & (weights >= 0)
    if not usable.all():
        position = int(np.argmin(usable))
        # Without weights, a negative edge would count as a positive one.
        is_negative = weights[position] < 0
        fix = "clip them at 0, or leave those edges out" if is_negative else _CORRECT_IT
        refuse(position, f"weights must be finite and not negative; {fix}", WeightRangeError)
    return weights
