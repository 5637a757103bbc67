"""Keep what is derived from a system for as long as the system lives."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from fuseframe.sizing.system import System

Value = TypeVar("Value")


def per_system(function: Callable[[System], Value]) -> Callable[[System], Value]:
    """A decorator that works out a function of a system once, and keeps the value on the system."""
    key = f"_{function.__module__}.{function.__name__}"

    @wraps(function)
    def cached(system: System) -> Value:
        try:
            return system.__dict__[key]
        except KeyError:
            pass
        return system.__dict__.setdefault(key, function(system))

    return cached
