"""Keep what is derived from a system for as long as the system lives."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from fuseframe.sizing.system import System

Value = TypeVar("Value")


def per_system(function: Callable[[System], Value]) -> Callable[[System], Value]:
    """As `functools.cached_property`, for a function that is not one of the system's methods."""
    key = f"_{function.__module__}.{function.__name__}"

    @wraps(function)
    def cached(system: System) -> Value:
        try:
            return system.__dict__[key]
        except KeyError:
            pass
        return system.__dict__.setdefault(key, function(system))

    return cached
