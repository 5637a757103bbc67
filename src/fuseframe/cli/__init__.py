"""Parse arguments, call the API, print."""

from fuseframe.cli.exits import main

__all__ = ["main"]
