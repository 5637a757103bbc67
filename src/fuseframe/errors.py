"""The errors that fuseframe raises on purpose."""

import os
from collections.abc import Iterable
from difflib import get_close_matches


class FuseframeError(Exception):
    """A failure with a message fit for the user. The command line exits with status 3."""


class InputError(FuseframeError):
    """Bad input. The message names the file, the place, the cause and the cure. Exit status 2."""


class HaltError(FuseframeError):
    """A fault of the machine and not of the problem, such as a full disk. It stops every run of a command."""


def describe_failure(error: Exception) -> str:
    """A message for the user about any error. With FUSEFRAME_DEBUG set, an unforeseen one is raised again instead."""
    if isinstance(error, FuseframeError | OSError):
        return str(error)
    if os.environ.get("FUSEFRAME_DEBUG"):
        raise error
    return f"fuseframe failed: {type(error).__name__}: {error}. Set FUSEFRAME_DEBUG=1 to see where."


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or all of them if none is near."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(word.casefold(), by_folded, n=1)
    if nearest:
        return f'Did you mean "{by_folded[nearest[0]]}"?'
    return f"Use one of: {', '.join(by_folded.values())}."
