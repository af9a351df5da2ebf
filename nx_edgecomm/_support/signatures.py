"""The parameters of a user's function."""

import sys
from collections.abc import Callable, Mapping
from inspect import Parameter, signature
from typing import Any


def parameters_of(function: Callable[..., Any]) -> Mapping[str, Parameter]:
    """Return the parameters by name, whether or not their annotations can be evaluated."""
    if sys.version_info >= (3, 14):
        # By default, a name that is imported only under TYPE_CHECKING raises NameError.
        from annotationlib import Format

        return signature(function, annotation_format=Format.FORWARDREF).parameters
    return signature(function).parameters
