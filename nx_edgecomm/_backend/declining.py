"""Decline the input that NetworkX accepts and we do not, so that NetworkX can take over."""

from collections.abc import Hashable
from typing import Any

from .._convert import read_graph
from .._graph import ArrayGraph
from .._options import check_number, check_resolution
from .._values import WeightRangeError


def read_or_decline(G: Any, weight: Hashable) -> ArrayGraph:
    try:
        return read_graph(G, weight)
    except (WeightRangeError, OverflowError) as error:
        raise NotImplementedError(str(error)) from error


def check_or_decline(resolution: float, threshold: float = 0.0) -> None:
    try:
        check_resolution(resolution)
        check_number("threshold", threshold)
    except ValueError as error:
        raise NotImplementedError(str(error)) from error
